// What each Web Worker runs. It must import no CommonJS package, which Vite's development server cannot give a worker.
import { MimocellError } from '../../../errors.js';
import { createMemory } from '../../../kernel/memory.js';
import { openEngine, type Engine, type Host } from '../engine.js';
import { toFailure } from '../failure.js';
import { isHelper, viewShare } from '../memory-map.js';
import { drawTicket } from '../tickets.js';
import type { Reply, Request, RoundRequest } from './messages.browser.js';

const reply = (message: Reply, transfer: Transferable[] = []): void => postMessage(message, { transfer });

/** Makes this Web Worker compute the batches of one study. */
export function serveBatches(engine: Engine): void {
  let ownMemory: WebAssembly.Memory | undefined;
  let computeBatch: ((batch: number) => Promise<void>) | undefined;

  function memoryOfOwn(bytes: number): WebAssembly.Memory {
    if (!ownMemory || ownMemory.buffer.byteLength < bytes) ownMemory = createMemory(bytes);
    return ownMemory;
  }

  async function begin({ kernel, plan, round, share, bytes, shared }: RoundRequest): Promise<void> {
    const memory = shared?.memory ?? memoryOfOwn(bytes);
    const seat = { kernel, memory, share, host: WEB_HOST };
    if (isHelper(share)) return engine.assist!(seat, plan.groups);
    const compute = await openEngine(engine, seat, plan);
    const [out] = viewShare(memory, share).slots;
    computeBatch = async (batch) => {
      const length = await compute(round, batch, out, (preview) => reply({ kind: 'preview', preview }));
      const summary = out.slice(0, length);
      reply({ kind: 'summary', summary }, [summary.buffer]);
    };
    if (!shared) return;
    const counter = new Int32Array(memory.buffer, shared.tickets, 1);
    for (let ticket; (ticket = drawTicket(counter, shared.batches.length)) !== undefined;) {
      await computeBatch(shared.batches[ticket]);
    }
  }

  async function handle(request: Request): Promise<void> {
    if (request.kind === 'round') await begin(request);
    else if (request.kind === 'batch') await computeBatch?.(request.batch);
    else {
      computeBatch = undefined;
      reply({ kind: 'idle' });
    }
  }

  // Only one request is handled in each turn of the event loop, so that a
  // `cancel` is seen before the batches that wait in front of it.
  const waiting: Request[] = [];
  const turns = new MessageChannel();
  let isBusy = false;

  turns.port1.onmessage = async () => {
    await handle(waiting.shift()!).catch((error: Error) => reply({ kind: 'failed', ...toFailure(error) }));
    isBusy = waiting.length > 0;
    if (isBusy) turns.port2.postMessage(0);
  };

  onmessage = ({ data }: MessageEvent<Request>) => {
    if (data.kind === 'cancel') waiting.length = 0;
    waiting.push(data);
    if (!isBusy) turns.port2.postMessage(0);
    isBusy = true;
  };
}

export const WEB_HOST: Host = {
  async read(url) {
    const response = await fetch(url);
    if (response.ok) return response.arrayBuffer();
    throw new MimocellError(`the server answered ${response.status}.`);
  },
};

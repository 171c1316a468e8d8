// What each Web Worker runs. It must import no CommonJS package, which Vite's development server cannot give a worker.
import { computeRates } from '../../../kernel/link-rates.js';
import { createMemory } from '../../../kernel/memory.js';
import { assistLeader, isHelper } from '../../../studies/nr/compute-drop.js';
import { createCompute } from '../compute.js';
import { toFailure } from '../failure.js';
import { viewShare } from '../memory-map.js';
import { drawTicket } from '../tickets.js';
import type { Reply, Request, RoundRequest } from './messages.browser.js';

const reply = (message: Reply, transfer: Transferable[] = []): void => postMessage(message, { transfer });

let ownMemory: WebAssembly.Memory | undefined;
let computeBatch: ((batch: number) => Promise<void>) | undefined;

function memoryOfOwn(bytes: number): WebAssembly.Memory {
  if (!ownMemory || ownMemory.buffer.byteLength < bytes) ownMemory = createMemory(bytes);
  return ownMemory;
}

async function begin({ kernel, plan, round, share, bytes, shared }: RoundRequest): Promise<void> {
  const memory = shared?.memory ?? memoryOfOwn(bytes);
  if (isHelper(share)) return assistLeader(kernel, memory, share, plan);
  const compute = await createCompute(kernel, memory, share, plan);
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
  else if (request.kind === 'link') reply({ kind: 'rates', rates: await computeRates(request.kernel, request.link) });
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

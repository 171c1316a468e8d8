// A page's Web Workers and their shared memory. Both outlive a run, since a worker is slow to start and a browser
// allows only about a hundred memories. Calls take turns with them.
import { MimocellError } from '../../../errors.js';
import { createMemory } from '../../../kernel/memory.js';
import { asInputError } from '../failure.js';
import type { Reply, Request } from './messages.browser.js';

/** How long a stopped worker may go on with its batch before it is replaced. */
const GRACE_MILLISECONDS = 150;
/** The same for one that has never answered, and may still be loading. */
const LOADING_MILLISECONDS = 1500;
/** After a run that needed more memory than this, the workers are terminated. */
const KEPT_BYTES = 1 << 28;
const LEAST_BYTES = 1 << 22;

export interface Task<Outcome> {
  workers: number;
  /** Of kernel memory, over all workers. */
  bytes: number;
  start(send: (worker: number, request: Request) => void): void;
  /** Returns the outcome once there is one. */
  receive(reply: Reply, worker: number): Outcome | undefined;
  stop?(): void;
}

const workerPool: (Worker | undefined)[] = [];
const started = new WeakSet<Worker>();
let memory: WebAssembly.Memory | undefined;
let lastTurn: Promise<unknown> = Promise.resolve();

/** Sizes rise in powers of two, so that a growing scenario makes few memories. */
export function roomFor(bytes: number): number {
  let room = LEAST_BYTES;
  while (room < bytes) room *= 2;
  return room > KEPT_BYTES ? bytes : room;
}

/** Only the task that is running may call this. */
export function sharedMemory(bytes: number): WebAssembly.Memory {
  if (!memory || memory.buffer.byteLength < bytes) memory = createMemory(roomFor(bytes));
  return memory;
}

function terminateWorker(index: number): void {
  workerPool[index]?.terminate();
  workerPool[index] = undefined;
  // A worker goes on for up to two seconds after `terminate`, and may write to its arena meanwhile.
  memory = undefined;
}

const workerAt = (index: number): Worker =>
  (workerPool[index] ??= new Worker(new URL('./worker.browser.js', import.meta.url), { type: 'module' }));

/** For a page that has other things to load before its first run. */
export function startWorkers(count: number): void {
  for (let index = 0; index < count; index++) workerAt(index).onerror ??= () => terminateWorker(index);
}

function cancel(index: number): Promise<void> {
  const worker = workerPool[index];
  return new Promise((resolve) => {
    if (!worker) return resolve();
    const timer = setTimeout(
      () => resolve(terminateWorker(index)),
      started.has(worker) ? GRACE_MILLISECONDS : LOADING_MILLISECONDS,
    );
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.kind !== 'idle') return;
      started.add(worker);
      resolve(clearTimeout(timer));
    };
    worker.postMessage({ kind: 'cancel' } satisfies Request);
  });
}

function perform<Outcome>(task: Task<Outcome>, signal: AbortSignal): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    for (let index = 0; index < task.workers; index++) {
      const worker = workerAt(index);
      worker.onerror = worker.onmessageerror = (event: Event) => {
        terminateWorker(index);
        reject(
          new MimocellError(`A Web Worker stopped: ${(event as ErrorEvent).message ?? 'it could not be loaded'}.`),
        );
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        started.add(worker);
        try {
          if (data.kind === 'failed') throw asInputError(data) ?? new MimocellError(data.message);
          const outcome = signal.aborted ? undefined : task.receive(data, index);
          if (outcome !== undefined) resolve(outcome);
        } catch (error) {
          reject(error);
        }
      };
    }
    task.start((index, request) => workerPool[index]?.postMessage(request));
  });
}

/** Carries out a task when the earlier ones are over. An abort rejects at once, even before its turn. */
export function runTask<Outcome>(task: Task<Outcome>, signal?: AbortSignal): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const ended = new AbortController();
    const abort = (): void => {
      ended.abort(signal?.reason);
      reject(signal?.reason);
    };
    signal?.addEventListener('abort', abort, { signal: ended.signal });
    lastTurn = lastTurn.then(async () => {
      if (ended.signal.aborted) return;
      await perform(task, ended.signal).then(resolve, reject);
      ended.abort();
      task.stop?.();
      await Promise.all(Array.from({ length: task.workers }, (_, index) => cancel(index)));
      if (task.bytes > KEPT_BYTES) workerPool.forEach((_, index) => terminateWorker(index));
    });
  });
}

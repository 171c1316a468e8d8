// One study's Web Workers and their shared memory. Both outlive a run, since a worker is slow to start and a browser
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

export interface Task {
  workers: number;
  /** Of kernel memory, over all workers. */
  bytes: number;
  start(send: (worker: number, request: Request) => void): void;
  /** Returns whether the task is done. */
  receive(reply: Reply, worker: number): boolean;
  stop?(): void;
}

/** Sizes rise in powers of two, so that a growing scenario makes few memories. */
export function roomFor(bytes: number): number {
  let room = LEAST_BYTES;
  while (room < bytes) room *= 2;
  return room > KEPT_BYTES ? bytes : room;
}

export class WorkerPool {
  private readonly workers: (Worker | undefined)[] = [];
  private readonly started = new WeakSet<Worker>();
  private memory?: WebAssembly.Memory;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(private readonly create: () => Worker) {}

  /** Only the task that is running may call this. */
  sharedMemory(bytes: number): WebAssembly.Memory {
    if (!this.memory || this.memory.buffer.byteLength < bytes) this.memory = createMemory(roomFor(bytes));
    return this.memory;
  }

  /** For a page that has other things to load before its first run. */
  startWorkers(count: number): void {
    for (let index = 0; index < count; index++) this.workerAt(index).onerror ??= () => this.terminate(index);
  }

  /** Carries out a task when the earlier ones are over. An abort rejects at once, even before its turn. */
  run(task: Task, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const ended = new AbortController();
      const abort = (): void => {
        ended.abort(signal?.reason);
        reject(signal?.reason);
      };
      signal?.addEventListener('abort', abort, { signal: ended.signal });
      this.lastTurn = this.lastTurn.then(async () => {
        if (ended.signal.aborted) return;
        await this.perform(task, ended.signal).then(resolve, reject);
        ended.abort();
        task.stop?.();
        await Promise.all(Array.from({ length: task.workers }, (_, index) => this.cancel(index)));
        if (task.bytes > KEPT_BYTES) this.workers.forEach((_, index) => this.terminate(index));
      });
    });
  }

  private workerAt(index: number): Worker {
    return (this.workers[index] ??= this.create());
  }

  private terminate(index: number): void {
    this.workers[index]?.terminate();
    this.workers[index] = undefined;
    // A worker goes on for up to two seconds after `terminate`, and may write to its arena meanwhile.
    this.memory = undefined;
  }

  private cancel(index: number): Promise<void> {
    const worker = this.workers[index];
    return new Promise((resolve) => {
      if (!worker) return resolve();
      const patience = this.started.has(worker) ? GRACE_MILLISECONDS : LOADING_MILLISECONDS;
      const timer = setTimeout(() => resolve(this.terminate(index)), patience);
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind !== 'idle') return;
        this.started.add(worker);
        resolve(clearTimeout(timer));
      };
      worker.postMessage({ kind: 'cancel' } satisfies Request);
    });
  }

  private perform(task: Task, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => reject(signal.reason));
      for (let index = 0; index < task.workers; index++) {
        const worker = this.workerAt(index);
        worker.onerror = worker.onmessageerror = (event: Event) => {
          this.terminate(index);
          const why = (event as ErrorEvent).message ?? 'it could not be loaded';
          reject(new MimocellError(`A Web Worker stopped: ${why}.`));
        };
        worker.onmessage = ({ data }: MessageEvent<Reply>) => {
          this.started.add(worker);
          try {
            if (data.kind === 'failed') throw asInputError(data) ?? new MimocellError(data.message);
            if (!signal.aborted && task.receive(data, index)) resolve();
          } catch (error) {
            reject(error);
          }
        };
      }
      task.start((index, request) => this.workers[index]?.postMessage(request));
    });
  }
}

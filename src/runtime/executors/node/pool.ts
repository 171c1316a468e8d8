// Workers on shared memory, in as many memories as they need. They claim batches with one atomic counter, and write
// their summaries in place.
import { MimocellError } from '../../../errors.js';
import type { Kernel } from '../../../kernel/kernel.js';
import { footprintOf, type Stage } from '../../study.js';
import type { Summary } from '../../summary/summary.js';
import type { Preview } from '../engine.js';
import type { Executor } from '../executor.js';
import { asInputError, type Failure } from '../failure.js';
import { createMemories, isHelper, mapMemories, SLOTS, viewShare } from '../memory-map.js';
import type { Order, Report, WorkerData } from './pool-worker.js';

interface PoolWorker {
  send(order: Order): void;
  stop(): Promise<unknown>;
}

/** Starts a platform's worker, which runs `startWorker`. It must call `died` if that throws or the worker ends. */
export type Spawn = (
  workerData: WorkerData,
  report: (news: Report) => void,
  died: (why: Failure) => void,
) => PoolWorker;

interface Listener {
  endTicket: number;
  receive(summary: Summary): void;
  preview(preview: Preview): void;
  fail(reason: unknown): void;
}

export interface Pool extends Executor {
  /** One for each thread, or for each team of threads that shares a batch. */
  readonly batchesAtOnce: number;
}

/** Calls of `run` may overlap: a thread that finds one's batches all claimed goes on to the next one's. */
export async function createPool(
  spawn: Spawn,
  kernel: Kernel,
  stage: Stage,
  threads: number,
  freeBytes?: number,
): Promise<Pool> {
  const footprint = await footprintOf(kernel, stage);
  const maps = mapMemories(footprint, threads, freeBytes);
  const memories = maps.map(createMemories);
  const shares = maps.flatMap((map, at) => map.shares.map((share) => ({ share, ...memories[at] })));
  const counter = new Int32Array(memories[0].memory.buffer, maps[0].tickets, 1);
  const workers: PoolWorker[] = [];
  /** By their first tickets. */
  const listeners = new Map<number, Listener>();
  let death: Error | undefined;
  let nextTicket = 0;

  const close = async (): Promise<void> => void (await Promise.all(workers.map((worker) => worker.stop())));

  function died(why: Failure): void {
    death ??= asInputError(why) ?? new MimocellError(`A worker thread stopped: ${why.message}`);
    for (const listener of listeners.values()) listener.fail(death);
  }

  function listenerOf(ticket: number): Listener | undefined {
    for (const [first, listener] of listeners) if (ticket >= first && ticket < listener.endTicket) return listener;
    return undefined;
  }

  try {
    for (const { share, memory, annexes } of shares) {
      const { flags, slots } = viewShare(memory, share);
      let slot = 0;
      const report = (news: Report): void => {
        if (typeof news !== 'number') return listeners.forEach((listener) => listener.preview(news));
        listenerOf(Atomics.load(flags, slot) - 1)?.receive(slots[slot].subarray(0, news));
        Atomics.store(flags, slot, 0);
        Atomics.notify(flags, slot);
        slot = (slot + 1) % SLOTS;
      };
      workers.push(
        spawn({ kind: stage.study.kind, kernel, plan: stage.plan, memory, annexes, counter, share }, report, died),
      );
    }
  } catch (error) {
    await close();
    throw new MimocellError(`Cannot start ${shares.length} threads: ${(error as Error).message}`);
  }

  return {
    threads: workers.length,
    batchesAtOnce: shares.filter(({ share }) => !isHelper(share)).length,
    close,
    run: (assignment, accept, signal, onPreview) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        if (death) throw death;
        let left = assignment.batches.length;
        if (left === 0) return resolve();
        const firstTicket = nextTicket;
        nextTicket += left;
        const abort = (): void => fail(signal?.reason);
        const leave = (): void => {
          listeners.delete(firstTicket);
          signal?.removeEventListener('abort', abort);
        };
        const fail = (reason: unknown): void => {
          leave();
          reject(reason);
        };
        const receive = (summary: Summary): void => {
          try {
            accept(summary);
          } catch (error) {
            return fail(error);
          }
          if (--left > 0) return;
          leave();
          resolve();
        };
        const preview = (news: Preview): void => {
          try {
            onPreview?.(news);
          } catch (error) {
            fail(error);
          }
        };
        listeners.set(firstTicket, { endTicket: nextTicket, receive, preview, fail });
        signal?.addEventListener('abort', abort);
        workers.forEach((worker, at) => isHelper(shares[at].share) || worker.send({ ...assignment, firstTicket }));
      }),
  };
}

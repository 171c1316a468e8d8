// Web Workers. On a cross-origin-isolated page they share one memory and claim batches with an atomic counter. On any
// other, memory cannot be shared: each has its own, and the page deals the batches out.
import { footprintOf } from '../compute.js';
import { assign, roomFor, sharedMemory, type Task } from './worker-pool.browser.js';
import type { Assignment, ExecutorFactory } from '../executor.js';
import { mapMemory, type MemoryMap } from '../memory-map.js';
import type { Request, Shift } from './messages.browser.js';

/** Batches that a worker may hold, so that it stays busy while the page draws. */
const HAND = 12;

type Work = Pick<Shift, 'kind' | 'kernel' | 'plan' | 'round'>;

interface Dealer extends Pick<Task<unknown>, 'start' | 'stop'> {
  finished?(worker: number): void;
}

function byTickets(work: Work, batches: Assignment['batches'], { tickets, shares, bytes }: MemoryMap): Dealer {
  let counter: Int32Array | undefined;
  return {
    start(send) {
      const memory = sharedMemory(bytes);
      counter = new Int32Array(memory.buffer, tickets, 1);
      Atomics.store(counter, 0, 0);
      shares.forEach((share, worker) => send(worker, { ...work, share, bytes, shared: { memory, tickets, batches } }));
    },
    stop: () => void (counter && Atomics.store(counter, 0, batches.length)),
  };
}

function byHand(work: Work, batches: Assignment['batches'], { shares }: MemoryMap): Dealer {
  const [share] = shares;
  const held = shares.map(() => 0);
  let dealt = 0;
  let send: (worker: number, request: Request) => void;
  // Hands shrink towards the end, so that the workers finish together.
  function deal(worker: number): void {
    if (held[worker] >= Math.min(HAND, (batches.length - dealt) / shares.length / 2)) return;
    held[worker]++;
    send(worker, { kind: 'batch', batch: batches[dealt++] });
  }
  return {
    start(sender) {
      send = sender;
      const bytes = roomFor(share.arena.offset + share.arena.bytes);
      shares.forEach((_, worker) => send(worker, { ...work, share, bytes }));
      for (let turn = 0; turn < HAND; turn++) shares.forEach((_, worker) => deal(worker));
    },
    finished(worker) {
      held[worker]--;
      deal(worker);
    },
  };
}

export const createWebExecutor: ExecutorFactory = async (
  kernel,
  plan,
  threads = navigator.hardwareConcurrency || 2,
) => {
  const map = mapMemory(await footprintOf(kernel, plan), Math.min(threads, plan.batchesPerRound));
  return {
    threads: map.shares.length,
    async run({ round, batches }, accept, signal) {
      let left = batches.length;
      if (left === 0) return;
      const work = { kind: 'shift', kernel, plan, round } as const;
      const dealer = (globalThis.crossOriginIsolated ? byTickets : byHand)(work, batches, map);
      const receive: Task<true>['receive'] = (reply, worker) => {
        if (reply.kind !== 'summary') return undefined;
        dealer.finished?.(worker);
        accept(reply.summary);
        return --left === 0 || undefined;
      };
      await assign({ ...dealer, workers: map.shares.length, bytes: map.bytes, receive }, signal);
    },
    async close() {},
  };
};

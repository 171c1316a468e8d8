// Web Workers. On a cross-origin-isolated page they share one memory and claim batches with an atomic counter. On any
// other, memory cannot be shared: each has its own, and the page sends it batches in messages.
import type { Kernel } from '../../../kernel/kernel.js';
import { MAX_MEMORY_BYTES } from '../../../kernel/memory.js';
import { footprintOf, type Stage } from '../../study.js';
import type { Assignment, Executor } from '../executor.js';
import { mapMemory, type Footprint, type MemoryMap } from '../memory-map.js';
import { controlOf, dismiss } from '../team.js';
import type { Request, RoundRequest } from './messages.browser.js';
import { roomFor, type Task, type WorkerPool } from './worker-pool.browser.js';

/** Batches that a worker may hold, so that it stays busy while the page draws. */
const MOST_PENDING = 12;

type Work = Pick<RoundRequest, 'kind' | 'kernel' | 'plan' | 'round'>;

interface Distributor extends Pick<Task, 'start' | 'stop'> {
  finished?(worker: number): void;
}

function byTickets(
  work: Work,
  batches: Assignment['batches'],
  { tickets, shares, bytes }: MemoryMap,
  pool: WorkerPool,
): Distributor {
  let [counter, control]: (Int32Array | undefined)[] = [];
  return {
    start(send) {
      const memory = pool.sharedMemory(bytes);
      counter = new Int32Array(memory.buffer, tickets, 1);
      Atomics.store(counter, 0, 0);
      control = shares[0].team && controlOf(memory, shares[0].team.control).fill(0);
      shares.forEach((share, worker) => send(worker, { ...work, share, bytes, shared: { memory, tickets, batches } }));
    },
    stop() {
      if (counter) Atomics.store(counter, 0, batches.length);
      if (control) dismiss(control);
    },
  };
}

function byMessages(work: Work, batches: Assignment['batches'], { shares }: MemoryMap): Distributor {
  const [share] = shares;
  const pending = shares.map(() => 0);
  let sent = 0;
  let send: (worker: number, request: Request) => void;
  // Towards the end a worker holds fewer batches, so that all finish together.
  function sendNext(worker: number): void {
    if (pending[worker] >= Math.min(MOST_PENDING, (batches.length - sent) / shares.length / 2)) return;
    pending[worker]++;
    send(worker, { kind: 'batch', batch: batches[sent++] });
  }
  return {
    start(sender) {
      send = sender;
      const bytes = roomFor(share.arena.offset + share.arena.bytes);
      shares.forEach((_, worker) => send(worker, { ...work, share, bytes }));
      for (let turn = 0; turn < MOST_PENDING; turn++) shares.forEach((_, worker) => sendNext(worker));
    },
    finished(worker) {
      pending[worker]--;
      sendNext(worker);
    },
  };
}

/** Workers that cannot share a memory each take whole batches, in a memory of their own. */
function mapWorkers(footprint: Footprint, threads: number): MemoryMap {
  if (!footprint.team || globalThis.crossOriginIsolated) return mapMemory(footprint, threads);
  const alone = mapMemory(footprint, 1);
  const count = Math.min(threads, footprint.batches, Math.floor(MAX_MEMORY_BYTES / alone.bytes));
  return { ...alone, shares: new Array(count).fill(alone.shares[0]), bytes: count * alone.bytes };
}

export async function createWebExecutor(
  pool: WorkerPool,
  kernel: Kernel,
  stage: Stage,
  threads = navigator.hardwareConcurrency || 2,
): Promise<Executor> {
  const map = mapWorkers(await footprintOf(kernel, stage), threads);
  return {
    threads: map.shares.length,
    async run({ round, batches }, accept, signal, preview) {
      let left = batches.length;
      if (left === 0) return;
      const work = { kind: 'round', kernel, plan: stage.plan, round } as const;
      const distributor = (globalThis.crossOriginIsolated ? byTickets : byMessages)(work, batches, map, pool);
      const receive: Task['receive'] = (reply, worker) => {
        if (reply.kind === 'preview') preview?.(reply.preview);
        if (reply.kind !== 'summary') return false;
        distributor.finished?.(worker);
        accept(reply.summary);
        return --left === 0;
      };
      await pool.run({ ...distributor, workers: map.shares.length, bytes: map.bytes, receive }, signal);
    },
    async close() {},
  };
}

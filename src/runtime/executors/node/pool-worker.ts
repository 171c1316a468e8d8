// The worker's side of pool.ts.
import type { Kernel } from '../../../kernel/kernel.js';
import type { Plan } from '../../plan/plan.js';
import { openEngine, type Engine, type Host, type Preview } from '../engine.js';
import type { Assignment } from '../executor.js';
import { isHelper, SLOTS, viewShare, type Share } from '../memory-map.js';
import { drawTicket } from '../tickets.js';

/** A worker's first message. */
export interface WorkerData {
  /** Of the study. */
  kind: string;
  kernel: Kernel;
  plan: Plan;
  memory: WebAssembly.Memory;
  annexes: WebAssembly.Memory[];
  /** Of the batches claimed so far, by all the workers. */
  counter: Int32Array;
  share: Share;
}

/** Each of a worker's later messages. The worker that draws the ticket `firstTicket + i` computes `batches[i]`. */
export interface Order extends Assignment {
  firstTicket: number;
}

/** The length of the summary that is now in the worker's next slot, or news of a long batch. */
export type Report = number | Preview;

/** A worker's first report, which says only that its code has loaded. */
export const LOADED = 0;

/** Returns the function that carries out an order. A team's helper takes its orders from its leader, and never returns. */
export async function startWorker(workerData: WorkerData, report: (news: Report) => void, engine: Engine, host: Host) {
  report(LOADED);
  const { kernel, plan, memory, annexes, counter, share } = workerData;
  const seat = { kernel, memory, annexes, share, host };
  if (isHelper(share)) await engine.assist!(seat, plan.groups);
  const compute = await openEngine(engine, seat, plan);
  const { flags, slots } = viewShare(memory, share);
  let slot = 0;
  async function carryOut({ round, batches, firstTicket }: Order): Promise<void> {
    for (; ; slot = (slot + 1) % SLOTS) {
      for (let flag; (flag = Atomics.load(flags, slot)) !== 0;) Atomics.wait(flags, slot, flag);
      const ticket = drawTicket(counter, firstTicket + batches.length);
      if (ticket === undefined) return;
      const length = await compute(round, batches[ticket - firstTicket], slots[slot], report);
      Atomics.store(flags, slot, ticket + 1);
      report(length);
    }
  }
  // An order may arrive while the one before it waits for a policy.
  let last = Promise.resolve();
  return (order: Order): Promise<void> => (last = last.then(() => carryOut(order)));
}

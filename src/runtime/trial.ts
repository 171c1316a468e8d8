// Times some batches of a group on the calling thread.
import { sum } from 'd3-array';
import type { Kernel } from '../kernel/kernel.js';
import type { Host } from './executors/engine.js';
import { createInlineExecutor } from './executors/inline.js';
import { outlineOf, planOf, type Work } from './plan/plan.js';
import { roundOf } from './plan/round.js';
import type { Study } from './study.js';

/** A first batch that takes this many times the trial's length is not slowed much by compiling, and is not repeated. */
const LONE_BATCH = 3;
/** Steps of this share of a round spread any number of batches evenly over it. */
const GOLDEN_SHARE = (Math.sqrt(5) - 1) / 2;

/** One thread's seconds for each unit of the group's modelled cost, found in about `seconds`. */
export async function timeBatches(kernel: Kernel, study: Study, group: Work, seconds: number, host: Host) {
  const plan = planOf([group]);
  const executor = await createInlineExecutor(kernel, { study, plan }, host);
  const round = roundOf(plan, 0);
  const timed: { seconds: number; cost: number }[] = [];
  for (let spent = 0; spent < (timed.length < 2 ? LONE_BATCH * seconds : seconds); spent += timed.at(-1)!.seconds) {
    const batch = Math.floor(((timed.length * GOLDEN_SHARE) % 1) * plan.batchesPerRound);
    const start = performance.now();
    await executor.run({ round, batches: Uint32Array.of(batch) }, () => {});
    timed.push({ seconds: (performance.now() - start) / 1000, cost: outlineOf(plan, batch).count * group.itemCost });
  }
  // The early batches run before the engine has compiled the kernel fully. A median would miss the occasional batch
  // that is computed again in double precision.
  const late = timed.slice(Math.min(Math.ceil(timed.length / 4), timed.length - 1));
  return sum(late, (own) => own.seconds) / sum(late, ({ cost }) => cost);
}

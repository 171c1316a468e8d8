// The time and memory that some work will take here: the cost model, scaled by timed trials of its heaviest groups.
import { group as groupBy, least, max, sum } from 'd3-array';
import { availableParallelism } from 'node:os';
import type { Kernel } from '../kernel/kernel.js';
import type { Platform, Workload } from './coordinator.js';
import { mapMemories, THREAD_BYTES, threadsOf } from './executors/memory-map.js';
import { NODE_HOST } from './executors/node/host.node.js';
import { freeBytes, threadsFor } from './executors/node/threads.node.js';
import type { Forecast } from './options.js';
import { batchCount, roundCost, roundSize, type Work } from './plan/plan.js';
import { footprintOf, slownessOf, type Study } from './study.js';
import { timeBatches } from './trial.js';

/** Work of less modelled cost takes a core under half a minute, as a rule. */
const LARGE_COST = 3e10;
/** A batch of less ends within about two seconds, and so shows the run's speed soon enough without a trial. */
const LARGE_BATCH_COST = 1e9;
/** Before a run a trial must be brief. On its own it may take longer, and is then more exact. */
const TRIAL_SECONDS = { beforeRun: 0.2, alone: 0.8 };
/** No further trial begins after the time of this many. */
const MOST_TRIALS = 3.5;
/** For a pool's threads to load their code and compile the kernel. */
const THREAD_START_SECONDS = 0.15;
/** Groups whose items differ less than this in modelled cost are timed by one trial. */
const SIMILAR_COST = 2;

const costRatio = (one: Work, other: Work): number =>
  Math.max(one.itemCost / other.itemCost, other.itemCost / one.itemCost);

const roundsIn = ({ plan, size }: Workload): number => size / roundSize(plan);

/** Returns one thread's seconds for a round of any of the groups, from the trial of the most similar one. */
async function timeGroups(kernel: Kernel, study: Study, groups: Work[], seconds: number) {
  const deadline = performance.now() + 1000 * MOST_TRIALS * seconds;
  const trials: { group: Work; secondsPerCost: number }[] = [];
  let untried = groups.toSorted((one, other) => other.itemCost - one.itemCost);
  while (untried.length > 0 && (trials.length === 0 || performance.now() < deadline)) {
    const similar = untried.filter((group) => costRatio(group, untried[0]) < SIMILAR_COST);
    const group = similar[similar.length >> 1];
    const time = (own: Work) => timeBatches(kernel, study, own, seconds, NODE_HOST);
    trials.push({
      group,
      secondsPerCost: await (study.trial?.(kernel, group, seconds, time, NODE_HOST) ?? time(group)),
    });
    untried = untried.slice(similar.length);
  }
  return (group: Work): number =>
    least(trials, (trial) => costRatio(trial.group, group))!.secondsPerCost * group.items * group.itemCost;
}

/** The workloads run one after another. */
export async function forecast(
  { createExecutor }: Pick<Platform, 'createExecutor'>,
  kernel: Kernel,
  work: Workload[],
  threads?: number,
  { ownBytes = process.memoryUsage.rss(), trialSeconds = TRIAL_SECONDS.alone } = {},
): Promise<Forecast> {
  const found = { seconds: 0, bytes: 0, threads: 1, starts: 0 };
  for (const [study, workloads] of groupBy(work, ({ study }) => study)) {
    const maps = [];
    for (const own of workloads)
      maps.push(mapMemories(await footprintOf(kernel, own), threadsFor(own, threads), freeBytes()));
    const groups = workloads.flatMap(({ plan }) => plan.groups);
    const secondsOf = await timeGroups(kernel, study, groups, trialSeconds);
    for (const [index, own] of maps.entries()) {
      const { plan } = workloads[index];
      const cores = Math.min(threadsOf(own), availableParallelism());
      const batches = Math.round(roundsIn(workloads[index]) * batchCount(plan));
      // The threads of a team share each batch.
      const turns = own[0].shares[0].team ? batches / cores : Math.ceil(batches / cores);
      found.seconds += (turns * sum(plan.groups, secondsOf)) / batchCount(plan);
      found.bytes = Math.max(found.bytes, sum(own, ({ usedBytes }) => usedBytes) + threadsOf(own) * THREAD_BYTES);
      found.threads = Math.max(found.threads, cores);
      found.starts += Math.sign(batches);
    }
  }
  let startSeconds = THREAD_START_SECONDS;
  // Each workload starts its own threads, which can be most of a search's time.
  if (work.length > 1) {
    const start = performance.now();
    await (await createExecutor(kernel, work[0], found.threads)).close();
    startSeconds = (performance.now() - start) / 1000;
  }
  return {
    snapshots: Math.round(sum(work, ({ size }) => size)),
    seconds: found.seconds + found.starts * startSeconds,
    megabytes: Math.round((ownBytes + found.bytes + (max(work, ({ plan }) => plan.resultBytes) ?? 0)) / 1e6),
    threads: found.threads,
    isLowerBound: work.some(({ plan }) => plan.hasPrecision),
  };
}

export const isLarge = (kernel: Kernel, work: Workload[]): boolean =>
  sum(work, (own) => roundsIn(own) * roundCost(own.plan) * slownessOf(kernel, own)) >= LARGE_COST;

/** Small work is spared the time of the trials. */
export async function forecastIfLarge(platform: Platform, kernel: Kernel, work: Workload[], threads?: number) {
  const hasSilentBatch = (own: Workload): boolean =>
    !own.study.sendsPreviews &&
    own.plan.groups.some((group) => group.batchItems * group.itemCost * slownessOf(kernel, own) >= LARGE_BATCH_COST);
  if (!isLarge(kernel, work) && !work.some(hasSilentBatch)) return undefined;
  return forecast(platform, kernel, work, threads, { trialSeconds: TRIAL_SECONDS.beforeRun });
}

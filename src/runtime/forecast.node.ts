// The time and memory that some work will take here: the cost model, scaled by timed trials of its heaviest groups.
import { availableParallelism } from 'node:os';
import { backendOf } from '../kernel/backend.js';
import type { Kernel } from '../kernel/kernel.js';
import { resolveScenario } from '../scenario/resolve.js';
import { paddedSnapshots, secondsPerCost } from '../studies/capacity/trial.js';
import { dropSeconds } from '../studies/nr/drop-trial.js';
import { footprintOf } from './executors/compute.js';
import { mapMemories, THREAD_BYTES, threadsOf } from './executors/memory-map.js';
import { createThreads, freeBytes } from './executors/node/threads.node.js';
import type { Forecast } from './options.js';
import { groupCost, hasPrecision, roundsIn, setupsCost, total, type Workload } from './plan/cost.js';
import { isDropGroup, planRun, type DropGroup, type Group, type SnapshotGroup } from './plan/plan.js';
import { roundOf } from './plan/round.js';

/** Work of less modelled cost takes a core under half a minute, as a rule. */
const LARGE_COST = 3e10;
/** A batch of less ends within about two seconds, and so shows the run's speed soon enough without a trial. */
const LARGE_BATCH_COST = 1e9;
/** Before a run a trial must be brief. On its own it may take longer, and is then more exact. */
const TRIAL_SECONDS = { beforeRun: 0.2, alone: 0.8 };
/** Part of a drop's work is JavaScript, which takes this long to reach its speed. */
const LEAST_DROP_TRIAL_SECONDS = 0.5;
/** No further trial begins after the time of this many. */
const MOST_TRIALS = 3.5;
/** For a pool's threads to load their code and compile the kernel. */
const THREAD_START_SECONDS = 0.15;
/** Groups whose snapshots differ less than this in modelled cost are timed by one trial. */
const SIMILAR_COST = 2;

const costRatio = (one: SnapshotGroup, other: SnapshotGroup): number => {
  const ratio = setupsCost(one.setups) / setupsCost(other.setups);
  return Math.max(ratio, 1 / ratio);
};

/** Returns one thread's seconds for a batch of any of the groups, from the trial of the most similar one. */
async function timeSnapshots(
  kernel: Kernel,
  groups: SnapshotGroup[],
  seconds: number,
): Promise<(group: SnapshotGroup) => number> {
  const [start, trials] = [performance.now(), [] as { group: SnapshotGroup; secondsPerCost: number }[]];
  for (const group of groups.toSorted((a, b) => groupCost(b) - groupCost(a))) {
    if (trials.length > 0 && performance.now() - start > 1000 * MOST_TRIALS * seconds) break;
    if (trials.some((trial) => costRatio(trial.group, group) < SIMILAR_COST)) continue;
    trials.push({ group, secondsPerCost: await secondsPerCost(kernel, group, seconds) });
  }
  return (group) => {
    const [nearest] = trials.toSorted((a, b) => costRatio(a.group, group) - costRatio(b.group, group));
    const snapshots = (group.sampling.positions * group.sampling.draws) / (group.endBatch - group.firstBatch);
    return nearest.secondsPerCost * setupsCost(group.setups) * paddedSnapshots(kernel, group, snapshots);
  };
}

/** The same for drops, from trials of the heaviest and, if it differs much, the lightest. */
async function timeDrops(kernel: Kernel, groups: DropGroup[], seconds: number): Promise<(group: DropGroup) => number> {
  const costOf = (group: DropGroup): number => groupCost(group) / group.replicates;
  const sorted = groups.toSorted((a, b) => costOf(b) - costOf(a));
  const tried =
    costOf(sorted[0]) > SIMILAR_COST * costOf(sorted.at(-1)!)
      ? [sorted[0], sorted.at(-1)!]
      : [sorted[sorted.length >> 1]];
  const rates: number[] = [];
  for (const group of tried) rates.push((await dropSeconds(kernel, group, seconds)) / costOf(group));
  return (group) => costOf(group) * (costOf(group) * SIMILAR_COST > costOf(tried[0]) ? rates[0] : rates.at(-1)!);
}

/** The groups of one call are all of one kind. */
const timeGroups = (kernel: Kernel, groups: Group[], seconds: number) =>
  (groups.every(isDropGroup)
    ? timeDrops(kernel, groups, Math.max(seconds, LEAST_DROP_TRIAL_SECONDS))
    : timeSnapshots(kernel, groups as SnapshotGroup[], seconds)) as Promise<(group: Group) => number>;

/** How long a pool takes to start, compute next to nothing, and stop. */
async function timeThreadStart(kernel: Kernel, threads: number): Promise<number> {
  const plan = planRun([resolveScenario({ radio: { subbands: 2 }, sampling: { positions: 10, draws: 1 } })]);
  const start = performance.now();
  const pool = await createThreads(kernel, plan, threads);
  const batches = new Uint32Array(plan.batchesPerRound).map((_, batch) => batch);
  await pool.run({ round: roundOf(plan, 0), batches }, () => {}).finally(pool.close);
  return (performance.now() - start) / 1000;
}

/** The workloads run one after another. */
export async function forecast(
  kernel: Kernel,
  work: Workload[],
  threads = availableParallelism(),
  { ownBytes = process.memoryUsage.rss(), trialSeconds = TRIAL_SECONDS.alone } = {},
): Promise<Forecast> {
  const maps = [];
  for (const { plan } of work) {
    maps.push(mapMemories(await footprintOf(kernel, plan), threads, freeBytes()));
  }
  const batchSeconds = await timeGroups(
    kernel,
    work.flatMap(({ plan }) => plan.groups),
    trialSeconds,
  );
  const cores = maps.map((own) => Math.min(threadsOf(own), availableParallelism()));
  // Each workload starts its own threads, which can be most of a search's time.
  const startSeconds = work.length > 1 ? await timeThreadStart(kernel, Math.max(...cores)) : THREAD_START_SECONDS;
  const seconds = work.map((workload, index) => {
    const { groups, batchesPerRound } = workload.plan;
    const batches = Math.round(roundsIn(workload) * batchesPerRound);
    const roundSeconds = total(groups.map((group) => (group.endBatch - group.firstBatch) * batchSeconds(group)));
    // The threads of a team share each drop.
    const turns = groups.some(isDropGroup) ? batches / cores[index] : Math.ceil(batches / cores[index]);
    return startSeconds * Math.sign(batches) + (turns * roundSeconds) / batchesPerRound;
  });
  const runBytes = Math.max(
    0,
    ...maps.map((own) => total(own.map(({ bytes }) => bytes)) + threadsOf(own) * THREAD_BYTES),
  );
  return {
    snapshots: Math.round(total(work.map(({ snapshots }) => snapshots))),
    seconds: total(seconds),
    megabytes: Math.round((ownBytes + runBytes) / 1e6),
    threads: Math.max(1, ...cores),
    isLowerBound: work.some(({ plan }) => hasPrecision(plan)),
  };
}

/** Small work is spared the time of the trials. */
export async function forecastIfLarge(kernel: Kernel, work: Workload[], threads?: number) {
  const cost = total(work.map((workload) => roundsIn(workload) * total(workload.plan.groups.map(groupCost))));
  const batchCosts = work.flatMap(({ plan }) =>
    plan.groups.map((group) => groupCost(group) / (group.endBatch - group.firstBatch)),
  );
  const isLarge =
    Math.max(cost / LARGE_COST, ...batchCosts.map((own) => own / LARGE_BATCH_COST)) * backendOf(kernel).slowness >= 1;
  return isLarge ? forecast(kernel, work, threads, { trialSeconds: TRIAL_SECONDS.beforeRun }) : undefined;
}

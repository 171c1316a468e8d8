// What a job would take here, without running it or touching its checkpoint.
import type { Kernel } from '../kernel/kernel.js';
import { loadKernel } from '../kernel/load.node.js';
import { applyPolicies } from '../studies/nr/policy/option.js';
import { NODE } from '../studies/simulate.node.js';
import { runJob } from './coordinator.js';
import { fitKernel, loadPortableKernel } from './executors/node/choose-kernel.node.js';
import { forecast, forecastIfLarge } from './forecast.node.js';
import { checkOptions, type Forecast, type RunOptions } from './options.js';
import { hasPrecision, roundSnapshots, type Workload } from './plan/cost.js';
import { scenariosOf, type Job } from './plan/job.js';
import { outlineOf } from './plan/outline.js';
import { planRun, type Plan } from './plan/plan.js';
import { engineOf, provenanceOf } from './provenance.js';
import { checkShardable, parseShard } from './shard.js';
import { leastRounds } from './stopping.js';
import { readRecords } from './storage/checkpoint-file.node.js';
import { checkResumable } from './storage/checkpoint.node.js';
import { statIfAny } from './storage/files.node.js';
import { HEADER } from './summary/summary.js';

/** A job, and the part of it that is asked for. */
export interface Task {
  job: Job;
  checkpoint?: string;
  shard?: string;
}

type Options = Pick<RunOptions, 'threads' | 'kernel' | 'signal' | 'queue' | 'onWarning' | 'policy'>;

const PILOT_SECONDS = 3;
/** Each of several tasks has its points gone through to announce, resolve, plan and assemble it, much as to plan it here. */
const HOST_PASSES = 4;

/** Only the intervals can say how many rounds a precision takes, so the run is begun, and given up. */
async function pilotSnapshots(job: Job, plan: Plan, { threads, kernel, signal }: Options): Promise<number | undefined> {
  const stop = new AbortController();
  const [timer, abort] = [setTimeout(() => stop.abort(), 1000 * PILOT_SECONDS), () => stop.abort()];
  signal?.addEventListener('abort', abort);
  // Until the last group has a batch of each replicate, some point has no interval to go by.
  const leastShare = (plan.groups.at(-1)!.firstBatch + plan.groups.at(-1)!.replicates) / plan.batchesPerRound;
  let snapshots: number | undefined;
  await runJob(NODE, job, {
    ...{ threads, kernel, signal: stop.signal },
    onProgress({ done, likelyTotal }) {
      if (done >= leastShare * roundSnapshots(plan)) snapshots = likelyTotal;
    },
  })
    .catch((error) => stop.signal.aborted || Promise.reject(error))
    .finally(() => (clearTimeout(timer), signal?.removeEventListener('abort', abort)));
  signal?.throwIfAborted();
  return snapshots;
}

async function savedSnapshots(path: string, plan: Plan): Promise<number> {
  let snapshots = 0;
  for await (const summary of readRecords(path)) snapshots += outlineOf(plan, summary[HEADER.batch]).snapshots;
  return snapshots;
}

async function workloadOf({ job: asked, checkpoint, shard }: Task, options: Options, withPilot: boolean) {
  const { job } = await applyPolicies(asked, options.policy, NODE.findPolicy);
  const plan = planRun(scenariosOf(job));
  const part = shard === undefined ? undefined : { ...parseShard(shard), batches: plan.batchesPerRound };
  if (part) checkShardable(job);
  let saved = 0;
  if (checkpoint && (await statIfAny(checkpoint))?.size) {
    const provenance = provenanceOf(await loadPortableKernel(options.kernel), engineOf(job.points[0].scenario));
    await checkResumable(checkpoint, { ...provenance, shard: part, job });
    saved = await savedSnapshots(checkpoint, plan);
  }
  const piloted = withPilot && hasPrecision(plan) ? await pilotSnapshots(job, plan, options) : undefined;
  const least = Math.max(...scenariosOf(job).map((scenario) => leastRounds(scenario))) * roundSnapshots(plan);
  const workload: Workload = { plan, snapshots: Math.max((piloted ?? least) / (part?.count ?? 1) - saved, 0) };
  return { ...workload, isLowerBound: hasPrecision(plan) && piloted === undefined };
}

/** `simd` if any of the work has no room for `native`. */
async function kernelFor(work: Workload[], { kernel: name, threads, queue }: Options): Promise<Kernel> {
  if (queue) return loadPortableKernel(name);
  let kernel = await loadKernel(name);
  for (const { plan } of work) kernel = await fitKernel(kernel, plan, threads);
  return kernel;
}

/** For tasks that run one after another. */
export async function estimateTasks(tasks: Task[], options: Options): Promise<Forecast> {
  checkOptions(options);
  const ownBytes = process.memoryUsage.rss();
  const work = [];
  const [isAlone, start] = [tasks.length === 1, performance.now()];
  for (const task of tasks) work.push(await workloadOf(task, options, isAlone));
  const hostSeconds = isAlone ? 0 : (HOST_PASSES * (performance.now() - start)) / 1000;
  const kernel = await kernelFor(work, options);
  if (kernel.remark) options.onWarning?.(kernel.remark);
  const found = await forecast(kernel, work, options.threads, { ownBytes });
  options.signal?.throwIfAborted();
  return {
    ...found,
    seconds: found.seconds + hostSeconds,
    isLowerBound: work.some(({ isLowerBound }) => isLowerBound),
  };
}

/** Tells `onForecast` of several tasks together, before the first begins, if they are large. */
export async function announceTasks(tasks: Task[], options: RunOptions<never>): Promise<void> {
  if (!options.onForecast) return;
  checkOptions(options);
  const work = [];
  for (const task of tasks) work.push(await workloadOf(task, options, false));
  const found = await forecastIfLarge(await kernelFor(work, options), work, options.queue ? 1 : options.threads);
  options.signal?.throwIfAborted();
  if (found) options.onForecast(found);
}

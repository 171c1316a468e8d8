// The library's calls, on Node.
import { copyOf, copyOptions } from '../runtime/arguments.js';
import { runJob, type Platform } from '../runtime/coordinator.js';
import { chooseKernel, loadPortableKernel } from '../runtime/executors/node/choose-kernel.node.js';
import { createNodeExecutor } from '../runtime/executors/node/threads.node.js';
import { forecastIfLarge } from '../runtime/forecast.node.js';
import { checkOptions, type RunOptions } from '../runtime/options.js';
import { singleJob, sweepJob } from '../runtime/plan/job.js';
import { runShardOf, type ShardOptions, type ShardReport } from '../runtime/shard.js';
import { withFiles } from '../scenario/readers/read.node.js';
import { resolveSnapshots } from '../scenario/resolve.js';
import type { AnyScenario, Scenario, SystemScenario, SystemSweepAxes } from '../scenario/schema.js';
import type { SweepAxes } from '../scenario/sweep.js';
import type { ChannelOptions } from './capacity/channels.js';
import type { ChannelSnapshot } from './capacity/channels/snapshot.js';
import { rateLink, type Link, type LinkRates } from './capacity/link.js';
import type { Result, SweepResult } from './capacity/result.js';
import { checkOnePolicy, sweepJobWith } from './nr/policy/option.js';
import type { Outcome, SystemResult, SystemSweepResult } from './nr/results/result.js';

export const NODE: Platform = {
  // A queue's workers choose between `native` and `simd` themselves.
  chooseKernel: (plan, { kernel, threads, queue }) =>
    queue ? loadPortableKernel(kernel) : chooseKernel(kernel, plan, threads),
  createExecutor: createNodeExecutor,
  openCheckpoint: async (...details) =>
    (await import('../runtime/storage/checkpoint.node.js')).openCheckpoint(...details),
  openQueue: async (...details) => (await import('../runtime/queue/executor.node.js')).openQueue(...details),
  findPolicy: async (path) => (await import('./nr/policy/policy-file.node.js')).findPolicy(path),
  forecast: forecastIfLarge,
};

/** What a 5G NR network delivers, with 95 % intervals. */
export function simulate(scenario: SystemScenario, options?: RunOptions<SystemResult>): Promise<SystemResult>;
/** The ergodic and outage capacity of a cell, with 95 % intervals. */
export function simulate(scenario?: Scenario, options?: RunOptions): Promise<Result>;
/** For a scenario that may be of either engine, such as one from a file. The result's `kind` says which. */
export function simulate(
  scenario: AnyScenario,
  options?: RunOptions<Result | SystemResult>,
): Promise<Result | SystemResult>;
export async function simulate(
  scenario?: AnyScenario,
  options?: RunOptions | RunOptions<SystemResult>,
): Promise<Outcome> {
  [scenario, options] = [copyOf(scenario), copyOptions(options)];
  checkOnePolicy(options?.policy);
  return runJob(NODE, singleJob(await withFiles(scenario)), options as RunOptions<Outcome>);
}

/** A system-level result for each point of a grid, on shared drops. */
export function sweep(
  scenario: SystemScenario,
  axes?: SystemSweepAxes,
  options?: RunOptions<SystemSweepResult>,
): Promise<SystemSweepResult>;
/** A result for each point of a grid, on shared random numbers. `axes` add to the scenario's `sweep` section. */
export function sweep(scenario?: Scenario, axes?: SweepAxes, options?: RunOptions<SweepResult>): Promise<SweepResult>;
/** For a scenario that may be of either engine, such as one from a file. The result's `kind` says which. */
export function sweep(
  scenario: AnyScenario,
  axes?: SweepAxes | SystemSweepAxes,
  options?: RunOptions<SweepResult | SystemSweepResult>,
): Promise<SweepResult | SystemSweepResult>;
export async function sweep(
  scenario?: AnyScenario,
  given?: SweepAxes | SystemSweepAxes,
  options?: RunOptions<SweepResult> | RunOptions<SystemSweepResult>,
): Promise<Outcome> {
  const axes = copyOf(given) as SweepAxes;
  [scenario, options] = [copyOf(scenario), copyOptions(options)];
  const job = sweepJobWith(options?.policy, await withFiles(scenario, axes), axes);
  return runJob(NODE, job, options as RunOptions<Outcome>);
}

/** Computes one part of a run into its checkpoint, for `merge`. It is a sweep's with `axes` or a `sweep` section. */
export async function runShard(scenario: Scenario | SystemScenario, options: ShardOptions): Promise<ShardReport> {
  const { axes, ...others } = { ...copyOptions(options), axes: copyOf(options?.axes) };
  const complete = await withFiles(copyOf(scenario), axes);
  return runShardOf(NODE, axes || complete?.sweep ? sweepJob(complete, axes) : singleJob(complete), others);
}

async function* loadAndDraw(scenario?: AnyScenario, options?: ChannelOptions): AsyncGenerator<ChannelSnapshot, void> {
  const { drawChannels } = await import('./capacity/channels.js');
  const advice = 'channels() draws single snapshots. "mimocell channels --slots N" exports the slots of a drop.';
  yield* drawChannels(loadPortableKernel, resolveSnapshots(await withFiles(scenario), advice), options);
}

/** The channels of one snapshot after another, each at a position of its own. */
export function channels(scenario?: AnyScenario, options?: ChannelOptions): AsyncGenerator<ChannelSnapshot, void> {
  // A generator's body would not start until its first snapshot was asked for.
  return loadAndDraw(copyOf(scenario), copyOptions(options));
}

/** The capacity of one link under each `csit` mode, in b/s/Hz. */
export async function linkCapacity(link: Link, options: Pick<RunOptions, 'kernel'> = {}): Promise<LinkRates> {
  checkOptions(options, ['kernel']);
  return rateLink(() => loadPortableKernel(options.kernel), link);
}

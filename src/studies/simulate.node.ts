// The library's calls, on Node.
import { InputError } from '../errors.js';
import { copyOf, copyOptions } from '../runtime/arguments.js';
import { loadPortableKernel } from '../runtime/executors/node/choose-kernel.node.js';
import { NODE_HOST } from '../runtime/executors/node/host.node.js';
import { checkOptions, type RunOptions } from '../runtime/options.js';
import { singleJob, sweepJob } from '../runtime/plan/job.js';
import { runShardOf, type ShardReport, type ShardRunOptions } from '../runtime/shard.js';
import { withFiles } from '../scenario/readers/read.node.js';
import { resolveSnapshots } from '../scenario/resolve.js';
import type { AnyScenario, Scenario, SystemScenario, SystemSweepAxes } from '../scenario/schema.js';
import type { SweepAxes } from '../scenario/sweep.js';
import type { ChannelOptions } from './capacity/channels.js';
import type { ChannelSnapshot } from './capacity/channels/snapshot.js';
import { rateLink, type Link, type LinkRates } from './capacity/link.js';
import type { Result, SweepResult } from './capacity/result.js';
import { runJob, specOf } from './jobs.js';
import { runLink, type LinkControl } from './link/index.js';
import type { SingleLinkOptions } from './link/options.js';
import type { SingleLinkResult } from './link/result.js';
import type { MapOptions, MapSettings } from './map/options.js';
import type { CoverageMap } from './map/result.js';
import { applyPolicies, checkOnePolicy, sweepJobWith } from './nr/policy/option.js';
import type { Outcome, SystemResult, SystemSweepResult } from './nr/results/result.js';
import { NODE } from './platform.node.js';

export interface ShardOptions extends ShardRunOptions {
  /** As for `sweep`. */
  axes?: SweepAxes;
  /** Makes it a part of the scenario's map, with these of `coverageMap`'s options. */
  map?: MapSettings;
}

/** What a 5G NR network delivers, with 95 % intervals. */
export function simulate(scenario: SystemScenario, options?: RunOptions<SystemResult>): Promise<SystemResult>;
/** The ergodic and outage capacity of a cell, with 95 % intervals. */
export function simulate(scenario?: Scenario, options?: RunOptions<Result>): Promise<Result>;
/** For a scenario that may be of either engine, such as one from a file. The result's `kind` says which. */
export function simulate(
  scenario: AnyScenario,
  options?: RunOptions<Result | SystemResult>,
): Promise<Result | SystemResult>;
export async function simulate(
  scenario?: AnyScenario,
  options?: RunOptions<Result> | RunOptions<SystemResult>,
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

/** Received power, best server, SINR, rate and coverage on a grid, with each sector's figures. It needs no `network.area`. */
export async function coverageMap(
  scenario?: Scenario | SystemScenario,
  options: MapOptions = {},
): Promise<CoverageMap> {
  [scenario, options] = [copyOf(scenario), copyOptions(options)];
  if (options?.against) options.against = await withFiles(copyOf(options.against));
  const [{ computeMap }, given] = [await import('./map/map.js'), await withFiles(scenario)];
  if (options?.backdrop === undefined) return computeMap(NODE, given, options);
  const { backdrop, ...others } = options;
  const { openBackdrop } = await import('./map/backdrop.node.js');
  return computeMap(NODE, given, others, true, (layout) => openBackdrop(backdrop, layout));
}

/** The capacity of one fading link against SNR, for each model and size. */
export function link(options?: SingleLinkOptions, control?: LinkControl): Promise<SingleLinkResult> {
  return runLink(NODE, options, control);
}

/** Computes one part of a run into its checkpoint, for `merge`. It is a sweep's with `axes` or a `sweep` section. */
export async function runShard(scenario: Scenario | SystemScenario, options: ShardOptions): Promise<ShardReport> {
  const { axes, map, ...others } = { ...copyOptions(options), axes: copyOf(options?.axes), map: copyOf(options?.map) };
  const complete = await withFiles(copyOf(scenario), axes);
  if (map === undefined) {
    const job = axes || complete?.sweep ? sweepJob(complete, axes) : singleJob(complete);
    return runShardOf(NODE, await specOf(await applyPolicies(job, others, NODE.findPolicy)), others);
  }
  if (axes || others.policy) throw new InputError('A map takes no axes and no policy.', axes ? 'axes' : 'policy');
  if (map?.against) map.against = await withFiles(map.against);
  return runShardOf(NODE, (await import('./map/map.js')).parseMap(complete, map), others);
}

async function* loadAndDraw(scenario?: AnyScenario, options?: ChannelOptions): AsyncGenerator<ChannelSnapshot, void> {
  const { drawChannels } = await import('./capacity/channels.js');
  const advice = 'channels() draws single snapshots. "mimocell channels --slots N" exports the slots of a drop.';
  yield* drawChannels(loadPortableKernel, NODE_HOST, resolveSnapshots(await withFiles(scenario), advice), options);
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

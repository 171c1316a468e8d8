// The `channels` call: the channels of one snapshot after another, for use in other tools.
import { InputError } from '../../errors.js';
import { backendOf } from '../../kernel/backend.js';
import type { Kernel } from '../../kernel/kernel.js';
import { openPathsOf, type Host } from '../../runtime/executors/engine.js';
import { checkOptions, type RunOptions } from '../../runtime/options.js';
import { pacer } from '../../runtime/pacer.js';
import { terrainRemarks } from '../../runtime/terrain.js';
import { quote, refuse } from '../../scenario/keys.js';
import { LIMITS } from '../../scenario/limits.js';
import { toParsed } from '../../scenario/parsed.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { toArea, toSetup } from '../../scenario/setup.js';
import { inspectArea, toSnapshot, type ChannelSnapshot, type Sampler } from './channels/snapshot.js';
import { channelWarnings } from './warnings.js';

export interface ChannelOptions extends Pick<RunOptions, 'kernel' | 'signal' | 'onWarning'> {
  /** By default `sampling.positions`, or one at each place of a file of paths. */
  snapshots?: number;
}

const usualCount = (scenario: ResolvedScenario): number =>
  toParsed(scenario).pathsFile?.places.withPaths ?? scenario.sampling.positions;

export function snapshotCount(scenario: ResolvedScenario, snapshots = usualCount(scenario)): number {
  if (scenario.users) {
    throw new InputError(
      'channels exports one mobile a snapshot. Take the users section out. For a time series, give --steps.',
      'users',
    );
  }
  if (scenario.sampling.precision)
    throw refuse(scenario, 'sampling.precision', 'channels estimates nothing. Leave it out.');
  const [least, most] = LIMITS.exportedSnapshots;
  if (Number.isInteger(snapshots) && snapshots >= least && snapshots <= most) return snapshots;
  throw new InputError(
    `snapshots is ${quote(snapshots)}. It must be a whole number from ${least} to ${most}.`,
    'snapshots',
  );
}

export function samplerOf(scenario: ResolvedScenario): Sampler {
  const { seed, method } = scenario.sampling;
  return { setup: toSetup(scenario), area: toArea(scenario), seed, method };
}

export async function* drawChannels(
  loadKernel: (name?: string) => Promise<Kernel>,
  host: Host,
  scenario: ResolvedScenario,
  options: ChannelOptions = {},
): AsyncGenerator<ChannelSnapshot, void> {
  const { snapshots, ...others } = options ?? {};
  checkOptions(others, ['kernel', 'signal', 'snapshots', 'onWarning']);
  const [count, sampler, pace] = [snapshotCount(scenario, snapshots), samplerOf(scenario), pacer(others.signal)];
  const inspect = await backendOf(await loadKernel(others.kernel)).createInspector();
  const [store] = await openPathsOf(host, [sampler.setup]);
  await host.loadTerrains?.([sampler.setup.land]);
  for (const warning of [...channelWarnings(scenario), ...terrainRemarks([sampler.setup.land])])
    others.onWarning?.(warning);
  for (const inspected of inspectArea(inspect, sampler, 0, count, { store })) {
    await pace();
    yield toSnapshot(sampler.setup, inspected);
  }
}

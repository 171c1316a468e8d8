// The insides of snapshots, one at a time, for use in other tools.
import { InputError } from '../errors.js';
import { areaMapping } from '../geometry/area.js';
import { POINT_SETS } from '../geometry/point-sets.js';
import { createInspector } from '../kernel/inspect.js';
import type { Kernel } from '../kernel/kernel.js';
import { portCount } from '../model/antenna.js';
import {
  subbandFrequenciesHz,
  type Batch,
  type Inspector,
  type LinkDetail,
  type Position,
  type SnapshotDetail,
} from '../model/engine.js';
import type { Point, Setup } from '../model/setup.js';
import { activeSectors } from '../reference/active-sectors.js';
import { quote, refuse } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import type { ResolvedScenario } from '../scenario/schema.js';
import { toArea, toSetup } from '../scenario/setup.js';
import type { ComplexArray } from './link.js';
import { checkOptions, type RunOptions } from './options.js';
import { pacer } from './pacer.js';
import { responseOf } from './response.js';
import type { ByMode } from './result.js';
import { streamOf } from './round.js';
import { modelWarnings } from './warnings.js';

export interface ChannelOptions extends Pick<RunOptions, 'kernel' | 'signal' | 'onWarning'> {
  /** `sampling.positions` by default. */
  snapshots?: number;
}

type Complex64Array = ComplexArray & { data: Float64Array };

export interface ChannelSnapshot {
  /** In metres. */
  position: Point;
  /** Of the mobile's boresight, counter-clockwise from the x axis. */
  orientationDeg: number;
  /** [sector, path, rx, tx], scaled so that the noise is the identity. Zero for a sector that does not send in the mobile's band.
   * An interferer that beamforms has its beam in the first column. */
  taps: Complex64Array;
  /** [sector, path], in seconds. */
  delays: Float64Array;
  /** The centres of the sub-bands, in Hz about the carrier. */
  frequencies: Float64Array;
  serving: number;
  /** The loss, delays and rays from each site, which its sectors share. */
  links: LinkDetail[];
  sinrDb: number;
  couplingLossDb: number;
  /** Of the link, in b/s/Hz. */
  capacity: ByMode<number>;
  /** H(s) and R(s), as `linkCapacity` takes them. */
  response(): { channel: Complex64Array; covariance: Complex64Array };
}

const BATCH_POSITIONS = 64;

/** The insides of snapshots at positions of their own, spread over the studied area. The first n never change. */
export function* inspectArea(inspect: Inspector, scenario: ResolvedScenario, snapshots: number) {
  const { seed, method } = scenario.sampling;
  const [setup, placeAt, { key, scramble }] = [toSetup(scenario), areaMapping(toArea(scenario)), streamOf(seed, 0)];
  for (let first = 0; first < snapshots; first += BATCH_POSITIONS) {
    const positions = Array.from({ length: Math.min(BATCH_POSITIONS, snapshots - first) }, (_, offset) => ({
      ...placeAt(...POINT_SETS[method](scramble, first + offset)),
      index: first + offset,
    }));
    let at = 0;
    for (const detail of inspect(setup, { key, positions, draws: 1, stratified: method === 'stratified' })) {
      yield { key, position: positions[at++], detail };
    }
  }
}

function heardTaps(setup: Setup, key: Batch['key'], position: Position, detail: SnapshotDetail): Float64Array {
  const { serving, interferers } = activeSectors(setup, key, position, detail);
  const [data, [rx, tx]] = [new Float64Array(detail.taps.length), serving.taps[0].shape];
  for (const { index, taps } of [serving, ...interferers]) {
    taps.forEach(({ shape: [, columns], data: own }, tap) => {
      const first = (index * taps.length + tap) * rx;
      if (columns === tx) data.set(own, 2 * first * tx);
      else for (let row = 0; row < rx; row++) data.set(own.subarray(2 * row, 2 * row + 2), 2 * (first + row) * tx);
    });
  }
  return data;
}

function toSnapshot(setup: Setup, key: Batch['key'], position: Position, detail: SnapshotDetail): ChannelSnapshot {
  const { orientationDeg, serving, links, sinrDb, couplingLossDb } = detail;
  const bySector = setup.network.sites.flatMap(({ sectors }, site) => sectors.map(() => links[site].delaysSeconds));
  const [paths, data] = [bySector[0].length, heardTaps(setup, key, position, detail)];
  const delays = new Float64Array(bySector.length * paths);
  bySector.forEach((own, sector) => delays.set(own, sector * paths));
  const taps = { shape: [bySector.length, paths, portCount(setup.ms), portCount(setup.bs)], data };
  const channel = { taps, delays, frequencies: subbandFrequenciesHz(setup), serving };
  return {
    position: { x: position.x, y: position.y },
    orientationDeg,
    ...channel,
    links,
    sinrDb,
    couplingLossDb,
    capacity: Object.fromEntries(setup.modes.map((mode, index) => [mode, detail.capacity[index]])),
    response: () => responseOf(channel),
  };
}

export function snapshotCount(scenario: ResolvedScenario, snapshots = scenario.sampling.positions): number {
  if (scenario.users) {
    throw new InputError(
      'channels exports one mobile a snapshot, at one instant. Take the users section out.',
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

export async function* drawChannels(
  loadKernel: (name?: string) => Promise<Kernel>,
  scenario: ResolvedScenario,
  options: ChannelOptions = {},
): AsyncGenerator<ChannelSnapshot, void> {
  const { snapshots, ...others } = options ?? {};
  checkOptions(others, ['kernel', 'signal', 'snapshots', 'onWarning']);
  const [count, setup, pace] = [snapshotCount(scenario, snapshots), toSetup(scenario), pacer(others.signal)];
  const inspect = await createInspector(await loadKernel(others.kernel));
  for (const warning of modelWarnings([scenario])) others.onWarning?.(warning);
  for (const { key, position, detail } of inspectArea(inspect, scenario, count)) {
    await pace();
    yield toSnapshot(setup, key, position, detail);
  }
}

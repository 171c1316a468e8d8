// The channels of single snapshots, each at a position of its own.
import { areaMapping } from '../geometry/area.js';
import { POINT_SETS } from '../geometry/point-sets.js';
import { portCount } from '../model/antenna.js';
import {
  subbandFrequenciesHz,
  type Batch,
  type Inspector,
  type LinkDetail,
  type Position,
  type SnapshotDetail,
} from '../model/engine.js';
import type { Mode, Point, Setup } from '../model/setup.js';
import { activeSectors } from '../reference/active-sectors.js';
import type { ResolvedScenario } from '../scenario/schema.js';
import { toArea, toSetup } from '../scenario/setup.js';
import type { ComplexArray } from './complex-array.js';
import { responseOf } from './response.js';
import { streamOf } from '../plan/round.js';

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
  capacity: Partial<Record<Mode, number>>;
  /** H(s) and R(s), as `linkCapacity` takes them. */
  response(): { channel: Complex64Array; covariance: Complex64Array };
}

const BATCH_POSITIONS = 64;

/** The details of snapshots at positions of their own, spread over the studied area. The first n never change. */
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

function activeSectorTaps(setup: Setup, key: Batch['key'], position: Position, detail: SnapshotDetail): Float64Array {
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

export function toSnapshot(
  setup: Setup,
  key: Batch['key'],
  position: Position,
  detail: SnapshotDetail,
): ChannelSnapshot {
  const { orientationDeg, serving, links, sinrDb, couplingLossDb } = detail;
  const bySector = setup.network.sites.flatMap(({ sectors }, site) => sectors.map(() => links[site].delaysSeconds));
  const [paths, data] = [bySector[0].length, activeSectorTaps(setup, key, position, detail)];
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

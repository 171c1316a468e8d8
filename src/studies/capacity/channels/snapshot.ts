// The channels of single snapshots, each at a position of its own.
import { POINT_SETS } from '../../../math/point-sets.js';
import { areaMapping, type Area } from '../../../radio/geometry/area.js';
import { portCount } from '../../../radio/model/antenna.js';
import {
  subbandFrequenciesHz,
  type Batch,
  type InspectionScope,
  type Inspector,
  type LinkDetail,
  type Position,
  type SnapshotDetail,
} from '../../../radio/model/engine.js';
import type { PathStore } from '../../../radio/model/paths.js';
import { sectorSites } from '../../../radio/model/sectors.js';
import type { Mode, Point, Setup } from '../../../radio/model/setup.js';
import { activeSectors } from '../../../radio/reference/active-sectors.js';
import { streamOf } from '../../../runtime/plan/round.js';
import type { ComplexArray } from './complex-array.js';
import { responseOf } from './response.js';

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

/** What decides a scenario's snapshots, as plain data. */
export interface Sampler {
  setup: Setup;
  area: Area;
  seed: number;
  method: keyof typeof POINT_SETS;
}

export interface Inspected {
  batch: Batch;
  position: Position;
  detail: SnapshotDetail;
}

/** The snapshots from number `first` on, each at a position of its own in the studied area. A time series yields each step. A file's places are taken in order. */
export function* inspectArea(
  inspect: Inspector,
  { setup, area, seed, method }: Sampler,
  first: number,
  count: number,
  { scope, store }: { scope?: InspectionScope; store?: PathStore },
): Generator<Inspected> {
  const [placeAt, { key, scramble }] = [areaMapping(area), streamOf(seed, 0)];
  for (let index = first; index < first + count; index++) {
    const place = store?.placeAt(index % store.count) ?? placeAt(...POINT_SETS[method](scramble, index));
    const position = { ...place, index };
    const batch = { key, positions: [position], draws: 1, stratified: method === 'stratified' };
    for (const detail of inspect(setup, batch, scope)) yield { batch, position, detail };
  }
}

/** As (sector, path). @param sites Of each sector. */
export function sectorDelays(sites: number[], { links }: SnapshotDetail): Float64Array {
  const paths = links[0].delaysSeconds.length;
  const delays = new Float64Array(sites.length * paths);
  sites.forEach((site, sector) => delays.set(links[site].delaysSeconds, sector * paths));
  return delays;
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

export function toSnapshot(setup: Setup, { batch, position, detail }: Inspected): ChannelSnapshot {
  const [{ orientationDeg, serving, links, sinrDb, couplingLossDb }, sites] = [detail, sectorSites(setup.network)];
  const shape = [sites.length, links[0].delaysSeconds.length, portCount(setup.ms), portCount(setup.bs)];
  const [taps, delays] = [
    { shape, data: activeSectorTaps(setup, batch.key, position, detail) },
    sectorDelays(sites, detail),
  ];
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

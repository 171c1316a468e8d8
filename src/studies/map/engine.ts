// From a strip of a map's pixels to its summary, and from that to the whole map's layers and sums.
import { sum } from 'd3-array';
import { polygonContains } from 'd3-polygon';
import { InputError } from '../../errors.js';
import { terrainBytes } from '../../kernel/terrain.js';
import type { LatLon } from '../../radio/geometry/earth.js';
import type { DemandPoint } from '../../radio/geometry/polygon-area.js';
import type { Point } from '../../radio/model/setup.js';
import { heightAt } from '../../radio/terrain/grid.js';
import { loadedOf } from '../../radio/terrain/land.js';
import type { Engine } from '../../runtime/executors/engine.js';
import type { Work } from '../../runtime/plan/plan.js';
import { listedLength, writeLists } from '../../runtime/summary/summary.js';
import { DRAWS, REPLICATES } from './draws.js';
import { centreOf, pixelKm2, toGround, type Position } from './grid.js';
import { Pixel, type MapSubject } from './pixel.js';
import { loadLoops } from './received.js';
import type { MapGrid, MapLayers } from './result.js';
import { rsrpOffsetDb } from './rsrp.js';
import { Judge, latticeOf, SERVICE_SUMS } from './service.js';
import { targetsOf } from './targets.js';
import { MOST_NEAR_SECTORS, type Tile } from './tiles.js';

/** One scenario on a grid. Its items are pixels, counted along the rows, and then the points of its demand. */
export interface MapWork extends Work, MapSubject {
  /** Where its ground touches the Earth. */
  origin?: LatLon;
  grid: MapGrid;
  outline?: Position[];
  sectors: number;
  demand?: DemandPoint[];
}

const LAYERS = ['power', 'server', 'sinr', 'rate', 'coverage'] as const;
export const PLANNING_LAYERS = ['loss', 'rsrp', 'downlink', 'uplink', 'targets', 'chance'] as const;
const TERRAIN_LAYERS = ['ground', 'gaps'] as const;
export const SUMS = ['sinrDb', 'rateMbps', 'coverage'] as const;

const layersOf = ({ land }: Pick<MapWork, 'land'>) => [
  ...LAYERS,
  ...PLANNING_LAYERS,
  ...(land?.terrain ? TERRAIN_LAYERS : []),
];

/** For each lattice of a sector's pixels: its area, and its `SUMS` over all draws. */
export const LATTICE_SUMS = REPLICATES * (1 + SUMS.length);

/** In a network that has a floor, a strip lists only so many of a sector's interferers, those with the greatest shares. */
const LISTED_INTERFERERS = 32;

const listedInterferers = (sectors: number): number => (sectors > MOST_NEAR_SECTORS ? LISTED_INTERFERERS : sectors);

/**
 * The lists of a summary. For each sector that serves a studied pixel, `sums` has its index, its area, its `SUMS`, the
 * number of its listed interferers, and each one's index and share. The last two have each sector's index and its row.
 */
export const listsOf = (work: MapWork): string[] => [...layersOf(work), 'sums', 'lattices', 'service'];

/** Those that a checkpoint of format 1 has. */
export const FIRST_LISTS = [...LAYERS, 'sums'];

/** Sums over the pixels of the studied area that one sector serves, each weighted by its area. */
export interface SectorSums {
  km2: number;
  /** For each replicate. */
  sinrDb: Float64Array;
  rateMbps: Float64Array;
  coverage: Float64Array;
  /** By the index of another sector, its share of the interference and noise. */
  shares: Map<number, number>;
}

/** While a strip is computed, the shares are summed for each tile, in the order of its sectors. */
type StripSums = SectorSums & { tileShares: Map<Tile, Float64Array> };

/** A row of sums for each sector that has any. */
type Rows = Map<number, Float64Array>;

const rowOf = (rows: Rows, sector: number, length: number): Float64Array =>
  rows.get(sector) ?? rows.set(sector, new Float64Array(length)).get(sector)!;

export interface GridTotals {
  layers: MapLayers;
  /** By the index of the sector. */
  sums: Map<number, SectorSums>;
  lattices: Rows;
  service: Rows;
  /** Whether a strip had only `FIRST_LISTS`. */
  lacksPlanning?: boolean;
}

export function createLayers(pixels: number, { land }: Pick<MapWork, 'land'> = {}): MapLayers {
  const layer = () => new Float32Array(pixels);
  return {
    power: layer(),
    server: new Uint16Array(pixels),
    sinr: layer(),
    rate: layer(),
    coverage: layer(),
    ...{ loss: layer(), rsrp: layer(), downlink: layer(), uplink: layer() },
    ...{ targets: new Uint16Array(pixels), chance: layer() },
    ...(land?.terrain && { ground: layer(), gaps: new Uint16Array(pixels) }),
  };
}

function createSums(): SectorSums {
  const row = () => new Float64Array(REPLICATES);
  return { km2: 0, sinrDb: row(), rateMbps: row(), coverage: row(), shares: new Map() };
}

function meanOf(replicates: Float64Array): number {
  let total = 0;
  for (let at = 0; at < REPLICATES; at++) total += replicates[at];
  return total / REPLICATES;
}

function addPixel(sums: StripSums, pixel: Pixel, km2: number): void {
  const { server, powers, bands, tile } = pixel;
  sums.km2 += km2;
  for (let at = 0; at < REPLICATES; at++) {
    sums.sinrDb[at] += km2 * pixel.received.sinrDb[at];
    sums.rateMbps[at] += km2 * pixel.received.rateMbps[at];
    sums.coverage[at] += km2 * pixel.received.coverage[at];
  }
  const scale = (km2 * pixel.load) / pixel.unwanted;
  const { sectors } = tile;
  const shares = sums.tileShares.get(tile) ?? sums.tileShares.set(tile, new Float64Array(sectors.length)).get(tile)!;
  for (let at = 0; at < sectors.length; at++) {
    const index = sectors[at];
    if (index !== server && bands[index] === bands[server]) shares[at] += scale * powers[index];
  }
}

function addShare({ shares }: SectorSums, index: number, share: number): void {
  if (share > 0) shares.set(index, (shares.get(index) ?? 0) + share);
}

/** Each one's index and share, from the greatest share down. */
export function worstInterferers({ shares }: SectorSums, count: number): [index: number, share: number][] {
  // Numbers sort far faster than pairs, so the least share that counts is found first.
  const least = new Float64Array(shares.values()).sort().at(-count) ?? 0;
  const worst: [number, number][] = [];
  shares.forEach((share, index) => share >= least && worst.push([index, share]));
  return worst.sort((one, other) => other[1] - one[1] || one[0] - other[0]).slice(0, count);
}

function listOf(server: number, sums: StripSums, sectors: number): number[] {
  for (const [tile, shares] of sums.tileShares) shares.forEach((share, at) => addShare(sums, tile.sectors[at], share));
  const worst = worstInterferers(sums, listedInterferers(sectors));
  return [server, sums.km2, ...SUMS.flatMap((name) => [...sums[name]]), worst.length, ...worst.flat()];
}

/** Sets the layers that do not rest on the targets or on RSRP, at one item, which the pixel has been moved to. */
function setLayers(layers: MapLayers, at: number, { land }: MapWork, pixel: Pixel, point: Point): void {
  const { received, server } = pixel;
  layers.power[at] = pixel.powerDbm;
  layers.server[at] = server;
  layers.sinr[at] = meanOf(received.sinrDb);
  layers.rate[at] = meanOf(received.rateMbps);
  layers.coverage[at] = meanOf(received.coverage);
  layers.loss![at] = pixel.lossDbTo(server);
  layers.downlink![at] = received.typical.downlinkMbps;
  layers.uplink![at] = received.typical.uplinkMbps;
  if (!layers.ground || !layers.gaps) return;
  const { groundMetres, hasGap } = pixel.pathTo(server).link!;
  // Next to a site the link ends farther out than the pixel. In a gap, only the link has a height.
  const ownMetres = heightAt(loadedOf(land!.terrain!).relief.heights, point);
  layers.ground[at] = Number.isNaN(ownMetres) ? groundMetres : ownMetres;
  layers.gaps[at] = Number(hasGap);
}

function computeStrip(work: MapWork, pixel: Pixel, first: number, count: number) {
  const { scenario, grid, origin, outline, sectors, demand } = work;
  const [layers, judge, offsetDb] = [createLayers(count, work), new Judge(targetsOf(scenario)), rsrpOffsetDb(scenario)];
  const [sums, lattices, service] = [new Map<number, StripSums>(), new Map() as Rows, new Map() as Rows];
  function compute(at: number, point: Point): void {
    pixel.moveTo(point);
    judge.judge(pixel.received.counts);
    setLayers(layers, at, work, pixel, point);
    layers.rsrp![at] = pixel.powerDbm + offsetDb;
    layers.targets![at] = judge.failed;
    layers.chance![at] = judge.chance;
  }
  const serve = (weight: number, lattice?: number): void =>
    judge.addTo(rowOf(service, pixel.server, SERVICE_SUMS), weight, pixel.received.mean, lattice);
  const pixels = Math.min(count, grid.columns * grid.rows - first);
  for (let at = 0, km2 = 0; at < pixels; at++) {
    const column = (first + at) % grid.columns;
    const row = Math.floor((first + at) / grid.columns);
    if (at === 0 || column === 0) km2 = pixelKm2(grid, row);
    const position = centreOf(grid, column, row);
    compute(at, toGround(position, origin));
    if (outline && !polygonContains(outline, position)) continue;
    if (!sums.has(pixel.server)) sums.set(pixel.server, { ...createSums(), tileShares: new Map() });
    addPixel(sums.get(pixel.server)!, pixel, km2);
    const lattice = latticeOf(column, row);
    const own = rowOf(lattices, pixel.server, LATTICE_SUMS);
    own[lattice] += km2;
    own[REPLICATES + lattice] += km2 * layers.sinr[at];
    own[2 * REPLICATES + lattice] += km2 * layers.rate[at];
    own[3 * REPLICATES + lattice] += km2 * layers.coverage[at];
    if (!demand) serve(km2, lattice);
  }
  for (let at = Math.max(pixels, 0); at < count; at++) {
    const point = demand![at - pixels];
    compute(at, point);
    serve(point.weight);
  }
  const listed = [...sums].flatMap(([index, own]) => listOf(index, own, sectors));
  const rows = [lattices, service].map((own) => [...own].flatMap(([index, row]) => [index, ...row]));
  return [...layersOf(work).map((name) => layers[name]!), listed, ...rows];
}

function addRows(rows: Rows, listed: Float64Array, length: number): void {
  for (let at = 0; at < listed.length;) {
    const row = rowOf(rows, listed[at++], length);
    for (let part = 0; part < length; part++) row[part] += listed[at++];
  }
}

/** Adds the lists of a strip that begins at the item `first`. Strips must come in order, which fixes that of the sums. */
export function addStrip(totals: GridTotals, first: number, lists: Float64Array[]): void {
  const { layers, sums } = totals;
  [...LAYERS, ...PLANNING_LAYERS, ...TERRAIN_LAYERS].forEach((name, index) => layers[name]?.set(lists[index], first));
  const [listed, lattices, service] = lists.slice(-3);
  totals.lacksPlanning ||= !lists[LAYERS.length].length;
  addRows(totals.lattices, lattices, LATTICE_SUMS);
  addRows(totals.service, service, SERVICE_SUMS);
  for (let at = 0; at < listed.length;) {
    const index = listed[at++];
    const total = sums.get(index) ?? sums.set(index, createSums()).get(index)!;
    total.km2 += listed[at++];
    for (const name of SUMS) for (let part = 0; part < total[name].length; part++) total[name][part] += listed[at++];
    for (let left = listed[at++]; left > 0; left--) addShare(total, listed[at++], listed[at++]);
  }
}

/** The tables of the last map's scenarios. They are slow to make, and its previews have the same. */
const tabulated: { key: string; pixel: Pixel }[] = [];

/** A transmitter has up to four rows of draws in singles, and the module of the loops holds a copy. */
const TRANSMITTER_BYTES = 2 * 4 * 4 * DRAWS;

const transmitterCount = ({ scenario, built, sectors }: MapWork): number =>
  Math.min(built.network.sites.length * scenario.network.reuse, sectors);

export const ENGINE: Engine<MapWork> = {
  async footprint(_, groups) {
    function lengthOf(work: MapWork): number {
      const { batchItems, sectors } = work;
      const sums =
        Math.min(sectors, batchItems) *
        (3 + SUMS.length * REPLICATES + 2 * listedInterferers(sectors) + 2 + LATTICE_SUMS + SERVICE_SUMS);
      return listedLength(listsOf(work).length, layersOf(work).length * batchItems + sums);
    }
    return {
      // The draws and the terrain lie outside the arena, which stays untouched. It is claimed so that no more threads start than they fit in.
      arenaBytes: TRANSMITTER_BYTES * sum(groups, transmitterCount) + terrainBytes(groups.map(({ land }) => land)),
      summaryLength: Math.max(...groups.map(lengthOf)),
      refusal: (need) =>
        new InputError(`This map needs ${need}. Take fewer sites, with network.area or network.where.`),
    };
  },
  async open({ host }, groups) {
    const loops = await loadLoops(host);
    const pixels: Pixel[] = [];
    function pixelOf(index: number): Pixel {
      const { scenario, land, thresholds, keepsEverySite } = groups[index];
      const key = JSON.stringify([
        scenario.written,
        thresholds,
        keepsEverySite,
        land?.terrain?.box,
        land?.terrain?.origin,
      ]);
      if (tabulated[index]?.key !== key) tabulated[index] = { key, pixel: new Pixel(loops, groups[index]) };
      return tabulated[index].pixel;
    }
    return (task, out) => {
      const { groupIndex, first, count } = task;
      const pixel = (pixels[groupIndex] ??= pixelOf(groupIndex));
      return writeLists(out, task, groupIndex, computeStrip(groups[groupIndex], pixel, first, count));
    };
  },
};

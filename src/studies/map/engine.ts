// From a strip of a map's pixels to its summary, and from that to the whole map's layers and sums.
import { polygonContains } from 'd3-polygon';
import type { LatLon } from '../../radio/geometry/earth.js';
import type { Engine } from '../../runtime/executors/engine.js';
import type { Work } from '../../runtime/plan/plan.js';
import { listedLength, writeLists } from '../../runtime/summary/summary.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { REPLICATES } from './draws.js';
import { centreOf, pixelKm2, toGround, type Position } from './grid.js';
import { Pixel } from './pixel.js';
import { loadLoops } from './received.js';
import type { CoverageMap, MapGrid, MapLayers } from './result.js';
import type { MapNetwork } from './transmitters.js';

/** One scenario on a grid. Its items are pixels, counted along the rows. */
export interface MapWork extends Work {
  scenario: ParsedScenario;
  built: MapNetwork;
  /** Where its ground touches the Earth. */
  origin?: LatLon;
  grid: MapGrid;
  outline?: Position[];
  thresholds: CoverageMap['thresholds'];
  sectors: number;
}

const LAYERS = ['power', 'server', 'sinr', 'rate', 'coverage'] as const;
const SUMS = ['sinrDb', 'rateMbps', 'coverage', 'shares'] as const;

/** The lists of a summary. For each sector that serves a studied pixel, the last has its index, its area and its `SUMS`. */
export const MAP_LISTS = [...LAYERS, 'sums'];

/** Sums over the pixels of the studied area that one sector serves, each weighted by its area. */
export interface SectorSums {
  km2: number;
  /** For each replicate. */
  sinrDb: Float64Array;
  rateMbps: Float64Array;
  coverage: Float64Array;
  /** For each sector, its share of the interference and noise. */
  shares: Float64Array;
}

export interface GridTotals {
  layers: MapLayers;
  /** By the index of the sector. */
  sums: Map<number, SectorSums>;
}

export function createLayers(pixels: number): MapLayers {
  const layer = () => new Float32Array(pixels);
  return { power: layer(), server: new Uint16Array(pixels), sinr: layer(), rate: layer(), coverage: layer() };
}

function createSums(sectors: number): SectorSums {
  const row = () => new Float64Array(REPLICATES);
  return { km2: 0, sinrDb: row(), rateMbps: row(), coverage: row(), shares: new Float64Array(sectors) };
}

function meanOf(replicates: Float64Array): number {
  let total = 0;
  for (let at = 0; at < REPLICATES; at++) total += replicates[at];
  return total / REPLICATES;
}

function addPixel(sums: SectorSums, pixel: Pixel, km2: number): void {
  const { server, powers, bands } = pixel;
  sums.km2 += km2;
  for (let at = 0; at < REPLICATES; at++) {
    sums.sinrDb[at] += km2 * pixel.received.sinrDb[at];
    sums.rateMbps[at] += km2 * pixel.received.rateMbps[at];
    sums.coverage[at] += km2 * pixel.received.coverage[at];
  }
  const scale = (km2 * pixel.load) / pixel.unwanted;
  for (let index = 0; index < powers.length; index++) {
    if (index !== server && bands[index] === bands[server]) sums.shares[index] += scale * powers[index];
  }
}

function computeStrip({ grid, origin, outline }: MapWork, pixel: Pixel, first: number, count: number) {
  const layers = createLayers(count);
  const sums = new Map<number, SectorSums>();
  for (let at = 0, km2 = 0; at < count; at++) {
    const column = (first + at) % grid.columns;
    const row = Math.floor((first + at) / grid.columns);
    if (at === 0 || column === 0) km2 = pixelKm2(grid, row);
    const position = centreOf(grid, column, row);
    pixel.moveTo(toGround(position, origin));
    layers.power[at] = pixel.powerDbm;
    layers.server[at] = pixel.server;
    layers.sinr[at] = meanOf(pixel.received.sinrDb);
    layers.rate[at] = meanOf(pixel.received.rateMbps);
    layers.coverage[at] = meanOf(pixel.received.coverage);
    if (outline && !polygonContains(outline, position)) continue;
    if (!sums.has(pixel.server)) sums.set(pixel.server, createSums(pixel.powers.length));
    addPixel(sums.get(pixel.server)!, pixel, km2);
  }
  const listed = [...sums].flatMap(([index, own]) => [index, own.km2].concat(...SUMS.map((name) => [...own[name]])));
  return [...LAYERS.map((name) => layers[name]), listed];
}

/** Adds the lists of a strip that begins at the pixel `first`. Strips must come in order, which fixes that of the sums. */
export function addStrip({ layers, sums }: GridTotals, sectors: number, first: number, lists: Float64Array[]): void {
  LAYERS.forEach((name, index) => layers[name].set(lists[index], first));
  const listed = lists[LAYERS.length];
  for (let at = 0; at < listed.length;) {
    const index = listed[at++];
    const total = sums.get(index) ?? sums.set(index, createSums(sectors)).get(index)!;
    total.km2 += listed[at++];
    for (const name of SUMS) for (let part = 0; part < total[name].length; part++) total[name][part] += listed[at++];
  }
}

/** The tables of the last map's scenarios. They are slow to make, and its previews have the same. */
const tabulated: { key: string; pixel: Pixel }[] = [];

export const ENGINE: Engine<MapWork> = {
  async footprint(_, groups) {
    const lengthOf = ({ batchItems, sectors }: MapWork): number =>
      LAYERS.length * batchItems + sectors * (2 + 3 * REPLICATES + sectors);
    return { arenaBytes: 0, summaryLength: listedLength(MAP_LISTS.length, Math.max(...groups.map(lengthOf))) };
  },
  async open({ host }, groups) {
    const loops = await loadLoops(host);
    const pixels: Pixel[] = [];
    function pixelOf(index: number): Pixel {
      const { scenario, built, thresholds } = groups[index];
      const key = JSON.stringify([scenario.written, thresholds]);
      if (tabulated[index]?.key !== key)
        tabulated[index] = { key, pixel: new Pixel(loops, scenario, built, thresholds) };
      return tabulated[index].pixel;
    }
    return (task, out) => {
      const { groupIndex, first, count } = task;
      const pixel = (pixels[groupIndex] ??= pixelOf(groupIndex));
      return writeLists(out, task, groupIndex, computeStrip(groups[groupIndex], pixel, first, count));
    };
  },
};

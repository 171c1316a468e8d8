// A strip of a map's rows, which is the piece of work that a thread takes.
import { polygonContains } from 'd3-polygon';
import type { LatLon } from '../../radio/geometry/earth.js';
import { buildNetwork } from '../../scenario/built-network.js';
import { toParsed, type ParsedScenario } from '../../scenario/parsed.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { REPLICATES } from './draws.js';
import { centreOf, pixelKm2, toGround, type Position } from './grid.js';
import { Pixel } from './pixel.js';
import type { CoverageMap, MapGrid, MapLayers } from './result.js';

/** All that is the same for every strip, in a form that can be posted to a thread. */
export interface MapJob {
  /** Compiled from assembly/map.ts. */
  loops: WebAssembly.Module;
  scenarios: AnyResolved[];
  /** Where each scenario's ground touches the Earth. */
  origins: (LatLon | undefined)[];
  outline?: Position[];
  thresholds: CoverageMap['thresholds'];
}

/** Pixels from `first` up to `end`, counted along the rows. */
export interface StripTask {
  scenario: number;
  grid: MapGrid;
  first: number;
  end: number;
}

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

export interface Strip {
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

/** Returns the function that computes a job's strips. It makes each scenario's tables when they are first needed. */
export function stripComputer({ loops, scenarios, origins, outline, thresholds }: MapJob): (task: StripTask) => Strip {
  const pixels: Pixel[] = [];
  const create = (scenario: ParsedScenario) => new Pixel(loops, scenario, buildNetwork(scenario), thresholds);
  return ({ scenario, grid, first, end }) => {
    const pixel = (pixels[scenario] ??= create(toParsed(scenarios[scenario])));
    const [layers, sums] = [createLayers(end - first), new Map<number, SectorSums>()];
    for (let at = 0, km2 = 0; at < end - first; at++) {
      const [column, row] = [(first + at) % grid.columns, Math.floor((first + at) / grid.columns)];
      if (at === 0 || column === 0) km2 = pixelKm2(grid, row);
      const position = centreOf(grid, column, row);
      pixel.moveTo(toGround(position, origins[scenario]));
      layers.power[at] = pixel.powerDbm;
      layers.server[at] = pixel.server;
      layers.sinr[at] = meanOf(pixel.received.sinrDb);
      layers.rate[at] = meanOf(pixel.received.rateMbps);
      layers.coverage[at] = meanOf(pixel.received.coverage);
      if (outline && !polygonContains(outline, position)) continue;
      if (!sums.has(pixel.server)) sums.set(pixel.server, createSums(pixel.powers.length));
      addPixel(sums.get(pixel.server)!, pixel, km2);
    }
    return { layers, sums };
  };
}

/** Adds a strip's sums to those of the strips before it. */
export function addSums(totals: Strip['sums'], { sums }: Strip): void {
  for (const [index, own] of sums) {
    const total = totals.get(index) ?? totals.set(index, createSums(own.shares.length)).get(index)!;
    total.km2 += own.km2;
    for (const name of ['sinrDb', 'rateMbps', 'coverage', 'shares'] as const)
      own[name].forEach((value, at) => (total[name][at] += value));
  }
}

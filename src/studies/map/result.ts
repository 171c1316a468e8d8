import type { Estimate, SystemEstimate } from '../../math/estimate.js';
import type { ResolvedScenario, ResolvedSystemScenario } from '../../scenario/schema.js';

/** The version of a stored map. */
export const MAP_FORMAT = 1;

/** Pixels run from west to east, in rows from north to south. */
export interface MapGrid {
  columns: number;
  rows: number;
  /** A pixel's side, at the middle of the map. */
  stepMetres: number;
  /** Of the four numbers below: WGS 84 longitudes and latitudes, or the list's own x and y. */
  unit: 'degrees' | 'metres';
  /** The outer corner of the first pixel. */
  west: number;
  north: number;
  pixelWidth: number;
  pixelHeight: number;
}

/** A value at the centre of each pixel. */
export interface MapLayers {
  /** From the best server, as the mean in dBm. */
  power: Float32Array;
  /** The `index` of the sector with the greatest mean power. */
  server: Uint16Array;
  /** The mean in dB, where each draw is served by its own strongest sector. */
  sinr: Float32Array;
  /** One link's mean, in Mb/s. In TDD it is over the downlink's share of the time. */
  rate: Float32Array;
  /** The chance, from 0 to 1, that the thresholds are met. */
  coverage: Float32Array;
  /** With terrain: the ground's height above sea level, in metres. */
  ground?: Float32Array;
  /** With terrain: 1 where the path from the server crosses a void or leaves the rasters, and otherwise 0. */
  gaps?: Uint16Array;
}

/** A sector as it is built, and its figures over the pixels of the studied area that it serves. */
export interface SectorFigures {
  index: number;
  name: string;
  site: string;
  /** A compass bearing. */
  azimuthDeg: number;
  /** In the grid's unit: its longitude and latitude, or its x and y. */
  position: [east: number, north: number];
  heightMetres?: number;
  tiltDeg?: number;
  electricalTiltDeg?: number;
  antenna?: string;
  powerDbm: number;
  gainDbi: number;
  areaKm2: number;
  /** The mean rate over its area, which users who are spread evenly and take turns get together. Unset if it serves no pixel. */
  capacityMbps?: Estimate;
  sinrDb?: number;
  coverage?: number;
  /** Up to three, each with its mean share of the interference and noise in this sector's area. */
  interferers: { name: string; share: number }[];
  /** With `nr`, from a system-level run: its mean number of users, what it carries, and the share of its PRBs in use. */
  load?: { users: number; mbps: SystemEstimate; resourceUse: SystemEstimate };
}

/** Over the studied area. The intervals are those of the draws of shadowing and line of sight. */
export interface NetworkFigures {
  /** The mean chance of coverage. */
  coverage: Estimate;
  sinrDb: Estimate;
  /** The mean rate of a link. */
  rateMbps: Estimate;
  /** The mean and the sum of the sectors' capacities. One that serves less than the median sector's area counts in that proportion. */
  sectorMbps: Estimate;
  totalMbps: Estimate;
}

/** One scenario on a grid. */
export interface MappedNetwork {
  scenario: ResolvedScenario | ResolvedSystemScenario;
  layers: MapLayers;
  sectors: SectorFigures[];
  network: NetworkFigures;
}

export interface CoverageMap extends MappedNetwork {
  kind: 'map';
  format: typeof MAP_FORMAT;
  /** An unfinished run gives no map. */
  complete: true;
  /** Of the package. */
  version: string;
  grid: MapGrid;
  /** The corners of `network.area`, as positions. Without them the studied area is the whole map. */
  outline?: [east: number, north: number][];
  areaKm2: number;
  /** What counts as covered. */
  thresholds: { sinrDb: number; powerDbm?: number };
  /** The other scenario, on the same grid and with the same draws. */
  against?: MappedNetwork;
  /** This scenario less the other. The layer `server` is 1 where another sector serves, and 0 elsewhere. */
  change?: { layers: MapLayers; network: NetworkFigures };
  warnings: string[];
}

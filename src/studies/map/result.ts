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
  /** The median basic loss to the best server's site in dB, without antennas or walls. This and the next five are unset only in a map from a checkpoint of release 0.1. */
  loss?: Float32Array;
  /** `power` on one resource element, with `bs.ssbGain`, in dBm. */
  rsrp?: Float32Array;
  /** A lone user's NR rate in Mb/s, at the mean SINR and the mean coupling loss in dB. */
  downlink?: Float32Array;
  uplink?: Float32Array;
  /** 0 where every target is met, and otherwise the sum of those that fail: 1 RSRP, 2 downlink, 4 uplink, 8 coverage. */
  targets?: Uint16Array;
  /** The chance, from 0 to 1, of meeting the least likely target. */
  chance?: Float32Array;
  /** With terrain: the ground's height above sea level, in metres. */
  ground?: Float32Array;
  /** With terrain: 1 where the path from the server crosses a void or leaves the rasters, and otherwise 0. */
  gaps?: Uint16Array;
  /** With the option `backdrop`: its grey, from 0 for black to 1 for white. */
  backdrop?: Float32Array;
}

/** A value for each point of the demand, and that point's number in the file and its place on the grid, counted from 0. */
export type DemandLayers = MapLayers & Record<'point' | 'column' | 'row', Float32Array>;

/** `coverage` is the one target of a scenario that sets none. */
export type TargetName = 'rsrp' | 'downlink' | 'uplink' | 'coverage';

/** The demand of the studied area. Without the key `demand`, it is that area itself. */
export interface NetworkDemand {
  unit: 'homes' | 'people' | 'km²';
  total: number;
  /** That which meets every target. */
  served: number;
  /** With which a target must hold over the shadowing. */
  probability: number;
  /** For each target, the share that meets it. */
  met: Partial<Record<TargetName, number>>;
  /** A lone user's rates, as the means over the demand. */
  downlinkMbps: number;
  uplinkMbps: number;
  /** With the key `demand`: the values at its points in the studied area, in the file's order. `demand.csv` has them. */
  layers?: DemandLayers;
}

/** The demand whose best server is one sector. */
export interface SectorDemand {
  total: number;
  /** Of the network's demand. */
  share: number;
  served: number;
  /** A lone user's mean rates there, which are also what its users get together if they take turns. */
  downlinkMbps?: number;
  uplinkMbps?: number;
  /** With `demand` and `targets.downlink`: what its served demand gets by taking turns, and no more than that asks for. */
  carriedMbps?: number;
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
  demand?: SectorDemand;
  /** With `nr`, from a system-level run: its mean number of users, what it carries, and the share of its PRBs in use. */
  load?: { users: number; mbps: SystemEstimate; resourceUse: SystemEstimate };
}

/** Over the studied area. The intervals hold the errors of the draws and of the grid. */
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
  /** The share of the demand that meets the targets. A stored map of release 0.1 lacks this and `demand`. */
  served?: Estimate;
  demand?: NetworkDemand;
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
  /** This scenario less the other. The layer `server` is 1 where another sector serves, and `targets` is 1 where a place becomes served and 2 where it ceases to be. */
  change?: { layers: MapLayers; network: NetworkFigures; served?: Estimate };
  warnings: string[];
}

// The form of TR 38.901's table 7.5-6, and its values at one carrier.
import { choleskyFactor } from './correlation.js';

/** A spread's logarithm is normal, with mean p + q·L and deviation r + s·L, where L is the logarithm of the carrier. */
type SpreadRow = readonly [p: number, q: number, r: number, s: number];

export interface StateTable {
  /** In seconds; the other three are in degrees. */
  delay: SpreadRow;
  asd: SpreadRow;
  asa: SpreadRow;
  zsa: SpreadRow;
  shadowingDb: number;
  riceDb?: readonly [mean: number, deviation: number];
  xprDb: readonly [mean: number, deviation: number];
  delayScaling: number;
  clusters: number;
  clusterShadowingDb: number;
  clusterSpreadsDeg: readonly [asd: number, asa: number, zsa: number];
  /** p + q·L, and at least 0.25 ns. */
  clusterDelayNs: readonly [p: number, q: number];
  /** Tables 7.5-2 and 7.5-4, for this number of clusters. */
  scaling: readonly [azimuth: number, zenith: number];
  /** Below the diagonal, in the order SF, K, DS, ASD, ASA, ZSD, ZSA. */
  correlation: readonly (readonly number[])[];
}

/** `indoor` is the standard's O2I: a mobile in a building, served from outside it. */
export type LinkState = 'los' | 'nlos' | 'indoor';
export type StateTables = Record<LinkState, StateTable>;

/** One link state. Lists of large-scale parameters are in the order SF, K, DS, ASD, ASA, ZSD, ZSA. */
export interface Tr38901State {
  /** In dB for the first two, and logarithms of seconds and degrees for the rest. ZSD has tables of its own. */
  means: number[];
  deviations: number[];
  /** The lower Cholesky factor of their correlation. */
  factor: number[][];
  xprDb: readonly [mean: number, deviation: number];
  delayScaling: number;
  clusters: number;
  clusterShadowingDb: number;
  clusterSpreadsDeg: readonly [asd: number, asa: number, zsa: number];
  clusterDelaySeconds: number;
  scaling: readonly [azimuth: number, zenith: number];
}

export function stateOf(table: StateTable, logCarrier: number): Tr38901State {
  const [riceMean, riceDeviation] = table.riceDb ?? [0, 0];
  const spreads = [table.delay, table.asd, table.asa, [0, 0, 0, 0], table.zsa];
  const [delayNs, delayNsPerDecade] = table.clusterDelayNs;
  return {
    means: [0, riceMean, ...spreads.map(([p, q]) => p + q * logCarrier)],
    deviations: [table.shadowingDb, riceDeviation, ...spreads.map(([, , r, s]) => r + s * logCarrier)],
    factor: choleskyFactor([[], ...table.correlation].map((row) => [...row, 1])),
    xprDb: table.xprDb,
    delayScaling: table.delayScaling,
    clusters: table.clusters,
    clusterShadowingDb: table.clusterShadowingDb,
    clusterSpreadsDeg: table.clusterSpreadsDeg,
    clusterDelaySeconds: Math.max(0.25, delayNs + delayNsPerDecade * logCarrier) * 1e-9,
    scaling: table.scaling,
  };
}

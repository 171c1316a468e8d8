// TR 38.901's three outdoor environments at one carrier, as plain numbers. Each formula that differs between them is
// brought to one form with coefficients, so that an engine has no case for each.
import { choleskyFactor } from './correlation.js';
import { log10 } from './portable-math.js';
import { signedOffsets } from './scm.js';
import { lossOf, usersOf, type Tr38901Loss, type Tr38901Users } from './tr38901-loss.js';
import * as tables from './tr38901-tables.js';

export const RAYS_PER_CLUSTER = 20;

/** Table 7.5-5: how the two strongest clusters split, with delays in units of the cluster delay spread. */
export const SUB_CLUSTERS = [
  { rays: [0, 1, 2, 3, 4, 5, 6, 7, 18, 19], delay: 0 },
  { rays: [8, 9, 10, 11, 16, 17], delay: 1.28 },
  { rays: [12, 13, 14, 15], delay: 2.56 },
];

const OFFSETS = signedOffsets([0.0447, 0.1413, 0.2492, 0.3715, 0.5129, 0.6797, 0.8844, 1.1481, 1.5195, 2.1551]);

/** Table 7.5-3, in the order of the sub-clusters. */
export const RAY_OFFSETS = SUB_CLUSTERS.flatMap(({ rays }) => rays.map((ray) => OFFSETS[ray]));

/** One link state. Lists of large-scale parameters are in the order SF, K, DS, ASD, ASA, ZSD, ZSA. */
export interface Tr38901State {
  /** In dB for the first two, and logarithms of seconds and degrees for the rest. ZSD's come from `ZenithRow`. */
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

/**
 * Tables 7.5-7 to 7.5-9. The mean of log10 ZSD is `constant + perKm · distance`, plus `above` or `below` for each metre
 * that the user stands above or below `heightMetres`, and at least `floor`.
 */
export type ZenithRow = Record<
  'floor' | 'constant' | 'perKm' | 'heightMetres' | 'above' | 'below' | 'deviation',
  number
>;

/** Without line of sight: e − scale · 10^(a log10 max(b, d) + c + perMetre · (height − 1.5)) + atan(h1/d) − atan(h2/d). */
export type ZenithOffset = Record<'e' | 'scale' | 'a' | 'b' | 'c' | 'perMetre' | 'h1' | 'h2', number>;

export interface Tr38901Propagation {
  model: '38.901';
  bsHeightMetres: number;
  users: Tr38901Users;
  loss: Tr38901Loss;
  states: Record<'los' | 'nlos' | 'indoor', Tr38901State>;
  zenith: { los: ZenithRow; nlos: ZenithRow; offset: ZenithOffset; indoorsAlwaysNlos: boolean };
  /** Without it a link is its direct ray alone, as in the standard's large-scale calibration. */
  fastFading: boolean;
}

/** Section 7.2, and the range over which each environment's fast fading holds. */
export const TR38901_ENVIRONMENTS = {
  '38.901-uma': { siteDistance: 500, minDistance: 35, bsHeight: 25, indoorShare: 0.8, carrierRangeHz: [0.5e9, 100e9] },
  '38.901-umi': { siteDistance: 200, minDistance: 10, bsHeight: 10, indoorShare: 0.8, carrierRangeHz: [0.5e9, 100e9] },
  '38.901-rma': { siteDistance: 1732, minDistance: 35, bsHeight: 35, indoorShare: 0.5, carrierRangeHz: [0.5e9, 7e9] },
} as const;

/** Table 7.3-1. */
export const TR38901_ELEMENT = { gainDbi: 8, beamwidthDeg: 65, verticalBeamwidthDeg: 65, floorDb: 30 } as const;

export type Tr38901Environment = keyof typeof TR38901_ENVIRONMENTS;

export interface Tr38901Choices {
  environment: Tr38901Environment;
  carrierHz: number;
  release: 16 | 19;
  bsHeightMetres: number;
  /** Of users who are not on an upper floor. */
  msHeightMetres: number;
  indoorShare: number;
  /** The share of indoor users whose building has the high loss. RMa has none. */
  highLossShare: number;
  fastFading: boolean;
}

function stateOf(table: tables.StateTable, logCarrier: number): Tr38901State {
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

const NO_OFFSET: ZenithOffset = { e: 0, scale: 0, a: 0, b: 1, c: 0, perMetre: 0, h1: 0, h2: 0 };
const LOWER_WHEN_HIGH = { heightMetres: 1.5, above: -0.01, below: 0.01 };

function zenithOf({ environment, bsHeightMetres }: Tr38901Choices, logCarrier: number): Tr38901Propagation['zenith'] {
  switch (environment) {
    case '38.901-uma': {
      const [a, c, e] = [0.208 * logCarrier - 0.782, 2.03 - 0.13 * logCarrier, 7.66 * logCarrier - 5.96];
      return {
        los: { floor: -0.5, constant: 0.75, perKm: -2.1, ...LOWER_WHEN_HIGH, deviation: 0.4 },
        nlos: { floor: -0.5, constant: 0.9, perKm: -2.1, ...LOWER_WHEN_HIGH, deviation: 0.49 },
        offset: { ...NO_OFFSET, e, scale: 1, a, b: 25, c, perMetre: -0.07 },
        indoorsAlwaysNlos: false,
      };
    }
    case '38.901-umi': {
      const mast = { heightMetres: bsHeightMetres, above: 0.01, deviation: 0.35 };
      return {
        los: { floor: -0.21, constant: 0.83, perKm: -14.8, ...mast, below: 0.01 },
        nlos: { floor: -0.5, constant: 0.2, perKm: -3.1, ...mast, below: 0 },
        offset: { ...NO_OFFSET, scale: 1, a: -1.5, b: 10, c: 3.3 },
        indoorsAlwaysNlos: false,
      };
    }
    case '38.901-rma':
      return {
        los: { floor: -1, constant: 0.22, perKm: -0.17, ...LOWER_WHEN_HIGH, deviation: 0.34 },
        nlos: { floor: -1, constant: 0.28, perKm: -0.19, ...LOWER_WHEN_HIGH, deviation: 0.3 },
        offset: { ...NO_OFFSET, h1: 31.5, h2: 33.5 },
        indoorsAlwaysNlos: true,
      };
  }
}

const STATES = {
  '38.901-uma': { 16: tables.UMA, 19: tables.UMA_RELEASE_19, logCarrier: (ghz: number) => log10(Math.max(ghz, 6)) },
  '38.901-umi': { 16: tables.UMI, 19: tables.UMI_RELEASE_19, logCarrier: (ghz: number) => log10(1 + Math.max(ghz, 2)) },
  '38.901-rma': { 16: tables.RMA, 19: tables.RMA, logCarrier: () => 0 },
};

export function tr38901Propagation(choices: Tr38901Choices): Tr38901Propagation {
  const { los, nlos, indoor } = STATES[choices.environment][choices.release];
  const logCarrier = STATES[choices.environment].logCarrier(choices.carrierHz / 1e9);
  return {
    model: '38.901',
    bsHeightMetres: choices.bsHeightMetres,
    users: usersOf(choices, TR38901_ENVIRONMENTS[choices.environment].minDistance),
    loss: lossOf(choices),
    states: { los: stateOf(los, logCarrier), nlos: stateOf(nlos, logCarrier), indoor: stateOf(indoor, logCarrier) },
    zenith: zenithOf(choices, logCarrier),
    fastFading: choices.fastFading,
  };
}

/** The most clusters that any state has. A link in another state leaves the rest without power. */
export function clusterCount({ states }: Tr38901Propagation): number {
  return Math.max(...Object.values(states).map(({ clusters }) => clusters));
}

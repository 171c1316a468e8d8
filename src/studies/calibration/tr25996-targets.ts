// Targets for TR 25.996 and SCME. They are written out here, apart from the model's own tables, so that they check them.
import type { Scenario } from '../../scenario/schema.js';

export const ENVIRONMENTS = {
  'suburban-macro': { environment: 'suburban-macro' },
  'urban-macro 8': { environment: 'urban-macro', channel: { angleSpread: 8 } },
  'urban-macro 15': { environment: 'urban-macro', channel: { angleSpread: 15 } },
  'urban-micro': { environment: 'urban-micro' },
} satisfies Record<string, Scenario>;

export type Environment = keyof typeof ENVIRONMENTS;

export interface Targets {
  /** Table 5.3's mean spreads. Urban macro's delay is the nominal one, since that table used another mean than 5.1's. */
  spreads: [delayMicroseconds: number, departureDeg: number, arrivalDeg: number];
  /** Table 5.1. */
  loss: [interceptDb: number, slopeDb: number, shadowingDb: number];
  logDeviations?: [delay: number, departure: number];
}

export const TARGETS: Record<Environment, Targets> = {
  'suburban-macro': { spreads: [0.172, 5.01, 69.2], loss: [31.5, 35, 8], logDeviations: [0.288, 0.13] },
  'urban-macro 8': { spreads: [0.65, 7.97, 68.3], loss: [34.5, 35, 8], logDeviations: [0.18, 0.34] },
  'urban-macro 15': { spreads: [0.65, 14.9, 68.04], loss: [34.5, 35, 8], logDeviations: [0.18, 0.21] },
  'urban-micro': { spreads: [0.251, 19.2, 67.5], loss: [34.53, 38, 10] },
};

/** Section 5.6. */
export const CORRELATIONS = { delayWithAngle: 0.5, shadowingWithSpreads: -0.6, betweenSites: 0.5 };

/** Table 4.2's cases, with the correlation that table 5.2's twenty rays give. The table's own is of a continuous spectrum. */
export const RAY_CORRELATIONS: [
  spreadDeg: 2 | 5 | 35,
  spacing: number,
  meanDeg: number,
  real: number,
  imaginary: number,
][] = [
  [5, 0.5, 20, 0.464, 0.8491],
  [2, 0.5, 50, -0.739, 0.67],
  [5, 4, 20, -0.1433, 0.135],
  [2, 4, 50, 0.7872, 0.3285],
  [5, 10, 20, -0.059, 0.0391],
  [2, 10, 50, -0.1933, -0.3339],
  [35, 0.5, -67.5, -0.6324, -0.3697],
  [35, 0.5, 22.5, 0.0238, 0.3418],
  [35, 0.5, 67.5, -0.6324, 0.3697],
];

/** What SCME's mid-paths give: the delay spread within a path, and each one's angle spread over the whole path's. */
export const MID_PATHS = {
  'suburban-macro': { delaySpreadNs: 10.019, angleRatios: [0.9866, 1.0056, 1.0247] },
  'urban-micro': { delaySpreadNs: 9.985, angleRatios: [1.2472, 0.9145, 0.8891, 0.7887] },
};

/**
 * Mean capacities of one link at 10 dB over 32 sub-bands of 5 MHz, without loss or shadowing, from channels drawn by
 * SCM for MATLAB 1.2 (Salo et al., 2005): 6000 links each, with standard errors of at most 0.3 %.
 */
export const PEER_CAPACITIES: [
  Environment,
  tx: number,
  rx: number,
  bsSpacing: number,
  msSpacing: number,
  offBroadsideDeg: number,
  mean: number,
][] = [
  ['urban-micro', 2, 2, 4, 0.5, 0, 5.398],
  ['urban-micro', 2, 2, 0.5, 0.5, 40, 4.854],
  ['urban-micro', 4, 4, 0.5, 0.5, 0, 8.924],
  ['urban-micro', 4, 2, 10, 0.125, 20, 4.982],
  ['suburban-macro', 2, 2, 4, 0.5, 0, 5.321],
  ['suburban-macro', 2, 2, 0.5, 0.5, 40, 4.152],
  ['suburban-macro', 4, 4, 0.5, 0.5, 0, 6.616],
  ['suburban-macro', 4, 2, 10, 0.125, 20, 4.994],
  ['urban-macro 8', 2, 2, 4, 0.5, 0, 5.283],
  ['urban-macro 8', 2, 2, 0.5, 0.5, 40, 4.281],
  ['urban-macro 8', 4, 4, 0.5, 0.5, 0, 7.067],
  ['urban-macro 8', 4, 2, 10, 0.125, 20, 4.972],
  ['urban-macro 15', 2, 2, 4, 0.5, 0, 5.306],
  ['urban-macro 15', 2, 2, 0.5, 0.5, 40, 4.584],
  ['urban-macro 15', 4, 4, 0.5, 0.5, 0, 8.18],
  ['urban-macro 15', 4, 2, 10, 0.125, 20, 4.985],
];

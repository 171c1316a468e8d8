// The Spatial Channel Model's parameters. The values are those of 3GPP TR 25.996, tables 5.1 and 5.2.
import { log10 } from './portable-math.js';

/** Path loss in dB is `interceptDb + slopeDb · log10(metres)`. */
export interface LossLaw {
  interceptDb: number;
  slopeDb: number;
  shadowingDb: number;
}

/** A spread whose base-10 logarithm is normal. `ratio` is the deviation of the paths' values over the spread. */
export interface LogNormalSpread {
  logMean: number;
  logDeviation: number;
  ratio: number;
}

/** How delays and departures are drawn: evenly within fixed bounds (micro), or from a link's own spreads (macro). */
export type ScmSpreads =
  | { kind: 'micro'; maxDelaySeconds: number; aodRangeDeg: number }
  | { kind: 'macro'; delaySeconds: LogNormalSpread; angleDeg: LogNormalSpread };

export interface ScmPropagation {
  model: 'scm';
  paths: number;
  loss: LossLaw;
  /** Between the sites that one mobile sees. */
  shadowingCorrelation: number;
  spreads: ScmSpreads;
  /** The constant in the exponent of the arrivals' deviation, per dB of path power. */
  arrivalDecay: number;
  /** The positive half of the rays' offsets about a path's departure. */
  departureOffsetsDeg: readonly number[];
  /** Half the width of a path's departures in the Kronecker model. */
  departureHalfWidthDeg: number;
}

const OFFSETS_2_DEG = [0.0894, 0.2826, 0.4984, 0.7431, 1.0257, 1.3594, 1.7688, 2.2961, 3.0389, 4.3101];
const OFFSETS_5_DEG = [0.2236, 0.7064, 1.2461, 1.8578, 2.5642, 3.3986, 4.422, 5.7403, 7.5974, 10.7753];
export const ARRIVAL_OFFSETS_DEG = [1.5649, 4.9447, 8.7224, 13.0045, 17.9492, 23.7899, 30.9538, 40.1824, 53.1816, 75.4274];
export const ARRIVAL_HALF_WIDTH_DEG = 60;

/** Delays are rounded to this many steps in the time 1 / bandwidth. */
export const DELAY_STEPS = 16;

/** Above this correlation between sites, that of delay spread, angle spread and shadowing has no real root. */
export const MAX_MACRO_SHADOWING_CORRELATION = 0.52;

const TABLE_CARRIER_MHZ = 1900;
const MS_HEIGHT_METRES = 1.5;

/** The terms of the COST 231 forms that depend on the carrier. */
const walfischIkegamiDb = (mhz: number): number => (24.5 + (1.5 * mhz) / 925) * log10(mhz);
const hataDb = (mhz: number): number => (35.46 - 1.1 * MS_HEIGHT_METRES) * log10(mhz);

export const SCM_ENVIRONMENTS = {
  'urban-micro': {
    loss: { interceptDb: 34.53, slopeDb: 38, shadowingDb: 10 },
    carrierTermDb: walfischIkegamiDb,
    carrierRangeHz: [800e6, 2000e6],
    shadowingCorrelation: 0,
    spreads: { kind: 'micro', maxDelaySeconds: 1.2e-6, aodRangeDeg: 40 },
    arrivalDecay: 0.265,
    departureOffsetsDeg: OFFSETS_5_DEG,
    departureHalfWidthDeg: 8.5,
  },
  'suburban-macro': {
    loss: { interceptDb: 31.5, slopeDb: 35, shadowingDb: 8 },
    carrierTermDb: hataDb,
    carrierRangeHz: [1500e6, 2000e6],
    shadowingCorrelation: 0.5,
    spreads: {
      kind: 'macro',
      delaySeconds: { logMean: -6.8, logDeviation: 0.288, ratio: 1.4 },
      angleDeg: { logMean: 0.69, logDeviation: 0.13, ratio: 1.2 },
    },
    arrivalDecay: 0.2175,
    departureOffsetsDeg: OFFSETS_2_DEG,
    departureHalfWidthDeg: 3.5,
  },
} as const;

export type ScmEnvironment = keyof typeof SCM_ENVIRONMENTS;

export interface ScmChoices {
  environment: ScmEnvironment;
  paths: number;
  carrierHz: number;
  shadowingCorrelation: number;
  /** Only `urban-micro` has one. */
  aodRangeDeg?: number;
}

export function scmPropagation({ environment, paths, carrierHz, ...choices }: ScmChoices): ScmPropagation {
  const { loss, carrierTermDb, spreads, arrivalDecay, departureOffsetsDeg, departureHalfWidthDeg } =
    SCM_ENVIRONMENTS[environment];
  const carrierDb = carrierTermDb(carrierHz / 1e6) - carrierTermDb(TABLE_CARRIER_MHZ);
  return {
    model: 'scm',
    paths,
    loss: { ...loss, interceptDb: loss.interceptDb + carrierDb },
    shadowingCorrelation: choices.shadowingCorrelation,
    spreads: spreads.kind === 'micro' ? { ...spreads, aodRangeDeg: choices.aodRangeDeg ?? spreads.aodRangeDeg } : spreads,
    arrivalDecay,
    departureOffsetsDeg,
    departureHalfWidthDeg,
  };
}

// The Spatial Channel Model's parameters. The values are those of 3GPP TR 25.996, tables 5.1 and 5.2, and
// for SCME those of Baum et al., "An interim channel model for beyond-3G systems" (VTC 2005).
import { choleskyFactor } from './correlation.js';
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

/** The rays of a path that share one delay, by their place in the list of signed offsets. */
export interface MidPath {
  rays: readonly number[];
  delaySeconds: number;
}

export interface ScmLineOfSight {
  loss: LossLaw;
  /** Its probability falls evenly from `peak` at the site to zero at `rangeMetres`. */
  probability: { peak: number; rangeMetres: number };
  riceDb: { intercept: number; perMetre: number; perDecade: number };
}

/** A path's cross-polar discrimination is normal in dB, about `meanDb + perPowerDb · 10 log10(its power)`. */
export interface CrossPolarisation {
  meanDb: number;
  perPowerDb: number;
  deviationDb: number;
}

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
  midPaths: readonly MidPath[];
  roundDelays: boolean;
  lineOfSight?: ScmLineOfSight;
  crossPolarisation?: CrossPolarisation;
}

const OFFSETS_2_DEG = [0.0894, 0.2826, 0.4984, 0.7431, 1.0257, 1.3594, 1.7688, 2.2961, 3.0389, 4.3101];
const OFFSETS_5_DEG = [0.2236, 0.7064, 1.2461, 1.8578, 2.5642, 3.3986, 4.422, 5.7403, 7.5974, 10.7753];
export const ARRIVAL_OFFSETS_DEG = [
  1.5649, 4.9447, 8.7224, 13.0045, 17.9492, 23.7899, 30.9538, 40.1824, 53.1816, 75.4274,
];
export const ARRIVAL_HALF_WIDTH_DEG = 60;

/** Delays are rounded to this many steps in the time 1 / bandwidth. */
export const DELAY_STEPS = 16;

/** Above this correlation between sites, that of delay spread, angle spread and shadowing has no real root. */
export const MAX_MACRO_SHADOWING_CORRELATION = 0.52;

/** The offsets of a path's rays, in the standard's order: each of the ten with a plus, then with a minus. */
export const signedOffsets = (half: readonly number[]): number[] => half.flatMap((offset) => [offset, -offset]);

const WHOLE_PATH: MidPath[] = [{ rays: Array.from({ length: 20 }, (_, ray) => ray), delaySeconds: 0 }];
const MACRO_MID_PATHS: MidPath[] = [
  { rays: [0, 1, 2, 3, 4, 5, 6, 7, 18, 19], delaySeconds: 0 },
  { rays: [8, 9, 10, 11, 16, 17], delaySeconds: 7e-9 },
  { rays: [12, 13, 14, 15], delaySeconds: 26.5e-9 },
];
const MICRO_MID_PATHS: MidPath[] = [
  { rays: [0, 1, 2, 3, 18, 19], delaySeconds: 0 },
  { rays: [4, 5, 6, 7, 16, 17], delaySeconds: 5.8e-9 },
  { rays: [8, 9, 14, 15], delaySeconds: 13.5e-9 },
  { rays: [10, 11, 12, 13], delaySeconds: 27.6e-9 },
];

const TABLE_CARRIER_MHZ = 1900;
export const MACRO_HEIGHTS = { bsMetres: 32, msMetres: 1.5 };
export const SCME_CARRIER_RANGE_HZ = [2e9, 5e9] as const;

/** The terms of the COST 231 forms that depend on the carrier. */
const walfischIkegamiDb = (mhz: number): number => (24.5 + (1.5 * mhz) / 925) * log10(mhz);
const freeSpaceDb = (mhz: number): number => 20 * log10(mhz);

/** COST 231 Hata, less its constants. */
function hata(mhz: number, { bsMetres, msMetres }: typeof MACRO_HEIGHTS): { interceptDb: number; slopeDb: number } {
  const slopeDb = -6.55 * log10(bsMetres);
  const interceptDb = -3 * slopeDb + (35.46 - 1.1 * msMetres) * log10(mhz) - 13.82 * log10(bsMetres) + 0.7 * msMetres;
  return { interceptDb, slopeDb };
}

const MICRO_LINE_OF_SIGHT: ScmLineOfSight = {
  loss: { interceptDb: 30.18, slopeDb: 26, shadowingDb: 4 },
  probability: { peak: 1, rangeMetres: 300 },
  riceDb: { intercept: 13, perMetre: -0.03, perDecade: 0 },
};

const MACRO = {
  carrierRangeHz: [1500e6, 2000e6],
  shadowingCorrelation: 0.5,
  arrivalDecay: 0.2175,
  departureOffsetsDeg: OFFSETS_2_DEG,
  departureHalfWidthDeg: 3.5,
  midPaths: MACRO_MID_PATHS,
  crossPolarisation: { meanDb: 7.2, perPowerDb: 0.34, deviationDb: 5.5 },
} as const;

/** Urban macro's departures, by their nominal mean spread in degrees. */
export const URBAN_MACRO_ANGLE_SPREADS = {
  8: { logMean: 0.81, logDeviation: 0.34, ratio: 1.3 },
  15: { logMean: 1.18, logDeviation: 0.21, ratio: 1.3 },
} as const;

export const SCM_ENVIRONMENTS = {
  'urban-micro': {
    loss: { interceptDb: 34.53, slopeDb: 38, shadowingDb: 10 },
    carrierRangeHz: [800e6, 2000e6],
    shadowingCorrelation: 0,
    spreads: { kind: 'micro', maxDelaySeconds: 1.2e-6, aodRangeDeg: 40 },
    arrivalDecay: 0.265,
    departureOffsetsDeg: OFFSETS_5_DEG,
    departureHalfWidthDeg: 8.5,
    midPaths: MICRO_MID_PATHS,
    crossPolarisation: { meanDb: 8, perPowerDb: 0, deviationDb: 8 },
  },
  'suburban-macro': {
    ...MACRO,
    loss: { interceptDb: 31.5, slopeDb: 35, shadowingDb: 8 },
    spreads: {
      kind: 'macro',
      delaySeconds: { logMean: -6.8, logDeviation: 0.288, ratio: 1.4 },
      angleDeg: { logMean: 0.69, logDeviation: 0.13, ratio: 1.2 },
    },
  },
  'urban-macro': {
    ...MACRO,
    loss: { interceptDb: 34.5, slopeDb: 35, shadowingDb: 8 },
    spreads: {
      kind: 'macro',
      delaySeconds: { logMean: -6.18, logDeviation: 0.18, ratio: 1.7 },
      angleDeg: URBAN_MACRO_ANGLE_SPREADS[8],
    },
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
  /** Only `urban-macro` has one. */
  angleSpreadDeg?: keyof typeof URBAN_MACRO_ANGLE_SPREADS;
  /** Only the macro environments have these. */
  heights?: typeof MACRO_HEIGHTS;
  /** Only `urban-micro` has it. */
  lineOfSight?: boolean;
  polarised?: boolean;
  /** SCME in place of SCM. */
  extended?: boolean;
}

/** SCME adds 8 dB at 5 GHz to the loss at 2 GHz. Between them we go evenly in the logarithm of the carrier. */
const extendedCarrierDb = (carrierHz: number): number => (8 * log10(carrierHz / 2e9)) / log10(2.5);

const shifted = (law: LossLaw, interceptDb: number, slopeDb = 0): LossLaw => ({
  ...law,
  interceptDb: law.interceptDb + interceptDb,
  slopeDb: law.slopeDb + slopeDb,
});

/** The table's laws, plus the change that their COST 231 forms give away from the table's carrier and heights. */
function lossLaws({ environment, carrierHz, extended, heights = MACRO_HEIGHTS }: ScmChoices): [LossLaw, LossLaw] {
  const { loss, spreads } = SCM_ENVIRONMENTS[environment];
  const mhz = extended ? TABLE_CARRIER_MHZ : carrierHz / 1e6;
  const extraDb = extended ? extendedCarrierDb(carrierHz) : 0;
  const direct = shifted(MICRO_LINE_OF_SIGHT.loss, extraDb + (freeSpaceDb(mhz) - freeSpaceDb(TABLE_CARRIER_MHZ)));
  if (spreads.kind === 'micro') {
    return [shifted(loss, extraDb + (walfischIkegamiDb(mhz) - walfischIkegamiDb(TABLE_CARRIER_MHZ))), direct];
  }
  const [here, table] = [hata(mhz, heights), hata(TABLE_CARRIER_MHZ, MACRO_HEIGHTS)];
  return [shifted(loss, extraDb + (here.interceptDb - table.interceptDb), here.slopeDb - table.slopeDb), direct];
}

function spreadsOf({ environment, aodRangeDeg, angleSpreadDeg }: ScmChoices): ScmSpreads {
  const { spreads } = SCM_ENVIRONMENTS[environment];
  if (spreads.kind === 'micro') return { ...spreads, aodRangeDeg: aodRangeDeg ?? spreads.aodRangeDeg };
  return angleSpreadDeg ? { ...spreads, angleDeg: URBAN_MACRO_ANGLE_SPREADS[angleSpreadDeg] } : spreads;
}

export function scmPropagation(choices: ScmChoices): ScmPropagation {
  const table = SCM_ENVIRONMENTS[choices.environment];
  const [loss, directLoss] = lossLaws(choices);
  return {
    model: 'scm',
    paths: choices.paths,
    loss,
    shadowingCorrelation: choices.shadowingCorrelation,
    spreads: spreadsOf(choices),
    arrivalDecay: table.arrivalDecay,
    departureOffsetsDeg: table.departureOffsetsDeg,
    departureHalfWidthDeg: table.departureHalfWidthDeg,
    midPaths: choices.extended ? table.midPaths : WHOLE_PATH,
    roundDelays: !choices.extended,
    ...(choices.lineOfSight && { lineOfSight: { ...MICRO_LINE_OF_SIGHT, loss: directLoss } }),
    ...(choices.polarised && { crossPolarisation: table.crossPolarisation }),
  };
}

/**
 * The lower Cholesky factor of the correlation of a macro link's shadowing, delay spread and angle spread, less the
 * part of the shadowing that all sites share (TR 25.996, 5.6).
 */
export function macroFactor(shadowingCorrelation: number): number[][] {
  return choleskyFactor([
    [1 - shadowingCorrelation, -0.6, -0.6],
    [-0.6, 1, 0.5],
    [-0.6, 0.5, 1],
  ]);
}

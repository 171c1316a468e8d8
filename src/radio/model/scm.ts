// The family of the Spatial Channel Model: 3GPP TR 25.996, and SCME from Baum et al., "An interim channel model for
// beyond-3G systems" (VTC 2005). Its environments are in src/environments.
import { log10 } from '../../math/portable-math.js';
import type { ChannelModel, EnvironmentProfile } from './channel-model.js';
import { choleskyFactor } from './correlation.js';

/** Path loss in dB is `interceptDb + slopeDb · log10(metres)`. */
export interface LossLaw {
  interceptDb: number;
  slopeDb: number;
  shadowingDb: number;
}

/** What path loss depends on, besides distance. */
export interface LossConditions {
  carrierMHz: number;
  bsHeightMetres: number;
  msHeightMetres: number;
}

/** The conditions under which table 5.1 gives its laws. */
export const TABLE_CONDITIONS: LossConditions = { carrierMHz: 1900, bsHeightMetres: 32, msHeightMetres: 1.5 };

/**
 * The formula from which a law of table 5.1 was rounded. A link's loss is the table's law, plus the formula under the
 * scenario's conditions, less the formula under the table's.
 */
export interface LossFormula {
  /** As its source prints it. The reference evaluates this. */
  lossDb(distanceMetres: number, conditions: LossConditions): number;
  /** For the kernel alone: the terms that depend on the conditions, as `interceptDb + slopeDb · log10(metres)`. */
  fold(conditions: LossConditions): { interceptDb: number; slopeDb: number };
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

/** An environment's column of table 5.1. */
interface ScmTable {
  /** Without line of sight, under `TABLE_CONDITIONS`. */
  loss: LossLaw;
  /** The constant in the exponent of the arrivals' deviation, per dB of path power. */
  arrivalDecay: number;
  /** The positive half of the rays' offsets about a path's departure. */
  departureOffsetsDeg: readonly number[];
  /** Half the width of a path's departures in the Kronecker model. */
  departureHalfWidthDeg: number;
  /** How SCME splits a path. */
  midPaths: readonly MidPath[];
}

export interface ScmEnvironment extends EnvironmentProfile, ScmTable {
  family: 'scm';
  lossFormula: LossFormula;
  /** An environment that has this lists `channel.lineOfSight` among its keys. */
  lineOfSight?: { table: ScmLineOfSight; lossFormula: LossFormula };
  spreads(channel: ScmSettings['channel']): ScmSpreads;
  crossPolarisation: CrossPolarisation;
}

/** The keys that this family reads. Those that only some environments have are optional. */
export interface ScmSettings {
  channel: { model: string; paths?: number; aodRangeDeg?: number; angleSpread?: 8 | 15; lineOfSight?: boolean };
  network: { shadowingCorrelation?: number };
  radio: { carrierHz: number };
  bs: { heightMetres?: number; polarisation: string };
  ms: { heightMetres?: number; polarisation: string };
}

export interface ScmPropagation extends ScmTable {
  model: 'scm';
  /** The name under which the registry has the loss formulas. */
  environment: string;
  paths: number;
  conditions: LossConditions;
  /** What SCME adds to every loss at its carrier. */
  extraLossDb: number;
  /** Between the sites that one mobile sees. */
  shadowingCorrelation: number;
  spreads: ScmSpreads;
  roundDelays: boolean;
  lineOfSight?: ScmLineOfSight;
  crossPolarisation?: CrossPolarisation;
}

/** Table 5.2: the offsets of a path's rays, for a spread of 2° or 5° at the base station and of 35° at the mobile. */
export const OFFSETS_2_DEG = [0.0894, 0.2826, 0.4984, 0.7431, 1.0257, 1.3594, 1.7688, 2.2961, 3.0389, 4.3101];
export const OFFSETS_5_DEG = [0.2236, 0.7064, 1.2461, 1.8578, 2.5642, 3.3986, 4.422, 5.7403, 7.5974, 10.7753];
export const ARRIVAL_OFFSETS_DEG = [
  1.5649, 4.9447, 8.7224, 13.0045, 17.9492, 23.7899, 30.9538, 40.1824, 53.1816, 75.4274,
];
export const ARRIVAL_HALF_WIDTH_DEG = 60;

/** Delays are rounded to this many steps in the time 1 / bandwidth. */
export const DELAY_STEPS = 16;

/** The offsets of a path's rays, in the standard's order: each of the ten with a plus, then with a minus. */
export const signedOffsets = (half: readonly number[]): number[] => half.flatMap((offset) => [offset, -offset]);

const WHOLE_PATH: MidPath[] = [{ rays: Array.from({ length: 20 }, (_, ray) => ray), delaySeconds: 0 }];

/** Section 4.5.1. */
const THREE_SECTORS = { gainDbi: 14, beamwidthDeg: 70, floorDb: 20 };
const SIX_SECTORS = { gainDbi: 17, beamwidthDeg: 35, floorDb: 23 };

/** SCME adds 8 dB at 5 GHz to the loss at 2 GHz. Between them we interpolate in the logarithm of the carrier. */
const scmeExtraLossDb = (carrierHz: number): number => (8 * log10(carrierHz / 2e9)) / log10(2.5);

function propagation(environment: ScmEnvironment, { channel, network, radio, bs, ms }: ScmSettings): ScmPropagation {
  const isScme = channel.model === 'scme';
  const isPolarised = bs.polarisation !== 'vertical' || ms.polarisation !== 'vertical';
  return {
    model: 'scm',
    environment: environment.name,
    paths: channel.paths!,
    loss: environment.loss,
    conditions: {
      carrierMHz: isScme ? TABLE_CONDITIONS.carrierMHz : radio.carrierHz / 1e6,
      bsHeightMetres: bs.heightMetres ?? TABLE_CONDITIONS.bsHeightMetres,
      msHeightMetres: ms.heightMetres ?? TABLE_CONDITIONS.msHeightMetres,
    },
    extraLossDb: isScme ? scmeExtraLossDb(radio.carrierHz) : 0,
    shadowingCorrelation: network.shadowingCorrelation!,
    spreads: environment.spreads(channel),
    arrivalDecay: environment.arrivalDecay,
    departureOffsetsDeg: environment.departureOffsetsDeg,
    departureHalfWidthDeg: environment.departureHalfWidthDeg,
    midPaths: isScme ? environment.midPaths : WHOLE_PATH,
    roundDelays: !isScme,
    ...(channel.lineOfSight && { lineOfSight: environment.lineOfSight!.table }),
    ...(isPolarised && { crossPolarisation: environment.crossPolarisation }),
  };
}

export const SCM = {
  models: {
    scm: { fading: 'rays' },
    kronecker: { fading: 'kronecker' },
    rayleigh: { fading: 'rayleigh' },
    scme: {
      fading: 'rays',
      defaults: { 'radio.carrier': '2 GHz' },
      ranges: { 'radio.carrier': [2e9, 5e9], 'radio.bandwidth': [1e3, 100e6] },
    },
  },
  keys: ['preset', 'channel.paths', 'network.shadowingCorrelation'],
  ranges: { 'network.minDistance': [1, 100_000] },
  hasElevation: false,
  hasDipoles: true,
  sectorElement: (sectorsPerSite) => (sectorsPerSite === 6 ? SIX_SECTORS : THREE_SECTORS),
  propagation,
  atHeight: (model, bsHeightMetres) => ({ ...model, conditions: { ...model.conditions, bsHeightMetres } }),
  hasDirectRay: ({ lineOfSight }) => lineOfSight !== undefined,
  raysByTap({ paths, midPaths, lineOfSight }, fading) {
    const path = fading === 'rays' ? midPaths.map(({ rays }) => rays.length) : [1];
    const scattered = Array.from({ length: paths }, () => path).flat();
    return lineOfSight ? [...scattered, 1] : scattered;
  },
  departureHalfWidthDeg: ({ departureHalfWidthDeg }) => departureHalfWidthDeg,
} satisfies ChannelModel<ScmEnvironment, ScmSettings, ScmPropagation>;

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

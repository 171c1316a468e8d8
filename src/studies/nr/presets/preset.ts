// What a system-level preset is. registry.ts lists them.
import { toDecibels } from '../../../math/portable-math.js';
import type { KeyProfile } from '../../../radio/model/channel-model.js';
import type { Direction } from '../frame.js';

/** In b/s/Hz: a sector's average, and a user's 5th percentile (ITU-R M.2410). */
export type Requirement = { average: number; fifthPercentile?: number };

export interface SystemPreset extends KeyProfile {
  label: string;
  environment: string;
  /** A sector sends `dbm` in each `inHz` of its band, up to a limit. */
  power: { dbm: number; inHz: number; mostDbm: number };
  requirements?: Record<Direction, Requirement>;
}

/** The limits of 3GPP's 6G study. */
export const MOST_OUTDOOR_DBM = 56;
export const MOST_INDOOR_DBM = 33;

/** To a tenth of a decibel, so that twice the band has 3 dB more, as in ITU-R M.2412. */
export const presetPowerDbm = ({ power: { dbm, inHz, mostDbm } }: SystemPreset, bandwidthHz: number): number =>
  Math.min(Math.round(10 * (dbm + toDecibels(bandwidthHz / inHz))) / 10, mostDbm);

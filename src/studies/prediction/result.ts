import type { OptionalInterval } from '../../math/estimate.js';
import type { ResolvedScenario, ResolvedSystemScenario } from '../../scenario/schema.js';
import type { TerrainProfile } from '../map/profile.js';

/** The version of a stored prediction or tuning. */
export const PREDICTION_FORMAT = 1;

interface Stamped {
  format: typeof PREDICTION_FORMAT;
  /** Of the package. */
  version: string;
  scenario: ResolvedScenario | ResolvedSystemScenario;
  warnings: string[];
}

/** What a map has at one place. */
export interface PredictedPoint {
  /** From a column such as `name`. */
  name?: string;
  /** As the sites are given: in degrees of WGS 84, or in metres. */
  latitude?: number;
  longitude?: number;
  x?: number;
  y?: number;
  /** The name of the sector with the greatest mean power, and the distance to its site over the ground. */
  server: string;
  distanceMetres: number;
  /** The median basic loss to the server's site, without antennas or walls. */
  lossDb: number;
  /** The server's power on one resource element. */
  rsrpDbm: number;
  sinrDb: number;
  /** With terrain: whether the path passes over the ground and its clutter, and whether it lacks heights somewhere. */
  isClear?: boolean;
  hasGap?: boolean;
}

export interface Prediction extends Stamped {
  kind: 'prediction';
  /** One for each row, in order. */
  points: PredictedPoint[];
  /** With terrain: from each of the first six points' servers to it. */
  profiles?: TerrainProfile[];
}

/** Of the predicted loss less the measured, over squares of 30 m. A positive mean is a pessimistic prediction. */
export interface PredictionError {
  meanDb: number;
  rmsDb: number;
}

/** The samples of one cell in one square of 30 m. */
export interface MeasuredSquare {
  /** In metres east and north of the middle of the sites, or in the sites' own x and y. */
  x: number;
  y: number;
  site: string;
  distanceMetres: number;
  samples: number;
  /** The errors of the scenario as it was given, and of a tuning that did not see this square's block. */
  beforeDb: number;
  heldOutDb: number;
}

export interface TuningResult extends Stamped {
  kind: 'tuning';
  /** The section for the scenario, in place of any that it has. */
  tuning: {
    offset: string;
    slope: string;
    sites: Record<string, string>;
    error: string;
    model: string;
    carrier: string;
  };
  /** The same numbers in dB, with their 95 % intervals. */
  fit: {
    offset: OptionalInterval;
    slope: OptionalInterval;
    sites: Record<string, OptionalInterval>;
    error: OptionalInterval;
  };
  /** Of the scenario as it was given, and of the tuning on blocks of 300 m that it did not see. */
  before: PredictionError;
  heldOut: PredictionError;
  /** The measurements' own standard deviation: the error of predicting one value everywhere. */
  spreadDb: number;
  measure: 'rsrp' | 'loss';
  /** The file's rows: those that are used, of which some are put to the best server, and those that are left out. */
  samples: {
    used: number;
    byBestServer: number;
    unreadable: number;
    otherBand: number;
    otherPlace: number;
    otherCell: number;
  };
  /** Those that have measurements. */
  sites: { name: string; x: number; y: number; squares: number; before: PredictionError; heldOut: PredictionError }[];
  squares: MeasuredSquare[];
}

import type { SampleCapacity, SampleEstimate } from '../../math/rate-sample.js';
import type { Mode } from '../../radio/model/setup.js';
import type { LinkParameters } from './models.js';
import type { SingleLinkOptions } from './options.js';

/** One model at one size, and what its snapshots were like. */
export interface SingleLink extends LinkParameters {
  /** Of an entry of the channel matrix. */
  meanPowerDb: number;
  /** The mean eigenvalues of H* H, strongest first. */
  gains: number[];
  /** Of TDL and CDL: the rms delay spread of the taps' mean powers, as they were drawn. */
  rmsDelaySeconds?: number;
  /** Of CDL's rays, by annex A of TR 38.901. */
  angleSpreadsDeg?: { asd: number; asa: number; zsd: number; zsa: number };
}

/** One link at one SNR. */
export interface SingleLinkPoint {
  /** It names the model and the size only where there are several. */
  at: { model?: string; size?: string; snr: string };
  model: string;
  tx: number;
  rx: number;
  snrDb: number;
  /** In b/s/Hz, for each mode that was asked for. */
  capacity: Partial<Record<Mode, SampleCapacity>>;
  /** The exact ergodic capacity, for the modes that have a formula. */
  closedForm?: Partial<Record<Mode, number>>;
  /** With the option `powers`: the mean share of the power that waterfilling gives each eigenmode, strongest first. */
  powers?: SampleEstimate[];
}

/** What `link` returns. A result of one link also has that link's fields, and a result of one point that point's. */
export interface SingleLinkResult extends Partial<SingleLink>, Partial<Omit<SingleLinkPoint, 'at'>> {
  kind: 'link';
  format: number;
  /** An unfinished run gives no result. */
  complete: true;
  /** They give this result again. */
  options: SingleLinkOptions;
  snapshots: number;
  /** By model, then size. */
  links: SingleLink[];
  /** By model, then size, then SNR. */
  points: SingleLinkPoint[];
  warnings: string[];
  version: string;
}

/** Without interference, `lisit` and `visit` know all that `full` does. */
export const strategyOf = (mode: Mode) => (mode === 'lisit' || mode === 'visit' ? 'full' : mode);

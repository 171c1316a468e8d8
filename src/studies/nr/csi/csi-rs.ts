// How well a mobile estimates its channel from the CSI reference signal, by the model of TR 36.897, table A.1-2. For a channel of
// unit mean power the estimate is α (H + E), where E has the variance σ² = 1 / (SINR · Δ), α = 1 / √(1 + σ²), and Δ is the
// estimator's gain.
import type { Grid } from '../grid.js';
import type { ArraySource } from '../shared-arrays.js';

/** One error holds over this many PRBs. */
const ESTIMATE_PRBS = 4;

export const csiRsPoints = ({ subbandPrbs, points }: Grid): number =>
  Math.ceil((ESTIMATE_PRBS * points) / subbandPrbs[0]);

export class CsiRs {
  /** By user: α. */
  readonly gains: Float64Array;

  /** @param error 1 / Δ, which is the error's variance once the channel is whitened. */
  constructor(
    users: number,
    private readonly error: number,
    arrays: ArraySource,
  ) {
    this.gains = arrays.take(users);
  }

  /** @param sinr The user's mean SINR, if the sector sent all its power from one port. */
  setSinr(user: number, sinr: number): void {
    this.gains[user] = 1 / Math.sqrt(1 + this.error / sinr);
  }
}

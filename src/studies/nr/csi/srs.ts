// How well a sector estimates a channel from a mobile's sounding reference signal (SRS).
import type { ArraySource } from '../shared-arrays.js';

/** An entry is a user's link to one member of its cluster. Its estimate is `gains` times its channel, plus an error of the variance `errors`. */
export class Sounding {
  readonly gains: Float64Array;
  readonly errors: Float64Array;

  /** @param error The inverse of the estimator's gain (TR 36.897, table A.1-2). */
  constructor(
    entries: number,
    private readonly error: number,
    arrays: ArraySource,
  ) {
    this.gains = arrays.take(entries);
    this.errors = arrays.take(entries);
  }

  setIdeal(entry: number): void {
    this.gains[entry] = 1;
    this.errors[entry] = 0;
  }

  /**
   * The sector scales its estimate by SINR / (1 + SINR), as an MMSE estimator does, so that noise does not pass for a strong
   * channel. `portSinr` is that of one of the mobile's ports at one of the sector's, and `power` is the channel's mean power.
   */
  setNoisy(entry: number, portSinr: number, power: number): void {
    const sinr = portSinr / this.error;
    const shrinkage = sinr / (1 + sinr);
    this.gains[entry] = shrinkage;
    this.errors[entry] = sinr > 0 ? (shrinkage * shrinkage * power) / sinr : 0;
  }

  /** Whether an estimate holds more of the channel than of noise. */
  isUsable(entry: number): boolean {
    return this.gains[entry] >= 1 / 2;
  }
}

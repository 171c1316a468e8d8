// How well a sector estimates a channel from a mobile's sounding reference signal (SRS).
import type { ArraySource } from '../shared-arrays.js';

/** A user's estimate is `gains` times its channel, plus an error of the variance `errors`. */
export class Sounding {
  readonly gains: Float64Array;
  readonly errors: Float64Array;

  /** @param error The inverse of the estimator's gain (TR 36.897, table A.1-2). */
  constructor(
    users: number,
    private readonly error: number,
    arrays: ArraySource,
  ) {
    this.gains = arrays.take(users);
    this.errors = arrays.take(users);
  }

  setIdeal(user: number): void {
    this.gains[user] = 1;
    this.errors[user] = 0;
  }

  /**
   * The sector scales its estimate by SINR / (1 + SINR), as an MMSE estimator does, so that noise does not pass for a strong
   * channel. `portSinr` is that of one of the mobile's ports at one of the sector's, and `power` is the channel's mean power.
   */
  setNoisy(user: number, portSinr: number, power: number): void {
    const sinr = portSinr / this.error;
    const shrinkage = sinr / (1 + sinr);
    this.gains[user] = shrinkage;
    this.errors[user] = (shrinkage * shrinkage * power) / sinr;
  }

  /** Whether an estimate holds more of the channel than of noise. */
  isUsable(user: number): boolean {
    return this.gains[user] >= 1 / 2;
  }
}

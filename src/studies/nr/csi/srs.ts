// How well a sector estimates a channel from a mobile's sounding reference signal (SRS).
import { pilotsPerPrb } from '../mac/overhead.js';
import type { ArraySource } from '../shared-arrays.js';

/** The SINR of one port's pilots in a PRB together. Ports that sound at once share the mobile's power. */
export const soundingSinr = (
  density: number,
  gain: number,
  power: number,
  level: number,
  portsAtOnce: number,
): number => (pilotsPerPrb(1) * density * gain * power) / (level * portsAtOnce);

/** A user's estimate is `gains` times its channel, plus an error whose variance in one PRB is `errors`. */
export class Sounding {
  readonly gains: Float64Array;
  readonly errors: Float64Array;

  constructor(
    users: number,
    private readonly band: { prbs: number; subbands: number },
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
   * channel. The channel's mean power is `power` times `gain`.
   */
  setNoisy(user: number, prbSinr: number, power: number, gain: number): void {
    const subbandSinr = (prbSinr * this.band.prbs) / this.band.subbands;
    const shrinkage = subbandSinr / (1 + subbandSinr);
    this.gains[user] = shrinkage;
    this.errors[user] = (shrinkage * shrinkage * power * gain) / prbSinr;
  }
}

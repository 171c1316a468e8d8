// What each user has been granted: R(t) = (1 − 1 / T) (R(t − 1) + r(t) / T), over a window of T slots that carry data.
import type { RateListener } from '../mac/mac.js';
import type { ArraySource } from '../shared-arrays.js';

/** In bits a slot. It is added to every mean, so that the inverse of one is finite. */
const LEAST_MEAN_BITS = 1;

export class MeanRates implements RateListener {
  private readonly meanBits: Float64Array;
  private readonly rbgBits: Float64Array;

  constructor(
    users: number,
    private readonly windowSlots: number,
    arrays: ArraySource,
  ) {
    this.meanBits = arrays.take(users);
    this.rbgBits = arrays.take(users);
  }

  /** It is never 0. */
  bitsPerSlot(user: number): number {
    return this.meanBits[user] + LEAST_MEAN_BITS;
  }

  /** What one RBG of the user's last grant could hold, or 0 before its first. */
  bitsPerRbg(user: number): number {
    return this.rbgBits[user];
  }

  granted(user: number, capacityBits: number, payloadBits: number, rbgs: number): void {
    this.rbgBits[user] = capacityBits / rbgs;
    this.meanBits[user] += payloadBits / this.windowSlots;
  }

  endSlot(user: number): void {
    this.meanBits[user] *= 1 - 1 / this.windowSlots;
  }
}

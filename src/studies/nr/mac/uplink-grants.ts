// What each mobile sends in the present slot. Every sector's receiver reads these.
import type { ArraySource } from '../shared-arrays.js';

export class UplinkGrants {
  /** By user: its run of RBGs, whose end is 0 if it has none. Then its rank, and its power as mac/power-control.ts counts it. */
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  readonly ranks: Float64Array;
  readonly densities: Float64Array;
  /** By user, layer and port, with real and imaginary parts interleaved. The squares of a user's add up to 1. */
  readonly precoders: Float64Array;
  private readonly precoderLength: number;

  constructor(
    users: number,
    private readonly mobile: { maxRank: number; ports: number },
    arrays: ArraySource,
  ) {
    this.precoderLength = 2 * mobile.maxRank * mobile.ports;
    this.starts = arrays.take(users);
    this.ends = arrays.take(users);
    this.ranks = arrays.take(users);
    this.densities = arrays.take(users);
    this.precoders = arrays.take(users * this.precoderLength);
  }

  /** As (layer, port). */
  precoderOf(user: number): Float64Array {
    const first = user * this.precoderLength;
    return this.precoders.subarray(first, first + 2 * this.ranks[user] * this.mobile.ports);
  }

  setPrecoder(user: number, precoder: readonly number[]): void {
    this.ranks[user] = precoder.length / (2 * this.mobile.ports);
    this.precoders.set(precoder, user * this.precoderLength);
  }

  setRun(user: number, start: number, end: number): void {
    this.starts[user] = start;
    this.ends[user] = end;
  }

  setDensity(user: number, density: number): void {
    this.densities[user] = density;
  }

  sendsOn(user: number, rbg: number): boolean {
    return rbg >= this.starts[user] && rbg < this.ends[user];
  }
}

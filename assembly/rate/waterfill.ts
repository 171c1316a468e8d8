// Waterfilling, without a sort.
import { Mode } from '../generated/blocks';
import { sumOfLogs } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  at,
  copy,
  div,
  greater,
  ifLess,
  inverse,
  lanesLess,
  lesser,
  mul,
  mulAdd,
  set,
  splat,
  sub,
  tiny,
} from '../math/lanes';
import { RatedLink, meanWhitePower } from './link';

/** Replaces gains λ by powers max(μ − 1/λ, 0) that sum to the budget. */
export function waterfill<V>(row: i32, count: i32, budget: f64): void {
  const zero = splat<V>(0),
    one = splat<V>(1),
    end = row + count * VECTOR_BYTES;
  let lowest = splat<V>(Infinity);
  for (let entry = row; entry < end; entry += VECTOR_BYTES) {
    const floor = inverse(greater(at<V>(entry), tiny<V>()));
    lowest = lesser(lowest, floor);
    set(entry, 0, floor);
  }
  // Measured from the lowest floor 1/λ, the water level is at most the budget. The water used is convex in the level, so
  // Newton's steps come down from there, and end exactly once the same floors stay under water.
  let level = splat<V>(budget),
    activeBefore = splat<V>(count + 1);
  for (;;) {
    let active = zero,
      total = splat<V>(budget);
    for (let entry = row; entry < end; entry += VECTOR_BYTES) {
      const height = sub(at<V>(entry), lowest);
      active = add(active, ifLess(height, level, one));
      total = add(total, ifLess(height, level, height));
    }
    level = lesser(level, div(total, active));
    if (!lanesLess(active, activeBefore)) break;
    activeBefore = active;
  }
  for (let entry = row; entry < end; entry += VECTOR_BYTES)
    set(entry, 0, greater(sub(level, sub(at<V>(entry), lowest)), zero));
}

/** Writes the gains that `lisit` or `visit` assumes: the eigenvalues of H* H over the power of white interference. */
export function writeWhiteGains<V>(out: i32, link: RatedLink, eigenvalues: i32, mode: i32): void {
  const streams = link.streams;
  for (let s = 0, index = 0; s < link.subbandCount; s++) {
    const scale = inverse(mode == Mode.Lisit ? at<V>(link.whitePowers, s) : meanWhitePower<V>(link));
    for (const end = index + streams; index < end; index++) set(out, index, mul(at<V>(eigenvalues, index), scale));
  }
}

/** Σ log₂(1 + p λ) over all sub-bands and eigenmodes, under one water level. */
export function waterfilledSum<V>(work: i32, link: RatedLink, gains: i32): V {
  const count = link.subbandCount * link.streams;
  copy<V>(work, gains, count);
  waterfill<V>(work, count, link.subbandCount);
  for (let index = 0; index < count; index++)
    set(work, index, mulAdd(at<V>(work, index), at<V>(gains, index), splat<V>(1)));
  return sumOfLogs<V>(work, count);
}

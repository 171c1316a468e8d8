// Waterfilling, without a sort.
import { Mode } from '../../src/kernel/layout';
import { sumOfLogs } from '../math/functions';
import {
  SLOT,
  add,
  all,
  at,
  div,
  greater,
  ifLess,
  inverse,
  lanesLess,
  lesser,
  mul,
  mulAdd,
  set,
  sub,
  tiny,
} from '../math/lanes';
import { subbands } from '../spectrum/subbands';
import { meanWhiteLevel, streams, whiteLevels } from './link';

/** Replaces gains λ by powers max(μ − 1/λ, 0) that sum to the budget. */
export function waterfill<V>(row: i32, count: i32, budget: f64): void {
  const zero = all<V>(0),
    one = all<V>(1),
    end = row + count * SLOT;
  let lowest = all<V>(Infinity);
  for (let slot = row; slot < end; slot += SLOT) {
    const floor = inverse(greater(at<V>(slot), tiny<V>()));
    lowest = lesser(lowest, floor);
    set(slot, 0, floor);
  }
  // Measured from the lowest floor, the level is at most the budget. The water used is convex in the level, so
  // Newton's steps come down from there, and end exactly once the same floors stay under water.
  let level = all<V>(budget),
    wetBefore = all<V>(count + 1);
  for (;;) {
    let wet = zero,
      total = all<V>(budget);
    for (let slot = row; slot < end; slot += SLOT) {
      const height = sub(at<V>(slot), lowest);
      wet = add(wet, ifLess(height, level, one));
      total = add(total, ifLess(height, level, height));
    }
    level = lesser(level, div(total, wet));
    if (!lanesLess(wet, wetBefore)) break;
    wetBefore = wet;
  }
  for (let slot = row; slot < end; slot += SLOT) set(slot, 0, greater(sub(level, sub(at<V>(slot), lowest)), zero));
}

/** Writes the gains that `lisit` or `visit` believes in, from the eigenvalues of H* H. */
export function writeWhiteGains<V>(out: i32, eigenvalues: i32, mode: i32): void {
  for (let s = 0, index = 0; s < subbands; s++) {
    const scale = inverse(mode == Mode.Lisit ? at<V>(whiteLevels, s) : meanWhiteLevel<V>());
    for (const end = index + streams; index < end; index++) set(out, index, mul(at<V>(eigenvalues, index), scale));
  }
}

/** Σ log₂(1 + p λ) over all sub-bands and eigenmodes, under one water level. */
export function waterfilledSum<V>(work: i32, gains: i32): V {
  const count = subbands * streams;
  for (let index = 0; index < count; index++) set(work, index, at<V>(gains, index));
  waterfill<V>(work, count, subbands);
  for (let index = 0; index < count; index++)
    set(work, index, mulAdd(at<V>(work, index), at<V>(gains, index), all<V>(1)));
  return sumOfLogs<V>(work, count);
}

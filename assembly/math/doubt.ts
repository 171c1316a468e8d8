// Which lanes single precision cannot be trusted with. Those snapshots are computed again, whole, in double precision.
import { all, isDouble, lanes, lanesLess, magnitude, sub } from './lanes';

let doubts = 0;

/** A bit for each lane that has been doubted since the last call. */
export function takeDoubts(): i32 {
  const taken = doubts;
  doubts = 0;
  return taken;
}

/** NaN is doubted too. */
@inline export function doubtUnlessBelow<V>(value: V, limit: f64): void {
  if (!isDouble<V>()) doubts |= lanesLess(value, all<V>(limit)) ^ ((1 << lanes<V>()) - 1);
}

/** For a choice that turns on which of a and b is the greater. */
@inline export function doubtTie<V>(a: V, b: V, margin: V): void {
  if (!isDouble<V>()) doubts |= lanesLess(magnitude(sub(a, b)), margin);
}

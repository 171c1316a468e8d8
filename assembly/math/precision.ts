// Flags the lanes for which single precision is not enough, so that the caller can recompute them in double precision.
// The flags gather in one private word, like a processor's floating-point status, until they are taken.
import { ifLess, isDouble, lanes, lanesLess, magnitude, splat, sub } from './lanes';

/** Up to this condition number, single precision keeps a rate within about 0.001 b/s/Hz. */
export const MAX_CONDITION: f64 = 5000;

/** A double has 29 more bits than a single, so it bears a condition number this many times as great. */
export const DOUBLE_OVER_SINGLE: f64 = 536870912;

let flagged = 0;

/** Returns a bit for each lane that has been flagged since the last call. */
export function takeFlaggedLanes(): i32 {
  const taken = flagged;
  flagged = 0;
  return taken;
}


@inline function flagUnlessBelow<V>(value: V, limit: f64): void {
  flagged |= lanesLess(value, splat<V>(limit)) ^ ((1 << lanes<V>()) - 1);
}

/** NaN needs double precision too. */
@inline export function needsDoubleUnlessBelow<V>(value: V, limit: f64): void {
  if (!isDouble<V>()) flagUnlessBelow(value, limit);
}

/** For a discrete choice that turns on which of a and b is the greater. */
@inline export function needsDoubleIfTied<V>(a: V, b: V, margin: V): void {
  if (!isDouble<V>()) flagged |= lanesLess(magnitude(sub(a, b)), margin);
}

/** The same, for values that are computed alike, so that an exact tie in singles is one in doubles too. */
@inline export function needsDoubleIfNearlyTied<V>(a: V, b: V, margin: V): void {
  needsDoubleIfTied(a, b, ifLess(splat<V>(0), magnitude(sub(a, b)), margin));
}

/** This alone flags lanes in double precision too. No precision is left for those, and the host refuses the run. */
@inline export function checkCondition<V>(conditionEstimate: V, tolerance: f64): void {
  flagUnlessBelow(conditionEstimate, MAX_CONDITION * tolerance * (isDouble<V>() ? DOUBLE_OVER_SINGLE : 1));
}

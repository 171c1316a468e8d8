// The loops over a profile's inner points. All that P.1812 asks of them follows from their heights c above a chord.
import {
  entry,
  four,
  fours,
  inverseRoots,
  inverseRootsFromEnd,
  inverses,
  inversesFromEnd,
  parabola,
  pointsFrom,
} from './rows';

/** Of the last `findObstacles`: the greatest c / i, c / (steps − i) and c / √(i (steps − i)), for the points i. */
export let fromMast: f64 = 0;
export let fromMobile: f64 = 0;
export let inFresnelZone: f64 = 0;


@inline function greatestLane(vector: v128): f32 {
  const halves = f32x4.pmax(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)), 0);
}

/** The entries past the last inner point are so deep that no loop takes them. */
@inline function closeRow(row: i32, steps: i32): void {
  v128.store(row + 4 * steps, four(-1e30));
}

/** Writes a row less the chord from one height to another, plus a bulge of `curvature` · i (steps − i). */
export function subtractChord(out: i32, row: i32, steps: i32, from: f64, to: f64, curvature: f64): void {
  const start = four(from),
    linear = four(curvature * steps - (to - from) / steps),
    quadratic = four(-curvature),
    advance = fours;
  let points = pointsFrom(1);
  for (let at = 4; at < 4 * steps; at += 16) {
    v128.store(out + at, parabola(points, f32x4.sub(v128.load(row + at), start), linear, quadratic));
    points = f32x4.add(points, advance);
  }
  closeRow(out, steps);
}

export function addRows(out: i32, row: i32, other: i32, steps: i32): void {
  for (let at = 4; at < 4 * steps; at += 16)
    v128.store(out + at, f32x4.add(v128.load(row + at), v128.load(other + at)));
  closeRow(out, steps);
}

export function clearRow(row: i32, steps: i32): void {
  for (let at = 4; at < 4 * steps; at += 16) v128.store(row + at, four(0));
}

export function findObstacles(above: i32, steps: i32): void {
  const fromEnd = inversesFromEnd(steps),
    rootsFromEnd = inverseRootsFromEnd(steps),
    fromStart = inverses,
    rootsFromStart = inverseRoots;
  let ahead = four(-Infinity),
    behind = ahead,
    edge = ahead;
  for (let at = 4; at < 4 * steps; at += 16) {
    const heights = v128.load(above + at);
    ahead = f32x4.pmax(ahead, f32x4.mul(heights, v128.load(fromStart + at)));
    behind = f32x4.pmax(behind, f32x4.mul(heights, v128.load(fromEnd + at)));
    edge = f32x4.pmax(
      edge,
      f32x4.mul(f32x4.mul(heights, v128.load(rootsFromStart + at)), v128.load(rootsFromEnd + at)),
    );
  }
  fromMast = greatestLane(ahead);
  fromMobile = greatestLane(behind);
  inFresnelZone = greatestLane(edge);
}

/** Of the entries from `first` to `last`. It spoils those that follow them. */
export function greatestOf(row: i32, first: i32, last: i32): f64 {
  closeRow(row, last + 1);
  let greatest = four(-Infinity);
  for (let at = row + 4 * first; at <= row + 4 * last; at += 16) greatest = f32x4.pmax(greatest, v128.load(at));
  return greatestLane(greatest);
}

/** The first point that gave `fromMast`, and the last that gave `fromMobile` or `inFresnelZone`. */
export function mastHorizon(above: i32, steps: i32): i32 {
  let point = 1;
  while (point < steps - 1 && load<f32>(above + 4 * point) * load<f32>(inverses + 4 * point) < <f32>fromMast) point++;
  return point;
}

export function mobileHorizon(above: i32, steps: i32): i32 {
  const fromEnd = inversesFromEnd(steps);
  let point = steps - 1;
  while (point > 1 && load<f32>(above + 4 * point) * load<f32>(fromEnd + 4 * point) < <f32>fromMobile) point--;
  return point;
}

export function nearestEdge(above: i32, steps: i32): i32 {
  const rootsFromEnd = inverseRootsFromEnd(steps);
  let at = 4 * (steps - 1);
  while (
    at > 4 &&
    load<f32>(above + at) * load<f32>(inverseRoots + at) * load<f32>(rootsFromEnd + at) < <f32>inFresnelZone
  )
    at -= 4;
  return at >> 2;
}

/** Of the last `fitLine`: the heights of that line under the mast and under the mobile. */
export let fitAtMast: f64 = 0;
export let fitAtMobile: f64 = 0;


@inline function sumOfLanes(vector: v128): f64 {
  const halves = f32x4.add(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return <f64>f32x4.extract_lane(halves, 0) + <f64>f32x4.extract_lane(halves, 1);
}

/**
 * The straight line that fits the ground (83) to (86). With equal steps s, and heights h over the mast's ground, v1 is
 * s (2 Σ h + h_n) and v2 is s² (6 Σ i h + (3n − 1) h_n), where the sums are over the inner points.
 */
export function fitLine(ground: i32, steps: i32): void {
  const level = entry(ground, 0),
    start = four(level),
    end = four(steps),
    advance = fours;
  let points = pointsFrom(1),
    sum = four(0),
    moment = sum;
  for (let at = ground + 4; at < ground + 4 * steps; at += 16) {
    const heights = v128.and(f32x4.sub(v128.load(at), start), f32x4.lt(points, end));
    sum = f32x4.add(sum, heights);
    moment = f32x4.add(moment, f32x4.mul(heights, points));
    points = f32x4.add(points, advance);
  }
  const n = <f64>steps,
    last = entry(ground, steps) - level;
  const v1 = 2 * sumOfLanes(sum) + last,
    v2 = 6 * sumOfLanes(moment) + (3 * n - 1) * last;
  fitAtMast = level + (2 * v1 * n - v2) / (n * n);
  fitAtMobile = level + (v2 - v1 * n) / (n * n);
}

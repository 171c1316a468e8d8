// The gain of an element and of a port, for a row of rays. Its twin is src/radio/reference/antenna.ts.
import { Arena } from '../arena';
import { CutBlock, ElementBlock, ParabolaBlock, Shape } from '../generated/blocks';
import { exists } from '../list';
import { cosTurns, exp2Within } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  at,
  copy,
  fill,
  floored,
  greater,
  isDouble,
  laneAt,
  lanes,
  mul,
  mulAdd,
  plus,
  set,
  setLane,
  splat,
  square,
  sub,
  times,
} from '../math/lanes';

/** Rows with a vector for each ray. */
@unmanaged export class PatternScratch {
  /** The base-2 logarithm of the amplitude gain. */
  logGains: i32;
  /** What each lane reads from a table: the gain at the step below its angle, and the rise to the next step. */
  stepGains: i32;
  stepRises: i32;
}

export function createPatternScratch(arena: Arena, rayCount: i32): PatternScratch {
  const scratch = arena.create<PatternScratch>();
  scratch.logGains = arena.vectors(rayCount);
  scratch.stepGains = arena.vectors(rayCount);
  scratch.stepRises = arena.vectors(rayCount);
  return scratch;
}

/** Replaces one lane's byte offset into a table by the gain there, and writes the rise beside it. */
@inline function lookUp(gain: i32, rise: i32, table: i32, offset: i32): void {
  const entry = table + load<i32>(gain + offset);
  store<i32>(gain + offset, load<i32>(entry));
  store<i32>(rise + offset, load<i32>(entry, 4));
}

function addCutOfSingles(scratch: PatternScratch, cut: CutBlock, angles: i32, count: i32): void {
  const logGains = scratch.logGains,
    gains = scratch.stepGains,
    rises = scratch.stepRises,
    table = cut.rows;
  // Adding 2²³ leaves the number of a row in the lowest bits.
  const scale = splat<v128>(cut.stepsPerTurn),
    shift = splat<v128>(8388608.0 + cut.middleRow);
  for (let ray = 0; ray < count; ray++) {
    const below = floored(mul(at<v128>(angles, ray), scale));
    set(gains, ray, i32x4.shl(v128.xor(add(below, shift), splat<v128>(8388608.0)), 3));
  }
  for (let gain = gains, rise = rises, end = gains + count * VECTOR_BYTES; gain < end; gain += 16, rise += 16) {
    lookUp(gain, rise, table, 0);
    lookUp(gain, rise, table, 4);
    lookUp(gain, rise, table, 8);
    lookUp(gain, rise, table, 12);
  }
  for (let ray = 0; ray < count; ray++) {
    const place = mul(at<v128>(angles, ray), scale);
    const gain = mulAdd(at<v128>(rises, ray), sub(place, floored(place)), at<v128>(gains, ray));
    set(logGains, ray, add(at<v128>(logGains, ray), gain));
  }
}

/** Adds a cut's gain at each wrapped angle to `logGains`, interpolating between the table's steps. */
function addCut<V>(scratch: PatternScratch, cut: CutBlock, angles: i32, count: i32): void {
  if (isVector<V>() && !isDouble<V>()) addCutOfSingles(scratch, cut, angles, count);
  else {
    for (let offset = 0; offset < count * VECTOR_BYTES; offset += VECTOR_BYTES) {
      for (let lane = 0; lane < lanes<V>(); lane++) {
        const place = laneAt<V>(angles + offset, lane) * cut.stepsPerTurn,
          row = cut.rows + 8 * (cut.middleRow + <i32>floor(place));
        const gain = <f64>load<f32>(row) + <f64>load<f32>(row, 4) * (place - floor(place));
        setLane<V>(scratch.logGains + offset, lane, laneAt<V>(scratch.logGains + offset, lane) + gain);
      }
    }
  }
}

export function applyLogGains<V>(out: i32, amplitudes: i32, logGains: i32, count: i32): void {
  for (let offset = 0, end = count * VECTOR_BYTES; offset < end; offset += VECTOR_BYTES)
    set(out + offset, 0, mul(at<V>(amplitudes + offset), exp2Within(at<V>(logGains + offset))));
}

function applyTable<V>(
  scratch: PatternScratch,
  out: i32,
  amplitudes: i32,
  element: ElementBlock,
  azimuths: i32,
  elevations: i32,
  count: i32,
): void {
  const logGains = scratch.logGains;
  fill(logGains, count, splat<V>(0));
  addCut<V>(scratch, element.azimuthCut, azimuths, count);
  if (elevations && exists(element.elevationCut)) addCut<V>(scratch, element.elevationCut, elevations, count);
  applyLogGains<V>(out, amplitudes, logGains, count);
}

function applyParabola<V>(
  out: i32,
  amplitudes: i32,
  parabola: ParabolaBlock,
  azimuths: i32,
  elevations: i32,
  count: i32,
): void {
  const across = splat<V>(parabola.azimuthCurvature),
    up = splat<V>(parabola.elevationCurvature),
    least = splat<V>(parabola.floor);
  for (let ray = 0; ray < count; ray++) {
    let logGain = mul(square(at<V>(azimuths, ray)), across);
    if (elevations) logGain = mulAdd(square(at<V>(elevations, ray)), up, logGain);
    set(out, ray, greater(logGain, least));
  }
  applyLogGains<V>(out, amplitudes, out, count);
}

/** Multiplies amplitudes by the element's gain. `elevations` is 0 in a model without them. */
export function applyPattern<V>(
  scratch: PatternScratch,
  out: i32,
  amplitudes: i32,
  element: ElementBlock,
  azimuths: i32,
  elevations: i32,
  count: i32,
): void {
  switch (element.shape) {
    case Shape.Isotropic:
      return copy<V>(out, amplitudes, count);
    case Shape.Parabolic:
      return applyParabola<V>(out, amplitudes, element.parabola, azimuths, elevations, count);
    case Shape.Table:
      return applyTable<V>(scratch, out, amplitudes, element, azimuths, elevations, count);
  }
}

/**
 * Multiplies amplitudes by the array factor of a line of elements, whose phases step by u = spacing · (direction + steer)
 * turns. That factor is sin(nπu) / sin(πu), the Chebyshev polynomial Uₙ₋₁(cos πu).
 */
export function applyArrayFactor<V>(
  amplitudes: i32,
  directions: i32,
  count: i32,
  elements: i32,
  spacingWavelengths: f64,
  steer: f64,
): void {
  const scale = splat<V>(1 / sqrt(<f64>elements));
  for (let ray = 0; ray < count; ray++) {
    const twiceCos = times(cosTurns(times(plus(at<V>(directions, ray), steer), spacingWavelengths / 2)), 2);
    let before = splat<V>(0),
      sum = scale;
    for (let n = 1; n < elements; n++) {
      const next = sub(mul(twiceCos, sum), before);
      before = sum;
      sum = next;
    }
    set(amplitudes, ray, mul(at<V>(amplitudes, ray), sum));
  }
}

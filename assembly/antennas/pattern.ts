// An element's gain and a port's, for a row of rays. Its twin is src/reference/antenna.ts.
import { Cut, Element, Shape } from '../../src/kernel/layout';
import { cosTurns, exp2Within } from '../math/functions';
import {
  SLOT,
  add,
  all,
  at,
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
  square,
  sub,
  times,
} from '../math/lanes';
import { real, spread, take, whole } from '../memory';

let logGains = 0;

export function placePattern(rays: i32): void {
  logGains = take(rays, SLOT);
}

/** Adds a cut's gain at each wrapped angle to `logGains`. */
function addCut<V>(cut: i32, angles: i32, count: i32): void {
  const steps = real(cut, Cut.StepsPerTurn),
    rows = whole(cut, Cut.Rows),
    middle = whole(cut, Cut.Middle);
  if (isVector<V>() && !isDouble<V>()) {
    // Adding 2²³ leaves the number of a row in the lowest bits.
    const scale = all<v128>(steps),
      shift = all<v128>(8388608.0 + middle);
    for (let ray = 0; ray < count; ray++) {
      const place = mul(at<v128>(angles, ray), scale),
        below = floored(place),
        offsets = i32x4.shl(v128.xor(add(below, shift), all<v128>(8388608.0)), 3);
      const low = v128.load64_lane(
        rows + i32x4.extract_lane(offsets, 1),
        v128.load64_zero(rows + i32x4.extract_lane(offsets, 0)),
        1,
      );
      const high = v128.load64_lane(
        rows + i32x4.extract_lane(offsets, 3),
        v128.load64_zero(rows + i32x4.extract_lane(offsets, 2)),
        1,
      );
      const gain = mulAdd(
        f32x4.shuffle(low, high, 1, 3, 5, 7),
        sub(place, below),
        f32x4.shuffle(low, high, 0, 2, 4, 6),
      );
      set(logGains, ray, add(at<v128>(logGains, ray), gain));
    }
  } else {
    for (let slot = 0; slot < count * SLOT; slot += SLOT) {
      for (let lane = 0; lane < lanes<V>(); lane++) {
        const place = laneAt<V>(angles + slot, lane) * steps,
          row = rows + 8 * (middle + <i32>floor(place));
        const gain = <f64>load<f32>(row) + <f64>load<f32>(row, 4) * (place - floor(place));
        setLane<V>(logGains + slot, lane, laneAt<V>(logGains + slot, lane) + gain);
      }
    }
  }
}

/** Multiplies amplitudes by the element's gain. `elevations` is 0 in a model without them. */
export function applyPattern<V>(
  out: i32,
  amplitudes: i32,
  element: i32,
  azimuths: i32,
  elevations: i32,
  count: i32,
): void {
  const gains = logGains;
  if (whole(element, Element.Shape) == Shape.Table) {
    for (let ray = 0; ray < count; ray++) set(gains, ray, all<V>(0));
    addCut<V>(whole(element, Element.AzimuthCut), azimuths, count);
    if (elevations && whole(element, Element.ElevationCut))
      addCut<V>(whole(element, Element.ElevationCut), elevations, count);
    for (let ray = 0; ray < count; ray++) set(out, ray, mul(at<V>(amplitudes, ray), exp2Within(at<V>(gains, ray))));
    return;
  }
  const across = spread<V>(element, Element.AzimuthCurvature),
    up = spread<V>(element, Element.ElevationCurvature);
  const least = spread<V>(element, Element.Floor);
  for (let ray = 0; ray < count; ray++) {
    let gain = mul(square(at<V>(azimuths, ray)), across);
    if (elevations) gain = mulAdd(square(at<V>(elevations, ray)), up, gain);
    set(out, ray, mul(at<V>(amplitudes, ray), exp2Within(greater(gain, least))));
  }
}

/**
 * Multiplies amplitudes by the sum over a line of elements, whose phases step by u = spacing · (direction + steer) turns.
 * That sum is sin(nπu) / sin(πu), the Chebyshev polynomial Uₙ₋₁(cos πu).
 */
export function applyLine<V>(
  amplitudes: i32,
  directions: i32,
  count: i32,
  elements: i32,
  spacing: f64,
  steer: f64,
): void {
  const scale = all<V>(1 / sqrt(<f64>elements));
  for (let ray = 0; ray < count; ray++) {
    const twiceCos = times(cosTurns(times(plus(at<V>(directions, ray), steer), spacing / 2)), 2);
    let before = all<V>(0),
      sum = scale;
    for (let n = 1; n < elements; n++) {
      const next = sub(mul(twiceCos, sum), before);
      before = sum;
      sum = next;
    }
    set(amplitudes, ray, mul(at<V>(amplitudes, ray), sum));
  }
}

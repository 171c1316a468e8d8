// How fading moves on from slot to slot.
import { SnapshotDraw } from '../../src/model/draws';
import { cosTurns } from '../math/functions';
import { at, mul, plus, sub } from '../math/lanes';
import { uniform } from '../math/random';
import { mobile } from '../propagation/mobile';
import { Ray, raysOf } from '../propagation/rays';

/** Whether the mobile moves at all, and the turns of phase so far of a ray from dead ahead. */
export let moving = false;
export let travelled: f64 = 0;

export function setMotion(isMoving: bool, turns: f64): void {
  moving = isMoving;
  travelled = turns;
}


@inline export function heading<V>(): V {
  return uniform<V>(mobile, SnapshotDraw.Heading);
}

/** The cosine of the angle between a ray's arrival and the direction of travel. */
export function alongTravel<V>(site: i32, ray: i32, heading: V, elevated: bool): V {
  const cos = cosTurns(sub(at<V>(raysOf(site, Ray.ArrivalAzimuth), ray), heading));
  return elevated ? mul(cos, cosTurns(plus(at<V>(raysOf(site, Ray.ArrivalZenith), ray), -0.25))) : cos;
}

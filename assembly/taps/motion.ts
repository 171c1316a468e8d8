// How the fading moves on from one time slot to the next.
import { SnapshotDraw } from '../../src/radio/model/draws';
import { COMPLEX_BYTES } from '../math/complex';
import { cosTurns, putPhasor, writePhasorRow } from '../math/functions';
import { VECTOR_BYTES, at, mul, plus, set, sub } from '../math/lanes';
import { uniform } from '../math/random';
import { Mobile } from '../propagation/mobile';
import { Angle, Rays } from '../propagation/rays';


@unmanaged export class Motion {
  /** Whether the mobile moves at all. */
  isMoving: bool;
  /** One vector: the turns of phase that a ray from straight ahead has gained so far. */
  travelled: i32;
  mobile: Mobile;
  /** Where rays are kept for many slots, a row from `writeCosines`. It then takes the place of the mobile. Otherwise 0. */
  cosines: i32;
}

/** The direction of travel. */
@inline export function headingOf<V>(motion: Motion): V {
  return uniform<V>(motion.mobile.stream, SnapshotDraw.Heading);
}

/** Of the angle between a ray's arrival and the direction of travel. */
@inline function cosineOf<V>(rays: Rays, ray: i32, heading: V): V {
  const cos = cosTurns(sub(at<V>(rays.anglesOf(Angle.ArrivalAzimuth), ray), heading));
  if (!rays.block.hasElevation) return cos;
  return mul(cos, cosTurns(plus(at<V>(rays.anglesOf(Angle.ArrivalZenith), ray), -0.25)));
}

export function writeCosines<V>(out: i32, motion: Motion, rays: Rays): void {
  const heading = headingOf<V>(motion);
  for (let ray = 0; ray < rays.rayCount; ray++) set(out, ray, cosineOf(rays, ray, heading));
}

/** Writes the phasor by which the Doppler shift has turned each of `count` rays, from ray `first` on. */
export function writeDopplerPhasors<V>(out: i32, motion: Motion, rays: Rays, first: i32, count: i32): void {
  const travelled = at<V>(motion.travelled);
  if (motion.cosines) return writePhasorRow(out, motion.cosines + first * VECTOR_BYTES, travelled, count);
  const heading = headingOf<V>(motion);
  for (let ray = first; ray < first + count; ray++, out += COMPLEX_BYTES)
    putPhasor(out, mul(cosineOf(rays, ray, heading), travelled));
}

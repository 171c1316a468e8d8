// How the fading moves on from one time slot to the next.
import { SnapshotDraw } from '../../src/radio/model/draws';
import { COMPLEX_BYTES } from '../math/complex';
import { cosTurns, putPhasor } from '../math/functions';
import { at, mul, plus, sub } from '../math/lanes';
import { uniform } from '../math/random';
import { Mobile } from '../propagation/mobile';
import { Angle, Rays } from '../propagation/rays';


@unmanaged export class Motion {
  /** Whether the mobile moves at all. */
  isMoving: bool;
  /** One vector: the turns of phase that a ray from straight ahead has gained so far. */
  travelled: i32;
  mobile: Mobile;
}

/** The direction of travel. */
@inline export function headingOf<V>(motion: Motion): V {
  return uniform<V>(motion.mobile.stream, SnapshotDraw.Heading);
}

/** Writes the phasor by which the Doppler shift has turned each of `count` rays, from ray `first` on. */
export function writeDopplerPhasors<V>(out: i32, motion: Motion, rays: Rays, first: i32, count: i32): void {
  const heading = headingOf<V>(motion);
  for (let ray = first; ray < first + count; ray++, out += COMPLEX_BYTES) {
    let cos = cosTurns(sub(at<V>(rays.anglesOf(Angle.ArrivalAzimuth), ray), heading));
    if (rays.block.hasElevation) cos = mul(cos, cosTurns(plus(at<V>(rays.anglesOf(Angle.ArrivalZenith), ray), -0.25)));
    putPhasor(out, mul(cos, at<V>(motion.travelled)));
  }
}

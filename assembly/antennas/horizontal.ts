// Shortcuts for the thesis's case: horizontal rays at a straight line of vertical antennas. Each does in one pass over
// the rays what response.ts and pattern.ts do in several.
import { ElementBlock, LinksBlock, ParabolaBlock, Shape } from '../generated/blocks';
import { COMPLEX_BYTES, im, innerIm, re } from '../math/complex';
import { doubling, exp2Within, putHalfAngle, putPhasor, wrapped } from '../math/functions';
import {
  VECTOR_BYTES,
  anywhere,
  at,
  greater,
  isLess,
  mul,
  mulSub,
  plus,
  scaleRow,
  set,
  splat,
  square,
  sub,
} from '../math/lanes';
import { Angle, Rays } from '../propagation/rays';
import { applyLogGains } from './pattern';
import { Response } from './response';


@inline export function isHorizontalLine(links: LinksBlock, element: ElementBlock, shape: Shape): bool {
  return !links.hasElevation && !links.isPolarised && !element.needsBoresightAxis && element.shape == shape;
}

/** A line of isotropic elements needs only the sine of each ray's angle from its boresight. */
export function writeLefts<V>(response: Response, lefts: i32, rays: Rays, boresight: V): void {
  const left = plus(boresight, 0.25),
    one = splat<V>(1),
    azimuths = rays.anglesOf(Angle.ArrivalAzimuth),
    halves = response.horizontals,
    end = rays.rayCount * VECTOR_BYTES;
  for (let offset = 0; offset < end; offset += VECTOR_BYTES)
    putHalfAngle(halves + 2 * offset, wrapped(sub(at<V>(azimuths + offset), left)));
  for (let offset = 0; offset < end; offset += VECTOR_BYTES) {
    const rise = re<V>(halves + 2 * offset);
    set(lefts + offset, 0, mulSub(doubling(one, rise, im<V>(halves + 2 * offset)), rise, one));
  }
}

/** `respond`, for a line of elements with the parabolic pattern. */
export function respondParabolic<V>(
  response: Response,
  lefts: i32,
  out: i32,
  amplitudes: i32,
  parabola: ParabolaBlock,
  boresight: V,
): void {
  putPhasor(response.boresightPhasor, boresight);
  const cos = re<V>(response.boresightPhasor),
    sin = im<V>(response.boresightPhasor),
    azimuths = response.azimuths;
  const curvature = splat<V>(parabola.azimuthCurvature),
    least = splat<V>(parabola.floor),
    end = response.rayCount * VECTOR_BYTES;
  let greatest = least;
  for (let offset = 0, unit = response.horizontals; offset < end; offset += VECTOR_BYTES, unit += COMPLEX_BYTES) {
    const logGain = greater(mul(square(wrapped(sub(at<V>(azimuths + offset), boresight))), curvature), least);
    greatest = greater(greatest, logGain);
    set(out + offset, 0, logGain);
    set(lefts + offset, 0, innerIm(re<V>(unit), im<V>(unit), cos, sin));
  }
  // Behind a sector, all rays have the one gain of the pattern's floor.
  if (anywhere(isLess(least, greatest))) applyLogGains<V>(out, amplitudes, out, response.rayCount);
  else scaleRow(out, amplitudes, response.rayCount, exp2Within(least));
}

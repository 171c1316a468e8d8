// What response.ts and pattern.ts give in several passes, in one, for level rays at a line of vertical antennas.
import { Element, Shape } from '../../src/kernel/layout';
import { COMPLEX, im, innerIm, re } from '../math/complex';
import { cosTurns, exp2Within, putPhasor, wrapped } from '../math/functions';
import { SLOT, at, greater, mul, plus, set, square, sub } from '../math/lanes';
import { spread, whole } from '../memory';
import { rayCount } from '../propagation/rays';
import { horizontals, phasor } from './response';

/** In a model without elevation, between vertical antennas. */
@inline export function isPlainLine(element: i32, shape: Shape): bool {
  return !whole(element, Element.Deep) && whole(element, Element.Shape) == shape;
}

/** An isotropic line needs only the sine of each ray's angle. */
export function writeLefts<V>(lefts: i32, azimuths: i32, boresight: V): void {
  const left = plus(boresight, 0.25);
  for (let offset = 0, end = rayCount * SLOT; offset < end; offset += SLOT)
    set(lefts + offset, 0, cosTurns(sub(at<V>(azimuths + offset), left)));
}

/** After `takeRays`: `respond`, for the parabolic pattern. */
export function respondParabolic<V>(
  lefts: i32,
  out: i32,
  amplitudes: i32,
  azimuths: i32,
  element: i32,
  boresight: V,
): void {
  putPhasor(phasor, boresight);
  const cos = re<V>(phasor),
    sin = im<V>(phasor);
  const curvature = spread<V>(element, Element.AzimuthCurvature),
    least = spread<V>(element, Element.Floor);
  for (let offset = 0, unit = horizontals, end = rayCount * SLOT; offset < end; offset += SLOT, unit += COMPLEX) {
    const gain = greater(mul(square(wrapped(sub(at<V>(azimuths + offset), boresight))), curvature), least);
    set(out + offset, 0, mul(at<V>(amplitudes + offset), exp2Within(gain)));
    set(lefts + offset, 0, innerIm(re<V>(unit), im<V>(unit), cos, sin));
  }
}

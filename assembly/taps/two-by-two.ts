// The sum over rays between two ports at each end, side by side, with all four sums in registers.
import { COMPLEX_BYTES, im, productIm, productRe, put, re } from '../math/complex';
import { doubling, writeHalfAngleRow } from '../math/functions';
import { add, mul, mulSub, splat } from '../math/lanes';

/** Writes the first half of each ray's t, from the sine of its angle. Half a wavelength is too short for a phase to wrap. */
export function writePairHalfAngles<V>(out: i32, lefts: i32, spacing: f64, count: i32): void {
  const scale = splat<V>(spacing),
    end = out + count * COMPLEX_BYTES;
  if (abs(spacing) <= 0.5) writeHalfAngleRow(out, end, lefts, scale, false);
  else writeHalfAngleRow(out, end, lefts, scale, true);
}

/**
 * Writes one tap, whose entries are `step` apart and whose rows `rxStep`: Σ c, Σ c t, Σ c r and Σ c t r. Here c is a ray's
 * coefficient, and t and r are the phases that it gains between the two ports of the sector and of the mobile.
 * The row of t is as `writePairHalfAngles` leaves it.
 */
export function sumTwoByTwo<V>(out: i32, step: i32, rxStep: i32, c: i32, t: i32, r: i32, count: i32): void {
  const zero = splat<V>(0),
    one = splat<V>(1),
    end = c + count * COMPLEX_BYTES;
  let re00 = zero,
    im00 = zero,
    re01 = zero,
    im01 = zero,
    re10 = zero,
    im10 = zero,
    re11 = zero,
    im11 = zero;
  do {
    const rise = re<V>(t),
      run = im<V>(t),
      factor = doubling(one, rise, run);
    const firstRe = re<V>(c),
      firstIm = im<V>(c),
      tRe = mulSub(factor, rise, one),
      tIm = mul(factor, run);
    const secondRe = productRe(firstRe, firstIm, tRe, tIm),
      secondIm = productIm(firstRe, firstIm, tRe, tIm);
    const rRe = re<V>(r),
      rIm = im<V>(r);
    re00 = add(re00, firstRe);
    im00 = add(im00, firstIm);
    re10 = add(re10, productRe(firstRe, firstIm, rRe, rIm));
    im10 = add(im10, productIm(firstRe, firstIm, rRe, rIm));
    re01 = add(re01, secondRe);
    im01 = add(im01, secondIm);
    re11 = add(re11, productRe(secondRe, secondIm, rRe, rIm));
    im11 = add(im11, productIm(secondRe, secondIm, rRe, rIm));
    t += COMPLEX_BYTES;
    r += COMPLEX_BYTES;
  } while ((c += COMPLEX_BYTES) != end);
  put(out, re00, im00);
  put(out + step, re01, im01);
  put(out + rxStep, re10, im10);
  put(out + rxStep + step, re11, im11);
}

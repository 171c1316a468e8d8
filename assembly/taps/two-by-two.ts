// The sum over rays between two ports at each end, side by side: one pass over the rays, with its sums in registers.
import { COMPLEX_BYTES, im, productIm, productRe, put, re } from '../math/complex';
import { doubling, halfRise, halfRun, wrapped } from '../math/functions';
import { VECTOR_BYTES, add, at, mul, mulSub, splat } from '../math/lanes';

/**
 * Writes one tap, whose entries are `step` apart and whose rows `rxStep`: Σ c, Σ c t, Σ c r and Σ c t r. Here c is a ray's coefficient, t the
 * phase that it gains over the sector's `spacing`, and r the same at the mobile, from the row `received`.
 */
export function sumTwoByTwo<V>(
  out: i32,
  step: i32,
  rxStep: i32,
  coefficients: i32,
  lefts: i32,
  spacing: V,
  received: i32,
  count: i32,
): void {
  const zero = splat<V>(0),
    one = splat<V>(1);
  let re00 = zero,
    im00 = zero,
    re01 = zero,
    im01 = zero,
    re10 = zero,
    im10 = zero,
    re11 = zero,
    im11 = zero;
  const end = lefts + count * VECTOR_BYTES;
  do {
    const turns = wrapped(mul(at<V>(lefts), spacing));
    const rise = halfRise(turns),
      run = halfRun(turns),
      factor = doubling(one, rise, run);
    const cos = mulSub(factor, rise, one),
      sin = mul(factor, run);
    const firstRe = re<V>(coefficients),
      firstIm = im<V>(coefficients),
      rRe = re<V>(received),
      rIm = im<V>(received);
    const secondRe = productRe(firstRe, firstIm, cos, sin),
      secondIm = productIm(firstRe, firstIm, cos, sin);
    re00 = add(re00, firstRe);
    im00 = add(im00, firstIm);
    re01 = add(re01, secondRe);
    im01 = add(im01, secondIm);
    re10 = add(re10, productRe(firstRe, firstIm, rRe, rIm));
    im10 = add(im10, productIm(firstRe, firstIm, rRe, rIm));
    re11 = add(re11, productRe(secondRe, secondIm, rRe, rIm));
    im11 = add(im11, productIm(secondRe, secondIm, rRe, rIm));
    coefficients += COMPLEX_BYTES;
    received += COMPLEX_BYTES;
  } while ((lefts += VECTOR_BYTES) != end);
  put(out, re00, im00);
  put(out + step, re01, im01);
  put(out + rxStep, re10, im10);
  put(out + rxStep + step, re11, im11);
}

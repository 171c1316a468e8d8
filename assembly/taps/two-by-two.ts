// The sum over rays between two ports at each end, side by side: one pass over the rays, with its sums in registers.
import { PortsBlock } from '../generated/blocks';
import { COMPLEX_BYTES, im, productIm, productRe, put, re } from '../math/complex';
import { doubling, halfRise, halfRun, wrapped } from '../math/functions';
import { VECTOR_BYTES, add, at, mul, mulAdd, mulSub, splat } from '../math/lanes';

/** Whether an array is two ports, the second straight to the left of the first. */
export function isPair(ports: PortsBlock): bool {
  return ports.count == 2 && ports.parents.length == 2 && ports.steps[0].along == 0 && ports.steps[0].up == 0;
}

/**
 * Writes one tap, whose entries are `step` apart: Σ c, Σ c t, Σ c r* and Σ c t r*. Here c is a ray's coefficient, t the
 * phase that it gains over the sector's `spacing`, and r* the same at the mobile, from the row `received`.
 */
export function sumTwoByTwo<V>(
  out: i32,
  step: i32,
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
    re10 = mulAdd(firstIm, rIm, mulAdd(firstRe, rRe, re10));
    im10 = mulSub(firstRe, rIm, mulAdd(firstIm, rRe, im10));
    re11 = mulAdd(secondIm, rIm, mulAdd(secondRe, rRe, re11));
    im11 = mulSub(secondRe, rIm, mulAdd(secondIm, rRe, im11));
    coefficients += COMPLEX_BYTES;
    received += COMPLEX_BYTES;
  } while ((lefts += VECTOR_BYTES) != end);
  put(out, re00, im00);
  put(out + step, re01, im01);
  put(out + 2 * step, re10, im10);
  put(out + 3 * step, re11, im11);
}

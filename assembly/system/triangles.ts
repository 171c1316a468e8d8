// Products with a packed lower factor L, whose diagonal holds the inverses of its entries, as `factorRows` leaves it.
import { COMPLEX_BYTES, im, innerIm, innerRe, norm, productIm, productRe, put, re } from '../math/complex';
import { add, at, div, mul, splat, sub } from '../math/lanes';
import { packed } from '../math/products';

/** Writes L x, with its entries `step` apart, for an x that is zero before its entry `first`. */
export function multiplyLower<V>(out: i32, step: i32, factor: i32, x: i32, first: i32, size: i32): void {
  for (let i = 0; i < first; i++) put(out + i * step, splat<V>(0), splat<V>(0));
  for (let i = first; i < size; i++) {
    const diagonal = packed(factor, i, i);
    let real = div(re<V>(x + i * COMPLEX_BYTES), at<V>(diagonal)),
      imaginary = div(im<V>(x + i * COMPLEX_BYTES), at<V>(diagonal));
    let entry = x + first * COMPLEX_BYTES;
    for (let a = packed(factor, i, first); a < diagonal; a += COMPLEX_BYTES, entry += COMPLEX_BYTES) {
      real = add(real, productRe(re<V>(a), im<V>(a), re<V>(entry), im<V>(entry)));
      imaginary = add(imaginary, productIm(re<V>(a), im<V>(a), re<V>(entry), im<V>(entry)));
    }
    put(out + i * step, real, imaginary);
  }
}

/** Writes L⁻* x. */
export function solveAdjoint<V>(out: i32, factor: i32, x: i32, size: i32): void {
  for (let i = size - 1; i >= 0; i--) {
    let real = re<V>(x + i * COMPLEX_BYTES),
      imaginary = im<V>(x + i * COMPLEX_BYTES);
    for (let j = i + 1; j < size; j++) {
      const a = packed(factor, j, i),
        known = out + j * COMPLEX_BYTES;
      real = sub(real, innerRe(re<V>(known), im<V>(known), re<V>(a), im<V>(a)));
      imaginary = sub(imaginary, innerIm(re<V>(known), im<V>(known), re<V>(a), im<V>(a)));
    }
    const scale = at<V>(packed(factor, i, i));
    put(out + i * COMPLEX_BYTES, mul(real, scale), mul(imaginary, scale));
  }
}

/** |L* x|², which is the power that a filter x passes of a covariance L L*. */
export function passedPower<V>(factor: i32, x: i32, size: i32): V {
  let power = splat<V>(0);
  for (let i = 0; i < size; i++) {
    const scale = at<V>(packed(factor, i, i));
    let real = div(re<V>(x + i * COMPLEX_BYTES), scale),
      imaginary = div(im<V>(x + i * COMPLEX_BYTES), scale);
    for (let j = i + 1; j < size; j++) {
      const a = packed(factor, j, i),
        entry = x + j * COMPLEX_BYTES;
      real = add(real, innerRe(re<V>(entry), im<V>(entry), re<V>(a), im<V>(a)));
      imaginary = add(imaginary, innerIm(re<V>(entry), im<V>(entry), re<V>(a), im<V>(a)));
    }
    power = add(power, norm(real, imaginary));
  }
  return power;
}

// A complex number is two vectors: the real part, then the imaginary part.
import { VECTOR_BYTES, add, mul, mulAdd, mulSub } from './lanes';

export const COMPLEX_BYTES = 2 * VECTOR_BYTES;


@inline export function re<V>(address: i32): V {
  return load<V>(address);
}


@inline export function im<V>(address: i32): V {
  return load<V>(address, VECTOR_BYTES);
}


@inline export function put<V>(address: i32, real: V, imaginary: V): void {
  store<V>(address, real);
  store<V>(address, imaginary, VECTOR_BYTES);
}

/** |a|² */
@inline export function norm<V>(aRe: V, aIm: V): V {
  return mulAdd(aRe, aRe, mul(aIm, aIm));
}


@inline export function normAt<V>(address: i32): V {
  return norm(re<V>(address), im<V>(address));
}

/** The parts of a b. */
@inline export function productRe<V>(aRe: V, aIm: V, bRe: V, bIm: V): V {
  return mulSub(aIm, bIm, mul(aRe, bRe));
}


@inline export function productIm<V>(aRe: V, aIm: V, bRe: V, bIm: V): V {
  return mulAdd(aIm, bRe, mul(aRe, bIm));
}

/** The parts of a b*. */
@inline export function innerRe<V>(aRe: V, aIm: V, bRe: V, bIm: V): V {
  return mulAdd(aIm, bIm, mul(aRe, bRe));
}


@inline export function innerIm<V>(aRe: V, aIm: V, bRe: V, bIm: V): V {
  return mulSub(aRe, bIm, mul(aIm, bRe));
}


@inline export function putProduct<V>(address: i32, a: i32, b: i32): void {
  const aRe = re<V>(a),
    aIm = im<V>(a),
    bRe = re<V>(b),
    bIm = im<V>(b);
  put(address, productRe(aRe, aIm, bRe, bIm), productIm(aRe, aIm, bRe, bIm));
}

/** The squared length of a row. */
@inline export function sumOfNorms<V>(row: i32, count: i32): V {
  let total = normAt<V>(row);
  for (let index = 1; index < count; index++) total = add(total, normAt<V>(row + index * COMPLEX_BYTES));
  return total;
}

// The two matrix products in which the kernel spends most of its time. Both keep a block of sums in registers.
import { fetchAhead } from '../native';
import { COMPLEX_BYTES, im, re } from './complex';
import { VECTOR_BYTES, add, at, mul, mulAdd, mulSub, set, splat } from './lanes';


@inline function deliver<V>(out: i32, index: i32, value: V, adding: bool): void {
  set(out, index, adding ? add(at<V>(out, index), value) : value);
}

/** Σ aᵢ bⱼ* for one or two rows of each. Row i's sums go to `out0` or `out1`, `outStep` apart. With `fetches`, one row
 * from `nextA` and two from `nextB` are brought into the cache meanwhile. */
@inline function innerBlock<V>(
  out0: i32,
  out1: i32,
  outStep: i32,
  a: i32,
  b: i32,
  stride: i32,
  length: i32,
  twoA: bool,
  twoB: bool,
  adding: bool,
  nextA: i32 = 0,
  nextB: i32 = 0,
  fetches: bool = false,
): void {
  const zero = splat<V>(0);
  let re00 = zero,
    im00 = zero,
    re01 = zero,
    im01 = zero,
    re10 = zero,
    im10 = zero,
    re11 = zero,
    im11 = zero;
  let a1 = a + stride,
    b1 = b + stride;
  const end = a + length * COMPLEX_BYTES;
  do {
    const b0Re = re<V>(b),
      b0Im = im<V>(b);
    const a0Re = re<V>(a),
      a0Im = im<V>(a);
    re00 = mulAdd(a0Im, b0Im, mulAdd(a0Re, b0Re, re00));
    im00 = mulSub(a0Re, b0Im, mulAdd(a0Im, b0Re, im00));
    if (twoA) {
      re10 = mulAdd(im<V>(a1), b0Im, mulAdd(re<V>(a1), b0Re, re10));
      im10 = mulSub(re<V>(a1), b0Im, mulAdd(im<V>(a1), b0Re, im10));
    }
    if (twoB) {
      const b1Re = re<V>(b1),
        b1Im = im<V>(b1);
      re01 = mulAdd(a0Im, b1Im, mulAdd(a0Re, b1Re, re01));
      im01 = mulSub(a0Re, b1Im, mulAdd(a0Im, b1Re, im01));
      if (twoA) {
        re11 = mulAdd(im<V>(a1), b1Im, mulAdd(re<V>(a1), b1Re, re11));
        im11 = mulSub(re<V>(a1), b1Im, mulAdd(im<V>(a1), b1Re, im11));
      }
    }
    if (fetches) {
      fetchAhead(nextA);
      fetchAhead(nextB);
      fetchAhead(nextB + stride);
      nextA += COMPLEX_BYTES;
      nextB += COMPLEX_BYTES;
    }
    a1 += COMPLEX_BYTES;
    b1 += COMPLEX_BYTES;
    b += COMPLEX_BYTES;
  } while ((a += COMPLEX_BYTES) != end);
  deliverComplex(out0, re00, im00, adding);
  if (twoB) deliverComplex(out0 + outStep, re01, im01, adding);
  if (twoA) deliverComplex(out1, re10, im10, adding);
  if (twoA && twoB) deliverComplex(out1 + outStep, re11, im11, adding);
}


@inline function deliverComplex<V>(out: i32, real: V, imaginary: V, adding: bool): void {
  deliver(out, 0, real, adding);
  deliver(out, 1, imaginary, adding);
}

/** One or two rows of a against `count` rows of b. */
@inline function innerStrip<V>(
  out0: i32,
  out1: i32,
  outStep: i32,
  a: i32,
  b: i32,
  count: i32,
  stride: i32,
  length: i32,
  twoA: bool,
  adding: bool,
): void {
  let j = 0;
  for (; j + 1 < count; j += 2)
    innerBlock<V>(
      out0 + j * outStep,
      out1 + j * outStep,
      outStep,
      a,
      b + j * stride,
      stride,
      length,
      twoA,
      true,
      adding,
    );
  if (j < count)
    innerBlock<V>(
      out0 + j * outStep,
      out1 + j * outStep,
      outStep,
      a,
      b + j * stride,
      stride,
      length,
      twoA,
      false,
      adding,
    );
}

/** A B*, for complex rows that are `stride` bytes apart. Entry (i, j) goes to out + i · aStep + j · bStep. */
export function innerProducts<V>(
  out: i32,
  aStep: i32,
  bStep: i32,
  a: i32,
  aRows: i32,
  b: i32,
  bRows: i32,
  stride: i32,
  length: i32,
): void {
  let i = 0;
  for (; i + 1 < aRows; i += 2)
    innerStrip<V>(out + i * aStep, out + (i + 1) * aStep, bStep, a + i * stride, b, bRows, stride, length, true, false);
  if (i < aRows) innerStrip<V>(out + i * aStep, 0, bStep, a + i * stride, b, bRows, stride, length, false, false);
}

/**
 * `innerProducts`, for matrices that are not in the cache. B goes by once, and meanwhile the next product's A and first
 * rows of B are fetched. Entry (i, j) goes to out + i · aStep + j · COMPLEX_BYTES.
 */
export function streamedProducts<V>(
  out: i32,
  aStep: i32,
  a: i32,
  aRows: i32,
  b: i32,
  bRows: i32,
  stride: i32,
  length: i32,
  nextA: i32,
  nextB: i32,
): void {
  const lastA = nextA + (aRows - 1) * stride;
  if (aRows & 1) return innerProducts<V>(out, aStep, COMPLEX_BYTES, a, aRows, b, bRows, stride, length);
  for (let j = 0; j < bRows; j += 2, b += 2 * stride, out += 2 * COMPLEX_BYTES) {
    const ahead = j + 2 < bRows ? b + 2 * stride : nextB;
    for (let i = 0; i < aRows; i += 2, nextA = min(nextA + stride, lastA)) {
      const to = out + i * aStep,
        rows = a + i * stride;
      if (j + 1 < bRows)
        innerBlock<V>(to, to + aStep, COMPLEX_BYTES, rows, b, stride, length, true, true, false, nextA, ahead, true);
      else
        innerBlock<V>(to, to + aStep, COMPLEX_BYTES, rows, b, stride, length, true, false, false, nextA, ahead, true);
    }
  }
}

/**
 * Where entry (i, j ≤ i) of a packed Hermitian matrix is. Rows follow each other, and the diagonal is real, so an
 * n × n matrix takes n² vectors and begins with all of its leading blocks.
 */
@inline export function packed(matrix: i32, i: i32, j: i32): i32 {
  return matrix + (i * i + 2 * j) * VECTOR_BYTES;
}


@inline function diagonalBlock<V>(out: i32, i: i32, a: i32, stride: i32, length: i32, two: bool, adding: bool): void {
  let first = splat<V>(0),
    second = first,
    crossRe = first,
    crossIm = first;
  const end = a + length * COMPLEX_BYTES;
  do {
    const aRe = re<V>(a),
      aIm = im<V>(a);
    first = add(first, mulAdd(aRe, aRe, mul(aIm, aIm)));
    if (two) {
      const bRe = re<V>(a + stride),
        bIm = im<V>(a + stride);
      second = add(second, mulAdd(bRe, bRe, mul(bIm, bIm)));
      crossRe = add(crossRe, mulAdd(bRe, aRe, mul(bIm, aIm)));
      crossIm = add(crossIm, mulSub(bRe, aIm, mul(bIm, aRe)));
    }
  } while ((a += COMPLEX_BYTES) != end);
  deliver(packed(out, i, i), 0, first, adding);
  if (!two) return;
  deliverComplex(packed(out, i + 1, i), crossRe, crossIm, adding);
  deliver(packed(out, i + 1, i + 1), 0, second, adding);
}

/** A A*, packed. */
export function gram<V>(out: i32, a: i32, rows: i32, stride: i32, length: i32, adding: bool): void {
  let i = 0;
  for (; i + 1 < rows; i += 2) {
    innerStrip<V>(
      packed(out, i, 0),
      packed(out, i + 1, 0),
      COMPLEX_BYTES,
      a + i * stride,
      a,
      i,
      stride,
      length,
      true,
      adding,
    );
    diagonalBlock<V>(out, i, a + i * stride, stride, length, true, adding);
  }
  if (i == rows) return;
  innerStrip<V>(packed(out, i, 0), 0, COMPLEX_BYTES, a + i * stride, a, i, stride, length, false, adding);
  diagonalBlock<V>(out, i, a + i * stride, stride, length, false, adding);
}

/** W is V, or `Shared`. */
@inline function weightAt<V, W>(address: i32): V {
  if (!isInteger<W>()) return load<V>(address);
  else if (isVector<V>()) return v128.load32_splat(address);
  else return <V>load<f32>(address);
}


@inline function sumBlock<V, W>(
  out0: i32,
  out1: i32,
  weights0: i32,
  weights1: i32,
  term: i32,
  stride: i32,
  terms: i32,
  width: i32,
  adding: bool,
): void {
  const zero = splat<V>(0);
  let a0 = zero,
    a1 = zero,
    a2 = zero,
    a3 = zero,
    b0 = zero,
    b1 = zero,
    b2 = zero,
    b3 = zero;
  const weightStep = isInteger<W>() ? 4 : VECTOR_BYTES;
  const end = weights0 + terms * weightStep;
  do {
    const first = weightAt<V, W>(weights0),
      second = weightAt<V, W>(weights1);
    const x0 = load<V>(term);
    a0 = mulAdd(first, x0, a0);
    b0 = mulAdd(second, x0, b0);
    if (width > 1) {
      const x1 = load<V>(term, VECTOR_BYTES),
        x2 = load<V>(term, 2 * VECTOR_BYTES),
        x3 = load<V>(term, 3 * VECTOR_BYTES);
      a1 = mulAdd(first, x1, a1);
      b1 = mulAdd(second, x1, b1);
      a2 = mulAdd(first, x2, a2);
      b2 = mulAdd(second, x2, b2);
      a3 = mulAdd(first, x3, a3);
      b3 = mulAdd(second, x3, b3);
    }
    term += stride;
    weights1 += weightStep;
  } while ((weights0 += weightStep) != end);
  // Every sum is read before any is written, since the two rows may be one.
  if (adding) {
    a0 = add(a0, at<V>(out0));
    b0 = add(b0, at<V>(out1));
  }
  set(out0, 0, a0);
  set(out1, 0, b0);
  if (width == 1) return;
  if (adding) {
    a1 = add(a1, at<V>(out0, 1));
    a2 = add(a2, at<V>(out0, 2));
    a3 = add(a3, at<V>(out0, 3));
    b1 = add(b1, at<V>(out1, 1));
    b2 = add(b2, at<V>(out1, 2));
    b3 = add(b3, at<V>(out1, 3));
  }
  set(out0, 1, a1);
  set(out0, 2, a2);
  set(out0, 3, a3);
  set(out1, 1, b1);
  set(out1, 2, b2);
  set(out1, 3, b3);
}

/** Marks weights that are singles, side by side and the same in all lanes. */
export type Shared = u32;


@inline function sumStrip<V, W>(
  out: i32,
  outStride: i32,
  weights: i32,
  weightStride: i32,
  rows: i32,
  term: i32,
  termStride: i32,
  terms: i32,
  width: i32,
  adding: bool,
): void {
  for (let row = 0; row < rows; row += 2, out += 2 * outStride, weights += 2 * weightStride) {
    const hasSecond = row + 1 < rows;
    sumBlock<V, W>(
      out,
      hasSecond ? out + outStride : out,
      weights,
      hasSecond ? weights + weightStride : weights,
      term,
      termStride,
      terms,
      width,
      adding,
    );
  }
}

/**
 * For each of `rows` rows of weights, the weighted sum of `terms` real rows of `length` vectors, which are `termStride`
 * bytes apart. A strip of the terms meets every row of weights while it is in the cache.
 */
export function weightedSums<V, W>(
  out: i32,
  outStride: i32,
  weights: i32,
  weightStride: i32,
  rows: i32,
  term: i32,
  termStride: i32,
  terms: i32,
  length: i32,
  adding: bool,
): void {
  const bytes = length * VECTOR_BYTES;
  let offset = 0;
  for (; offset + 3 * VECTOR_BYTES < bytes; offset += 4 * VECTOR_BYTES)
    sumStrip<V, W>(out + offset, outStride, weights, weightStride, rows, term + offset, termStride, terms, 4, adding);
  for (; offset < bytes; offset += VECTOR_BYTES)
    sumStrip<V, W>(out + offset, outStride, weights, weightStride, rows, term + offset, termStride, terms, 1, adding);
}

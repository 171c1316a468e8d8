// Factorisations of packed Hermitian matrices. Each takes several that follow each other and goes through them in its
// inner loop, so that the processor has other work while a root or a quotient is under way.
import { Arena } from '../arena';
import { COMPLEX_BYTES, im, innerIm, innerRe, normAt, productIm, productRe, put, re, sumOfNorms } from './complex';
import {
  VECTOR_BYTES,
  add,
  at,
  greater,
  inverse,
  isDouble,
  lanesLess,
  lesser,
  mul,
  mulAdd,
  root,
  set,
  splat,
  sub,
  whereLess,
} from './lanes';
import { packed } from './products';

/** As many matrices as are worth taking at once. */
export const MATRICES_AT_ONCE = 8;

/** It is well below what double precision bears, even when many such estimates are added. */
const CHECKED_CONDITION = 1e11;


@inline export function diagonalAt<V>(matrix: i32, i: i32): V {
  return at<V>(packed(matrix, i, i));
}


@inline export function addToDiagonal<V>(matrix: i32, i: i32, value: V): void {
  set(packed(matrix, i, i), 0, add(diagonalAt<V>(matrix, i), value));
}

/** to = factor · from + shift · I */
@inline export function scaleAndShift<V>(to: i32, from: i32, size: i32, factor: V, shift: V): void {
  for (let index = 0; index < size * size; index++) set(to, index, mul(at<V>(from, index), factor));
  for (let i = 0; i < size; i++) addToDiagonal(to, i, shift);
}

export function trace<V>(matrix: i32, size: i32): V {
  let total = splat<V>(0);
  for (let i = 0; i < size; i++) total = add(total, diagonalAt<V>(matrix, i));
  return total;
}


@unmanaged export class CholeskyScratch {
  /** For each row of each matrix, the estimate of that row's squared length in L⁻¹. */
  growths: i32;
  /** One matrix's L⁻¹. */
  inverse: i32;
}

export function createCholeskyScratch(arena: Arena, size: i32): CholeskyScratch {
  const scratch = arena.create<CholeskyScratch>();
  scratch.growths = arena.vectors(MATRICES_AT_ONCE * size);
  scratch.inverse = arena.complexes(size * size);
  return scratch;
}

/**
 * Replaces each of up to `MATRICES_AT_ONCE` matrices by its lower Cholesky factor L, with the inverse of the diagonal in
 * the diagonal's place, and writes its pivots, which are at least `least`. Returns an estimate of the condition number,
 * Σ (diagonal + `blur`) (L L*)⁻¹ᵢᵢ. The error in the logarithm of the determinant is about that times the rounding error.
 */
export function cholesky<V>(
  scratch: CholeskyScratch,
  matrices: i32,
  count: i32,
  size: i32,
  pivots: i32,
  least: V,
  blur: V,
): V {
  const stride = size * size * VECTOR_BYTES,
    end = matrices + count * stride,
    growths = scratch.growths;
  // No eigenvalue is below the least pivot, so no row of L⁻¹ is longer than this allows.
  const greatestGrowth = inverse(least);
  let conditionEstimate = splat<V>(0);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      for (let matrix = matrices; matrix < end; matrix += stride) {
        const entry = packed(matrix, i, j);
        let real = re<V>(entry),
          imaginary = im<V>(entry);
        let b = packed(matrix, j, 0);
        for (let a = packed(matrix, i, 0); a < entry; a += COMPLEX_BYTES, b += COMPLEX_BYTES) {
          const aRe = re<V>(a),
            aIm = im<V>(a),
            bRe = re<V>(b),
            bIm = im<V>(b);
          real = sub(real, innerRe(aRe, aIm, bRe, bIm));
          imaginary = sub(imaginary, innerIm(aRe, aIm, bRe, bIm));
        }
        const scale = at<V>(b);
        put(entry, mul(real, scale), mul(imaginary, scale));
      }
    }
    for (let matrix = matrices, first = 0; matrix < end; matrix += stride, first += size) {
      const entry = packed(matrix, i, i),
        diagonal = at<V>(entry);
      // A row's growth is its squared length in L⁻¹, were the earlier rows that it combines orthogonal.
      let rest = diagonal,
        growth = splat<V>(1);
      for (
        let a = packed(matrix, i, 0), earlier = growths + first * VECTOR_BYTES;
        a < entry;
        a += COMPLEX_BYTES, earlier += VECTOR_BYTES
      ) {
        const part = normAt<V>(a);
        rest = sub(rest, part);
        growth = mulAdd(part, at<V>(earlier), growth);
      }
      const pivot = greater(rest, least),
        scale = inverse(root(pivot));
      growth = lesser(mul(growth, mul(scale, scale)), greatestGrowth);
      set(pivots, first + i, pivot);
      set(growths, first + i, growth);
      set(entry, 0, scale);
      conditionEstimate = mulAdd(add(diagonal, blur), growth, conditionEstimate);
    }
  }
  // The estimate can be far too high for a large matrix. In double precision that would refuse a run, so it is checked.
  if (!isDouble<V>() || !lanesLess(splat<V>(CHECKED_CONDITION), conditionEstimate)) return conditionEstimate;
  return whereLess(
    splat<V>(CHECKED_CONDITION),
    conditionEstimate,
    exactCondition(scratch, matrices, count, size, pivots, blur),
    conditionEstimate,
  );
}

/** What `cholesky` estimates, from its factors. */
function exactCondition<V>(scratch: CholeskyScratch, factors: i32, count: i32, size: i32, pivots: i32, blur: V): V {
  let total = splat<V>(0);
  for (let k = 0; k < count; k++, factors += size * size * VECTOR_BYTES) {
    invertLower<V>(scratch.inverse, factors, size);
    for (let i = 0; i < size; i++) {
      const pivot = at<V>(pivots, k * size + i),
        diagonal = i > 0 ? add(pivot, sumOfNorms<V>(packed(factors, i, 0), i)) : pivot;
      total = mulAdd(add(diagonal, blur), sumOfNorms<V>(scratch.inverse + i * size * COMPLEX_BYTES, size), total);
    }
  }
  return total;
}

/** L⁻¹ B, for one factor from `cholesky`. B's rows follow each other. Entry (i, j) goes to out + i · rowStep + j · columnStep. */
export function solveLower<V>(
  out: i32,
  rowStep: i32,
  columnStep: i32,
  factor: i32,
  b: i32,
  rows: i32,
  columns: i32,
): void {
  for (let i = 0; i < rows; i++) {
    const diagonal = packed(factor, i, i),
      scale = at<V>(diagonal);
    for (let j = 0; j < columns; j++, b += COMPLEX_BYTES) {
      let real = re<V>(b),
        imaginary = im<V>(b);
      let x = out + j * columnStep;
      for (let a = packed(factor, i, 0); a < diagonal; a += COMPLEX_BYTES, x += rowStep) {
        const aRe = re<V>(a),
          aIm = im<V>(a),
          xRe = re<V>(x),
          xIm = im<V>(x);
        real = sub(real, productRe(aRe, aIm, xRe, xIm));
        imaginary = sub(imaginary, productIm(aRe, aIm, xRe, xIm));
      }
      put(x, mul(real, scale), mul(imaginary, scale));
    }
  }
}

/** Writes the columns of L⁻¹ as rows, for one factor from `cholesky`. */
export function invertLower<V>(out: i32, factor: i32, size: i32): void {
  const zero = splat<V>(0);
  for (let column = 0; column < size; column++, out += size * COMPLEX_BYTES) {
    for (let i = 0; i < column; i++) put(out + i * COMPLEX_BYTES, zero, zero);
    put(out + column * COMPLEX_BYTES, diagonalAt<V>(factor, column), zero);
    for (let i = column + 1; i < size; i++) {
      let real = zero,
        imaginary = zero;
      for (let k = column; k < i; k++) {
        const aRe = re<V>(packed(factor, i, k)),
          aIm = im<V>(packed(factor, i, k)),
          xRe = re<V>(out + k * COMPLEX_BYTES),
          xIm = im<V>(out + k * COMPLEX_BYTES);
        real = sub(real, productRe(aRe, aIm, xRe, xIm));
        imaginary = sub(imaginary, productIm(aRe, aIm, xRe, xIm));
      }
      put(out + i * COMPLEX_BYTES, mul(real, diagonalAt<V>(factor, i)), mul(imaginary, diagonalAt<V>(factor, i)));
    }
  }
}

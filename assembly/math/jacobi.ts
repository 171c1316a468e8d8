// Eigenvalues of packed Hermitian matrices by Jacobi's rotations, which need no branch and so suit lanes.
import { Arena } from '../arena';
import { allowStop } from '../native';
import { COMPLEX_BYTES, im, norm, put, re } from './complex';
import { MATRICES_AT_ONCE, diagonalAt } from './hermitian';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  fill,
  greater,
  ifLess,
  inverse,
  isDouble,
  isLess,
  lanesLess,
  magnitude,
  mul,
  mulAdd,
  mulSub,
  negated,
  root,
  set,
  splat,
  square,
  sub,
  times,
  tiny,
  where,
  whereLess,
} from './lanes';
import { packed } from './products';

/** A rotation is the unitary [[c, s], [−s*, c]], stored as s and then c. */
const ROTATION_BYTES = 3 * VECTOR_BYTES;
const MAX_SWEEPS = 30;


@unmanaged export class JacobiScratch {
  /** The present rotation of each matrix. */
  rotations: i32;
}

export function createJacobiScratch(arena: Arena): JacobiScratch {
  const scratch = arena.create<JacobiScratch>();
  scratch.rotations = arena.take(MATRICES_AT_ONCE, ROTATION_BYTES);
  return scratch;
}

/** Finds the rotations that clear entry (q, p), and applies them there and to the diagonal. False if none is needed. */
@inline function findRotations<V>(rotations: i32, matrices: i32, end: i32, stride: i32, p: i32, q: i32): bool {
  const zero = splat<V>(0),
    tolerance = splat<V>(isDouble<V>() ? 1e-13 : 2e-6);
  let needed = 0;
  for (let matrix = matrices, rotation = rotations; matrix < end; matrix += stride, rotation += ROTATION_BYTES) {
    const entry = packed(matrix, q, p);
    const real = re<V>(entry),
      imaginary = im<V>(entry),
      overlap = norm(real, imaginary);
    const first = diagonalAt<V>(matrix, p),
      second = diagonalAt<V>(matrix, q);
    const negligible = add(square(mul(tolerance, add(magnitude(first), magnitude(second)))), tiny<V>());
    const half = times(sub(second, first), 0.5),
      reach = root(mulAdd(half, half, overlap));
    const slope = ifLess(negligible, overlap, inverse(whereLess(half, zero, sub(half, reach), add(half, reach))));
    const shift = mul(slope, overlap);
    const cos = inverse(root(mulAdd(shift, slope, splat<V>(1)))),
      scale = mul(slope, cos);
    needed |= lanesLess(negligible, overlap);
    put(rotation, mul(real, scale), negated(mul(imaginary, scale)));
    set(rotation, 2, cos);
    put(entry, zero, zero);
    set(packed(matrix, p, p), 0, sub(first, shift));
    set(packed(matrix, q, q), 0, add(second, shift));
  }
  return needed != 0;
}

/** (u, v) becomes (c u − s* v, s u + c v) in each matrix. A flag says that the entry is stored as its conjugate. */
@inline function turnPair<V>(
  rotations: i32,
  u: i32,
  v: i32,
  bytes: i32,
  stride: i32,
  uConjugated: bool,
  vConjugated: bool,
): void {
  for (let rotation = rotations, end = u + bytes; u < end; u += stride, v += stride, rotation += ROTATION_BYTES) {
    const sRe = re<V>(rotation),
      sIm = im<V>(rotation),
      c = at<V>(rotation, 2);
    const uRe = re<V>(u),
      uIm = im<V>(u),
      vRe = re<V>(v),
      vIm = im<V>(v);
    const uRe1 = mulSub(sRe, vRe, mul(c, uRe)),
      vRe1 = mulAdd(sRe, uRe, mul(c, vRe));
    const uIm1 = uConjugated == vConjugated ? mulSub(sRe, vIm, mul(c, uIm)) : mulAdd(sRe, vIm, mul(c, uIm));
    const vIm1 = uConjugated == vConjugated ? mulAdd(sRe, uIm, mul(c, vIm)) : mulSub(sRe, uIm, mul(c, vIm));
    put(
      u,
      vConjugated ? mulAdd(sIm, vIm, uRe1) : mulSub(sIm, vIm, uRe1),
      uConjugated ? mulSub(sIm, vRe, uIm1) : mulAdd(sIm, vRe, uIm1),
    );
    put(
      v,
      uConjugated ? mulAdd(sIm, uIm, vRe1) : mulSub(sIm, uIm, vRe1),
      vConjugated ? mulSub(sIm, uRe, vIm1) : mulAdd(sIm, uRe, vIm1),
    );
  }
}

/** Turns rows and columns p and q, apart from where they cross. */
function turnOthers<V>(rotations: i32, matrices: i32, bytes: i32, size: i32, p: i32, q: i32): void {
  const stride = size * size * VECTOR_BYTES;
  for (let k = 0; k < p; k++)
    turnPair<V>(rotations, packed(matrices, p, k), packed(matrices, q, k), bytes, stride, true, true);
  for (let k = p + 1; k < q; k++)
    turnPair<V>(rotations, packed(matrices, k, p), packed(matrices, q, k), bytes, stride, false, true);
  for (let k = q + 1; k < size; k++)
    turnPair<V>(rotations, packed(matrices, k, p), packed(matrices, k, q), bytes, stride, false, false);
}

/** Turns the 2 × 2 block where rows and columns p and q cross. */
@inline function turnCrossing<V>(rotations: i32, matrices: i32, end: i32, stride: i32, p: i32, q: i32): void {
  for (let matrix = matrices, rotation = rotations; matrix < end; matrix += stride, rotation += ROTATION_BYTES) {
    const sRe = re<V>(rotation),
      sIm = im<V>(rotation),
      c = at<V>(rotation, 2);
    const entry = packed(matrix, q, p),
      real = re<V>(entry),
      imaginary = im<V>(entry);
    const first = diagonalAt<V>(matrix, p),
      second = diagonalAt<V>(matrix, q);
    // With g the entry, c² + |s|² = 1 brings the new one to g + s* (c (first − second) − 2 Re(s g)).
    const along = times(mulSub(sIm, imaginary, mul(sRe, real)), 2),
      gap = sub(first, second);
    const shift = mulAdd(norm(sRe, sIm), gap, mul(c, along)),
      change = sub(mul(c, gap), along);
    set(packed(matrix, p, p), 0, sub(first, shift));
    set(packed(matrix, q, q), 0, add(second, shift));
    put(entry, mulAdd(sRe, change, real), mulSub(sIm, change, imaginary));
  }
}

/**
 * Brings up to `MATRICES_AT_ONCE` matrices A to the diagonal U* A U. Each packed companion M, if there are any, becomes U* M U,
 * and each full square matrix X of `vectors`, if there are any, becomes X U.
 */
export function diagonalise<V>(
  scratch: JacobiScratch,
  matrices: i32,
  count: i32,
  size: i32,
  companions: i32,
  vectors: i32,
): void {
  const stride = size * size * VECTOR_BYTES,
    bytes = count * stride,
    rotations = scratch.rotations;
  for (let sweep = 0, moved = true; moved && sweep < MAX_SWEEPS; sweep++) {
    allowStop();
    moved = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        if (!findRotations<V>(rotations, matrices, matrices + bytes, stride, p, q)) continue;
        moved = true;
        turnOthers<V>(rotations, matrices, bytes, size, p, q);
        if (companions) {
          turnOthers<V>(rotations, companions, bytes, size, p, q);
          turnCrossing<V>(rotations, companions, companions + bytes, stride, p, q);
        }
        for (let k = 0; vectors && k < size; k++) {
          turnPair<V>(
            rotations,
            vectors + (k * size + p) * COMPLEX_BYTES,
            vectors + (k * size + q) * COMPLEX_BYTES,
            2 * bytes,
            2 * stride,
            false,
            false,
          );
        }
      }
    }
  }
}

/** Swaps two vectors in the lanes of a flag. */
@inline function swapWhere<V>(flag: V, a: i32, b: i32): void {
  const first = at<V>(a),
    second = at<V>(b);
  set(a, 0, where(flag, second, first));
  set(b, 0, where(flag, first, second));
}

/** Writes the eigenvalues of up to `MATRICES_AT_ONCE` matrices, greatest first, and square matrices whose columns are their vectors. */
export function sortedEigenvectors<V>(
  scratch: JacobiScratch,
  values: i32,
  vectors: i32,
  matrices: i32,
  count: i32,
  size: i32,
): void {
  const bytes = size * size * COMPLEX_BYTES;
  fill(vectors, 2 * count * size * size, splat<V>(0));
  for (let k = 0; k < count; k++)
    for (let i = 0; i < size; i++) set(vectors + k * bytes, 2 * i * (size + 1), splat<V>(1));
  diagonalise<V>(scratch, matrices, count, size, 0, vectors);
  for (let k = 0; k < count; k++, values += size * VECTOR_BYTES, vectors += bytes) {
    for (let i = 0; i < size; i++) {
      set(values, i, greater(diagonalAt<V>(matrices + k * size * size * VECTOR_BYTES, i), splat<V>(0)));
      for (let j = i; j > 0; j--) {
        const flag = isLess(at<V>(values, j - 1), at<V>(values, j));
        if (!anywhere(flag)) break;
        swapWhere(flag, values + (j - 1) * VECTOR_BYTES, values + j * VECTOR_BYTES);
        for (let entry = vectors + j * COMPLEX_BYTES; entry < vectors + bytes; entry += size * COMPLEX_BYTES) {
          swapWhere(flag, entry - COMPLEX_BYTES, entry);
          swapWhere(flag, entry - COMPLEX_BYTES + VECTOR_BYTES, entry + VECTOR_BYTES);
        }
      }
    }
  }
}

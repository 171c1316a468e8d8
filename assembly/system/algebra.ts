// Linear algebra on rows, by orthogonalising them. It never forms A A*, and it orthogonalises a nearly dependent row twice,
// so its error grows only with the square root of the condition number. Rows of zeros change no bits.
import { Arena } from '../arena';
import { COMPLEX_BYTES, im, normAt, put, re, sumOfNorms } from '../math/complex';
import {
  add,
  anywhere,
  at,
  copy,
  div,
  fill,
  inverse,
  isLess,
  mul,
  mulAdd,
  mulSub,
  negated,
  root,
  scaleRow,
  set,
  splat,
  times,
  tiny,
  where,
} from '../math/lanes';
import { innerProducts, packed } from '../math/products';

/** to −= factor · from */
@inline export function subtractRow<V>(to: i32, from: i32, length: i32, factorRe: V, factorIm: V): void {
  for (const end = to + length * COMPLEX_BYTES; to < end; to += COMPLEX_BYTES, from += COMPLEX_BYTES) {
    const real = re<V>(from),
      imaginary = im<V>(from);
    put(
      to,
      mulAdd(factorIm, imaginary, mulSub(factorRe, real, re<V>(to))),
      mulSub(factorIm, real, mulSub(factorRe, imaginary, im<V>(to))),
    );
  }
}

/** Scales a row to a length. A row of zeros stays one. Returns the squared length that it had. */
export function normaliseRow<V>(to: i32, from: i32, length: i32, wanted: V): V {
  const power = sumOfNorms<V>(from, length);
  scaleRow(to, from, 2 * length, div(wanted, root(add(power, tiny<V>()))));
  return power;
}

/** Writes the rows of U* A, for the first `count` columns of a square U, and as many rows of A as U has. */
export function projectRows<V>(out: i32, u: i32, size: i32, count: i32, a: i32, length: i32): void {
  const rowBytes = length * COMPLEX_BYTES;
  fill(out, 2 * count * length, splat<V>(0));
  for (let column = 0; column < count; column++) {
    for (let row = 0; row < size; row++) {
      const entry = u + (row * size + column) * COMPLEX_BYTES;
      subtractRow(out + column * rowBytes, a + row * rowBytes, length, negated(re<V>(entry)), im<V>(entry));
    }
  }
}

/** Room for a matrix A, with more columns beside it for a diagonal matrix D. */
@unmanaged export class Rows {
  entries: i32;
  stride: i32;
  /** A vector for each row: its entry of D. */
  diagonal: i32;
  /** The packed lower L with L L* = A A* + D², as `cholesky` leaves it. */
  factor: i32;
  products: i32;


  @inline row(index: i32): i32 {
    return this.entries + index * this.stride;
  }
}

export function createRows(arena: Arena, count: i32, columns: i32): Rows {
  const rows = arena.create<Rows>();
  // An odd length keeps the rows in different sets of the cache.
  rows.stride = ((columns + count) | 1) * COMPLEX_BYTES;
  rows.entries = arena.take(count, rows.stride);
  rows.diagonal = arena.vectors(count);
  rows.factor = arena.vectors(count * count);
  rows.products = arena.complexes(count * count);
  return rows;
}

/** A row that keeps less than this share of its power is mostly rounding error along the rows before it. */
const LEAST_REMAINING_SHARE: f64 = 1e-4;

/**
 * Orthogonalises row i against the rows before it once more, in the lanes where the first pass cancelled most of it. Twice is
 * enough (Giraud, Langou and Rozložník, 2005). Returns the row's power, which was `power` before.
 */
function reorthogonalise<V>(rows: Rows, i: i32, columns: i32, power: V): V {
  const isCancelled = isLess(power, times(sumOfNorms<V>(packed(rows.factor, i, 0), i), LEAST_REMAINING_SHARE));
  if (!anywhere(isCancelled)) return power;
  const row = rows.row(i);
  for (let earlier = 0; earlier < i; earlier++) {
    const length = columns + earlier + 1;
    innerProducts<V>(rows.products, COMPLEX_BYTES, 0, row, 1, rows.row(earlier), 1, rows.stride, length);
    const real = mul(isCancelled, re<V>(rows.products));
    const imaginary = mul(isCancelled, im<V>(rows.products));
    const entry = packed(rows.factor, i, earlier);
    put(entry, add(re<V>(entry), real), add(im<V>(entry), imaginary));
    subtractRow(row, rows.row(earlier), length, real, imaginary);
  }
  return sumOfNorms<V>(row, columns + i + 1);
}

/** Factors [A D] as L Q by the modified Gram–Schmidt method, and leaves Q in its place. */
export function factorRows<V>(rows: Rows, count: i32, columns: i32): void {
  for (let i = 0; i < count; i++) {
    const beside = rows.row(i) + columns * COMPLEX_BYTES;
    fill(beside, 2 * count, splat<V>(0));
    set(beside, 2 * i, at<V>(rows.diagonal, i));
  }
  for (let i = 0; i < count; i++) {
    // Row i of Q is zero past its own entry of D.
    const row = rows.row(i),
      length = columns + i + 1;
    let power = sumOfNorms<V>(row, length);
    if (i > 0) power = reorthogonalise<V>(rows, i, columns, power);
    const scale = inverse(root(power));
    set(packed(rows.factor, i, i), 0, scale);
    scaleRow(row, row, 2 * length, scale);
    innerProducts<V>(rows.products, COMPLEX_BYTES, 0, row + rows.stride, count - i - 1, row, 1, rows.stride, length);
    for (let j = i + 1, product = rows.products; j < count; j++, product += COMPLEX_BYTES) {
      put(packed(rows.factor, j, i), re<V>(product), im<V>(product));
      subtractRow(rows.row(j), row, length, re<V>(product), im<V>(product));
    }
  }
}

/**
 * Writes the rows of (A A* + D²)⁻¹ A, once the diagonal is set. With A = L Q₁ that is L⁻* Q₁. For a sector's reported
 * rows these are the conjugates of its precoders, and for the signatures at a receiver those of its LMMSE filters.
 */
export function regularisedInverse<V>(out: i32, rows: Rows, a: i32, count: i32, columns: i32): void {
  const rowBytes = columns * COMPLEX_BYTES;
  for (let i = 0; i < count; i++) copy<V>(rows.row(i), a + i * rowBytes, 2 * columns);
  factorRows<V>(rows, count, columns);
  for (let i = count - 1; i >= 0; i--) {
    for (let j = i + 1; j < count; j++) {
      const entry = packed(rows.factor, j, i);
      subtractRow(rows.row(i), out + j * rowBytes, columns, re<V>(entry), negated(im<V>(entry)));
    }
    scaleRow(out + i * rowBytes, rows.row(i), 2 * columns, at<V>(packed(rows.factor, i, i)));
  }
}

/** The power of the wanted one among `count` gains, over that of the others and the noise. */
export function sinrAmong<V>(gains: i32, count: i32, wanted: i32, noise: V): V {
  for (let index = 0; index < count; index++)
    if (index != wanted) noise = add(noise, normAt<V>(gains + index * COMPLEX_BYTES));
  return div(normAt<V>(gains + wanted * COMPLEX_BYTES), noise);
}

/** Copies some vectors in the lanes of a flag. */
export function copyWhere<V>(flag: V, to: i32, from: i32, count: i32): void {
  for (let index = 0; index < count; index++) set(to, index, where(flag, at<V>(from, index), at<V>(to, index)));
}

// Dense complex matrices, written for clarity and not for speed.
import { conjugateTranspose, entryOf, matrixOf, multiply, type Complex } from '../../math/complex-matrix.js';
import { ln } from '../../math/portable-math.js';
import { beyondDoublePrecision } from '../model/engine.js';
import { range, sum } from './link.js';

export interface Matrix {
  shape: readonly [rows: number, columns: number];
  data: Float64Array;
}

export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const scaled = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
export const squared = (a: Complex): number => a[0] * a[0] + a[1] * a[1];

export const zeros = (rows: number, columns: number): Matrix => ({
  shape: [rows, columns],
  data: new Float64Array(2 * rows * columns),
});
export const identity = (size: number): Matrix => matrixOf(size, size, (row, column) => [row === column ? 1 : 0, 0]);
export const diagonal = (matrix: Matrix): number[] => range(matrix.shape[0]).map((k) => entryOf(matrix, k, k)[0]);

/** A A* */
export const outer = (matrix: Matrix): Matrix => multiply(matrix, conjugateTranspose(matrix));

export const scaledColumns = (matrix: Matrix, factors: readonly number[]): Matrix =>
  matrixOf(matrix.shape[0], factors.length, (row, column) => scaled(entryOf(matrix, row, column), factors[column]));

/** Adds `weight · term` to `total`, and returns it. */
export function accumulate(total: Matrix, term: Matrix, weight: Complex = [1, 0]): Matrix {
  for (let at = 0; at < total.data.length; at += 2) {
    total.data[at] += weight[0] * term.data[at] - weight[1] * term.data[at + 1];
    total.data[at + 1] += weight[0] * term.data[at + 1] + weight[1] * term.data[at];
  }
  return total;
}

/** The lower L with L L* = matrix. It has NaN in it if the matrix is not positive definite. */
export function cholesky(matrix: Matrix): Matrix {
  const size = matrix.shape[0];
  const factor = zeros(size, size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let [re, im] = entryOf(matrix, row, column);
      for (let k = 0; k < column; k++) {
        const [[a, b], [c, d]] = [entryOf(factor, row, k), entryOf(factor, column, k)];
        re -= a * c + b * d;
        im -= b * c - a * d;
      }
      const entry =
        row === column ? [re > 0 ? Math.sqrt(re) : NaN, 0] : scaled([re, im], 1 / entryOf(factor, column, column)[0]);
      factor.data.set(entry, 2 * (row * size + column));
    }
  }
  return factor;
}

/** A pivot this much smaller than its entry of the diagonal has only about three digits left. */
const MAX_CANCELLATION = 1e13;

/** The factor of a matrix that a rate depends on. It refuses one that is too close to singular for double precision. */
export function checkedCholesky(matrix: Matrix): Matrix {
  const factor = cholesky(matrix);
  const roots = diagonal(factor);
  if (diagonal(matrix).every((entry, k) => entry < MAX_CANCELLATION * roots[k] * roots[k])) return factor;
  throw beyondDoublePrecision();
}

/** L⁻¹ B, for a lower L with a real diagonal. */
export function solveLower(lower: Matrix, right: Matrix): Matrix {
  const [rows, columns] = right.shape;
  const solution = zeros(rows, columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      let [re, im] = entryOf(right, row, column);
      for (let k = 0; k < row; k++) {
        const [a, b] = times(entryOf(lower, row, k), entryOf(solution, k, column));
        re -= a;
        im -= b;
      }
      solution.data.set(scaled([re, im], 1 / entryOf(lower, row, row)[0]), 2 * (row * columns + column));
    }
  }
  return solution;
}

/** Of a positive definite matrix. */
export const inverse = (matrix: Matrix): Matrix =>
  outer(conjugateTranspose(solveLower(cholesky(matrix), identity(matrix.shape[0]))));

export function withoutEmptyColumns(matrix: Matrix): Matrix {
  const [rows, columns] = matrix.shape;
  const kept = range(columns).filter((column) => range(rows).some((row) => squared(entryOf(matrix, row, column)) > 0));
  return matrixOf(rows, kept.length, (row, column) => entryOf(matrix, row, kept[column]));
}

export const log2 = (value: number): number => ln(value) / Math.LN2;
export const log2Determinant = (matrix: Matrix): number => 2 * sum(diagonal(checkedCholesky(matrix)).map(log2));

/** Rotates columns p and q by the unitary [[c, s], [−s*, c]]. */
function turnColumns(
  { shape: [rows, columns], data }: Matrix,
  p: number,
  q: number,
  c: number,
  [sRe, sIm]: Complex,
): void {
  for (let i = 2 * p, j = 2 * q; i < 2 * rows * columns; i += 2 * columns, j += 2 * columns) {
    const [aRe, aIm, bRe, bIm] = [data[i], data[i + 1], data[j], data[j + 1]];
    data[i] = c * aRe - (sRe * bRe + sIm * bIm);
    data[i + 1] = c * aIm - (sRe * bIm - sIm * bRe);
    data[j] = c * bRe + (sRe * aRe - sIm * aIm);
    data[j + 1] = c * bIm + (sRe * aIm + sIm * aRe);
  }
}

/** Makes columns p and q orthogonal, if they are not already. */
function orthogonalise(matrices: Matrix[], p: number, q: number): boolean {
  const [
    {
      shape: [rows, columns],
      data,
    },
  ] = matrices;
  let [first, second, re, im] = [0, 0, 0, 0];
  for (let i = 2 * p, j = 2 * q; i < 2 * rows * columns; i += 2 * columns, j += 2 * columns) {
    first += data[i] * data[i] + data[i + 1] * data[i + 1];
    second += data[j] * data[j] + data[j + 1] * data[j + 1];
    re += data[i] * data[j] + data[i + 1] * data[j + 1];
    im += data[i] * data[j + 1] - data[i + 1] * data[j];
  }
  const overlap = re * re + im * im;
  if (!(overlap > 1e-28 * first * second && overlap > 1e-290)) return false;
  const half = (second - first) / 2;
  const slope = (half < 0 ? -1 : 1) / (Math.abs(half) + Math.sqrt(half * half + overlap));
  const cos = 1 / Math.sqrt(1 + overlap * slope * slope);
  for (const matrix of matrices) turnColumns(matrix, p, q, cos, scaled([re, im], slope * cos));
  return true;
}

/**
 * The eigenvalues of A* A that can differ from zero, largest first, and their eigenvectors as columns. It rotates pairs of
 * columns of A or A* until all are orthogonal (Hestenes), and so never squares the condition number.
 */
export function eigenmodes(matrix: Matrix): { gains: number[]; vectors: Matrix } {
  const [rows, columns] = matrix.shape;
  const wide = rows < columns;
  const turned = wide ? conjugateTranspose(matrix) : accumulate(zeros(rows, columns), matrix);
  const count = turned.shape[1];
  const turns = identity(count);
  for (let sweep = 0, moved = true; moved && sweep < 60; sweep++) {
    moved = false;
    for (let q = 1; q < count; q++) for (let p = 0; p < q; p++) moved = orthogonalise([turned, turns], p, q) || moved;
  }
  const gains = diagonal(multiply(conjugateTranspose(turned), turned));
  const vectors = wide
    ? scaledColumns(
        turned,
        gains.map((gain) => (gain > 0 ? 1 / Math.sqrt(gain) : 0)),
      )
    : turns;
  const order = range(count).sort((a, b) => gains[b] - gains[a]);
  return {
    gains: order.map((k) => gains[k]),
    vectors: matrixOf(columns, count, (row, k) => entryOf(vectors, row, order[k])),
  };
}

// The gains of a matrix's eigenmodes, without their vectors. One set of gains gives a link's rate at every SNR.
// The method is Householder's reduction and then QR steps (Golub and Van Loan, Matrix Computations, 8.3).
import type { Matrix } from '../../radio/reference/algebra.js';
import { LIMITS } from '../../scenario/limits.js';

/** A gain this far below the greatest is rounding error, and counts as 0. */
const LEAST_SHARE = 1e-14;

const MOST_MODES = LIMITS.msAntennas[1];
const gram = new Float64Array(2 * MOST_MODES * MOST_MODES);
const [reflector, update] = [0, 1].map(() => new Float64Array(2 * MOST_MODES));
const [diagonal, beside] = [0, 1].map(() => new Float64Array(MOST_MODES));

/** The products of the matrix's rows, or of its columns if those are fewer. Both have the same non-zero eigenvalues. */
function writeGram({ shape, data }: Matrix, size: number): void {
  const isWide = size === shape[0];
  const across = isWide ? 2 * shape[1] : 2;
  const along = isWide ? 2 : 2 * shape[1];
  const length = shape[isWide ? 1 : 0];
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let re = 0;
      let im = 0;
      for (let k = 0, i = row * across, j = column * across; k < length; k++, i += along, j += along) {
        re += data[i] * data[j] + data[i + 1] * data[j + 1];
        im += data[i + 1] * data[j] - data[i] * data[j + 1];
      }
      gram[2 * (row * size + column)] = gram[2 * (column * size + row)] = re;
      gram[2 * (row * size + column) + 1] = im;
      gram[2 * (column * size + row) + 1] = -im;
    }
  }
}

/** Applies I − v v* / `half` to both sides of the leading `count` rows and columns, where `half` is v* v / 2. */
function reflect(size: number, count: number, half: number): void {
  let overlap = 0;
  for (let i = 0; i < 2 * count; i += 2) {
    let re = 0;
    let im = 0;
    for (let j = 0, at = i * size; j < 2 * count; j += 2, at += 2) {
      re += gram[at] * reflector[j] - gram[at + 1] * reflector[j + 1];
      im += gram[at] * reflector[j + 1] + gram[at + 1] * reflector[j];
    }
    update[i] = re / half;
    update[i + 1] = im / half;
    overlap += reflector[i] * update[i] + reflector[i + 1] * update[i + 1];
  }
  for (let i = 0; i < 2 * count; i++) update[i] -= (overlap / (2 * half)) * reflector[i];
  const v = reflector;
  const w = update;
  for (let i = 0; i < 2 * count; i += 2) {
    for (let j = 0, at = i * size; j < 2 * count; j += 2, at += 2) {
      gram[at] -= v[i] * w[j] + v[i + 1] * w[j + 1] + w[i] * v[j] + w[i + 1] * v[j + 1];
      gram[at + 1] -= v[i + 1] * w[j] - v[i] * w[j + 1] + w[i + 1] * v[j] - w[i] * v[j + 1];
    }
  }
}

/** From the last column to the first. The phases of the entries beside the diagonal do not change the eigenvalues. */
function tridiagonalise(size: number): void {
  for (let k = size - 1; k > 0; k--) {
    let squares = 0;
    for (let i = 0; i < 2 * k; i += 2) {
      reflector[i] = gram[i * size + 2 * k];
      reflector[i + 1] = gram[i * size + 2 * k + 1];
      squares += reflector[i] * reflector[i] + reflector[i + 1] * reflector[i + 1];
    }
    const norm = (beside[k - 1] = Math.sqrt(squares));
    if (k === 1 || squares < 1e-200) continue;
    const last = 2 * k - 2;
    const pivot = Math.sqrt(reflector[last] * reflector[last] + reflector[last + 1] * reflector[last + 1]);
    reflector[last] += pivot > 0 ? (norm * reflector[last]) / pivot : norm;
    reflector[last + 1] += pivot > 0 ? (norm * reflector[last + 1]) / pivot : 0;
    reflect(size, k, squares + norm * pivot);
  }
  for (let k = 0; k < size; k++) diagonal[k] = gram[2 * k * (size + 1)];
}

/** One implicit QR step with Wilkinson's shift, on the rows from `first` to `last`. */
function chaseBulge(first: number, last: number): void {
  const gap = (diagonal[last - 1] - diagonal[last]) / 2;
  const square = beside[last - 1] * beside[last - 1];
  const shift = diagonal[last] - square / (gap + (gap < 0 ? -1 : 1) * Math.sqrt(gap * gap + square));
  let kept = diagonal[first] - shift;
  let bulge = beside[first];
  for (let k = first; k < last; k++) {
    const length = Math.sqrt(kept * kept + bulge * bulge);
    const cos = kept / length;
    const sin = bulge / length;
    if (k > first) beside[k - 1] = length;
    const mixed = sin * (diagonal[k + 1] - diagonal[k]) + 2 * cos * beside[k];
    diagonal[k] += sin * mixed;
    diagonal[k + 1] -= sin * mixed;
    kept = beside[k] = cos * mixed - beside[k];
    if (k + 1 === last) return;
    bulge = sin * beside[k + 1];
    beside[k + 1] *= cos;
  }
}

/** Writes the min(rows, columns) greatest eigenvalues of H* H, greatest first, from `out[start]` on. */
export function writeGains(matrix: Matrix, out: Float64Array, start = 0): void {
  const size = Math.min(matrix.shape[0], matrix.shape[1]);
  writeGram(matrix, size);
  tridiagonalise(size);
  let trace = 0;
  for (let k = 0; k < size; k++) trace += diagonal[k];
  for (let last = size - 1; last > 0;) {
    let first = last;
    while (first > 0 && Math.abs(beside[first - 1]) > Number.EPSILON * trace) first--;
    if (first === last) last--;
    else chaseBulge(first, last);
  }
  for (let k = 0; k < size; k++) {
    const gain = diagonal[k] > LEAST_SHARE * trace ? diagonal[k] : 0;
    let at = start + k;
    for (; at > start && out[at - 1] < gain; at--) out[at] = out[at - 1];
    out[at] = gain;
  }
}

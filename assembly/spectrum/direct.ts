// A site's interference as the equation has it: each sector's H(f), and then H H*.
import { COMPLEX_BYTES } from '../math/complex';
import { VECTOR_BYTES, add, at, set, sub, times } from '../math/lanes';
import { gram } from '../math/products';
import { paddedRowBytes } from '../taps/matrices';
import { CHUNK_COLUMNS, Transform, transformColumns, writeResponses } from './transform';

/** Adds to the matrices at +f and −f, for the pairs whose phasors have been written. */
export function addDirect<V>(out: i32, transform: Transform, taps: i32, rx: i32, columns: i32): void {
  const rowStep = paddedRowBytes(columns),
    matrixBytes = rx * rx * VECTOR_BYTES;
  for (let first = 0; first < columns; first += CHUNK_COLUMNS) {
    const count = min(CHUNK_COLUMNS, columns - first),
      rowBytes = count * COMPLEX_BYTES,
      bytes = rx * rowBytes;
    transformColumns<V>(transform, taps + first * COMPLEX_BYTES, rx * rowStep, rowStep, rx, count);
    for (
      let k = 0, sum = out, upper = transform.parts;
      k < transform.pairCount;
      k++, sum += 2 * matrixBytes, upper += 2 * bytes
    ) {
      writeResponses<V>(upper, upper + bytes, upper, upper + bytes, bytes);
      gram<V>(sum, upper, rx, rowBytes, count, true);
      gram<V>(sum + matrixBytes, upper + bytes, rx, rowBytes, count, true);
    }
  }
}

/** Replaces the matrices at +f and −f, of `size` vectors each, by their even and odd parts. */
export function splitEvenAndOdd<V>(matrices: i32, size: i32, pairs: i32): void {
  for (let pair = 0; pair < pairs; pair++, matrices += 2 * size * VECTOR_BYTES) {
    for (let index = 0; index < size; index++) {
      const upper = at<V>(matrices, index),
        lower = at<V>(matrices, size + index);
      set(matrices, index, times(add(upper, lower), 0.5));
      set(matrices, size + index, times(sub(upper, lower), 0.5));
    }
  }
}

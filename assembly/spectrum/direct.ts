// A site's interference as the equation has it: each sector's H(f), and then H H*.
import { COMPLEX_BYTES } from '../math/complex';
import { VECTOR_BYTES, add, at, set, sub, times } from '../math/lanes';
import { gram } from '../math/products';
import { Transform, transformTaps, writeResponses } from './transform';

/** The operations for one site, whose taps have `rx` rows of `columns`. */
export function directCost(taps: f64, rx: f64, columns: f64, pairs: f64): f64 {
  return pairs * rx * columns * (8 * taps + 12 + 8 * rx);
}

/** Adds to the matrices at +f and −f, for the pairs whose phasors have been written. `responses` is scratch for two H. */
export function addDirect<V>(out: i32, transform: Transform, responses: i32, taps: i32, rx: i32, columns: i32): void {
  const entries = rx * columns,
    lower = responses + entries * COMPLEX_BYTES,
    bytes = rx * rx * VECTOR_BYTES;
  transformTaps<V>(transform, taps, entries);
  for (let k = 0; k < transform.pairCount; k++, out += 2 * bytes) {
    writeResponses<V>(transform, responses, lower, entries, k);
    gram<V>(out, responses, rx, columns * COMPLEX_BYTES, columns, true);
    gram<V>(out + bytes, lower, rx, columns * COMPLEX_BYTES, columns, true);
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

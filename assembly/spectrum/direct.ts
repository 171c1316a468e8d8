// A site's interference as the equation has it: each sector's H(f), and then H H*.
import { COMPLEX } from '../math/complex';
import { SLOT, add, at, set, sub, times } from '../math/lanes';
import { gram } from '../math/products';
import { take } from '../memory';
import { transform, writeResponses } from './transform';

let responses = 0;

export function placeDirect(entries: i32): void {
  responses = take(2 * entries, COMPLEX);
}

/** Operations for one site, whose taps have `rx` rows of `columns`. */
export function directCost(taps: f64, rx: f64, columns: f64, pairs: f64): f64 {
  return pairs * rx * columns * (8 * taps + 12 + 8 * rx);
}

/** Adds to the matrices at +f and −f, for the pairs whose phasors have been written. */
export function addDirect<V>(out: i32, taps: i32, rx: i32, columns: i32, count: i32): void {
  const entries = rx * columns,
    lower = responses + entries * COMPLEX,
    bytes = rx * rx * SLOT;
  transform<V>(taps, entries, count);
  for (let k = 0; k < count; k++, out += 2 * bytes) {
    writeResponses<V>(responses, lower, entries, k);
    gram<V>(out, responses, rx, columns * COMPLEX, columns, true);
    gram<V>(out + bytes, lower, rx, columns * COMPLEX, columns, true);
  }
}

/** From the matrices at +f and −f to their even and odd parts. */
export function splitEvenAndOdd<V>(matrices: i32, size: i32, pairs: i32): void {
  for (let pair = 0; pair < pairs; pair++, matrices += 2 * size * SLOT) {
    for (let index = 0; index < size; index++) {
      const upper = at<V>(matrices, index),
        lower = at<V>(matrices, size + index);
      set(matrices, index, times(add(upper, lower), 0.5));
      set(matrices, size + index, times(sub(upper, lower), 0.5));
    }
  }
}

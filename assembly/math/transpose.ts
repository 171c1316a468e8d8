// Turns a square of numbers, so that its lanes become its vectors.
import { readInt } from '../list';
import { transpose } from '../native';
import { isDouble } from './lanes';

/** The first halves of two vectors of singles, interleaved, and then their second halves. */
@inline function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}


@inline function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

/**
 * Reads as many vectors as there are lanes, `step` bytes apart. For each lane it stores the vector of that lane's numbers, `offset`
 * bytes past the lane's address in `targets`.
 */
@inline export function scatterLanes<V>(targets: i32, offset: i32, from: i32, step: i32): void {
  if (!isVector<V>()) store<V>(readInt(targets, 0) + offset, load<V>(from));
  else if (NATIVE) transpose(targets, offset, from, step);
  else if (isDouble<V>()) {
    const a = load<v128>(from),
      b = load<v128>(from + step);
    store<v128>(readInt(targets, 0) + offset, v128.shuffle<f64>(a, b, 0, 2));
    store<v128>(readInt(targets, 1) + offset, v128.shuffle<f64>(a, b, 1, 3));
  } else {
    const a = load<v128>(from),
      b = load<v128>(from + step),
      c = load<v128>(from + 2 * step),
      d = load<v128>(from + 3 * step);
    const lowEven = zipLow(a, c),
      lowOdd = zipLow(b, d),
      highEven = zipHigh(a, c),
      highOdd = zipHigh(b, d);
    store<v128>(readInt(targets, 0) + offset, zipLow(lowEven, lowOdd));
    store<v128>(readInt(targets, 1) + offset, zipHigh(lowEven, lowOdd));
    store<v128>(readInt(targets, 2) + offset, zipLow(highEven, highOdd));
    store<v128>(readInt(targets, 3) + offset, zipHigh(highEven, highOdd));
  }
}

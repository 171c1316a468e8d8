// A site's interference without any H(f). Its sectors share their delays, so with C = Σ_sectors tapₙ tapₘ* and
// θ = 2πf (τₙ − τₘ), Σ H H* = Σₙ Cₙₙ + Σ_{n > m} (C + C*) cos θ − j (C − C*) sin θ: a part even in f and an odd one.
import { COMPLEX, im, innerIm, innerRe, put, re } from '../math/complex';
import { SLOT, add, all, at, fill, set, sub } from '../math/lanes';
import { gram, packed, weightedSums } from '../math/products';
import { take } from '../memory';
import { tapCount } from '../propagation/rays';
import { CHUNK, phasors } from './transform';

let pathPairs = 0;
/** Every C, as blocks of one packed matrix. */
let products = 0;
/** A packed matrix for each pair of paths. The even ones end with Σ Cₙₙ. */
let evenTerms = 0;
let oddTerms = 0;
let weights = 0;

export function placePathPairs(rx: i32): void {
  pathPairs = (tapCount * (tapCount - 1)) / 2;
  products = take(tapCount * rx, tapCount * rx * SLOT);
  evenTerms = take(pathPairs + 1, rx * rx * SLOT);
  oddTerms = take(pathPairs, rx * rx * SLOT);
  weights = take(2 * CHUNK, (pathPairs + 1) * SLOT);
}

export function pathPairsCost(taps: f64, rx: f64, columns: f64, pairs: f64): f64 {
  return taps * taps * (rx * rx * (4 * columns + 3) + pairs * (6 + 2 * rx * rx));
}

export function writeTerms<V>(taps: i32, rx: i32, columns: i32): void {
  const bytes = rx * rx * SLOT,
    constant = evenTerms + pathPairs * bytes;
  gram<V>(products, taps, tapCount * rx, columns * COMPLEX, columns, false);
  fill(constant, rx * rx, all<V>(0));
  for (let n = 0, even = evenTerms, odd = oddTerms; n < tapCount; n++) {
    for (let i = 0; i < rx; i++) {
      const to = packed(constant, i, 0),
        from = packed(products, n * rx + i, n * rx);
      for (let index = 0; index <= 2 * i; index++) set(to, index, add(at<V>(to, index), at<V>(from, index)));
    }
    for (let m = 0; m < n; m++, even += bytes, odd += bytes) {
      for (let i = 0; i < rx; i++) {
        for (let j = 0; j < i; j++) {
          const a = packed(products, n * rx + i, m * rx + j),
            b = packed(products, n * rx + j, m * rx + i);
          const aRe = re<V>(a),
            aIm = im<V>(a),
            bRe = re<V>(b),
            bIm = im<V>(b);
          put(packed(even, i, j), add(aRe, bRe), sub(aIm, bIm));
          put(packed(odd, i, j), add(aIm, bIm), sub(bRe, aRe));
        }
        const entry = packed(products, n * rx + i, m * rx + i),
          real = re<V>(entry),
          imaginary = im<V>(entry);
        set(packed(even, i, i), 0, add(real, real));
        set(packed(odd, i, i), 0, add(imaginary, imaginary));
      }
    }
  }
}

/** After `writeTerms`: adds to the even and odd parts, for the pairs of frequencies whose phasors have been written. */
export function addPathPairs<V>(out: i32, rx: i32, count: i32): void {
  const size = rx * rx,
    taps = tapCount,
    stride = (pathPairs + 1) * SLOT;
  for (let k = 0; k < count; k++) {
    const cosines = phasors + k * taps * COMPLEX,
      sines = cosines + taps * SLOT;
    let weight = weights + 2 * k * stride;
    for (let n = 1; n < taps; n++) {
      const cos = at<V>(cosines, n),
        sin = at<V>(sines, n);
      for (let m = 0; m < n; m++, weight += SLOT) {
        const otherCos = at<V>(cosines, m),
          otherSin = at<V>(sines, m);
        set(weight, 0, innerRe(cos, sin, otherCos, otherSin));
        set(weight + stride, 0, innerIm(cos, sin, otherCos, otherSin));
      }
    }
    set(weight, 0, all<V>(1));
  }
  weightedSums<V, V>(out, 2 * size * SLOT, weights, 2 * stride, count, evenTerms, pathPairs + 1, size, true);
  if (pathPairs)
    weightedSums<V, V>(
      out + size * SLOT,
      2 * size * SLOT,
      weights + stride,
      2 * stride,
      count,
      oddTerms,
      pathPairs,
      size,
      true,
    );
}

// A site's interference without any H(f). Its sectors share their delays, so with C = Σ_sectors tapₙ tapₘ* and
// θ = 2πf (τₙ − τₘ), Σ H H* = Σₙ Cₙₙ + Σ_{n > m} (C + C*) cos θ − j (C − C*) sin θ: a part even in f and an odd one.
import { Arena } from '../arena';
import { COMPLEX_BYTES, im, innerIm, innerRe, put, re } from '../math/complex';
import { VECTOR_BYTES, add, at, fill, set, splat, sub } from '../math/lanes';
import { gram, packed, weightedSums } from '../math/products';
import { paddedRowBytes } from '../taps/matrices';
import { CHUNK_PAIRS, Transform } from './transform';


@unmanaged export class PathPairs {
  rxPorts: i32;
  /** Every C, as the blocks of one packed matrix. */
  products: i32;
  /** A packed matrix for each pair of paths. The even terms end with Σ Cₙₙ. */
  evenTerms: i32;
  oddTerms: i32;
  /** For each pair of frequencies in a chunk, a row of every cos θ and a row of every sin θ. */
  weights: i32;
}


@inline function pairsOfPaths(tapCount: i32): i32 {
  return (tapCount * (tapCount - 1)) / 2;
}

export function createPathPairs(arena: Arena, maxTaps: i32, rx: i32): PathPairs {
  const pathPairs = arena.create<PathPairs>(),
    count = pairsOfPaths(maxTaps);
  pathPairs.rxPorts = rx;
  pathPairs.products = arena.vectors(maxTaps * rx * maxTaps * rx);
  pathPairs.evenTerms = arena.vectors((count + 1) * rx * rx);
  pathPairs.oddTerms = arena.vectors(count * rx * rx);
  pathPairs.weights = arena.vectors(2 * CHUNK_PAIRS * (count + 1));
  return pathPairs;
}

export function writeTerms<V>(pathPairs: PathPairs, taps: i32, tapCount: i32, columns: i32): void {
  const rx = pathPairs.rxPorts,
    products = pathPairs.products,
    bytes = rx * rx * VECTOR_BYTES;
  const constant = pathPairs.evenTerms + pairsOfPaths(tapCount) * bytes;
  gram<V>(products, taps, tapCount * rx, paddedRowBytes(columns), columns, false);
  fill(constant, rx * rx, splat<V>(0));
  for (let n = 0, even = pathPairs.evenTerms, odd = pathPairs.oddTerms; n < tapCount; n++) {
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
export function addPathPairs<V>(out: i32, pathPairs: PathPairs, transform: Transform): void {
  const size = pathPairs.rxPorts * pathPairs.rxPorts,
    tapCount = transform.tapCount,
    count = transform.pairCount;
  const terms = pairsOfPaths(tapCount),
    stride = (terms + 1) * VECTOR_BYTES,
    weights = pathPairs.weights;
  for (let k = 0; k < count; k++) {
    const cosines = transform.phasors + k * tapCount * COMPLEX_BYTES,
      sines = cosines + tapCount * VECTOR_BYTES;
    let weight = weights + 2 * k * stride;
    for (let n = 1; n < tapCount; n++) {
      const cos = at<V>(cosines, n),
        sin = at<V>(sines, n);
      for (let m = 0; m < n; m++, weight += VECTOR_BYTES) {
        const otherCos = at<V>(cosines, m),
          otherSin = at<V>(sines, m);
        set(weight, 0, innerRe(cos, sin, otherCos, otherSin));
        set(weight + stride, 0, innerIm(cos, sin, otherCos, otherSin));
      }
    }
    set(weight, 0, splat<V>(1));
  }
  const bytes = size * VECTOR_BYTES;
  weightedSums<V, V>(out, 2 * bytes, weights, 2 * stride, count, pathPairs.evenTerms, bytes, terms + 1, size, true);
  if (terms)
    weightedSums<V, V>(
      out + bytes,
      2 * bytes,
      weights + stride,
      2 * stride,
      count,
      pathPairs.oddTerms,
      bytes,
      terms,
      size,
      true,
    );
}

// The DFT from taps to frequencies. These come in pairs ±f, which share their products: with E = Σ tap cos 2πfτ and
// O = Σ tap sin 2πfτ, H(±f) = E ∓ jO. Pairs are taken a chunk at a time, so that their phasors stay in the cache.
import { Arena } from '../arena';
import { GridBlock } from '../generated/blocks';
import { COMPLEX_BYTES, im, productIm, productRe, put, re } from '../math/complex';
import { putPhasor } from '../math/functions';
import { VECTOR_BYTES, add, at, mul, set, splat, sub, times } from '../math/lanes';
import { weightedSums } from '../math/products';

export const CHUNK_PAIRS = 10;


@unmanaged export class Transform {
  /** The numbers of taps and of pairs that `writePhasors` was last called for. */
  tapCount: i32;
  pairCount: i32;
  /** For each pair of the chunk, a row of every tap's cosine and a row of every tap's sine. */
  phasors: i32;
  /** For each pair of the chunk, E and then O. */
  parts: i32;
  /** Each tap's phasor from one sub-band to the next. */
  steps: i32;
}

export function createTransform(arena: Arena, maxTaps: i32, maxEntries: i32): Transform {
  const transform = arena.create<Transform>();
  transform.phasors = arena.complexes(CHUNK_PAIRS * maxTaps);
  transform.parts = arena.complexes(2 * CHUNK_PAIRS * maxEntries);
  transform.steps = arena.complexes(maxTaps);
  return transform;
}

function writePhasorsAt<V>(transform: Transform, row: i32, delays: i32, frequency: V): void {
  const tapCount = transform.tapCount,
    phasor = transform.steps;
  for (let tap = 0; tap < tapCount; tap++) {
    putPhasor(phasor, mul(at<V>(delays, tap), frequency));
    set(row, tap, re<V>(phasor));
    set(row, tapCount + tap, im<V>(phasor));
  }
}

/** Writes the phasors for `count` pairs of a grid, from pair `first` on. */
export function writeGridPhasors<V>(
  transform: Transform,
  delays: i32,
  tapCount: i32,
  grid: GridBlock,
  first: i32,
  count: i32,
): void {
  transform.tapCount = tapCount;
  transform.pairCount = count;
  for (let k = 0; k < count; k++)
    writePhasorsAt(
      transform,
      transform.phasors + k * tapCount * COMPLEX_BYTES,
      delays,
      splat<V>(grid.frequencies[first + k]),
    );
}

/** Writes the phasors for `count` pairs of sub-bands, from pair `first` on. Each pair's are the last one's times a step. */
export function writePhasors<V>(
  transform: Transform,
  delays: i32,
  tapCount: i32,
  subbands: i32,
  first: i32,
  count: i32,
): void {
  const stride = tapCount * COMPLEX_BYTES,
    steps = transform.steps;
  transform.tapCount = tapCount;
  transform.pairCount = count;
  writePhasorsAt(transform, transform.phasors, delays, splat<V>((<f64>first + (subbands & 1 ? 0.0 : 0.5)) / subbands));
  for (let tap = 0; tap < tapCount; tap++)
    putPhasor(steps + tap * COMPLEX_BYTES, times(at<V>(delays, tap), 1.0 / subbands));
  for (let row = transform.phasors, end = row + (count - 1) * stride; row < end; row += stride) {
    for (let tap = 0, step = steps; tap < tapCount; tap++, step += COMPLEX_BYTES) {
      const cos = at<V>(row, tap),
        sin = at<V>(row, tapCount + tap),
        stepRe = re<V>(step),
        stepIm = im<V>(step);
      set(row + stride, tap, productRe(cos, sin, stepRe, stepIm));
      set(row + stride, tapCount + tap, productIm(cos, sin, stepRe, stepIm));
    }
  }
}

/** Once the phasors are written: computes E and O for taps of `entries` complex numbers each. */
export function transformTaps<V>(transform: Transform, taps: i32, entries: i32): void {
  const tapCount = transform.tapCount;
  weightedSums<V, V>(
    transform.parts,
    entries * COMPLEX_BYTES,
    transform.phasors,
    tapCount * VECTOR_BYTES,
    2 * transform.pairCount,
    taps,
    tapCount,
    2 * entries,
    false,
  );
}

/** After `transformTaps`: writes H(+f) and H(−f) of the chunk's pair k. */
@inline export function writeResponses<V>(transform: Transform, upper: i32, lower: i32, entries: i32, k: i32): void {
  const bytes = entries * COMPLEX_BYTES,
    even = transform.parts + 2 * k * bytes,
    odd = even + bytes;
  for (let offset = 0; offset < bytes; offset += COMPLEX_BYTES) {
    const evenRe = re<V>(even + offset),
      evenIm = im<V>(even + offset),
      oddRe = re<V>(odd + offset),
      oddIm = im<V>(odd + offset);
    put(upper + offset, add(evenRe, oddIm), sub(evenIm, oddRe));
    put(lower + offset, sub(evenRe, oddIm), add(evenIm, oddRe));
  }
}

// The DFT from taps to frequencies. These come in pairs ±f, which share their products: with E = Σ tap cos 2πfτ and
// O = Σ tap sin 2πfτ, H(±f) = E ∓ jO. Pairs are taken a chunk at a time, so that their phasors stay in the cache.
import { Arena } from '../arena';
import { COMPLEX_BYTES, im, productIm, productRe, put, re } from '../math/complex';
import { doubling, halfRise, halfRun, wrapped, writePhasorRow } from '../math/functions';
import { VECTOR_BYTES, add, at, everywhere, mul, mulSub, set, splat, sub, where } from '../math/lanes';
import { weightedSums } from '../math/products';

export const CHUNK_PAIRS = 10;

/** A matrix is transformed this many columns at a time, so that its E and O stay in the cache too. */
export const CHUNK_COLUMNS = 8;


@unmanaged export class Transform {
  /** The numbers of taps and of pairs that `writePhasors` was last called for. */
  tapCount: i32;
  pairCount: i32;
  /** For each pair of the chunk, a row of every tap's cosine and a row of every tap's sine. */
  phasors: i32;
  sparePhasors: i32;
  /** For each pair of the chunk, E and then O, by rows. */
  parts: i32;
  /** Each tap's phasor from one sub-band to the next. */
  steps: i32;
}

export function createTransform(arena: Arena, maxTaps: i32, rxPorts: i32): Transform {
  const transform = arena.create<Transform>();
  transform.phasors = arena.complexes(CHUNK_PAIRS * maxTaps);
  transform.sparePhasors = arena.complexes(CHUNK_PAIRS * maxTaps);
  transform.parts = arena.complexes(2 * CHUNK_PAIRS * rxPorts * CHUNK_COLUMNS);
  transform.steps = arena.complexes(maxTaps);
  return transform;
}

/** Writes the phasors at a row of `count` frequencies, each as a row of cosines and a row of sines. */
function writePhasorsAt<V>(out: i32, delays: i32, tapCount: i32, frequencies: i32, count: i32): void {
  const bytes = tapCount * VECTOR_BYTES,
    end = out + 2 * count * bytes,
    one = splat<V>(1);
  for (let row = out; row < end; row += 2 * bytes, frequencies += VECTOR_BYTES) {
    const frequency = at<V>(frequencies);
    for (let offset = 0; offset < bytes; offset += VECTOR_BYTES) {
      const turns = wrapped(mul(at<V>(delays + offset), frequency));
      set(row + offset, 0, halfRise(turns));
      set(row + bytes + offset, 0, halfRun(turns));
    }
  }
  for (let row = out; row < end; row += 2 * bytes) {
    for (let entry = row; entry < row + bytes; entry += VECTOR_BYTES) {
      const rise = at<V>(entry),
        run = at<V>(entry + bytes),
        factor = doubling(one, rise, run);
      set(entry, 0, mulSub(factor, rise, one));
      set(entry + bytes, 0, mul(factor, run));
    }
  }
}

/** Writes the phasors for `count` pairs at a row of frequencies. Lanes outside the flag keep what they have. */
export function writeGridPhasors<V>(
  transform: Transform,
  delays: i32,
  tapCount: i32,
  frequencies: i32,
  count: i32,
  flag: V,
): void {
  const phasors = transform.phasors,
    spare = transform.sparePhasors,
    blends = !everywhere(flag);
  transform.tapCount = tapCount;
  if (!blends) transform.pairCount = count;
  writePhasorsAt<V>(blends ? spare : phasors, delays, tapCount, frequencies, count);
  for (let index = 0; blends && index < 2 * count * tapCount; index++)
    set(phasors, index, where(flag, at<V>(spare, index), at<V>(phasors, index)));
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
  set(steps, 0, splat<V>((<f64>first + (subbands & 1 ? 0.0 : 0.5)) / subbands));
  writePhasorsAt<V>(transform.phasors, delays, tapCount, steps, 1);
  writePhasorRow(steps, delays, splat<V>(1.0 / subbands), tapCount);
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

/** Once the phasors are written: computes E and O for up to `CHUNK_COLUMNS` columns of the taps' first `rows` rows. */
export function transformColumns<V>(
  transform: Transform,
  taps: i32,
  tapStep: i32,
  rowStep: i32,
  rows: i32,
  columns: i32,
): void {
  const tapCount = transform.tapCount,
    rowBytes = columns * COMPLEX_BYTES;
  // Rows that follow each other without a gap are taken as one.
  const rowsAtOnce = rowStep == rowBytes ? rows : 1;
  for (let row = 0; row < rows; row += rowsAtOnce)
    weightedSums<V, V>(
      transform.parts + row * rowBytes,
      rows * rowBytes,
      transform.phasors,
      tapCount * VECTOR_BYTES,
      2 * transform.pairCount,
      taps + row * rowStep,
      tapStep,
      tapCount,
      2 * columns * rowsAtOnce,
      false,
    );
}

/** After `transformColumns`: writes entries of H(+f) and H(−f) from those of E and O, which they may replace. */
@inline export function writeResponses<V>(upper: i32, lower: i32, even: i32, odd: i32, bytes: i32): void {
  for (let offset = 0; offset < bytes; offset += COMPLEX_BYTES) {
    const evenRe = re<V>(even + offset),
      evenIm = im<V>(even + offset),
      oddRe = re<V>(odd + offset),
      oddIm = im<V>(odd + offset);
    put(upper + offset, add(evenRe, oddIm), sub(evenIm, oddRe));
    put(lower + offset, sub(evenRe, oddIm), add(evenIm, oddRe));
  }
}

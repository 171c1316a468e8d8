// The DFT from taps to frequencies. These come in pairs ±f, which share their products: with E = Σ tap cos 2πfτ and
// O = Σ tap sin 2πfτ, H(±f) = E ∓ jO. Pairs are taken a chunk at a time, so that their phasors stay in the cache.
import { Grid } from '../../src/kernel/layout';
import { COMPLEX, im, productIm, productRe, put, re } from '../math/complex';
import { putPhasor } from '../math/functions';
import { SLOT, add, at, set, sub, times } from '../math/lanes';
import { weightedSums } from '../math/products';
import { real, take, whole } from '../memory';
import { tapCount } from '../propagation/rays';

export const CHUNK = 10;

/** For each pair of the chunk, a row of every tap's cosine and a row of every tap's sine. */
export let phasors = 0;
/** For each pair of the chunk, E and then O. */
let parts = 0;
let steps = 0;

/** @param entries The most that a tap has. */
export function placeTransform(entries: i32): void {
  phasors = take(CHUNK * tapCount, COMPLEX);
  parts = take(2 * CHUNK * entries, COMPLEX);
  steps = take(tapCount, COMPLEX);
}

/** The number of pairs among the sub-bands. One in the very centre is a pair with itself. */
@inline export function pairsAmong(subbands: i32): i32 {
  return (subbands + 1) >> 1;
}


@inline export function upperSubband(subbands: i32, pair: i32): i32 {
  return (subbands >> 1) + pair;
}


@inline export function lowerSubband(subbands: i32, pair: i32): i32 {
  return ((subbands - 1) >> 1) - pair;
}

function writeExactly<V>(row: i32, delays: i32, frequency: f64): void {
  const taps = tapCount,
    phasor = steps;
  for (let tap = 0; tap < taps; tap++) {
    putPhasor(phasor, times(at<V>(delays, tap), frequency));
    set(row, tap, re<V>(phasor));
    set(row, taps + tap, im<V>(phasor));
  }
}

/** Writes `phasors` for `count` pairs from `first` on: those of a grid, or of the sub-bands if there is none. */
export function writePhasors<V>(delays: i32, grid: i32, subbands: i32, first: i32, count: i32): void {
  const taps = tapCount,
    stride = taps * COMPLEX;
  if (grid) {
    for (let k = 0; k < count; k++)
      writeExactly<V>(phasors + k * stride, delays, real(whole(grid, Grid.Frequencies), first + k));
    return;
  }
  writeExactly<V>(phasors, delays, (<f64>first + (subbands & 1 ? 0.0 : 0.5)) / subbands);
  for (let tap = 0; tap < taps; tap++) putPhasor(steps + tap * COMPLEX, times(at<V>(delays, tap), 1.0 / subbands));
  for (let row = phasors, end = row + (count - 1) * stride; row < end; row += stride) {
    for (let tap = 0, step = steps; tap < taps; tap++, step += COMPLEX) {
      const cos = at<V>(row, tap),
        sin = at<V>(row, taps + tap),
        stepRe = re<V>(step),
        stepIm = im<V>(step);
      set(row + stride, tap, productRe(cos, sin, stepRe, stepIm));
      set(row + stride, taps + tap, productIm(cos, sin, stepRe, stepIm));
    }
  }
}

/** After `writePhasors`: E and O for taps of `entries` complex numbers each. */
export function transform<V>(taps: i32, entries: i32, count: i32): void {
  weightedSums<V, V>(parts, entries * COMPLEX, phasors, tapCount * SLOT, 2 * count, taps, tapCount, 2 * entries, false);
}

/** After `transform`: H(+f) and H(−f) of the chunk's pair k. */
@inline export function writeResponses<V>(upper: i32, lower: i32, entries: i32, k: i32): void {
  const bytes = entries * COMPLEX,
    even = parts + 2 * k * bytes,
    odd = even + bytes;
  for (let offset = 0; offset < bytes; offset += COMPLEX) {
    const evenRe = re<V>(even + offset),
      evenIm = im<V>(even + offset),
      oddRe = re<V>(odd + offset),
      oddIm = im<V>(odd + offset);
    put(upper + offset, add(evenRe, oddIm), sub(evenIm, oddRe));
    put(lower + offset, sub(evenRe, oddIm), add(evenIm, oddRe));
  }
}

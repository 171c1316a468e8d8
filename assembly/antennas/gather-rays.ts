// Builds a link whose lanes are of different sites, from the rays that were drawn for each site. Drawing such a link again
// is quicker, but one draw has the formulas of only one mast height.
import { List, readInt } from '../list';
import { VECTOR_BYTES, fill, isDouble, lanes, splat } from '../math/lanes';
import { Angle, Rays } from '../propagation/rays';

/** Copies one lane of `count` vectors, from the place `first` of one row to the place `start` of another. */
function copyLane<V>(to: i32, start: i32, from: i32, first: i32, count: i32, lane: i32): void {
  const offset = lane * (isDouble<V>() ? 8 : 4);
  to += start * VECTOR_BYTES + offset;
  from += first * VECTOR_BYTES + offset;
  for (const end = to + count * VECTOR_BYTES; to < end; to += VECTOR_BYTES, from += VECTOR_BYTES) {
    if (isDouble<V>()) store<f64>(to, load<f64>(from));
    else store<i32>(to, load<i32>(from));
  }
}

function copyRays<V>(to: Rays, start: i32, from: Rays, first: i32, count: i32, lane: i32): void {
  copyLane<V>(to.amplitudes, start, from.amplitudes, first, count, lane);
  for (let angle = 0; angle < (to.block.hasElevation ? Angle.Count : Angle.DepartureZenith); angle++)
    copyLane<V>(to.anglesOf(angle), start, from.anglesOf(angle), first, count, lane);
  for (let entry = 0; entry < 2 && to.block.isPolarised; entry++)
    copyLane<V>(to.crossPolarGainsOf(entry), start, from.crossPolarGainsOf(entry), first, count, lane);
}

/** Gives the link room for the most taps that any lane's site has, all without power. */
function clear<V>(to: Rays, sites: List<Rays>, numbers: i32): void {
  const block = to.block,
    zero = splat<V>(0);
  let tapCount = 0,
    rayCount = 0,
    hasDirectRay = false;
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const from = sites[readInt(numbers, lane)];
    tapCount = max(tapCount, from.tapCount - <i32>from.hasDirectRay);
    rayCount = max(rayCount, from.rayCount - <i32>from.hasDirectRay);
    hasDirectRay = hasDirectRay || from.hasDirectRay;
  }
  to.hasDirectRay = hasDirectRay;
  to.tapCount = tapCount + <i32>hasDirectRay;
  to.rayCount = rayCount + <i32>hasDirectRay;
  fill(to.delays, to.tapCount, zero);
  fill(to.amplitudes, to.rayCount, zero);
  fill(to.angles, (block.hasElevation ? Angle.Count : Angle.DepartureZenith) * block.rayCount, zero);
  if (block.isPolarised) fill(to.crossPolarGains, 2 * block.rayCount, zero);
}

/** @param numbers A word for each lane: the number of its site. */
export function gatherRays<V>(to: Rays, sites: List<Rays>, numbers: i32): void {
  clear<V>(to, sites, numbers);
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const from = sites[readInt(numbers, lane)],
      direct = <i32>from.hasDirectRay;
    copyLane<V>(to.lossDb, 0, from.lossDb, 0, 1, lane);
    copyLane<V>(to.delays, 0, from.delays, 0, from.tapCount - direct, lane);
    copyRays<V>(to, 0, from, 0, from.rayCount - direct, lane);
    copyRays<V>(to, to.rayCount - 1, from, from.rayCount - 1, direct, lane);
  }
}

// The fourth stage: each sub-band's H, and its interferers' Σ H H*. Its twin is src/reference/spectrum.ts.
import { Grid, Spectrum, Summation } from '../../src/kernel/layout';
import { mostSectors } from '../antennas/couple';
import { COMPLEX } from '../math/complex';
import { doubtUnlessBelow } from '../math/doubt';
import { SLOT, add, all, at, copy, fill, greatestOf, isDouble, lanesLess, set, sub } from '../math/lanes';
import { Shared, weightedSums } from '../math/products';
import { real, spread, take, whole } from '../memory';
import { delaysOf, siteCount, tapCount } from '../propagation/rays';
import { rxPorts, sectorsAt, servingDelays, servingTaps, txPorts } from '../taps/store';
import { addDirect, directCost, placeDirect, splitEvenAndOdd } from './direct';
import { drawInterferers, interferingTaps, placeInterferers, signalsOf } from './interferers';
import { addPathPairs, pathPairsCost, placePathPairs, writeTerms } from './path-pairs';
import { channelAt, interferenceAt, leeway, placeSubbands, rx, subbands, tx } from './subbands';
import {
  CHUNK,
  lowerSubband,
  pairsAmong,
  placeTransform,
  transform,
  upperSubband,
  writePhasors,
  writeResponses,
} from './transform';

/** Past this many turns across the band, a single-precision phase is too coarse. */
const LONGEST_SPAN = 800;

/** For each pair of frequencies, the even part of the interference and then the odd part. */
let halves = 0;
let gridHalves = 0;
let cropped = 0;

function usesPathPairs(block: i32, pairs: i32): bool {
  const summation = whole(block, Spectrum.Summation),
    columns = signalsOf(block) * mostSectors;
  if (summation != Summation.Cheapest) return summation == Summation.PathPairs;
  return pathPairsCost(tapCount, rx, columns, pairs) < directCost(tapCount, rx, columns, pairs);
}

export function placeSpectrum(block: i32): void {
  placeSubbands(whole(block, Spectrum.Subbands), whole(block, Spectrum.Rx), whole(block, Spectrum.Tx));
  const entries = rx * tx * mostSectors,
    pairs = pairsAmong(subbands);
  halves = take(2 * pairs, rx * rx * SLOT);
  gridHalves = take(2 * pairs, rx * rx * SLOT);
  cropped = take(tapCount * rx * tx, COMPLEX);
  placeInterferers();
  placeTransform(entries);
  placeDirect(entries);
  // Path pairs gain with the number of frequencies, so they never win on a grid if they lose on the sub-bands.
  if (usesPathPairs(block, pairs)) placePathPairs(rx);
}

/** The serving taps between this spectrum's ports, which may be fewer than were formed. */
function croppedServingTaps<V>(): i32 {
  for (let tap = 0; tap < tapCount; tap++) {
    for (let row = 0; row < rx; row++) {
      copy<V>(
        cropped + (tap * rx + row) * tx * COMPLEX,
        servingTaps + (tap * rxPorts + row) * txPorts * COMPLEX,
        2 * tx,
      );
    }
  }
  return cropped;
}

function writeChannels<V>(): void {
  const taps = croppedServingTaps<V>(),
    pairs = pairsAmong(subbands);
  for (let first = 0; first < pairs; first += CHUNK) {
    const count = min(CHUNK, pairs - first);
    writePhasors<V>(servingDelays, 0, subbands, first, count);
    transform<V>(taps, rx * tx, count);
    for (let k = 0; k < count; k++) {
      writeResponses<V>(
        channelAt(upperSubband(subbands, first + k)),
        channelAt(lowerSubband(subbands, first + k)),
        rx * tx,
        k,
      );
    }
  }
}

/** The coarsest grid that serves every lane's delays, or 0. Grids are good to single precision only. */
function chooseGrid<V>(block: i32, span: V): i32 {
  for (let index = 0; !isDouble<V>() && index < whole(block, Spectrum.GridCount); index++) {
    const grid = whole(whole(block, Spectrum.Grids), index);
    if (!lanesLess(spread<V>(grid, Grid.Span), span)) return grid;
  }
  return 0;
}

function sumSites<V>(block: i32, out: i32, grid: i32, pairs: i32): void {
  const size = rx * rx,
    byPathPairs = usesPathPairs(block, pairs);
  fill(out, 2 * pairs * size, all<V>(0));
  for (let site = 0; site < siteCount; site++) {
    const taps = interferingTaps<V>(block, site),
      columns = signalsOf(block) * sectorsAt(site);
    if (byPathPairs) writeTerms<V>(taps, rx, columns);
    for (let first = 0; first < pairs; first += CHUNK) {
      const count = min(CHUNK, pairs - first),
        sums = out + 2 * first * size * SLOT;
      writePhasors<V>(delaysOf(site), grid, subbands, first, count);
      if (byPathPairs) addPathPairs<V>(sums, rx, count);
      else addDirect<V>(sums, taps, rx, columns, count);
    }
  }
  if (!byPathPairs) splitEvenAndOdd<V>(out, size, pairs);
}

/** From `halves` on a grid to `halves` on the sub-bands. */
function interpolate<V>(grid: i32): void {
  const size = rx * rx,
    bytes = size * SLOT,
    nodes = whole(grid, Grid.Pairs);
  for (let part = 0; part < 2; part++) {
    for (let node = 0; node < nodes; node++)
      copy<V>(gridHalves + (part * nodes + node) * bytes, halves + (2 * node + part) * bytes, size);
  }
  for (let part = 0; part < 2; part++) {
    const weights = whole(grid, Grid.Weights) + 4 * part * nodes;
    weightedSums<V, Shared>(
      halves + part * bytes,
      2 * bytes,
      weights,
      8 * nodes,
      pairsAmong(subbands),
      gridHalves + part * nodes * bytes,
      nodes,
      size,
      false,
    );
  }
}

function writeInterference<V>(block: i32, span: V): void {
  const size = rx * rx,
    pairs = pairsAmong(subbands),
    grid = chooseGrid(block, span);
  sumSites<V>(block, halves, grid, grid ? whole(grid, Grid.Pairs) : pairs);
  if (grid) interpolate<V>(grid);
  for (let pair = 0, even = halves; pair < pairs; pair++, even += 2 * size * SLOT) {
    const upper = interferenceAt(upperSubband(subbands, pair)),
      lower = interferenceAt(lowerSubband(subbands, pair));
    for (let index = 0; index < size; index++) {
      const evenPart = at<V>(even, index),
        oddPart = at<V>(even, size + index);
      set(upper, index, add(evenPart, oddPart));
      set(lower, index, sub(evenPart, oddPart));
    }
  }
}

export function formSpectrum<V>(block: i32): void {
  const span = greatestOf<V>(delaysOf(0), siteCount * tapCount);
  doubtUnlessBelow(span, LONGEST_SPAN * leeway());
  writeChannels<V>();
  drawInterferers<V>(block);
  if (real(block, Spectrum.Load) > 0) writeInterference(block, span);
  else fill(interferenceAt(0), subbands * rx * rx, all<V>(0));
}

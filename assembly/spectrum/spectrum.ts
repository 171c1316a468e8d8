// The fourth stage: each sub-band's H, and its interferers' Σ H H*. Its twin is src/reference/spectrum.ts.
import { drawActiveSectors } from '../antennas/active-sectors';
import { Arena } from '../arena';
import { GridBlock, SpectrumBlock, Summation } from '../generated/blocks';
import { exists } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { VECTOR_BYTES, add, at, copy, fill, isDouble, lanesLess, set, splat, sub } from '../math/lanes';
import { needsDoubleUnlessBelow } from '../math/precision';
import { Shared, weightedSums } from '../math/products';
import { longestDelay } from '../propagation/links';
import { Taps } from '../taps/taps';
import { addDirect, directCost, splitEvenAndOdd } from './direct';
import { Interferers, createInterferers, interferingTaps } from './interferers';
import { PathPairs, addPathPairs, createPathPairs, pathPairsCost, writeTerms } from './path-pairs';
import { Subbands, createSubbands, lowerSubband, pairsAmong, upperSubband } from './subbands';
import {
  CHUNK_PAIRS,
  Transform,
  createTransform,
  transformTaps,
  writeGridPhasors,
  writePhasors,
  writeResponses,
} from './transform';

/** Past this many turns across the band, a phase in single precision is too coarse. */
const LONGEST_DELAY = 800;


@unmanaged export class Spectrum {
  block: SpectrumBlock;
  taps: Taps;
  subbands: Subbands;
  interferers: Interferers;
  transform: Transform;
  pathPairs: PathPairs;
  /** For each pair of frequencies, the even part of the interference and then the odd part. */
  parts: i32;
  gridParts: i32;
  croppedTaps: i32;
  responses: i32;
}

function usesPathPairs(spectrum: Spectrum, pairs: i32): bool {
  const block = spectrum.block,
    coupling = spectrum.taps.coupling,
    tapCount = coupling.links.block.raysByTap.length;
  const columns = spectrum.interferers.signals * coupling.maxSiteSectors;
  if (block.summation != Summation.Cheapest) return block.summation == Summation.PathPairs;
  return pathPairsCost(tapCount, block.rxPorts, columns, pairs) < directCost(tapCount, block.rxPorts, columns, pairs);
}

export function createSpectrum(arena: Arena, block: SpectrumBlock, taps: Taps): Spectrum {
  const spectrum = arena.create<Spectrum>(),
    coupling = taps.coupling,
    tapCount = coupling.links.block.raysByTap.length;
  const rx = block.rxPorts,
    tx = block.txPorts,
    entries = rx * tx * coupling.maxSiteSectors,
    pairs = pairsAmong(block.subbands);
  spectrum.block = block;
  spectrum.taps = taps;
  spectrum.subbands = createSubbands(arena, block.subbands, rx, tx);
  spectrum.parts = arena.vectors(2 * pairs * rx * rx);
  spectrum.gridParts = arena.vectors(2 * pairs * rx * rx);
  spectrum.croppedTaps = arena.complexes(tapCount * rx * tx);
  spectrum.interferers = createInterferers(arena, block, coupling);
  spectrum.transform = createTransform(arena, tapCount, entries);
  spectrum.responses = arena.complexes(2 * entries);
  // Path pairs gain with the number of frequencies, so they never win on a grid if they lose on the sub-bands.
  if (usesPathPairs(spectrum, pairs)) spectrum.pathPairs = createPathPairs(arena, tapCount, rx);
  return spectrum;
}

function writeChannels<V>(spectrum: Spectrum): void {
  const taps = spectrum.taps,
    subbands = spectrum.subbands,
    transform = spectrum.transform,
    count = subbands.count,
    pairs = pairsAmong(count);
  const tapCount = taps.coupling.links.block.raysByTap.length,
    rx = subbands.rxPorts,
    tx = subbands.txPorts;
  for (let tap = 0; tap < tapCount; tap++)
    for (let row = 0; row < rx; row++)
      copy<V>(
        spectrum.croppedTaps + (tap * rx + row) * tx * COMPLEX_BYTES,
        taps.serving + (tap * taps.block.ms.count + row) * taps.block.bs.count * COMPLEX_BYTES,
        2 * tx,
      );
  for (let first = 0; first < pairs; first += CHUNK_PAIRS) {
    writePhasors<V>(transform, taps.servingDelays, tapCount, count, first, min(CHUNK_PAIRS, pairs - first));
    transformTaps<V>(transform, spectrum.croppedTaps, rx * tx);
    for (let k = 0; k < transform.pairCount; k++)
      writeResponses<V>(
        transform,
        subbands.channelAt(upperSubband(count, first + k)),
        subbands.channelAt(lowerSubband(count, first + k)),
        rx * tx,
        k,
      );
  }
}

/** The coarsest grid that serves every lane's delays, if there is one. Grids are good to single precision only. */
function chooseGrid<V>(block: SpectrumBlock, longest: V): GridBlock {
  for (let index = 0; !isDouble<V>() && index < block.grids.length; index++)
    if (!lanesLess(splat<V>(block.grids[index].longestDelay), longest)) return block.grids[index];
  return changetype<GridBlock>(0);
}

function sumSites<V>(spectrum: Spectrum, grid: GridBlock, pairs: i32): void {
  const rx = spectrum.block.rxPorts,
    size = rx * rx,
    byPathPairs = usesPathPairs(spectrum, pairs),
    transform = spectrum.transform;
  fill(spectrum.parts, 2 * pairs * size, splat<V>(0));
  for (let index = 0; index < spectrum.taps.sites.length; index++) {
    const site = spectrum.taps.sites[index],
      rays = site.site.rays;
    const taps = interferingTaps<V>(spectrum.interferers, site),
      columns = spectrum.interferers.signals * site.site.sectors.length;
    if (byPathPairs) writeTerms<V>(spectrum.pathPairs, taps, rays.tapCount, columns);
    for (let first = 0; first < pairs; first += CHUNK_PAIRS) {
      const count = min(CHUNK_PAIRS, pairs - first),
        sums = spectrum.parts + 2 * first * size * VECTOR_BYTES;
      if (exists(grid)) writeGridPhasors<V>(transform, rays.delays, rays.tapCount, grid, first, count);
      else writePhasors<V>(transform, rays.delays, rays.tapCount, spectrum.block.subbands, first, count);
      if (byPathPairs) addPathPairs<V>(sums, spectrum.pathPairs, transform);
      else addDirect<V>(sums, transform, spectrum.responses, taps, rx, columns);
    }
  }
  if (!byPathPairs) splitEvenAndOdd<V>(spectrum.parts, size, pairs);
}

/** Replaces the parts on a grid by those on the sub-bands. */
function interpolate<V>(spectrum: Spectrum, grid: GridBlock): void {
  const size = spectrum.block.rxPorts * spectrum.block.rxPorts,
    bytes = size * VECTOR_BYTES,
    nodes = grid.frequencies.length;
  for (let part = 0; part < 2; part++)
    for (let node = 0; node < nodes; node++)
      copy<V>(spectrum.gridParts + (part * nodes + node) * bytes, spectrum.parts + (2 * node + part) * bytes, size);
  for (let part = 0; part < 2; part++)
    weightedSums<V, Shared>(
      spectrum.parts + part * bytes,
      2 * bytes,
      grid.weights + 4 * part * nodes,
      8 * nodes,
      pairsAmong(spectrum.block.subbands),
      spectrum.gridParts + part * nodes * bytes,
      nodes,
      size,
      false,
    );
}

function writeInterference<V>(spectrum: Spectrum, longest: V): void {
  const subbands = spectrum.subbands,
    size = subbands.rxPorts * subbands.rxPorts,
    pairs = pairsAmong(subbands.count),
    grid = chooseGrid(spectrum.block, longest);
  sumSites<V>(spectrum, grid, exists(grid) ? grid.frequencies.length : pairs);
  if (exists(grid)) interpolate<V>(spectrum, grid);
  for (let pair = 0, even = spectrum.parts; pair < pairs; pair++, even += 2 * size * VECTOR_BYTES) {
    const upper = subbands.interferenceAt(upperSubband(subbands.count, pair)),
      lower = subbands.interferenceAt(lowerSubband(subbands.count, pair));
    for (let index = 0; index < size; index++) {
      const evenPart = at<V>(even, index),
        oddPart = at<V>(even, size + index);
      set(upper, index, add(evenPart, oddPart));
      set(lower, index, sub(evenPart, oddPart));
    }
  }
}

export function formSpectrum<V>(spectrum: Spectrum): void {
  const subbands = spectrum.subbands,
    coupling = spectrum.taps.coupling,
    longest = longestDelay<V>(coupling.links);
  needsDoubleUnlessBelow(longest, LONGEST_DELAY * subbands.tolerance);
  writeChannels<V>(spectrum);
  drawActiveSectors<V>(spectrum.interferers.active, spectrum.block.activity, coupling);
  if (spectrum.block.activity.load > 0) writeInterference(spectrum, longest);
  else fill(subbands.interference, subbands.count * subbands.rxPorts * subbands.rxPorts, splat<V>(0));
}

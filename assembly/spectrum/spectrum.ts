// The fourth stage: each sub-band's H, and its interferers' Σ H H*. Its twin is src/radio/reference/spectrum.ts.
import { drawActiveSectors } from '../antennas/active-sectors';
import { Coupling } from '../antennas/coupling';
import { Arena } from '../arena';
import { SpectrumBlock } from '../generated/blocks';
import { exists } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { addToDiagonal } from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  everywhere,
  fill,
  greater,
  greatestOf,
  set,
  splat,
  sub,
  times,
  where,
} from '../math/lanes';
import { needsDoubleUnlessBelow } from '../math/precision';
import { SiteTaps } from '../taps/matrices';
import { Taps, areFormedOnDemand, beginTaps, formSiteTaps, servesAnyLane } from '../taps/taps';
import { addDirect, splitEvenAndOdd } from './direct';
import { GridChoice, chooseGrids, createGridChoice, interpolate, takesGrid } from './grids';
import { Interferers, createInterferers, interferesInAnyLane, interferingTaps } from './interferers';
import { PathPairs, addPathPairs, createPathPairs, writeTerms } from './path-pairs';
import { Subbands, createSubbands, lowerSubband, pairsAmong, upperSubband } from './subbands';
import {
  CHUNK_COLUMNS,
  CHUNK_PAIRS,
  Transform,
  createTransform,
  transformColumns,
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
  /** It exists if the interference is summed by pairs of paths. */
  pathPairs: PathPairs;
  grids: GridChoice;
  /** For each pair of frequencies at which the interference is summed, its even part and then its odd part. */
  parts: i32;
  /** The same for each pair of sub-bands, interpolated from one grid. */
  interpolated: i32;
}

export function createSpectrum(arena: Arena, block: SpectrumBlock, taps: Taps): Spectrum {
  const spectrum = arena.create<Spectrum>(),
    tapCount = taps.coupling.links.block.raysByTap.length;
  const rx = block.rxPorts,
    partVectors = 2 * pairsAmong(block.subbands) * rx * rx;
  spectrum.block = block;
  spectrum.taps = taps;
  spectrum.subbands = createSubbands(arena, block.subbands, rx, block.txPorts);
  spectrum.interferers = createInterferers(arena, block, taps.coupling);
  spectrum.transform = createTransform(arena, tapCount, rx);
  if (block.sumsPathPairs) spectrum.pathPairs = createPathPairs(arena, tapCount, rx);
  spectrum.grids = createGridChoice(arena, block.grids);
  spectrum.parts = arena.vectors(partVectors);
  spectrum.interpolated = arena.vectors(block.grids.length ? partVectors : 0);
  return spectrum;
}

/** The longest delay of any link that is formed, in units of 1 / bandwidth. */
function longestDelay<V>(coupling: Coupling): V {
  let longest = splat<V>(0);
  for (let site = 0; site < coupling.sites.length; site++) {
    const rays = coupling.sites[site].rays;
    longest = greater(longest, greatestOf<V>(rays.delays, rays.tapCount));
  }
  return longest;
}

/** Writes H, between the first of the ports that the serving taps were formed for. */
function writeChannels<V>(spectrum: Spectrum): void {
  const taps = spectrum.taps,
    subbands = spectrum.subbands,
    transform = spectrum.transform,
    count = subbands.count,
    pairs = pairsAmong(count);
  const rx = subbands.rxPorts,
    tx = subbands.txPorts,
    rowStep = taps.block.bs.count * COMPLEX_BYTES;
  for (let firstPair = 0; firstPair < pairs; firstPair += CHUNK_PAIRS) {
    writePhasors<V>(
      transform,
      taps.servingDelays,
      taps.servingTapCount,
      count,
      firstPair,
      min(CHUNK_PAIRS, pairs - firstPair),
    );
    for (let first = 0; first < tx; first += CHUNK_COLUMNS) {
      const columns = min(CHUNK_COLUMNS, tx - first),
        rowBytes = columns * COMPLEX_BYTES,
        start = first * COMPLEX_BYTES;
      transformColumns<V>(transform, taps.serving + start, taps.block.ms.count * rowStep, rowStep, rx, columns);
      for (let k = 0, even = transform.parts; k < transform.pairCount; k++, even += rx * rowBytes) {
        const upper = subbands.channelAt(upperSubband(count, firstPair + k)) + start,
          lower = subbands.channelAt(lowerSubband(count, firstPair + k)) + start;
        for (let row = 0, offset = 0; row < rx; row++, offset += tx * COMPLEX_BYTES, even += rowBytes)
          writeResponses<V>(upper + offset, lower + offset, even, even + rx * rowBytes, rowBytes);
      }
    }
  }
}

/** Adds a site's interference to `parts`, at the first `pairs` pairs of each lane's frequencies. */
function addSite<V>(spectrum: Spectrum, site: SiteTaps, pairs: i32): void {
  const rx = spectrum.block.rxPorts,
    transform = spectrum.transform,
    grids = spectrum.grids,
    hasGrid = at<V>(grids.hasGrid),
    rays = site.site.rays;
  const taps = interferingTaps<V>(spectrum.interferers, site),
    columns = spectrum.interferers.signals * site.site.sectors.length;
  if (exists(spectrum.pathPairs)) writeTerms<V>(spectrum.pathPairs, taps, rays.tapCount, columns);
  for (let first = 0; first < pairs; first += CHUNK_PAIRS) {
    const sums = spectrum.parts + 2 * first * rx * rx * VECTOR_BYTES;
    if (!everywhere(hasGrid))
      writePhasors<V>(
        transform,
        rays.delays,
        rays.tapCount,
        spectrum.block.subbands,
        first,
        min(CHUNK_PAIRS, pairs - first),
      );
    if (first < grids.pairCount)
      writeGridPhasors(
        transform,
        rays.delays,
        rays.tapCount,
        grids.frequencies + first * VECTOR_BYTES,
        min(CHUNK_PAIRS, grids.pairCount - first),
        hasGrid,
      );
    if (exists(spectrum.pathPairs)) addPathPairs<V>(sums, spectrum.pathPairs, transform);
    else addDirect<V>(sums, transform, taps, rx, columns);
  }
}

/** Writes the interference of the flagged lanes on every sub-band, from its even and odd parts. */
function joinParts<V>(subbands: Subbands, parts: i32, flag: V): void {
  const size = subbands.rxPorts * subbands.rxPorts,
    blends = !everywhere(flag);
  for (let pair = 0; pair < pairsAmong(subbands.count); pair++, parts += 2 * size * VECTOR_BYTES) {
    const upper = subbands.interferenceAt(upperSubband(subbands.count, pair)),
      lower = subbands.interferenceAt(lowerSubband(subbands.count, pair));
    for (let index = 0; index < size; index++) {
      const even = at<V>(parts, index),
        odd = at<V>(parts, size + index),
        sum = add(even, odd),
        difference = sub(even, odd);
      set(upper, index, blends ? where(flag, sum, at<V>(upper, index)) : sum);
      set(lower, index, blends ? where(flag, difference, at<V>(lower, index)) : difference);
    }
  }
}

function writeInterference<V>(spectrum: Spectrum, pairs: i32): void {
  const subbands = spectrum.subbands,
    size = subbands.rxPorts * subbands.rxPorts,
    choice = spectrum.grids,
    strongest = spectrum.taps.coupling.strongest;
  if (!exists(spectrum.pathPairs)) splitEvenAndOdd<V>(spectrum.parts, size, pairs);
  for (let index = 0; index <= choice.grids.length; index++) {
    const flag = takesGrid<V>(choice, index),
      isGrid = index < choice.grids.length;
    if (!anywhere(flag)) continue;
    if (isGrid)
      interpolate<V>(spectrum.interpolated, spectrum.parts, choice.grids[index], size, pairsAmong(subbands.count));
    joinParts(subbands, isGrid ? spectrum.interpolated : spectrum.parts, flag);
  }
  if (!exists(strongest)) return;
  // The sum over a sector's ports is later divided by their number.
  const white = times(at<V>(strongest.whitePower), subbands.txPorts);
  for (let s = 0; s < subbands.count; s++)
    for (let port = 0; port < subbands.rxPorts; port++) addToDiagonal(subbands.interferenceAt(s), port, white);
}

export function formSpectrum<V>(spectrum: Spectrum): void {
  const subbands = spectrum.subbands,
    taps = spectrum.taps,
    coupling = taps.coupling,
    onDemand = areFormedOnDemand(taps);
  const longest = longestDelay<V>(coupling);
  needsDoubleUnlessBelow(longest, LONGEST_DELAY * subbands.tolerance);
  if (!exists(coupling.strongest)) drawActiveSectors<V>(spectrum.interferers.active, spectrum.block.activity, coupling);
  chooseGrids(spectrum.grids, longest);
  const pairs = everywhere(at<V>(spectrum.grids.hasGrid)) ? spectrum.grids.pairCount : pairsAmong(subbands.count);
  fill(spectrum.parts, 2 * pairs * subbands.rxPorts * subbands.rxPorts, splat<V>(0));
  if (onDemand) beginTaps<V>(taps);
  for (let index = 0; index < taps.sites.length; index++) {
    const site = taps.sites[index],
      interferes = interferesInAnyLane<V>(spectrum.interferers, site.site);
    if (onDemand && (interferes || servesAnyLane<V>(site.site))) formSiteTaps<V>(taps, site);
    if (interferes) addSite<V>(spectrum, site, pairs);
  }
  writeInterference<V>(spectrum, pairs);
  writeChannels<V>(spectrum);
}

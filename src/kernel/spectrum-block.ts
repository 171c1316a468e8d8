// The blocks of the fourth stage: the sub-bands, and the coarser grids from which the interference is interpolated.
import { portCount } from '../model/antenna.js';
import { subbandFrequenciesHz } from '../model/engine.js';
import type { Setup } from '../model/setup.js';
import type { Blocks } from './blocks.js';
import { Grid, Spectrum, Summation } from './layout.js';
import { chebyshevNodes, interpolationWeights, omegaFor } from './quadrature.js';

/** Rival algorithms, which the benchmark compares. They differ in rounding alone. */
export interface Algorithms {
  summation?: Summation;
  /** On unless false. */
  interpolation?: boolean;
}

const GRID_PAIRS = [4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32, 36, 40, 48, 56, 64];

/** A grid of more than this share of the sub-bands saves less than its interpolation costs. */
const MOST_GRID_SHARE = 0.6;

function gridBlocks(blocks: Blocks, subbands: number): number[] {
  const upper = [...subbandFrequenciesHz({ radio: { bandwidthHz: 1, subbands, noiseDbm: 0 } })].slice(subbands >> 1);
  const edge = upper[upper.length - 1];
  return GRID_PAIRS.filter((pairs) => 2 * pairs < MOST_GRID_SHARE * subbands).map((pairs) =>
    blocks.block({
      [Grid.Span]: omegaFor(2 * pairs) / (2 * Math.PI * edge),
      [Grid.Pairs]: pairs,
      [Grid.Frequencies]: blocks.table(chebyshevNodes(pairs).map((node) => node * edge)),
      [Grid.Weights]: blocks.keyed(`weights ${pairs} ${subbands}`, () =>
        interpolationWeights(
          pairs,
          upper.map((f) => f / edge),
        ),
      ),
    }),
  );
}

export function spectrumBlock(blocks: Blocks, setup: Setup, taps: number, rx: number, algorithms: Algorithms): number {
  const grids =
    algorithms.interpolation === false || !setup.interference ? [] : gridBlocks(blocks, setup.radio.subbands);
  return blocks.block({
    [Spectrum.Taps]: taps,
    [Spectrum.Rx]: rx,
    [Spectrum.Tx]: portCount(setup.bs),
    [Spectrum.Subbands]: setup.radio.subbands,
    [Spectrum.Interference]: setup.interference,
    [Spectrum.Summation]: algorithms.summation ?? Summation.Cheapest,
    [Spectrum.Grids]: blocks.table(grids),
    [Spectrum.GridCount]: grids.length,
  });
}

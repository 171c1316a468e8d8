// The blocks of the fourth stage: the sub-bands, and the coarser grids from which the interference is interpolated.
import { portCount, type Antenna } from '../model/antenna.js';
import { PLAIN_INTERFERERS, type Beamforming } from '../model/delivery.js';
import { subbandFrequenciesHz } from '../model/engine.js';
import { cosDeg, sinDeg } from '../model/portable-math.js';
import type { Setup } from '../model/setup.js';
import type { Blocks, Fields } from './blocks.js';
import { Beams, Grid, Spectrum, Summation } from './layout.js';
import { turns } from './links-block.js';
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

function beamsBlock(blocks: Blocks, { positions, downtiltDeg = 0 }: Antenna, beamforming: Beamforming): number {
  return blocks.block({
    [Beams.HalfWidth]: turns(beamforming.halfWidthDeg),
    [Beams.Reach]: beamforming.reachMetres,
    [Beams.Height]: beamforming.heightMetres,
    [Beams.TiltCos]: cosDeg(downtiltDeg),
    [Beams.TiltSin]: sinDeg(downtiltDeg),
    [Beams.Positions]: blocks.table(positions.flat()),
  });
}

/** All but the receive ports, since the spectrum for the most of those holds the others. */
export function spectrumFields(blocks: Blocks, setup: Setup, taps: number, algorithms: Algorithms): Fields {
  const { load, beamforming } = setup.interferers ?? PLAIN_INTERFERERS;
  const bands = setup.network.sites.flatMap(({ sectors }) => sectors.map(({ band = 0 }) => band));
  const grids =
    algorithms.interpolation === false || !setup.interference ? [] : gridBlocks(blocks, setup.radio.subbands);
  return {
    [Spectrum.Taps]: taps,
    [Spectrum.Tx]: portCount(setup.bs),
    [Spectrum.Subbands]: setup.radio.subbands,
    [Spectrum.Load]: setup.interference ? load : 0,
    [Spectrum.Bands]: bands.some((band) => band !== bands[0]) && blocks.table(bands),
    [Spectrum.Beams]: beamforming && beamsBlock(blocks, setup.bs, beamforming),
    [Spectrum.Summation]: algorithms.summation ?? Summation.Cheapest,
    [Spectrum.Grids]: blocks.table(grids),
    [Spectrum.GridCount]: grids.length,
  };
}

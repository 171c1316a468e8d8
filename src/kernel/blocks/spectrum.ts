// The block of the fourth stage: the sub-bands, the interferers, and the grids from which interference is interpolated.
import { portCount, type Antenna } from '../../model/antenna.js';
import type { Beamforming } from '../../model/delivery.js';
import { subbandFrequenciesHz } from '../../model/engine.js';
import { cosDeg, sinDeg } from '../../model/portable-math.js';
import type { Setup } from '../../model/setup.js';
import { address, block, int, list, numbering, optional, real, reals, type FieldsOf } from '../bridge/declare.js';
import type { BlockWriter } from '../bridge/writer.js';
import { ActivityBlock, activityFields } from './activity.js';
import { turns } from './angles.js';
import { chebyshevNodes, interpolationWeights, omegaFor } from './quadrature.js';
import { OffsetBlock, offsetFields, TapsBlock } from './taps.js';

/** Frequencies, in pairs ±f, at which the interference is known well enough to give it on every sub-band. */
const GridBlock = block('GridBlock', {
  /** The longest that it serves, in units of 1 / bandwidth. */
  longestDelay: real,
  /** The positive ones, in units of the bandwidth. */
  frequencies: list(real),
  /** Singles. For each sub-band from the centre up, the weights of the even parts, and then those of the odd parts. */
  weights: address,
});

const BeamsBlock = block('BeamsBlock', {
  ...reals('halfWidth', 'reachMetres', 'heightMetres', 'tiltCos', 'tiltSin'),
  positions: list(OffsetBlock),
});

/** How the interferers' covariance is summed. */
const Summation = numbering('Summation', ['cheapest', 'direct', 'path-pairs']);

export const SpectrumBlock = block('SpectrumBlock', {
  taps: TapsBlock,
  /** The spectrum covers this many of the taps' first ports. */
  rxPorts: int,
  txPorts: int,
  subbands: int,
  activity: ActivityBlock,
  beams: optional(BeamsBlock),
  summation: Summation,
  /** From coarse to fine. */
  grids: list(GridBlock),
});

/** Rival algorithms, which the benchmark compares. They differ in rounding alone. */
export interface Algorithms {
  summation?: (typeof Summation.members)[number];
  /** It is on unless this is false. */
  interpolation?: boolean;
}

const GRID_PAIRS = [4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32, 36, 40, 48, 56, 64];

/** A grid with more than this share of the sub-bands saves less than its interpolation costs. */
const MAX_GRID_SHARE = 0.6;

function gridsOf(writer: BlockWriter, subbands: number): FieldsOf<typeof GridBlock>[] {
  const upper = [...subbandFrequenciesHz({ radio: { bandwidthHz: 1, subbands, noiseDbm: 0 } })].slice(subbands >> 1);
  const edge = upper[upper.length - 1];
  const places = upper.map((frequency) => frequency / edge);
  return GRID_PAIRS.filter((pairs) => 2 * pairs < MAX_GRID_SHARE * subbands).map((pairs) => ({
    longestDelay: omegaFor(2 * pairs) / (2 * Math.PI * edge),
    frequencies: chebyshevNodes(pairs).map((node) => node * edge),
    weights: writer.data(`weights ${pairs} ${subbands}`, () => interpolationWeights(pairs, places)),
  }));
}

function beamsFields({ positions, downtiltDeg = 0 }: Antenna, beamforming: Beamforming): FieldsOf<typeof BeamsBlock> {
  return {
    ...beamforming,
    halfWidth: turns(beamforming.halfWidthDeg),
    tiltCos: cosDeg(downtiltDeg),
    tiltSin: sinDeg(downtiltDeg),
    positions: positions.map(offsetFields),
  };
}

/** The caller adds the taps, and the receive ports, since the spectrum for the most of those serves the others too. */
export function spectrumFields(
  writer: BlockWriter,
  setup: Setup,
  algorithms: Algorithms,
): Omit<FieldsOf<typeof SpectrumBlock>, 'taps' | 'rxPorts'> {
  const beamforming = setup.interferers?.beamforming;
  return {
    txPorts: portCount(setup.bs),
    subbands: setup.radio.subbands,
    activity: activityFields(setup),
    beams: beamforming && beamsFields(setup.bs, beamforming),
    summation: algorithms.summation ?? 'cheapest',
    grids: algorithms.interpolation === false || !setup.interference ? [] : gridsOf(writer, setup.radio.subbands),
  };
}

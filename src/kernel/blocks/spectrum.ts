// The block of the fourth stage: the sub-bands, the interferers, and the grids from which interference is interpolated.
import { portCount } from '../../radio/model/antenna.js';
import { beamDropMetres, type Beamforming } from '../../radio/model/delivery.js';
import { subbandFrequenciesHz } from '../../radio/model/engine.js';
import { raysByTap } from '../../radio/model/propagation.js';
import { keptInterferers, type Setup } from '../../radio/model/setup.js';
import { address, block, flag, int, list, optional, real, reals, type FieldsOf } from '../bridge/declare.js';
import type { BlockWriter } from '../bridge/writer.js';
import { ActivityBlock, activityFields } from './activity.js';
import { turns } from './angles.js';
import { longestDelaySeconds } from './links.js';
import { chebyshevNodes, interpolationWeights, omegaFor } from './quadrature.js';
import { OffsetBlock, offsetFields } from './steering.js';
import { TapsBlock } from './taps.js';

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
  ...reals('halfWidth', 'reachMetres'),
  /** How far each site stands above its users. */
  dropsMetres: list(real),
  positions: list(OffsetBlock),
});

export const SpectrumBlock = block('SpectrumBlock', {
  taps: TapsBlock,
  /** The spectrum covers this many of the taps' first ports. */
  rxPorts: int,
  txPorts: int,
  subbands: int,
  activity: ActivityBlock,
  beams: optional(BeamsBlock),
  /** Whether the interference is summed by pairs of paths, and not from each sector's H. */
  sumsPathPairs: flag,
  /** From coarse to fine. */
  grids: list(GridBlock),
});

/** Rival algorithms, which the benchmark compares. They differ in rounding alone. */
export interface Algorithms {
  summation?: 'direct' | 'path-pairs';
  /** It is on unless this is false. */
  interpolation?: boolean;
}

const GRID_PAIRS = [4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32, 36, 40, 48, 56, 64];

/** A grid with more than this share of the sub-bands saves less than its interpolation costs. */
const MAX_GRID_SHARE = 0.6;

function gridsOf(writer: BlockWriter, setup: Setup): FieldsOf<typeof GridBlock>[] {
  const { subbands, bandwidthHz } = setup.radio;
  const upper = [...subbandFrequenciesHz({ radio: { bandwidthHz: 1, subbands, noiseDbm: 0 } })].slice(subbands >> 1);
  const edge = upper[upper.length - 1];
  const places = upper.map((frequency) => frequency / edge);
  const sizes = GRID_PAIRS.filter((pairs) => 2 * pairs < MAX_GRID_SHARE * subbands).map((pairs) => ({
    pairs,
    longestDelay: omegaFor(2 * pairs) / (2 * Math.PI * edge),
  }));
  // Each grid that some lane takes is interpolated on its own, so if the delays have a bound, one grid serves all lanes.
  const enough = sizes.find(({ longestDelay }) => longestDelay >= longestDelaySeconds(setup) * bandwidthHz);
  return (enough ? [enough] : sizes).map(({ pairs, longestDelay }) => ({
    longestDelay,
    frequencies: chebyshevNodes(pairs).map((node) => node * edge),
    weights: writer.data(`weights ${pairs} ${subbands}`, () => interpolationWeights(pairs, places)),
  }));
}

/** Compares the operations for one site, whose taps have `rx` rows of `columns`, at a number of pairs of frequencies. */
function arePathPairsCheaper(setup: Setup, rx: number, pairs: number): boolean {
  const sectors =
    keptInterferers(setup) === undefined ? Math.max(...setup.network.sites.map((site) => site.sectors.length)) : 1;
  const [taps, columns] = [
    raysByTap(setup).length,
    sectors * (setup.interferers?.beamforming ? 1 : portCount(setup.bs)),
  ];
  const direct = pairs * rx * columns * (8 * taps + 12 + 8 * rx);
  return taps * taps * (rx * rx * (4 * columns + 3) + pairs * (6 + 2 * rx * rx)) < direct;
}

function beamsFields({ bs, network }: Setup, beamforming: Beamforming): FieldsOf<typeof BeamsBlock> {
  return {
    ...beamforming,
    halfWidth: turns(beamforming.halfWidthDeg),
    dropsMetres: network.sites.map((site) => beamDropMetres(beamforming, site)),
    positions: bs.positions.map(offsetFields),
  };
}

/** The caller adds the taps. A spectrum may have more receive ports than the setup, since it serves those with fewer too. */
export function spectrumFields(
  writer: BlockWriter,
  setup: Setup,
  rxPorts: number,
  { summation, interpolation = true }: Algorithms,
): Omit<FieldsOf<typeof SpectrumBlock>, 'taps'> {
  const [beamforming, { subbands }] = [setup.interferers?.beamforming, setup.radio];
  const grids = interpolation && setup.interference ? gridsOf(writer, setup) : [];
  const pairs = grids.length === 1 ? grids[0].frequencies.length : Math.ceil(subbands / 2);
  return {
    rxPorts,
    txPorts: portCount(setup.bs),
    subbands,
    activity: activityFields(setup),
    beams: beamforming && beamsFields(setup, beamforming),
    sumsPathPairs: summation
      ? summation === 'path-pairs'
      : setup.interference && arePathPairsCheaper(setup, rxPorts, pairs),
    grids,
  };
}

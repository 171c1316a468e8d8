// The bits of a report, by the fields of TS 38.212, 6.3.2.1.2, without channel coding.
import { range, sum } from 'd3-array';
import { ln } from '../../../math/portable-math.js';
import { remembering } from '../../../math/remembering.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import { beamGrid, etype2Sizes } from './codebooks.js';
import { type1Codebook } from './type1.js';

const WIDEBAND_CQI_BITS = 4;
const SUBBAND_CQI_BITS = 2;

/** Of an enhanced Type II report: the weaker half's reference amplitude, and each coefficient's amplitude and phase. */
const REFERENCE_BITS = 4;
const COEFFICIENT_BITS = 3 + 4;

/** An ideal report is counted as two numbers of single precision for each entry. */
const EXACT_ENTRY_BITS = 64;

/** Of an index among all the ways to choose some of `count` things. */
const indexBits = (count: number, chosen = 1): number =>
  Math.max(Math.ceil(sum(range(chosen), (term) => ln((count - term) / (term + 1))) / Math.LN2 - 1e-9), 0);

/** Each of these gives the bits of the precoder, for each rank from 1 on. */
function type1Bits(system: SystemSetup): number[] {
  const { subbands } = shapeOf(system);
  return type1Codebook(system).ranks.map(
    ({ words, phases }) => indexBits(words.length / phases) + subbands * indexBits(phases),
  );
}

/** These are the most that a report takes, since one that leaves out weak coefficients is shorter. */
function etype2Bits(system: SystemSetup): number[] {
  const { subbands, members } = shapeOf(system);
  const { columns, rows, halves, beamColumns, beamRows } = beamGrid(system.setup.bs);
  const { beams, ranks } = etype2Sizes(system);
  const basisBits = indexBits((beamColumns * beamRows) / (columns * rows)) + indexBits(columns * rows, beams);
  const width = members * halves * beams;
  return ranks.map(({ delays, kept }, index) => {
    // The strongest coefficient is named and not sent, and the first delay is always 0.
    const layerBits =
      indexBits(width) +
      indexBits(subbands - 1, delays - 1) +
      width * delays +
      (halves - 1) * REFERENCE_BITS +
      (kept - 1) * COEFFICIENT_BITS;
    return members * basisBits + indexBits(ranks[0].kept * Math.min(ranks.length, 2)) + (index + 1) * layerBits;
  });
}

/** Returns the function that gives a report's bits by its rank. A user whose channel is sounded has rank 0, and sends only its CQIs. */
export const reportSizes = remembering((system: SystemSetup): ((rank: number) => number) => {
  const { kind, maxRank } = system.feedback;
  const { subbands, groups, sectorPorts } = shapeOf(system);
  const cqiBits = WIDEBAND_CQI_BITS + SUBBAND_CQI_BITS * subbands;
  if (kind === 'ideal') return (rank) => EXACT_ENTRY_BITS * subbands * groups * rank * sectorPorts;
  if (kind === 'none') return () => cqiBits;
  const precoderBits = kind === 'type1' ? type1Bits(system) : etype2Bits(system);
  return (rank) => cqiBits + (rank > 0 ? indexBits(maxRank) + precoderBits[rank - 1] : 0);
});

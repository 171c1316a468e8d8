// What reports are made from: a panel's beams, the sizes of an enhanced Type II report, CQI's steps, and the open loop.
import { cosDeg, fromDecibels, sinDeg } from '../../../math/portable-math.js';
import { portCount, slantsOf, type Antenna } from '../../../radio/model/antenna.js';
import { codebookPanel, gridOf } from '../../../radio/model/codebook.js';
import { GAP_DB } from '../mac/block-errors.js';
import type { SystemSetup } from '../system-setup.js';
import { CQI_LIMITS_DB, ETYPE2_COMBINATIONS } from '../tables.js';

export const OVERSAMPLING = 4;

/**
 * How the codebooks see an array: as two halves with the same grid of beams. The standard's halves are the two polarisations.
 * An array of one polarisation is cut in two, and is taken whole where the two parts would not be equal grids.
 */
export function reportedPanel(antenna: Antenna): ReturnType<typeof codebookPanel> {
  const whole = gridOf(antenna.positions);
  const hasOddRows = whole.sizes[1] > 1 && whole.sizes[1] % 2 === 1;
  const panel = slantsOf(antenna).length === 1 && hasOddRows ? { halves: 1, ...whole } : codebookPanel(antenna);
  // Positions that coincide are no grid, and so count as one row.
  if (new Set(panel.places.map(String)).size === panel.places.length) return panel;
  return { ...panel, places: panel.places.map((_, index) => [index, 0]), sizes: [panel.places.length, 1] };
}

/**
 * A panel's N₁ columns and N₂ rows, and its beams along each. Beam (l, m) has the number m · beamColumns + l. `ports` has
 * the port of each (row, column, half).
 */
export function beamGrid(antenna: Antenna) {
  const { halves, places, sizes } = reportedPanel(antenna);
  const [columns, rows] = sizes;
  const [beamColumns, beamRows] = sizes.map((size) => (size > 1 ? size * OVERSAMPLING : 1));
  const isDualPolarised = slantsOf(antenna).length === 2;
  const ports = new Array<number>(portCount(antenna));
  places.forEach(([column, row], position) => {
    for (let half = 0; half < halves; half++) {
      const port = isDualPolarised ? 2 * position + half : half * places.length + position;
      ports[(row * columns + column) * halves + half] = port;
    }
  });
  return { columns, rows, halves, beamColumns, beamRows, ports };
}

/**
 * The beams on each half (L), and for each rank from 1 on, how many delays a layer has (M) and how many coefficients it
 * keeps (TS 38.214, 5.2.2.2.5). A combination has the same budget on every panel, though a small one has fewer beams.
 * A cluster has that budget for each of its members.
 */
export function etype2Sizes({
  setup,
  cooperation,
  feedback: { combination, maxRank },
  grid: { subbandPrbs },
}: SystemSetup) {
  const { beams: standardBeams, delayShares, keptShare } = ETYPE2_COMBINATIONS[combination - 1];
  const { columns, rows, halves } = beamGrid(setup.bs);
  const beams = Math.min((2 * standardBeams) / halves, columns * rows);
  const delaysAt = (rank: number) => Math.ceil(delayShares[rank > 2 ? 1 : 0] * subbandPrbs.length);
  const mostInLayer = Math.ceil(2 * keptShare * standardBeams * delaysAt(1));
  const ranks = Array.from({ length: Math.min(maxRank, 2 * delayShares.length) }, (_, index) => ({
    delays: delaysAt(index + 1),
    // All layers together keep at most twice as many as one may.
    kept:
      (cooperation?.members ?? 1) *
      Math.min(mostInLayer, Math.floor((2 * mostInLayer) / (index + 1)), halves * beams * delaysAt(index + 1)),
  }));
  return { beams, ranks };
}

/** How far below the lowest CQI an SINR that is out of range is taken to be. */
const OUT_OF_RANGE_DB = 3;

/** The SINR that each CQI stands for, from CQI 0 on. A user reports the highest that its own reaches. */
export function cqiSinrs({ coding }: SystemSetup): number[] {
  const limitsDb = CQI_LIMITS_DB[coding?.mcsTable ?? 2];
  return [limitsDb[0] - OUT_OF_RANGE_DB, ...limitsDb].map((limitDb) => fromDecibels(limitDb + GAP_DB));
}

/** exp(j 2π k / count) for each k, with real and imaginary parts interleaved. */
export const rootsOfUnity = (count: number): number[] =>
  Array.from({ length: count }, (_, k) => [cosDeg((360 * k) / count), sinDeg((360 * k) / count)]).flat();

/**
 * The precoders of a sector that knows nothing, as (sub-band, layer, port). With a layer for each port, each has its own.
 * With fewer they are DFT columns, under a chirp that changes with the sub-band, so that they form no lasting beam.
 */
export function openLoopPrecoders({ setup, grid: { subbandPrbs }, feedback: { maxRank } }: SystemSetup): number[] {
  const ports = portCount(setup.bs);
  const entry = (subband: number, layer: number, port: number): number[] => {
    if (maxRank === ports) return [Number(layer === port), 0];
    const degrees = (360 * port * layer) / ports + (180 * port * port * (2 * subband + 1)) / ports;
    return [cosDeg(degrees) / Math.sqrt(ports), sinDeg(degrees) / Math.sqrt(ports)];
  };
  return subbandPrbs.flatMap((_, subband) =>
    Array.from({ length: maxRank * ports }, (_, at) => entry(subband, Math.floor(at / ports), at % ports)).flat(),
  );
}

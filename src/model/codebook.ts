// Sets of precoders: DFT beams with co-phasing, after the Type I single-panel codebook of TS 38.214, 5.2.2.2.1.
import { portCount, slantsOf, type Antenna, type Offset } from './antenna.js';
import { PLAIN_LINK } from './delivery.js';
import { cosDeg, sinDeg } from './portable-math.js';
import type { Setup } from './setup.js';

export interface Codebook {
  /** Of unit length, with each port's real and imaginary part in turn. */
  columns: number[][];
  /** For each rank on offer, its precoders, as the columns that share the power equally. */
  ranks: number[][][];
}

const MOST_RANK = 8;
/** Other beams that a second one may be chosen from. */
const SECOND_BEAMS = 4;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Each position's column and row, if they form a grid. Otherwise they count as one row. */
function gridOf(positions: readonly Offset[]): { places: number[][]; sizes: number[] } {
  const lines = [1, 2].map((axis) => [...new Set(positions.map((position) => position[axis]))].sort((a, b) => a - b));
  if (lines[0].length * lines[1].length !== positions.length || positions.some(([along]) => along !== 0)) {
    return { places: positions.map((_, index) => [index, 0]), sizes: [positions.length, 1] };
  }
  return {
    places: positions.map(([, y, z]) => [lines[0].indexOf(y), lines[1].indexOf(z)]),
    sizes: lines.map(({ length }) => length),
  };
}

/** Two halves of the ports send the same beam with a phase between them: the two slants, or else the array's two halves. */
function dftCodebook(antenna: Antenna, mostRank: number, oversampling: number): Codebook {
  const [ports, crossed] = [portCount(antenna), slantsOf(antenna).length === 2];
  const halves = ports % 2 === 0 ? 2 : 1;
  const { places, sizes } = gridOf(antenna.positions.slice(0, ports / halves));
  const [across, up] = sizes.map((size) => (size > 1 ? size * oversampling : 1));
  const [beams, phases] = [upTo(across * up), halves === 2 ? 4 : 1];

  const columns = beams.flatMap((beam) =>
    upTo(phases).map((phase) =>
      upTo(ports).flatMap((port) => {
        const [half, place] = crossed
          ? [port % 2, port >> 1]
          : [Math.floor(port / places.length), port % places.length];
        const turns =
          ((beam % across) * places[place][0]) / across +
          (Math.floor(beam / across) * places[place][1]) / up +
          (half * phase) / 4;
        return [cosDeg(360 * turns) / Math.sqrt(ports), sinDeg(360 * turns) / Math.sqrt(ports)];
      }),
    ),
  );

  // Shifts to the beams that are orthogonal to a given one, nearest first. The first is none.
  const shifts = upTo(sizes[1])
    .flatMap((row) => upTo(sizes[0]).map((column) => [column, row]))
    .sort((a, b) => a[0] + a[1] - b[0] - b[1]);
  const columnOf = (beam: number, shift: number, phase: number): number => {
    const [column, row] = [beam % across, Math.floor(beam / across)].map(
      (index, axis) => index + shifts[shift][axis] * oversampling,
    );
    return ((row % up) * across + (column % across)) * phases + phase;
  };
  /** The choices of each layer's shift. A beam carries two layers, at opposite phases. */
  const layerShifts = (rank: number): number[][] => {
    const seconds = upTo(shifts.length);
    if (halves === 2 && rank === 2) return seconds.slice(0, SECOND_BEAMS).map((second) => [0, second]);
    if (halves === 2 && (rank === 3 || rank === 4))
      return seconds.slice(1, 1 + SECOND_BEAMS).map((second) => [0, 0, second, second].slice(0, rank));
    return [upTo(rank).map((layer) => Math.floor(layer / halves))];
  };
  const wordsOf = (rank: number): number[][] =>
    beams.flatMap((beam) =>
      layerShifts(rank).flatMap((layers) =>
        upTo(rank === 1 ? phases : halves).map((phase) =>
          layers.map((shift, layer) => columnOf(beam, shift, phase + 2 * (layer % halves))),
        ),
      ),
    );
  return { columns, ranks: upTo(Math.min(mostRank, MOST_RANK)).map((index) => wordsOf(index + 1)) };
}

/** What `codebook` chooses from. */
export function feedbackCodebook({ bs, ms, link = PLAIN_LINK }: Setup): Codebook {
  return dftCodebook(bs, Math.min(portCount(bs), portCount(ms)), link.oversampling);
}

/** What `none` chooses from: one stream from every antenna, or with rank adaptation from each of the first few too. */
export function antennaCodebook({ bs, ms, link = PLAIN_LINK }: Setup): Codebook {
  const [tx, rx] = [portCount(bs), portCount(ms)];
  const counts = upTo(tx).map((index) => index + 1);
  const offered = link.rankAdaptation
    ? counts.filter((count) => count <= rx || (count === tx && link.receiver !== 'zf'))
    : [tx];
  return {
    columns: upTo(tx).map((column) => upTo(tx).flatMap((port) => [Number(port === column), 0])),
    ranks: offered.map((count) => [upTo(count)]),
  };
}

/** The most bits that one report of `codebook` takes: the rank, and a precoder for each group of sub-bands. */
export function feedbackBits(setup: Setup): number {
  const bitsFor = (choices: number): number => 32 - Math.clz32(choices - 1);
  const { ranks } = feedbackCodebook(setup);
  const groups = Math.max(1, Math.ceil(setup.radio.subbands / (setup.link ?? PLAIN_LINK).groupSubbands));
  return bitsFor(ranks.length) + groups * Math.max(...ranks.map((words) => bitsFor(words.length)));
}

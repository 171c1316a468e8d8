// Sets of precoders: DFT beams with co-phasing, after the Type I single-panel codebook of TS 38.214, 5.2.2.2.1.
import { cosDeg, sinDeg } from '../../math/portable-math.js';
import { portCount, slantsOf, type Antenna, type Offset } from './antenna.js';
import { PLAIN_LINK } from './delivery.js';
import type { Setup } from './setup.js';

export interface Codebook {
  columnCount: number;
  /** Each is of unit length, with each port's real and imaginary part in turn. A large array has millions of entries in all. */
  column(index: number): number[];
  /** For each rank that may be chosen, its precoders, as the columns that share the power equally. */
  ranks: number[][][];
  /** In a DFT codebook, how many first beams each rank has. Its precoders come beam by beam, and then phase by phase. */
  firstBeams?: number[];
}

const MOST_RANK = 8;
/** Other beams that a second one may be chosen from. */
const SECOND_BEAMS = 4;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

/** Each position's column and row, if they form a grid. Otherwise they count as one row. */
export function gridOf(positions: readonly Offset[]): { places: number[][]; sizes: number[] } {
  const lines = [1, 2].map((axis) => [...new Set(positions.map((position) => position[axis]))].sort((a, b) => a - b));
  if (lines[0].length * lines[1].length !== positions.length || positions.some(([along]) => along !== 0)) {
    return { places: positions.map((_, index) => [index, 0]), sizes: [positions.length, 1] };
  }
  return {
    places: positions.map(([, y, z]) => [lines[0].indexOf(y), lines[1].indexOf(z)]),
    sizes: lines.map(({ length }) => length),
  };
}

/** How many halves the ports are cut into, and the grid of one half, whose `sizes` are the standard's N₁ and N₂. */
export function codebookPanel(antenna: Antenna) {
  const ports = portCount(antenna);
  const halves = ports % 2 === 0 ? 2 : 1;
  return { halves, ...gridOf(antenna.positions.slice(0, ports / halves)) };
}

/** The step from the first beam to an orthogonal one, along N₁ and N₂. */
type Shift = number[];

/** A layer's beam, and the phase between its halves in quarter turns, given the reported phase n. */
interface Layer {
  shift: Shift;
  phase: (n: number) => number;
}

const PHASES: Record<string, Layer['phase']> = { φ: (n) => n, '-φ': (n) => n + 2, '1': () => 0, '-1': () => 2 };

/** Tables 5.2.2.2.1-9 to -12: for each beam, the factor on the second half in each of its layers. */
const HIGH_RANK_PHASES: Record<number, string[]> = {
  5: ['φ -φ', '1 -1', '1'],
  6: ['φ -φ', 'φ -φ', '1 -1'],
  7: ['φ -φ', 'φ', '1 -1', '1 -1'],
  8: ['φ -φ', 'φ -φ', '1 -1', '1 -1'],
};

const [SAME, RIGHT, ABOVE, DIAGONAL]: Shift[] = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];

/** Each choice of a rank's layers, for any first beam. */
function layerChoices(rank: number, halves: number, [n1, n2]: number[]): Layer[][] {
  const nearest = upTo(n2)
    .flatMap((row) => upTo(n1).map((column) => [column, row]))
    .sort((a, b) => a[0] + a[1] - b[0] - b[1]);
  const alternating = (shifts: Shift[]): Layer[] =>
    shifts.slice(0, rank).map((shift, layer) => ({ shift, phase: PHASES[layer % halves === 0 ? 'φ' : '-φ'] }));
  if (halves === 1 || rank === 1) return [alternating(nearest)];
  if (rank === 2) {
    // Table 5.2.2.2.1-3.
    const seconds = n1 === n2 && n1 > 1 ? [SAME, RIGHT, ABOVE, DIAGONAL] : nearest.slice(0, SECOND_BEAMS);
    return seconds.map((second) => alternating([SAME, second]));
  }
  // Table 5.2.2.2.1-4.
  if (rank <= 4) return nearest.slice(1, 1 + SECOND_BEAMS).map((second) => alternating([SAME, SAME, second, second]));
  const square = rank <= 6 ? [SAME, RIGHT, DIAGONAL] : [SAME, RIGHT, ABOVE, DIAGONAL];
  const shifts = n1 > 1 && n2 > 1 ? square : nearest;
  return [
    HIGH_RANK_PHASES[rank].flatMap((factors, beam) =>
      factors.split(' ').map((factor) => ({ shift: shifts[beam], phase: PHASES[factor] })),
    ),
  ];
}

/** Two halves of the ports send the same beam with a phase between them: the two slants, or else the array's two halves. */
export function dftCodebook(
  antenna: Antenna,
  mostRank: number,
  oversampling: number,
  { halves, places, sizes } = codebookPanel(antenna),
): Codebook {
  const [ports, crossed] = [portCount(antenna), slantsOf(antenna).length === 2];
  const [across, up] = sizes.map((size) => (size > 1 ? size * oversampling : 1));
  const [beams, phases] = [upTo(across * up), halves === 2 ? 4 : 1];

  const column = (index: number): number[] => {
    const [beam, phase, entries] = [Math.floor(index / phases), index % phases, [] as number[]];
    for (let port = 0; port < ports; port++) {
      const half = crossed ? port % 2 : Math.floor(port / places.length);
      const place = places[crossed ? port >> 1 : port % places.length];
      const turns =
        ((beam % across) * place[0]) / across + (Math.floor(beam / across) * place[1]) / up + (half * phase) / 4;
      entries.push(cosDeg(360 * turns) / Math.sqrt(ports), sinDeg(360 * turns) / Math.sqrt(ports));
    }
    return entries;
  };

  const columnOf = (beam: number, shift: Shift, phase: number): number => {
    const [column, row] = [beam % across, Math.floor(beam / across)].map(
      (index, axis) => index + shift[axis] * oversampling,
    );
    return ((row % up) * across + (column % across)) * phases + phase;
  };
  /** At ranks 7 and 8, where the four beams span an axis, the tables keep half of the first beams along it. */
  const firstBeams = (rank: number): number[] => {
    const [n1, n2] = sizes;
    const isHalved = rank >= 7 && halves === 2 && ((n1 === 4 && n2 === 1) || (n1 > 2 && n2 === 2));
    return isHalved ? beams.slice(0, beams.length / 2) : beams;
  };
  const wordsOf = (rank: number): number[][] => {
    const choices = layerChoices(rank, halves, sizes);
    return firstBeams(rank).flatMap((beam) =>
      choices.flatMap((layers) =>
        upTo(rank === 1 ? phases : halves).map((n) =>
          layers.map(({ shift, phase }) => columnOf(beam, shift, phase(n))),
        ),
      ),
    );
  };
  const ranks = upTo(Math.min(mostRank, MOST_RANK)).map((index) => index + 1);
  return {
    columnCount: beams.length * phases,
    column,
    ranks: ranks.map(wordsOf),
    firstBeams: ranks.map((rank) => firstBeams(rank).length),
  };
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
    columnCount: tx,
    column: (index) => upTo(tx).flatMap((port) => [Number(port === index), 0]),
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

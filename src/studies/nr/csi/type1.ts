// The Type I single-panel codebook (TS 38.214, 5.2.2.2.1, mode 1), laid out for a search that starts from the strongest beams.
import { range } from 'd3-array';
import { cosDeg, sinDeg } from '../../../math/portable-math.js';
import { dftCodebook } from '../../../radio/model/codebook.js';
import type { SystemSetup } from '../system-setup.js';
import { beamGrid, OVERSAMPLING, reportedPanel } from './codebooks.js';

export interface Type1Rank {
  /** Each is a list of columns. They come beam by beam, and each `phases` of them differ only in the co-phasing of the halves. */
  words: number[][];
  wordsPerBeam: number;
  phases: number;
  /** For each beam of the panel's grid, the first of the codewords that point its way. */
  firstWords: number[];
}

/** From this many ports on, ranks 3 and 4 cut each half into a left and a right part. */
const SPLIT_PORTS = 16;

/** Tables 5.2.2.2.1-7 and -8: each layer's signs on the right part and on the second half, as 0 for + and 1 for −. */
// prettier-ignore
const SPLIT_SIGNS = [[0, 0], [1, 0], [0, 1], [1, 1]];

/** Both parts send one beam of half the width, with a phase θ in eighths of a turn between them. */
function splitCodebook(
  { columns, halves, beamColumns, beamRows, ports }: ReturnType<typeof beamGrid>,
  firstColumn: number,
) {
  const across = beamColumns / 2;
  const beams = range(across * beamRows);
  function column(index: number): number[] {
    const phase = index % 4;
    const theta = Math.floor(index / 4) % 8;
    const beam = Math.floor(index / 32);
    const entries = new Array<number>(2 * ports.length);
    ports.forEach((port, place) => {
      const position = Math.floor(place / halves);
      const part = Math.floor((position % columns) / (columns / 2));
      const turns =
        ((beam % across) * (position % (columns / 2))) / across +
        (Math.floor(beam / across) * Math.floor(position / columns)) / beamRows +
        (part * theta) / 8 +
        ((place % halves) * phase) / 4;
      entries[2 * port] = cosDeg(360 * turns) / Math.sqrt(ports.length);
      entries[2 * port + 1] = sinDeg(360 * turns) / Math.sqrt(ports.length);
    });
    return entries;
  }
  const wordOf = (rank: number, beam: number, theta: number, phase: number): number[] =>
    SPLIT_SIGNS.slice(0, rank).map(
      ([right, second]) => firstColumn + 32 * beam + 4 * (theta + 4 * right) + phase + 2 * second,
    );
  const rankOf = (rank: number): Type1Rank => ({
    words: beams.flatMap((beam) =>
      range(4).flatMap((theta) => range(2).map((phase) => wordOf(rank, beam, theta, phase))),
    ),
    wordsPerBeam: 8,
    phases: 2,
    firstWords: range(beamColumns * beamRows).map(
      (beam) => 8 * (Math.floor(beam / beamColumns) * across + Math.floor((beam % beamColumns) / 2)),
    ),
  });
  return { columnCount: 32 * beams.length, column, rankOf };
}

/** `ranks` are from rank 1 on. A column is of unit length, with each port's real and imaginary part in turn. */
export function type1Codebook({ setup, feedback: { maxRank } }: Pick<SystemSetup, 'setup' | 'feedback'>) {
  const grid = beamGrid(setup.bs);
  const whole = dftCodebook(setup.bs, maxRank, OVERSAMPLING, reportedPanel(setup.bs));
  const isSplit = maxRank > 2 && grid.ports.length >= SPLIT_PORTS && grid.halves === 2 && grid.columns % 2 === 0;
  const split = isSplit ? splitCodebook(grid, whole.columnCount) : undefined;
  const ranks = whole.ranks.map((words, index): Type1Rank => {
    if (split && (index === 2 || index === 3)) return split.rankOf(index + 1);
    const firstBeams = whole.firstBeams![index];
    const wordsPerBeam = words.length / firstBeams;
    const firstWords = range(grid.beamColumns * grid.beamRows).map((beam) => (beam % firstBeams) * wordsPerBeam);
    return { words, wordsPerBeam, phases: grid.halves === 1 ? 1 : index === 0 ? 4 : 2, firstWords };
  });
  return {
    ranks,
    columnCount: whole.columnCount + (split?.columnCount ?? 0),
    column: (index: number) =>
      index < whole.columnCount ? whole.column(index) : split!.column(index - whole.columnCount),
  };
}

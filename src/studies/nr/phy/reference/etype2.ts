// The precoders of an enhanced Type II report (TS 38.214, 5.2.2.2.5).
import { conjugateTranspose, entryOf, matrixOf, multiply, type Complex } from '../../../../math/complex-matrix.js';
import { atan2Deg, pow10 } from '../../../../math/portable-math.js';
import { eigenmodes, log2, scaled, squared, times, type Matrix } from '../../../../radio/reference/algebra.js';
import { phasorOf } from '../../../../radio/reference/antenna.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { beamGrid, etype2Sizes } from '../../csi/codebooks.js';
import { shapeOf, type SystemSetup } from '../../system-setup.js';
import { beamColumns, beamPowers, bestChoice } from './beams.js';
import {
  bestOf,
  fromRows,
  greatestPlaces,
  memberPart,
  powerOf,
  rowsOf,
  throughFiltersOf,
  withLength,
} from './state.js';

/** The `count` strongest of the set of orthogonal beams in which they are strongest. */
function orthogonalBeams(system: SystemSetup, powers: number[], count: number): number[] {
  const { columns, rows, beamColumns: across, beamRows: up } = beamGrid(system.setup.bs);
  const sets = range(up / rows).flatMap((row) =>
    range(across / columns).map((column) => {
      const set = range(rows * columns).map(
        (k) => (row + (Math.floor(k / columns) * up) / rows) * across + column + ((k % columns) * across) / columns,
      );
      return greatestPlaces(
        set.map((beam) => powers[beam]),
        count,
      ).map((place) => set[place]);
    }),
  );
  return bestOf(sets, (beams) => sum(beams.map((beam) => powers[beam])));
}

const conjugate = ([re, im]: Complex): Complex => [re, -im];
const total = (terms: Complex[]): Complex => [sum(terms.map(([re]) => re)), sum(terms.map(([, im]) => im))];

/** An eigenvector's phase is free, so each sub-band takes that which is nearest to the one before. */
function aligned(rows: Complex[][]): Complex[][] {
  return rows.reduce<Complex[][]>((done, row) => {
    const [turn] = withLength(
      [done.length ? total(row.map((entry, k) => times(done.at(-1)![k], conjugate(entry)))) : [1, 0]],
      1,
    );
    return [...done, withLength(row, 1).map((entry) => times(entry, turn))];
  }, []);
}

/** The nearest of the amplitudes 2^(−k / perOctave), for k from 0 to `most`. */
function quantised(amplitude: number, perOctave: number, most: number): number {
  const k = amplitude > 0 ? Math.min(Math.max(Math.round(-perOctave * log2(amplitude)), 0), most) : most;
  return pow10((-k / perOctave) * Math.LOG10E * Math.LN2);
}

/** W₂ W_fᴴ for one layer, from a row of its beams' coefficients on each sub-band. */
function compressed(
  rows: Complex[][],
  halves: number,
  { delays: delayCount, kept }: { delays: number; kept: number },
): Complex[][] {
  const [subbands, width] = [rows.length, rows[0].length];
  const spectrum = range(subbands).map((delay) =>
    range(width).map((k) => total(rows.map((row, subband) => times(row[k], phasorOf((-delay * subband) / subbands))))),
  );
  const all = greatestPlaces(spectrum.map(powerOf), delayCount).flatMap((delay) =>
    spectrum[delay].map((value, k) => ({ delay, k, value })),
  );
  const strong = greatestPlaces(
    all.map(({ value }) => squared(value)),
    kept,
  ).map((place) => all[place]);
  const [first] = strong;
  const relative = strong.map((own) => ({
    ...own,
    value: scaled(times(own.value, conjugate(first.value)), 1 / squared(first.value)),
    isOther: own.k % halves !== first.k % halves,
  }));
  const other = quantised(
    Math.sqrt(Math.max(0, ...relative.map(({ value, isOther }) => (isOther ? squared(value) : 0)))),
    4,
    14,
  );
  const sent = relative.map(({ delay, k, value, isOther }) => {
    const reference = isOther ? other : 1;
    const exact = Math.sqrt(squared(value));
    const level = reference * quantised(exact / reference, 2, 7);
    // The standard keeps at most K₀ coefficients, so one that is nearer to zero than to its level is left out.
    const amplitude = exact < level / 2 ? 0 : level;
    return { delay, k, value: scaled(phasorOf(Math.round((16 * atan2Deg(value[1], value[0])) / 360) / 16), amplitude) };
  });
  return range(subbands).map((subband) =>
    range(width).map((k) =>
      total(
        sent
          .filter((own) => own.k === k)
          .map(({ delay, value }) => times(value, phasorOf((delay * subband) / subbands))),
      ),
    ),
  );
}

/** W₁, with a block on its diagonal for each member of a cluster. */
function basisOf(system: SystemSetup, channels: Matrix[][], beams: number): Matrix {
  const shape = shapeOf(system);
  const blocks = range(shape.members).map((member) => {
    const own = channels.map((points) =>
      points.map((channel) => fromRows(rowsOf(channel).map((row) => memberPart({ shape }, row, member)))),
    );
    return beamColumns(system, orthogonalBeams(system, beamPowers(system, own), beams));
  });
  const [ports, width] = blocks[0].shape;
  return matrixOf(shape.members * ports, shape.members * width, (port, column) => {
    const member = Math.floor(port / ports);
    return member === Math.floor(column / width) ? entryOf(blocks[member], port % ports, column % width) : [0, 0];
  });
}

/** @param sender As `loneSenderOf` gives it. */
export function etype2Precoders(
  system: SystemSetup,
  channels: Matrix[][],
  mostRank: number,
  sender?: number,
): Matrix[] {
  const { beams, ranks: allRanks } = etype2Sizes(system);
  const ranks = allRanks.slice(0, mostRank);
  const { halves } = beamGrid(system.setup.bs);
  const basis = basisOf(system, channels, beams);
  const modes = channels.map((points) => {
    const through = multiply(fromRows(points.flatMap(rowsOf)), basis);
    return sender === undefined
      ? eigenmodes(through).vectors
      : conjugateTranspose(throughFiltersOf(through, sender, shapeOf(system).members));
  });
  // It is the conjugate of a layer's coefficients that is compressed, which mirrors its delays and changes nothing else.
  const layers = range(ranks.length).map((layer) =>
    aligned(modes.map((vectors) => range(basis.shape[1]).map((k) => conjugate(entryOf(vectors, k, layer))))),
  );
  const choices = ranks.map((sizes, index) => {
    const rebuilt = layers.slice(0, index + 1).map((rows) => compressed(rows, halves, sizes));
    return channels.map((_, subband) => {
      const rows = multiply(fromRows(rebuilt.map((layer) => layer[subband])), conjugateTranspose(basis));
      return conjugateTranspose(fromRows(rowsOf(rows).map((row) => withLength(row, 1))));
    });
  });
  return bestChoice(channels, choices);
}

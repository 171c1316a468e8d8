// What the reference keeps of a drop, and the few operations on matrices that all its steps use.
import { conjugateTranspose, entryOf, matrixOf, multiply, type Complex } from '../../../../math/complex-matrix.js';
import type { Stream } from '../../../../math/random.js';
import type { SnapshotFork } from '../../../../radio/model/draws.js';
import {
  accumulate,
  diagonal,
  eigenmodes,
  identity,
  inverse,
  outer,
  scaled,
  squared,
  zeros,
  type Matrix,
} from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { servesOwnUsers, TIE_FACTOR, type DropShape, type SystemSetup } from '../../system-setup.js';
import type { Exchange } from '../phy.js';

export interface Report {
  /** For each sub-band and group, a row for each layer: its channel as the sector knows it, over the noise at full power. */
  rows: Matrix[][];
  /** Where the sector measures the channel itself: the matrix of each sub-band's middle group, and the same over noise and interference. */
  matrices?: Matrix[];
  whitened?: Matrix[];
}

export interface DropState {
  system: SystemSetup;
  shape: DropShape;
  exchange: Exchange;
  random: Stream;
  /** By user, link, sub-band and point: the mobile's ports by the sector's. */
  channels: Matrix[][][][];
  /** By user and place. */
  reports: Report[][];
  /** In the uplink, by user, sub-band and group: the channel as it was last sounded. */
  soundings: Matrix[][][];
  /** By user and sub-band: the covariance of noise and interference that it last met, as it measured that and as it truly was. */
  covariances: Record<'measured' | 'exact', Matrix>[][];
  /** By sector, sub-band and group: its precoders as columns, with their power. It may have none. */
  sent: Matrix[][][];
}

export const usersOf = ({ exchange }: DropState, sector: number): number[] => [
  ...exchange.usersBySector.subarray(exchange.firstUsers[sector], exchange.firstUsers[sector + 1]),
];

export const linkSectorsOf = ({ exchange, shape }: DropState, user: number): number[] => [
  ...exchange.linkSectors.subarray(user * shape.links, (user + 1) * shape.links),
];

export const reportInForce = (state: DropState, user: number): Report =>
  state.reports[user][state.exchange.reportsInForce[user]];

export const layerIndex = ({ shape }: DropState, sector: number, rbg: number, layer: number): number =>
  (sector * shape.rbgs + rbg) * shape.layers + layer;

const userStream = ({ random, exchange }: DropState, user: number): Stream =>
  random.fork(exchange.places[3 * user + 2]).fork(0);

export const errorStream = (
  state: DropState,
  user: number,
  purpose: SnapshotFork,
  slot: number,
  subband: number,
  group: number,
): Stream => userStream(state, user).fork(purpose).fork(slot).fork(group).fork(subband);

export const transpose = (matrix: Matrix): Matrix =>
  matrixOf(matrix.shape[1], matrix.shape[0], (row, column) => entryOf(matrix, column, row));

export const timesReal = (matrix: Matrix, factor: number): Matrix =>
  accumulate(zeros(...matrix.shape), matrix, [factor, 0]);

export const rowsOf = (matrix: Matrix): Complex[][] =>
  range(matrix.shape[0]).map((row) => range(matrix.shape[1]).map((column) => entryOf(matrix, row, column)));

export const fromRows = (rows: Complex[][], columns = rows[0].length): Matrix =>
  matrixOf(rows.length, columns, (row, column) => rows[row][column]);

/** The entries of a row that are on one member of a cluster. */
export const memberPart = ({ shape }: Pick<DropState, 'shape'>, row: readonly Complex[], member: number): Complex[] =>
  row.slice(member * shape.memberPorts, (member + 1) * shape.memberPorts);

/** The member of a user's cluster that alone sends to it, if only one does. */
export const loneSenderOf = ({ system, exchange }: DropState, user: number): number | undefined =>
  servesOwnUsers(system) ? exchange.homeMembers[user] : undefined;

/** The rows u* A, for the left singular vectors u of one of A's equal blocks of columns. */
export function throughFiltersOf(matrix: Matrix, block: number, blocks: number): Matrix {
  const width = matrix.shape[1] / blocks;
  const own = fromRows(rowsOf(matrix).map((row) => row.slice(block * width, (block + 1) * width)));
  return multiply(conjugateTranspose(eigenmodes(conjugateTranspose(own)).vectors), matrix);
}

export const powerOf = (row: readonly Complex[]): number => sum(row.map(squared));

/** A row of zeros stays one. */
export function withLength(row: readonly Complex[], length: number): Complex[] {
  const power = powerOf(row);
  return row.map((entry) => scaled(entry, power > 0 ? length / Math.sqrt(power) : 0));
}

/** A A* + loading · I */
export const loadedGram = (matrix: Matrix, loading: number): Matrix =>
  accumulate(outer(matrix), identity(matrix.shape[0]), [loading, 0]);

/** The SINR of each column of `signatures`, through LMMSE filters that are made from `estimates` for white noise. */
export function lmmseSinrs(
  signatures: Matrix,
  estimates = signatures,
  noise = identity(signatures.shape[0]),
): number[] {
  const columns = multiply(inverse(loadedGram(estimates, 1)), estimates);
  const filters = conjugateTranspose(columns);
  const noises = diagonal(multiply(multiply(filters, noise), columns));
  return rowsOf(multiply(filters, signatures)).map((gains, layer) => {
    const others = powerOf(gains.filter((_, other) => other !== layer)) + noises[layer];
    return others > 0 ? squared(gains[layer]) / others : 0;
  });
}

/** The item of the greatest value. A later one must be clearly better. */
export function bestOf<Item>(items: readonly Item[], valueOf: (item: Item) => number): Item {
  return items
    .map((item) => ({ item, value: valueOf(item) }))
    .reduce((best, rival) => (rival.value > best.value * TIE_FACTOR ? rival : best)).item;
}

/** The places of the `count` greatest values, from the greatest down. */
export function greatestPlaces(values: readonly number[], count: number): number[] {
  const left = range(values.length);
  return range(count).flatMap(() => left.splice(left.indexOf(bestOf(left, (place) => values[place])), 1));
}

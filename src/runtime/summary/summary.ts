// A summary is all that a run keeps of one batch, as one array of doubles. Checkpoints store it, so its layout is part
// of their format. Its columns are not: a checkpoint's header lists them.
//
//   batch, replicate, positions, points
//   for each position:  x, y, region
//   for each point:     its index in the sweep
//                       for each position, the value of each mean and quantile column
//                       each histogram column, packed
//                       each list column: its length, and its values
import { quickselect } from 'd3-array';
import { MimocellError } from '../../errors.js';
import { BINS, packHistogram, SCALES } from '../../math/histogram.js';
import type { Place } from '../../radio/geometry/area.js';
import {
  columnName,
  columnsOf,
  histogramColumns,
  listColumns,
  positionColumns,
  type Column,
  type Quantity,
} from './columns.js';

export type Summary = Float64Array;

export const HEADER = { batch: 0, replicate: 1, positions: 2, points: 3, length: 4 };
export const PLACE_LENGTH = 3;

/** Where a batch was stored without some column, this stands for each of its values, or for its whole histogram or list. */
const ABSENT = NaN;

/** What is kept for one point of a sweep. */
export interface SummarisedPoint<Output> {
  point: number;
  quantities: readonly Quantity<Output>[];
}

export interface SummarisedBatch {
  batch: number;
  replicate: number;
  places: readonly Place[];
  /** Samples at each position. */
  draws: number;
}

/** Where the first point's part begins. */
export const firstPointAt = (summary: Summary): number => HEADER.length + summary[HEADER.positions] * PLACE_LENGTH;

export function maxSummaryLength<Output>(points: readonly SummarisedPoint<Output>[], positions: number, draws: number) {
  const lengthOf = (column: Column): number =>
    column.reducer === 'histogram' ? 1 + Math.min(positions * draws * (column.valuesPerSample ?? 1), BINS) : positions;
  const columns = points.flatMap(({ quantities }) => columnsOf(quantities));
  const headings = HEADER.length + positions * PLACE_LENGTH + points.length;
  return columns.reduce((length, column) => length + lengthOf(column), headings);
}

function mean(values: Float64Array, first: number, count: number): number {
  let total = 0;
  for (let index = first; index < first + count; index++) total += values[index];
  if (Number.isFinite(total)) return total / count;
  throw new MimocellError(
    'A snapshot has no finite capacity or SINR. Bring the power, gain and noise nearer to those of a real network.',
  );
}

const ascending = (one: unknown, other: unknown): number => (one as number) - (other as number);

/** Of the first `count` values, which it reorders. */
function valueAtRank(values: Float64Array, count: number, rank: number): number {
  const smallest = (nth: number): number => quickselect(values, nth - 1, 0, count - 1, ascending)[nth - 1];
  const lowerRank = Math.floor(rank);
  const lower = smallest(lowerRank);
  return rank === lowerRank ? lower : lower + (rank - lowerRank) * (smallest(lowerRank + 1) - lower);
}

let scratch = new Float64Array(0);

/** Writes a batch's summary at the start of `out`, and returns its length. `outputs` run in step with `points`. */
export function writeSummary<Output>(
  out: Float64Array,
  { batch, replicate, places, draws }: SummarisedBatch,
  points: readonly SummarisedPoint<Output>[],
  outputs: readonly Output[],
): number {
  out.set([batch, replicate, places.length, points.length]);
  let at = HEADER.length;
  for (const { x, y, region } of places) {
    out[at++] = x;
    out[at++] = y;
    out[at++] = region;
  }
  if (scratch.length < draws) scratch = new Float64Array(draws);
  const samples = places.length * draws;
  for (const [index, { point, quantities }] of points.entries()) {
    const measured = quantities.map(({ values, reducers }) => ({ values: values(outputs[index]), reducers }));
    out[at++] = point;
    for (let first = 0; first < samples; first += draws) {
      for (const { values, reducers } of measured) {
        let isCopied = false;
        for (const own of reducers) {
          if (own.reducer === 'mean') out[at++] = mean(values, first, draws);
          if (own.reducer !== 'quantile') continue;
          if (!isCopied) for (let draw = 0; draw < draws; draw++) scratch[draw] = values[first + draw];
          isCopied = true;
          out[at++] = valueAtRank(scratch, draws, own.rank);
        }
      }
    }
    for (const { values, reducers } of measured) {
      for (const own of reducers) {
        if (own.reducer !== 'histogram') continue;
        at = packHistogram(values, samples * (own.valuesPerSample ?? 1), SCALES[own.scale], out, at);
      }
    }
  }
  return at;
}

/** The length of a summary that has one point, whose columns are `lists` lists of `values` numbers in all. */
export const listedLength = (lists: number, values: number): number => HEADER.length + 1 + lists + values;

/** Writes such a summary at the start of `out`, and returns its length. */
export function writeLists(
  out: Float64Array,
  { batch, replicate }: Pick<SummarisedBatch, 'batch' | 'replicate'>,
  point: number,
  lists: ArrayLike<number>[],
): number {
  out.set([batch, replicate, 0, 1, point]);
  let at = HEADER.length + 1;
  for (const list of lists) {
    out[at++] = list.length;
    out.set(list, at);
    at += list.length;
  }
  return at;
}

/** The lists of such a summary, as views of it. */
export function listsIn(summary: Summary): Float64Array[] {
  const lists = [];
  for (let at = HEADER.length + 1; at < summary.length;)
    lists.push(summary.subarray(at + 1, (at += 1 + (summary[at] || 0))));
  return lists;
}

/** The same batch in other columns, matched by name. `from` and `to` have a list for each point of the sweep. */
export function convertSummary(summary: Summary, from: readonly Column[][], to: readonly Column[][]): Summary {
  let at = firstPointAt(summary);
  const converted = [...summary.subarray(0, at)];
  for (let count = 0; count < summary[HEADER.points]; count++) {
    const point = summary[at++];
    converted.push(point);
    const names = positionColumns(from[point]).map(columnName);
    const sources = positionColumns(to[point]).map((column) => names.indexOf(columnName(column)));
    for (let position = 0; position < summary[HEADER.positions]; position++, at += names.length) {
      for (const source of sources) converted.push(source < 0 ? ABSENT : summary[at + source]);
    }
    const packed = new Map<string, Summary>();
    const packedColumns = (columns: Column[]) => [...histogramColumns(columns), ...listColumns(columns)];
    for (const column of packedColumns(from[point])) {
      packed.set(columnName(column), summary.subarray(at, (at += 1 + (summary[at] || 0))));
    }
    for (const column of packedColumns(to[point]))
      for (const value of packed.get(columnName(column)) ?? [ABSENT]) converted.push(value);
  }
  return Float64Array.from(converted);
}

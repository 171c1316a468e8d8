// A summary is all that a run keeps of one batch, as one array of doubles. Checkpoints store it, so its layout is part
// of their format:
//
//   batch, replicate, positions, points
//   for each position:  x, y, region
//   for each point:     its index in the sweep
//                       for each position:  for each mode its mean and each outage; then the mean SINR in dB;
//                                           with users, then for each mode the means of `UserColumn`
//                       packed histograms:  capacity for each mode, SINR, coupling loss, serving sector;
//                                           with users, then their rates for each mode
import { MimocellError } from '../errors.js';
import type { Place } from '../geometry/area.js';
import type { Snapshots } from '../model/engine.js';
import { BINS, CAPACITY_SCALE, DECIBEL_SCALE, INDEX_SCALE, packHistogram } from './histogram.js';

export type Summary = Float64Array;

export const HEADER = { batch: 0, replicate: 1, positions: 2, points: 3, length: 4 };
export const PLACE_LENGTH = 3;

export enum UserColumn {
  JainIndex,
  /** The rate of the user who stands at the position, times the number of users. */
  FirstUser,
  Count,
}

/** What is kept for one point of a sweep. */
export interface Metrics {
  point: number;
  modes: number;
  /** At each position, where they are scheduled. */
  users?: number;
  /** For each outage level, which snapshot of a position it is, from 1 at the smallest. A fraction lies between two. */
  outageRanks: number[];
}

export interface SummarisedBatch {
  batch: number;
  replicate: number;
  places: readonly Place[];
  draws: number;
}

export function maxSummaryLength(metrics: readonly Metrics[], positions: number, draws: number): number {
  const histogram = (users = 1): number => 1 + Math.min(positions * draws * users, BINS);
  const lengthOf = ({ modes, users, outageRanks }: Metrics): number =>
    1 +
    positions * (modes * (1 + outageRanks.length) + 1) +
    (modes + 3) * histogram() +
    (users ? modes * (positions * UserColumn.Count + histogram(users)) : 0);
  return metrics.reduce((length, own) => length + lengthOf(own), HEADER.length + positions * PLACE_LENGTH);
}

function mean(values: Float64Array, first: number, count: number): number {
  let total = 0;
  for (let index = first; index < first + count; index++) total += values[index];
  if (Number.isFinite(total)) return total / count;
  throw new MimocellError(
    'A snapshot has no finite capacity or SINR. Bring the power, gain and noise nearer to those of a real network.',
  );
}

/** Hoare's selection: the value that sorting would put at `index`. It reorders `values`. */
function select(values: Float64Array, first: number, last: number, index: number): number {
  while (first < last) {
    const pivot = values[(first + last) >> 1];
    let up = first;
    let down = last;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (values[down] > pivot) down--;
      if (up > down) break;
      const swapped = values[up];
      values[up++] = values[down];
      values[down--] = swapped;
    }
    if (down < index) first = up;
    if (index < up) last = down;
  }
  return values[index];
}

/** Of the first `count` values, which it reorders. */
function valueAtRank(values: Float64Array, count: number, rank: number): number {
  const lowerRank = Math.floor(rank);
  const lower = select(values, 0, count - 1, lowerRank - 1);
  return rank === lowerRank ? lower : lower + (rank - lowerRank) * (select(values, 0, count - 1, lowerRank) - lower);
}

/** Writes the means of `UserColumn` over `draws` snapshots from `first` on, and returns where they end. */
function writeUserMeans(
  out: Float64Array,
  at: number,
  rates: Float64Array,
  users: number,
  first: number,
  draws: number,
) {
  let [jain, firstUser] = [0, 0];
  for (let start = first * users; start < (first + draws) * users; start += users) {
    let [total, squares] = [0, 0];
    for (let user = start; user < start + users; user++) {
      total += rates[user];
      squares += rates[user] * rates[user];
    }
    jain += squares > 0 ? (total * total) / (users * squares) : 1;
    firstUser += users * rates[start];
  }
  out[at + UserColumn.JainIndex] = jain / draws;
  out[at + UserColumn.FirstUser] = firstUser / draws;
  return at + UserColumn.Count;
}

let scratch = new Float64Array(0);

/** Writes a batch's summary at the start of `out`, and returns its length. `snapshots` run in step with `metrics`. */
export function writeSummary(
  out: Float64Array,
  { batch, replicate, places, draws }: SummarisedBatch,
  metrics: readonly Metrics[],
  snapshots: readonly Snapshots[],
): number {
  out.set([batch, replicate, places.length, metrics.length]);
  let at = HEADER.length;
  for (const { x, y, region } of places) {
    out[at++] = x;
    out[at++] = y;
    out[at++] = region;
  }
  if (scratch.length < draws) scratch = new Float64Array(draws);
  const count = places.length * draws;
  for (let index = 0; index < metrics.length; index++) {
    const { point, outageRanks, users = 1 } = metrics[index];
    const { capacity, sinrDb, couplingLossDb, serving, userRates = [] } = snapshots[index];
    out[at++] = point;
    for (let first = 0; first < count; first += draws) {
      for (const column of capacity) {
        out[at++] = mean(column, first, draws);
        for (let draw = 0; draw < draws; draw++) scratch[draw] = column[first + draw];
        for (const rank of outageRanks) out[at++] = valueAtRank(scratch, draws, rank);
      }
      out[at++] = mean(sinrDb, first, draws);
      for (const rates of userRates) at = writeUserMeans(out, at, rates, users, first, draws);
    }
    for (const column of capacity) at = packHistogram(column, count, CAPACITY_SCALE, out, at);
    at = packHistogram(sinrDb, count, DECIBEL_SCALE, out, at);
    at = packHistogram(couplingLossDb, count, DECIBEL_SCALE, out, at);
    at = packHistogram(serving, count, INDEX_SCALE, out, at);
    for (const rates of userRates) at = packHistogram(rates, count * users, CAPACITY_SCALE, out, at);
  }
  return at;
}

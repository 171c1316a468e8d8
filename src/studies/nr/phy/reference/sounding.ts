// A channel as one matrix for a group of points, and a sector's estimate of that from the mobile's sounding.
import { conjugateTranspose, matrixOf, multiply } from '../../../../math/complex-matrix.js';
import type { Stream } from '../../../../math/random.js';
import { SnapshotFork } from '../../../../radio/model/draws.js';
import { accumulate, scaledColumns, zeros, type Matrix } from '../../../../radio/reference/algebra.js';
import { range } from '../../../../radio/reference/link.js';
import { groupStarts } from '../../grid.js';
import { errorStream, fromRows, rowsOf, withLength, type DropState } from './state.js';

const asRow = (matrix: Matrix): Matrix => fromRows([rowsOf(matrix).flat()]);

/** The mean of a group's points, each turned to the phase of the middle one. */
export function groupChannel({ shape, channels }: DropState, user: number, subband: number, group: number): Matrix {
  const [first, end] = groupStarts(shape.points, shape.groups).slice(group);
  const points = channels[user][0][subband];
  const middle = points[(first + end) >> 1];
  return points.slice(first, end).reduce(
    (total, point) => {
      const [overlap] = rowsOf(multiply(asRow(middle), conjugateTranspose(asRow(point))));
      return accumulate(total, point, withLength(overlap, 1 / (end - first))[0]);
    },
    zeros(...middle.shape),
  );
}

/** With a gain and a deviation for each column. */
export function withErrors(channel: Matrix, random: Stream, gains: number[], deviations: number[]): Matrix {
  const [rows, columns] = channel.shape;
  const errors = matrixOf(rows, columns, (row, column) => random.gaussian(2 * (row * columns + column)));
  return accumulate(scaledColumns(channel, gains), scaledColumns(errors, deviations));
}

export function sounded(state: DropState, user: number, slot: number, subband: number, group: number): Matrix {
  const { soundingGains, soundingErrors } = state.exchange;
  const random = errorStream(state, user, SnapshotFork.Sounding, slot, subband, group);
  const { members, memberPorts, sectorPorts } = state.shape;
  const entries = range(sectorPorts).map((port) => user * members + Math.floor(port / memberPorts));
  return withErrors(
    groupChannel(state, user, subband, group),
    random,
    entries.map((entry) => soundingGains[entry]),
    entries.map((entry) => Math.sqrt(soundingErrors[entry])),
  );
}

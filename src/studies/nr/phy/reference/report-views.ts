// Reports beside the truth. Its twin is assembly/system/report-views.ts.
import { conjugateTranspose, multiply } from '../../../../math/complex-matrix.js';
import type { Matrix } from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { keepsMatrices } from '../../system-setup.js';
import type { View } from '../phy.js';
import { strongestModes, whiten } from './reports.js';
import { groupChannel } from './sounding.js';
import { fromRows, powerOf, rowsOf, withLength, type DropState, type Report } from './state.js';
import { estimateReport } from './uplink.js';

const isUplink = ({ system }: DropState): boolean => system.direction === 'uplink';

const byGroup = ({ shape }: DropState, matrixAt: (subband: number, group: number) => Matrix): Matrix[][] =>
  range(shape.subbands).map((subband) => range(shape.groups).map((group) => matrixAt(subband, group)));

function exactModes(state: DropState, user: number, subband: number, group: number): Matrix {
  const channel = groupChannel(state, user, subband, group);
  const whitened = isUplink(state) ? channel : whiten(state, user, subband, channel, 'exact');
  return strongestModes(state, user, whitened);
}

/** By sub-band and group. */
export function viewOf(state: DropState, user: number, place: number, view: View): Matrix[][] {
  if (view === 'exactModes' && !isUplink(state)) return byGroup(state, (...at) => exactModes(state, user, ...at));
  if (view === 'exactModes' || view === 'trueChannel')
    return byGroup(state, (...at) => groupChannel(state, user, ...at));
  const { rows, matrices } = state.reports[user][place];
  if (view === 'modes') return isUplink(state) ? state.soundings[user] : rows;
  return matrices && (isUplink(state) || keepsMatrices(state.system))
    ? byGroup(state, (subband) => matrices[subband])
    : rows;
}

export function givenReport(state: DropState, user: number, place: number, modes: Float64Array, rank: number): Report {
  const { groups, mobilePorts, sectorPorts } = state.shape;
  const count = isUplink(state) ? mobilePorts : rank;
  const rows = byGroup(state, (subband, group) => {
    const first = 2 * (subband * groups + group) * mobilePorts * sectorPorts;
    return { shape: [count, sectorPorts], data: modes.slice(first, first + 2 * count * sectorPorts) };
  });
  return isUplink(state) ? estimateReport(state, user, place, rows) : { rows };
}

export function similarityOf(state: DropState, user: number, place: number): number {
  const { rows, matrices } = state.reports[user][place];
  const middle = state.shape.groups >> 1;
  const directions = (matrix: Matrix) => rowsOf(matrix).map((row) => withLength(row, 1));
  const pairs = range(state.shape.subbands).flatMap((subband) => {
    const exact = directions(exactModes(state, user, subband, middle));
    const reported = isUplink(state) ? strongestModes(state, user, matrices![subband]) : rows[subband][middle];
    return directions(reported).map((row, layer) => ({
      cosine: powerOf(rowsOf(multiply(fromRows([row]), conjugateTranspose(fromRows([exact[layer]]))))[0]),
      weight: powerOf(exact[layer]),
    }));
  });
  return sum(pairs.map(({ cosine }) => cosine)) / (sum(pairs.map(({ weight }) => weight)) || 1);
}

// What a sector comes to know of one user's channel.
import { conjugateTranspose, entryOf, matrixOf, multiply } from '../../angular/complex-matrix.js';
import { cqiSinrs, openLoopPrecoders } from '../../model/nr/feedback.js';
import {
  accumulate,
  cholesky,
  diagonal,
  eigenmodes,
  identity,
  scaledColumns,
  solveLower,
  type Matrix,
} from '../algebra.js';
import { range, sum } from '../link.js';
import { etype2Precoders, sinrsOf, type1Precoders } from './codebooks.js';
import {
  errorStream,
  fromRows,
  linkSectorsOf,
  rowsOf,
  timesReal,
  transpose,
  type DropState,
  type Report,
} from './state.js';

function lastCovariance(
  { exchange, covariances }: DropState,
  receiver: number,
  subband: number,
  ports: number,
): Matrix {
  const white = exchange.whiteLevels[receiver];
  return white > 0 ? timesReal(identity(ports), white) : covariances[receiver][subband];
}

const whitened = (state: DropState, receiver: number, subband: number, channel: Matrix): Matrix =>
  solveLower(cholesky(lastCovariance(state, receiver, subband, channel.shape[0])), channel);

/** The sector's estimate of a channel. */
function sounded(state: DropState, user: number, slot: number, subband: number): Matrix {
  const [{ exchange, system }, channel] = [state, state.channels[user][0][subband]];
  const [random, [rows, columns]] = [errorStream(state, user, true, slot, subband), channel.shape];
  const errors = matrixOf(rows, columns, (row, column) => random.gaussian(2 * (row * columns + column)));
  const deviation = Math.sqrt(exchange.soundingErrors[user] / system.subbandPrbs[subband]);
  return accumulate(timesReal(channel, exchange.soundingGains[user]), errors, [deviation, 0]);
}

/** Σ V* of the singular value decomposition, for the strongest modes. */
function strongestModes(channel: Matrix, rank: number): Matrix {
  const { gains, vectors } = eigenmodes(channel);
  return conjugateTranspose(scaledColumns(vectors, gains.slice(0, rank).map(Math.sqrt)));
}

/** Each precoder's conjugate, scaled by the SINR that its CQI stands for at full power. */
function withCqis({ system }: DropState, channel: Matrix, precoders: Matrix, sorts: boolean): Matrix {
  const steps = cqiSinrs(system);
  const reported = sinrsOf(channel, precoders).map((sinr) => steps.findLast((step) => step <= sinr) ?? steps[0]);
  const amplitudes = reported.map((sinr) => Math.sqrt(sinr * reported.length));
  const rows = rowsOf(conjugateTranspose(scaledColumns(precoders, amplitudes)));
  const order = range(rows.length).sort((one, other) => (sorts ? reported[other] - reported[one] : 0));
  return fromRows(order.map((layer) => rows[layer]));
}

function openLoop({ system, shape }: DropState): Matrix[] {
  const [data, { maxRank }] = [Float64Array.from(openLoopPrecoders(system)), system.feedback];
  const length = 2 * maxRank * shape.sectorPorts;
  return range(shape.subbands).map((subband) =>
    transpose({ shape: [maxRank, shape.sectorPorts], data: data.subarray(subband * length, (subband + 1) * length) }),
  );
}

/** The mobile's precoders are the right singular vectors of all sub-bands' channels, stacked. */
function uplinkReport(state: DropState, user: number, slot: number): Report {
  const [sector] = linkSectorsOf(state, user);
  const channels = range(state.shape.subbands).map((subband) =>
    whitened(state, sector, subband, transpose(sounded(state, user, slot, subband))),
  );
  const { vectors } = eigenmodes(fromRows(channels.flatMap(rowsOf)));
  const precoders = matrixOf(vectors.shape[0], state.system.feedback.maxRank, (row, column) =>
    entryOf(vectors, row, column),
  );
  return { precoders, rows: channels.map((channel) => transpose(multiply(channel, precoders))) };
}

export function reportOf(state: DropState, user: number, slot: number): Report {
  const { system, shape } = state;
  const { kind, maxRank } = system.feedback;
  if (system.direction === 'uplink') return uplinkReport(state, user, slot);
  if (kind === 'srs') {
    const rows = range(shape.subbands).map((subband) => {
      const level = sum(diagonal(lastCovariance(state, user, subband, shape.mobilePorts))) / shape.mobilePorts;
      return strongestModes(timesReal(sounded(state, user, slot, subband), 1 / Math.sqrt(level)), maxRank);
    });
    return { rows };
  }
  const channels = state.channels[user][0].map((channel, subband) => whitened(state, user, subband, channel));
  if (kind === 'ideal') return { rows: channels.map((channel) => strongestModes(channel, maxRank)) };
  const precoders =
    kind === 'none' ? openLoop(state) : { type1: type1Precoders, etype2: etype2Precoders }[kind](system, channels);
  return { rows: channels.map((channel, subband) => withCqis(state, channel, precoders[subband], kind !== 'none')) };
}

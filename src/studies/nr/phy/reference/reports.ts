// What a sector comes to know of one user's channel.
import { conjugateTranspose, entryOf, matrixOf, multiply } from '../../../../math/complex-matrix.js';
import { exp, ln } from '../../../../math/portable-math.js';
import {
  accumulate,
  cholesky,
  diagonal,
  eigenmodes,
  identity,
  scaledColumns,
  solveLower,
  type Matrix,
} from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { cqiSinrs, openLoopPrecoders } from '../../csi/codebooks.js';
import { sinrsOf } from './beams.js';
import { etype2Precoders } from './etype2.js';
import {
  errorStream,
  fromRows,
  greatestPlaces,
  linkSectorsOf,
  rowsOf,
  timesReal,
  transpose,
  type DropState,
  type Report,
} from './state.js';
import { type1Precoders } from './type1.js';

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

const matrixReport = (matrices: Matrix[], whitened: Matrix[], rank: number): Report => ({
  matrices,
  whitened,
  rows: whitened.map((channel) => strongestModes(channel, rank)),
});

/** The precoders' conjugates, scaled by the SINR at full power that their sub-band's one CQI stands for. */
function withCqis({ system }: DropState, channels: Matrix[], precoders: Matrix[], sorts: boolean): Matrix[] {
  const [steps, layers] = [cqiSinrs(system), range(precoders[0].shape[1])];
  const sinrs = channels.map((channel, subband) => sinrsOf(channel, precoders[subband]));
  const strengths = layers.map((layer) => sum(sinrs.map((own) => own[layer])));
  const order = sorts ? greatestPlaces(strengths, layers.length) : layers;
  return sinrs.map((own, subband) => {
    const sinr = exp(sum(own.map((layer) => ln(1 + layer))) / layers.length) - 1;
    const reported = steps.findLast((step) => step <= sinr) ?? steps[0];
    const rows = rowsOf(conjugateTranspose(precoders[subband]));
    return timesReal(fromRows(order.map((layer) => rows[layer])), Math.sqrt(reported * layers.length));
  });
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
    const matrices = range(shape.subbands).map((subband) => sounded(state, user, slot, subband));
    const scaled = matrices.map((matrix, subband) => {
      const level = sum(diagonal(lastCovariance(state, user, subband, shape.mobilePorts))) / shape.mobilePorts;
      return timesReal(matrix, 1 / Math.sqrt(level));
    });
    return matrixReport(matrices, scaled, maxRank);
  }
  const channels = state.channels[user][0].map((channel, subband) => whitened(state, user, subband, channel));
  if (kind === 'ideal') return matrixReport(state.channels[user][0], channels, maxRank);
  const precoders =
    kind === 'none' ? openLoop(state) : { type1: type1Precoders, etype2: etype2Precoders }[kind](system, channels);
  return { rows: withCqis(state, channels, precoders, kind !== 'none') };
}

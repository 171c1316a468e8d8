// What a sector comes to know of one user's channel in the downlink.
import { conjugateTranspose } from '../../../../math/complex-matrix.js';
import { SnapshotFork } from '../../../../radio/model/draws.js';
import { exp } from '../../../../math/portable-math.js';
import {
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
import { csiRsPoints } from '../../csi/csi-rs.js';
import { csiRsError } from '../../system-setup.js';
import { rateOf, sinrsOf } from './beams.js';
import { etype2Precoders } from './etype2.js';
import { groupChannel, sounded, withErrors } from './sounding.js';
import {
  errorStream,
  fromRows,
  greatestPlaces,
  loneSenderOf,
  rowsOf,
  throughFiltersOf,
  timesReal,
  transpose,
  type DropState,
  type Report,
} from './state.js';
import { type1Precoders } from './type1.js';

function lastCovariance(
  { exchange, covariances, shape }: DropState,
  user: number,
  subband: number,
  which: 'measured' | 'exact' = 'measured',
): Matrix {
  const white = exchange.whiteLevels[user];
  return white > 0 ? timesReal(identity(shape.mobilePorts), white) : covariances[user][subband][which];
}

export const whiten = (state: DropState, user: number, subband: number, channel: Matrix, which?: 'exact'): Matrix =>
  solveLower(cholesky(lastCovariance(state, user, subband, which)), channel);

/** A mobile's estimate of its whitened channel at each point, from the CSI-RS. */
function measured(state: DropState, user: number, slot: number, subband: number): Matrix[] {
  const { grid } = state.system;
  const gains = range(state.shape.sectorPorts).map(() => state.exchange.csiRsGains[user]);
  const deviations = gains.map((gain) => gain * Math.sqrt(csiRsError(state.system)));
  return state.channels[user][0][subband].map((channel, point) => {
    const random = errorStream(
      state,
      user,
      SnapshotFork.Sounding,
      slot,
      subband,
      Math.floor(point / csiRsPoints(grid)),
    );
    return withErrors(whiten(state, user, subband, channel), random, gains, deviations);
  });
}

/** Σ V* of the singular value decomposition, for the strongest modes. */
export function strongestModes(state: DropState, user: number, channel: Matrix): Matrix {
  const rank = state.system.feedback.maxRank;
  const sender = loneSenderOf(state, user);
  if (sender !== undefined)
    return fromRows(rowsOf(throughFiltersOf(channel, sender, state.shape.members)).slice(0, rank));
  const { gains, vectors } = eigenmodes(channel);
  return conjugateTranspose(scaledColumns(vectors, gains.slice(0, rank).map(Math.sqrt)));
}

/** Of the interference at the mobile, a sector that sounds learns only the mean power. */
function modesReport(state: DropState, user: number, slot: number, isSounded: boolean): Report {
  const { shape } = state;
  const matrices = range(shape.subbands).map((subband) =>
    range(shape.groups).map((group) =>
      isSounded ? sounded(state, user, slot, subband, group) : groupChannel(state, user, subband, group),
    ),
  );
  const whitened = matrices.map((groups, subband) => {
    const level = sum(diagonal(lastCovariance(state, user, subband))) / shape.mobilePorts;
    return groups.map((matrix) =>
      isSounded ? timesReal(matrix, 1 / Math.sqrt(level)) : whiten(state, user, subband, matrix),
    );
  });
  const middle = (groups: Matrix[]): Matrix => groups[shape.groups >> 1];
  return {
    matrices: matrices.map(middle),
    whitened: whitened.map(middle),
    rows: whitened.map((groups) => groups.map((channel) => strongestModes(state, user, channel))),
  };
}

/** The precoders' conjugates, scaled by the SINR at full power that their sub-band's one CQI stands for. */
function withCqis({ system }: DropState, channels: Matrix[][], precoders: Matrix[], sorts: boolean): Matrix[] {
  const steps = cqiSinrs(system);
  const layers = range(precoders[0].shape[1]);
  const sinrs = channels.flatMap((points, subband) => points.map((channel) => sinrsOf(channel, precoders[subband])));
  const strengths = layers.map((layer) => sum(sinrs.map((own) => own[layer])));
  const order = sorts ? greatestPlaces(strengths, layers.length) : layers;
  const rates = channels.map((points, subband) => rateOf(points, precoders[subband]));
  const cqiOf = (rate: number): number =>
    Math.max(
      steps.findLastIndex((step) => step <= exp((Math.LN2 * rate) / layers.length) - 1),
      0,
    );
  const wideband = cqiOf(sum(rates) / rates.length);
  return rates.map((rate, subband) => {
    // TS 38.214, table 5.2.2.1-1
    const reported = steps[Math.min(Math.max(cqiOf(rate), wideband - 1), wideband + 2)];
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

export function downlinkReport(state: DropState, user: number, _place: number, slot: number): Report {
  const { system, shape, exchange } = state;
  const { kind } = system.feedback;
  const isSounded = exchange.isSounded[user] === 1;
  if (isSounded || kind === 'ideal') return modesReport(state, user, slot, isSounded);
  const channels = range(shape.subbands).map((subband) => measured(state, user, slot, subband));
  const precoders =
    kind === 'none'
      ? openLoop(state)
      : kind === 'type1'
        ? type1Precoders(system, channels, exchange.rankLimits[user])
        : etype2Precoders(system, channels, exchange.rankLimits[user], loneSenderOf(state, user));
  return {
    rows: withCqis(state, channels, precoders, kind !== 'none').map((rows) => range(shape.groups).map(() => rows)),
  };
}

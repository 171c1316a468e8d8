// A sector's precoders, and a mobile's receiver.
import { multiply } from '../../../../math/complex-matrix.js';
import { SnapshotFork } from '../../../../radio/model/draws.js';
import { accumulate, cholesky, identity, outer, squared, type Matrix } from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { groupStarts } from '../../grid.js';
import { csiImSamples } from '../../system-setup.js';
import { chooseLayers } from './layer-choice.js';
import { precodersFor } from './precoding.js';
import { receivedSinrs, sampleCovariance } from './reception.js';
import {
  errorStream,
  fromRows,
  layerIndex,
  linkSectorsOf,
  lmmseSinrs,
  powerOf,
  reportInForce,
  rowsOf,
  timesReal,
  transpose,
  usersOf,
  type DropState,
} from './state.js';

export function scheduleDownlink(state: DropState, sector: number): void {
  const { exchange, shape } = state;
  chooseLayers(state, sector).forEach((layers, subband) => {
    for (const group of range(layers.length > 0 ? shape.groups : 0)) {
      const reported = fromRows(layers.map(({ rows }) => rows[subband][group]));
      const precoders = (state.sent[sector][subband][group] = precodersFor(
        state,
        reported,
        layers.map(({ user }) => user),
      ));
      rowsOf(multiply(reported, precoders)).forEach((gains, layer) => {
        const index = layerIndex(state, sector, subband, layer);
        exchange.layerUsers[index] = layers[layer].user;
        exchange.expectedSinrs[index * shape.groups + group] =
          squared(gains[layer]) / (1 + powerOf(gains.filter((_, other) => other !== layer)));
      });
    }
  });
}

/** Sends a policy's precoders. The sector expects what an LMMSE receiver would get if a report were the whitened channel. */
export function sendGiven(state: DropState, sector: number, precoders: Float64Array): void {
  const [{ exchange, shape }, length] = [state, 2 * state.shape.sectorPorts];
  for (const subband of range(shape.subbands)) {
    const [first, start] = [layerIndex(state, sector, subband, 0), subband * shape.layers * length];
    const users = [...exchange.layerUsers.subarray(first, first + shape.layers)].filter((user) => user >= 0);
    const data = precoders.subarray(start, start + users.length * length);
    const sent = (state.sent[sector][subband][0] = transpose({ shape: [users.length, shape.sectorPorts], data }));
    users.forEach((user, layer) => {
      const report = exchange.reportsInForce[user] < 0 ? undefined : reportInForce(state, user);
      const known = report && (report.whitened?.[subband] ?? report.rows[subband][0]);
      exchange.expectedSinrs[first + layer] = known ? lmmseSinrs(multiply(known, sent))[layer] : 0;
    });
  }
}

/** The covariance of the noise and of all other sectors' signals at a mobile. */
function covarianceAt(state: DropState, user: number, subband: number, group: number): Matrix {
  const [{ exchange, shape, system }, linked] = [state, linkSectorsOf(state, user)];
  const rest = range(shape.nearbyBeams)
    .map((place) => user * shape.nearbyBeams + place)
    .filter((other) => system.setup.interference && exchange.otherBeams[other] >= 0)
    .map((other) => {
      const sent = state.sent[exchange.otherBeams[other]][subband][shape.groups >> 1];
      return (exchange.otherPowers[other] * powerOf(rowsOf(sent).flat())) / shape.members;
    });
  return linked.reduce(
    (total, sector, link) =>
      link === 0 || sector < 0
        ? total
        : accumulate(
            total,
            outer(multiply(state.channels[user][link][subband][0], state.sent[sector][subband][group])),
          ),
    timesReal(identity(shape.mobilePorts), 1 + sum(rest)),
  );
}

/** As a mobile measures it on CSI-IM. With sounding it reports only the mean power, which is taken as exact. */
function measuredCovariance(state: DropState, user: number, slot: number, subband: number, covariance: Matrix): Matrix {
  const samples = state.exchange.isSounded[user] ? 0 : csiImSamples(state.system);
  const random = errorStream(state, user, SnapshotFork.Estimates, slot, subband, state.shape.groups);
  return samples > 0 ? sampleCovariance(cholesky(covariance), samples, random) : covariance;
}

function receiveUser(state: DropState, user: number, slot: number): void {
  const { exchange, shape } = state;
  const [sector] = linkSectorsOf(state, user);
  const starts = groupStarts(shape.points, shape.groups);
  const covariances = range(shape.subbands).map((subband) =>
    range(shape.groups).map((group) => covarianceAt(state, user, subband, group)),
  );
  if (exchange.remembers[user])
    state.covariances[user] = covariances.map((groups, subband) => {
      const exact = groups[shape.groups >> 1];
      return { exact, measured: measuredCovariance(state, user, slot, subband, exact) };
    });
  for (const { subband, point } of state.system.grid.places) {
    const group = starts.findLastIndex((start) => start <= point);
    const covariance = covariances[subband][group];
    const signatures = multiply(state.channels[user][0][subband][point], state.sent[sector][subband][group]);
    const deviations = range(signatures.shape[1]).map(() => exchange.estimateErrors[user]);
    const random = errorStream(state, user, SnapshotFork.Estimates, slot, subband, group);
    receivedSinrs(state, { signatures, deviations, covariance, meanCovariance: covariance }, random).forEach(
      (sinr, layer) => {
        const index = layerIndex(state, sector, subband, layer);
        if (exchange.layerUsers[index] === user) exchange.sinrs[index * shape.points + point] = sinr;
      },
    );
  }
}

export function receiveDownlink(state: DropState, sector: number, slot: number): void {
  const { exchange } = state;
  const served = exchange.layerUsers.subarray(layerIndex(state, sector, 0, 0), layerIndex(state, sector + 1, 0, 0));
  for (const user of usersOf(state, sector))
    if (exchange.remembers[user] || served.includes(user)) receiveUser(state, user, slot);
}

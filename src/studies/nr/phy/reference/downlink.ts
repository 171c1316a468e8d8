// A sector's choice of layers and precoders, and a mobile's receiver.
import { conjugateTranspose, matrixOf, multiply } from '../../../../math/complex-matrix.js';
import {
  accumulate,
  cholesky,
  identity,
  inverse,
  outer,
  solveLower,
  squared,
  type Matrix,
} from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { pilotsPerPrb } from '../../mac/overhead.js';
import { ZF_LOADING } from '../../system-setup.js';
import {
  candidatesOf,
  dataShare,
  isAllowed,
  isForced,
  isNext,
  leader,
  sumRate,
  weightedRate,
  type Candidate,
} from './selection.js';
import {
  errorStream,
  fromRows,
  layerIndex,
  linkSectorsOf,
  lmmseSinrs,
  loadedGram,
  powerOf,
  reportInForce,
  rowsOf,
  timesReal,
  transpose,
  withLength,
  type DropState,
} from './state.js';

function singleUserLayers(state: DropState, candidates: Candidate[], subband: number): Candidate[] {
  const hasFixedRank = state.system.feedback.kind === 'none';
  const options = candidates.flatMap((last) => {
    const own = candidates.filter(({ user }) => user === last.user);
    const [layers, next] = [own.slice(0, last.layer + 1), own.at(last.layer + 1)];
    const isOffered = hasFixedRank ? !next && isAllowed(state, own[0], subband) : isAllowed(state, last, subband);
    if (!isOffered || (next && isForced(state, next, subband))) return [];
    const value = sum(layers.map((layer) => weightedRate(state, layer, subband, 1 / layers.length)));
    return [{ layers, value: value * dataShare(state, layers.length), isForced: isForced(state, own[0], subband) }];
  });
  return leader(options, 0)?.layers ?? [];
}

function greedyLayers(state: DropState, candidates: Candidate[], subband: number): Candidate[] {
  const picked: Candidate[] = [];
  let [total, kept, keptValue] = [0, 0, 0];
  while (picked.length < state.shape.layers) {
    const options = candidates
      .filter((candidate) => isNext(picked, candidate) && isAllowed(state, candidate, subband))
      .map((candidate) => ({
        candidate,
        isForced: isForced(state, candidate, subband),
        value: sumRate(state, [...picked, candidate], subband, () => 1 / (picked.length + 1)),
      }));
    const best = leader(options, total);
    if (!best) break;
    picked.push(best.candidate);
    total = best.value;
    const value = total * dataShare(state, picked.length);
    if (best.isForced || value > keptValue) [kept, keptValue] = [picked.length, value];
  }
  return picked.slice(0, kept);
}

/** W = H* (H H* + α I)⁻¹, with an equal power in each column. */
function precodersFor({ system: { precoder } }: DropState, reported: Matrix): Matrix {
  const layers = reported.shape[0];
  const channel = precoder === 'zf' ? fromRows(rowsOf(reported).map((row) => withLength(row, 1))) : reported;
  const gram =
    precoder === 'single-user' ? identity(layers) : loadedGram(channel, precoder === 'zf' ? ZF_LOADING : layers);
  return conjugateTranspose(
    fromRows(rowsOf(multiply(inverse(gram), channel)).map((row) => withLength(row, 1 / Math.sqrt(layers)))),
  );
}

export function scheduleDownlink(state: DropState, sector: number): void {
  const [{ exchange, shape, system }, candidates] = [state, candidatesOf(state, sector)];
  for (const subband of range(shape.subbands)) {
    const layers = (system.precoder === 'single-user' ? singleUserLayers : greedyLayers)(state, candidates, subband);
    if (layers.length === 0) continue;
    const reported = fromRows(layers.map(({ rows }) => rows[subband]));
    state.sent[sector][subband] = precodersFor(state, reported);
    rowsOf(multiply(reported, state.sent[sector][subband])).forEach((gains, layer) => {
      const index = layerIndex(state, sector, subband, layer);
      exchange.layerUsers[index] = layers[layer].user;
      exchange.expectedSinrs[index] =
        squared(gains[layer]) / (1 + powerOf(gains.filter((_, other) => other !== layer)));
    });
  }
}

/** Sends a policy's precoders. The sector expects what an LMMSE receiver would get if a report were the whitened channel. */
export function sendGiven(state: DropState, sector: number, precoders: Float64Array): void {
  const [{ exchange, shape }, length] = [state, 2 * state.shape.sectorPorts];
  for (const subband of range(shape.subbands)) {
    const [first, start] = [layerIndex(state, sector, subband, 0), subband * shape.layers * length];
    const users = [...exchange.layerUsers.subarray(first, first + shape.layers)].filter((user) => user >= 0);
    const data = precoders.subarray(start, start + users.length * length);
    const sent = (state.sent[sector][subband] = transpose({ shape: [users.length, shape.sectorPorts], data }));
    users.forEach((user, layer) => {
      const report = exchange.reportsInForce[user] < 0 ? undefined : reportInForce(state, user);
      const known = report && (report.whitened ?? report.rows)[subband];
      exchange.expectedSinrs[first + layer] = known ? lmmseSinrs(multiply(known, sent))[layer] : 0;
    });
  }
}

/** The covariance of the noise and of all other sectors' signals at a mobile. */
function covarianceAt(state: DropState, user: number, subband: number): Matrix {
  const [{ exchange, shape, system }, linked] = [state, linkSectorsOf(state, user)];
  const rest = range(system.setup.interference ? shape.beams : 0)
    .filter((sector) => !linked.includes(sector))
    .map(
      (sector) => exchange.powers[user * shape.beams + sector] * powerOf(rowsOf(state.sent[sector][subband]).flat()),
    );
  return linked.reduce(
    (total, sector, link) =>
      link === 0 || sector < 0
        ? total
        : accumulate(total, outer(multiply(state.channels[user][link][subband], state.sent[sector][subband]))),
    timesReal(identity(shape.mobilePorts), 1 + sum(rest)),
  );
}

export function receiveDownlink(state: DropState, user: number, slot: number, remembers: boolean): void {
  const [{ exchange, shape, system }, [sector]] = [state, linkSectorsOf(state, user)];
  const covariances = range(shape.subbands).map((subband) => covarianceAt(state, user, subband));
  if (remembers) state.covariances[user] = covariances;
  covariances.forEach((covariance, subband) => {
    const signatures = solveLower(
      cholesky(covariance),
      multiply(state.channels[user][0][subband], state.sent[sector][subband]),
    );
    const [[ports, layers], random] = [signatures.shape, errorStream(state, user, false, slot, subband)];
    const errors = matrixOf(ports, layers, (port, layer) => random.gaussian(2 * (layer * ports + port)));
    const deviation = system.hasNoisyEstimates ? 1 / Math.sqrt(pilotsPerPrb(layers) * system.subbandPrbs[subband]) : 0;
    lmmseSinrs(signatures, accumulate(timesReal(errors, deviation), signatures)).forEach((sinr, layer) => {
      const index = layerIndex(state, sector, subband, layer);
      if (exchange.layerUsers[index] === user) exchange.sinrs[index] = sinr;
    });
  });
}

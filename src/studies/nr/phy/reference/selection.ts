// What a sector expects of a set of layers under zero-forcing, from its users' reports.
import type { Complex } from '../../../../math/complex-matrix.js';
import { diagonal, inverse, log2 } from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { schedulerLimits, TIE_FACTOR, ZF_LOADING } from '../../system-setup.js';
import {
  fromRows,
  loadedGram,
  loneSenderOf,
  powerOf,
  reportInForce,
  rowsOf,
  usersOf,
  withLength,
  type DropState,
} from './state.js';

/** One of a user's layers. */
export interface Candidate {
  user: number;
  layer: number;
  /** Its reported row on each sub-band and group. */
  rows: Complex[][][];
}

/** Where each member of a cluster serves its own users, only the home member's part of a row can carry the layer. */
function usablePart(state: DropState, user: number, row: Complex[]): Complex[] {
  const sender = loneSenderOf(state, user);
  return sender === undefined
    ? row
    : row.map((entry, port) => (Math.floor(port / state.shape.memberPorts) === sender ? entry : [0, 0]));
}

export function candidatesOf(state: DropState, sector: number): Candidate[] {
  return usersOf(state, sector)
    .filter((user) => state.exchange.weights[user] > 0)
    .flatMap((user) => {
      const reported = reportInForce(state, user).rows.map((groups) => groups.map(rowsOf));
      const rowsOfLayer = (layer: number) => reported.map((groups) => groups.map((rows) => rows[layer]));
      return range(reported[0][0].length).map((layer) => ({ user, layer, rows: rowsOfLayer(layer) }));
    });
}

export const isForced = ({ exchange, shape }: DropState, { user, layer }: Candidate, subband: number): boolean =>
  layer < exchange.leastLayers[user * shape.subbands + subband];

export const isAllowed = ({ exchange, shape }: DropState, { user, layer }: Candidate, subband: number): boolean =>
  layer < exchange.mostLayers[user * shape.subbands + subband];

/** A layer's weighted rate, where it keeps this share of its reported SINR. */
export function weightedRate(state: DropState, { user, rows }: Candidate, subband: number, share: number): number {
  const { exchange, system } = state;
  const sinr =
    (sum(rows[subband].map((row) => powerOf(usablePart(state, user, row)))) / rows[subband].length) *
    exchange.sinrFactors[user] *
    share;
  return exchange.weights[user] * log2(1 + Math.min(sinr, schedulerLimits(system).greatestSinr));
}

/** The weighted sum of rates under zero-forcing, which divides each SINR by its entry on the diagonal of the inverse Gram matrix. */
export function sumRate(state: DropState, layers: Candidate[], subband: number): number {
  const directions = fromRows(
    layers.map(({ user, rows }) => withLength(usablePart(state, user, rows[subband][state.shape.groups >> 1]), 1)),
  );
  const losses = diagonal(inverse(loadedGram(directions, ZF_LOADING)));
  const share = Math.min(state.shape.members / layers.length, 1);
  return sum(layers.map((layer, place) => weightedRate(state, layer, subband, share / losses[place])));
}

export const dataShare = ({ system }: DropState, layers: number): number =>
  schedulerLimits(system).dataShares[Number(layers > schedulerLimits(system).singleSymbolLayers)];

/** Of some options, a forced one comes before any that is not. The others must be clearly above `least`. */
export function leader<Option extends { isForced: boolean; value: number }>(
  options: Option[],
  least: number,
): Option | undefined {
  return options.reduce<Option | undefined>((best, rival) => {
    const { isForced: bestIsForced, value } = best ?? { isForced: false, value: least };
    return (rival.isForced === bestIsForced ? rival.value > value * TIE_FACTOR : rival.isForced) ? rival : best;
  }, undefined);
}

// Shares sub-bands and time slots among users.
import { conjugateTranspose, entryOf, matrixOf } from '../../math/complex-matrix.js';
import type { Efficiency, Scheduler, Users } from '../model/delivery.js';
import { diagonal, eigenmodes, inverse, outer, scaledColumns, type Matrix } from './algebra.js';
import { range, sum } from './link.js';
import { whitened } from './rate.js';
import { streamRate } from './receivers.js';
import type { Subband } from './spectrum.js';

/** The rates that these users would get if one sub-band of one slot served them together. */
export type CandidateRates = (chosen: number[]) => number[];

/** The channel of a user who combines along its strongest whitened mode: one row of gains, with unit noise. */
export function strongestRow(subband: Subband): Matrix {
  const { gains, vectors } = eigenmodes(whitened(subband));
  return conjugateTranspose(scaledColumns(vectors, [Math.sqrt(gains[0])]));
}

/** Zero-forcing with equal powers: user k gets the gain 1 / (H H*)⁻¹ₖₖ. */
export function zeroForcingRates(rows: Matrix[], efficiency?: Efficiency): CandidateRates {
  return (chosen) => {
    const stacked = matrixOf(chosen.length, rows[0].shape[1], (k, port) => entryOf(rows[chosen[k]], 0, port));
    return diagonal(inverse(outer(stacked))).map((noiseGain) =>
      streamRate(1 / (noiseGain * chosen.length), efficiency),
    );
  };
}

interface Policy {
  /** The weight on a user's rate, given the sum of its rates so far. */
  weight(servedSoFar: number): number;
  /** How many of the waiting users it considers, in their order of turn. */
  candidates: number;
}

const POLICIES: Record<Scheduler, Policy> = {
  'round-robin': { weight: () => 1, candidates: 1 },
  'max-rate': { weight: () => 1, candidates: Infinity },
  'proportional-fair': { weight: (servedSoFar) => 1 / servedSoFar, candidates: Infinity },
};

/** Adds the user who raises the weighted sum rate most, until none raises it. A tie goes to the first in turn. */
function chooseUsers(
  ratesOf: CandidateRates,
  inTurn: number[],
  weights: number[],
  maxUsers: number,
  { candidates }: Policy,
): number[] {
  let [chosen, bestSum]: [number[], number] = [[], -1];
  while (chosen.length < maxUsers) {
    const before = chosen;
    for (const user of inTurn.filter((other) => !before.includes(other)).slice(0, candidates)) {
      const group = [...before, user];
      const weightedSum = sum(ratesOf(group).map((rate, k) => rate * weights[group[k]]));
      if (weightedSum > bestSum * (1 + 1e-12)) [chosen, bestSum] = [group, weightedSum];
    }
    if (chosen === before) break;
  }
  return chosen;
}

/**
 * Each user's mean rate. Proportional fairness divides a user's rate by the sum of its rates so far, and that sum
 * starts at an equal share of the first slot.
 *
 * @param candidates For each slot and sub-band.
 * @param maxUsers How many users one sub-band may serve at once.
 */
export function schedule({ count, scheduler }: Users, candidates: CandidateRates[][], maxUsers: number): number[] {
  const [users, policy] = [range(count), POLICIES[scheduler]];
  const start = users.map((user) => sum(candidates[0].map((ratesOf) => ratesOf([user])[0])) / count + 1e-20);
  const totals = users.map(() => 0);
  candidates.flat().forEach((ratesOf, turn) => {
    const weights = users.map((user) => policy.weight(start[user] + totals[user]));
    const inTurn = users.map((k) => (turn + k) % count);
    const chosen = chooseUsers(ratesOf, inTurn, weights, maxUsers, policy);
    ratesOf(chosen).forEach((rate, k) => (totals[chosen[k]] += rate));
  });
  return totals.map((total) => total / (candidates.length * candidates[0].length));
}

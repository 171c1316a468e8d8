// Shares sub-bands and time slots among users.
import { conjugateTranspose, entryOf, matrixOf } from '../angular/complex-matrix.js';
import type { Efficiency, Users } from '../model/delivery.js';
import { diagonal, eigenmodes, inverse, outer, scaledColumns, type Matrix } from './algebra.js';
import { range, sum } from './link.js';
import { whitened } from './rate.js';
import { streamRate } from './receivers.js';
import type { Subband } from './spectrum.js';

/** What one sub-band of one slot would give these users, were they served together. */
export type Offer = (chosen: number[]) => number[];

/** A user who combines along its strongest whitened mode is a row of gains with unit noise. */
export function strongestRow(subband: Subband): Matrix {
  const { gains, vectors } = eigenmodes(whitened(subband));
  return conjugateTranspose(scaledColumns(vectors, [Math.sqrt(gains[0])]));
}

/** Zero-forcing with equal powers: user k gets the gain 1 / (H H*)⁻¹ₖₖ. */
export function zeroForcingOffer(rows: Matrix[], efficiency?: Efficiency): Offer {
  return (chosen) => {
    const stacked = matrixOf(chosen.length, rows[0].shape[1], (k, port) => entryOf(rows[chosen[k]], 0, port));
    return diagonal(inverse(outer(stacked))).map((cost) => streamRate(1 / (cost * chosen.length), efficiency));
  };
}

/** Adds the user who raises the weighted sum most, until none does. Of equals, the first in turn is taken. */
function choose(offer: Offer, inTurn: number[], weights: number[], most: number, roundRobin: boolean): number[] {
  let [chosen, worth]: [number[], number] = [[], -1];
  while (chosen.length < most) {
    const before = chosen;
    for (const user of inTurn.filter((other) => !before.includes(other)).slice(0, roundRobin ? 1 : undefined)) {
      const group = [...before, user];
      const value = sum(offer(group).map((rate, k) => rate * weights[group[k]]));
      if (value > worth * (1 + 1e-12)) [chosen, worth] = [group, value];
    }
    if (chosen === before) break;
  }
  return chosen;
}

/**
 * Each user's mean rate. Proportional fairness weighs a rate against all that the user has had so far, counted from
 * an equal share of the first slot.
 *
 * @param offers For each slot and sub-band.
 * @param most The users that one sub-band may serve at once.
 */
export function schedule({ count, scheduler }: Users, offers: Offer[][], most: number): number[] {
  const users = range(count);
  const start = users.map((user) => sum(offers[0].map((offer) => offer([user])[0])) / count + 1e-20);
  const totals = users.map(() => 0);
  offers.flat().forEach((offer, turn) => {
    const weights = users.map((user) => (scheduler === 'proportional-fair' ? 1 / (start[user] + totals[user]) : 1));
    const chosen = choose(
      offer,
      users.map((k) => (turn + k) % count),
      weights,
      most,
      scheduler === 'round-robin',
    );
    offer(chosen).forEach((rate, k) => (totals[chosen[k]] += rate));
  });
  return totals.map((total) => total / (offers.length * offers[0].length));
}

// What a run keeps of its snapshots. A new metric is one entry of `quantitiesOf`, which results read by its name.
import { outageRank } from '../../math/outage-rank.js';
import type { Snapshots } from '../../radio/model/engine.js';
import type { Mode } from '../../radio/model/setup.js';
import type { Quantity, Reducer } from '../../runtime/summary/columns.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { interpolatedRank } from './outage.js';

/** All that decides a scenario's quantities, as plain data that can be posted to a worker. */
export interface Metrics {
  modes: readonly Mode[];
  /** At each position, where they are scheduled. */
  users?: number;
  /** `rank` says which snapshot of a position is read, from 1 at the smallest. */
  outages: { level: number; rank: number }[];
}

export function metricsOf({ csit, users, outage, sampling }: ResolvedScenario): Metrics {
  const rankOf = sampling.quantile === 'interpolated' ? interpolatedRank : outageRank;
  const outages = outage.map((level) => ({ level, rank: rankOf(level, sampling.draws) }));
  return { modes: csit, users: users?.perSector, outages };
}

/** Jain's (Σ rate)² / (users · Σ rate²) in each snapshot. */
function jainIndices(rates: Float64Array, users: number): Float64Array {
  return new Float64Array(rates.length / users).map((_, snapshot) => {
    let [total, squares] = [0, 0];
    for (let user = snapshot * users; user < (snapshot + 1) * users; user++) {
      total += rates[user];
      squares += rates[user] * rates[user];
    }
    return squares > 0 ? (total * total) / (users * squares) : 1;
  });
}

/** The rate of the user who stands at the position, times the number of users, in each snapshot. */
const firstUserRates = (rates: Float64Array, users: number): Float64Array =>
  new Float64Array(rates.length / users).map((_, snapshot) => users * rates[snapshot * users]);

const MEAN: Reducer = { reducer: 'mean' };
const DECIBELS: Reducer = { reducer: 'histogram', scale: 'decibel' };
const RATES = { reducer: 'histogram', scale: 'capacity' } as const;

const quantity = (name: string, values: Quantity<Snapshots>['values'], ...reducers: Reducer[]) => ({
  name,
  values,
  reducers,
});

export function quantitiesOf({ modes, users, outages }: Metrics): Quantity<Snapshots>[] {
  const quantiles = outages.map((outage): Reducer => ({ reducer: 'quantile', ...outage }));
  const ofUsers = (mode: Mode, at: number, count: number) => [
    quantity(`jainIndex.${mode}`, ({ userRates }) => jainIndices(userRates![at], count), MEAN),
    quantity(`firstUser.${mode}`, ({ userRates }) => firstUserRates(userRates![at], count), MEAN),
    quantity(`userRate.${mode}`, ({ userRates }) => userRates![at], {
      ...RATES,
      valuesPerSample: count,
      byReplicate: true,
    }),
  ];
  return [
    ...modes.map((mode, at) => quantity(`capacity.${mode}`, ({ capacity }) => capacity[at], MEAN, ...quantiles, RATES)),
    quantity('sinrDb', ({ sinrDb }) => sinrDb, MEAN, DECIBELS),
    quantity('couplingLossDb', ({ couplingLossDb }) => couplingLossDb, DECIBELS),
    quantity('serving', ({ serving }) => serving, { reducer: 'histogram', scale: 'index' }),
    ...(users ? modes.flatMap((mode, at) => ofUsers(mode, at, users)) : []),
  ];
}

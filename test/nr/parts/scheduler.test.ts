import { expect, test } from 'vitest';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { MeanRates } from '../../../src/studies/nr/scheduler/mean-rates.js';
import { SCHEDULER_NAMES, schedulerNamed } from '../../../src/studies/nr/scheduler/registry.js';
import { Requests } from '../../../src/studies/nr/scheduler/requests.js';
import { weightedScheduler } from '../../../src/studies/nr/scheduler/scheduler.js';
import { toSystemSetup } from '../../../src/studies/nr/setup.js';
import { ARRAYS, range, sum, uniforms } from './plain.js';

const candidate = (id, more) => ({
  id,
  beam: 0,
  meanBitsPerSlot: 1,
  bitsPerRbg: 10,
  queuedBits: Infinity,
  sinrFactor: 1,
  ...more,
});

const LIMITS = { rbgs: 4, layers: 3, isSingleUser: false };

/** What a scheduler asks of the precoder: the beam, and for each user its weight and its least and most layers. */
function decide(scheduler, users, { dataSlot = 0, limits = LIMITS, requests = new Requests(6, limits, ARRAYS) } = {}) {
  let beam;
  const turn = { slot: dataSlot, dataSlot, requests, candidates: () => users, precode: (own) => (beam = own) };
  (typeof scheduler === 'string' ? schedulerNamed(scheduler) : scheduler).decide(turn);
  const rows = (layers) => users.map(({ id }) => layers.subarray(id * limits.rbgs, (id + 1) * limits.rbgs).join(''));
  return {
    beam,
    weights: users.map(({ id }) => requests.weights[id]),
    least: rows(requests.leastLayers),
    most: rows(requests.mostLayers),
  };
}

/** One RBG, which goes to the user with the greatest weighted rate. Returns each user's bits and slots. */
function share(name, count, rateOf, slots = 20_000) {
  const { fairnessSlots } = toSystemSetup(resolveScenario({ nr: {}, network: { sites: 1 } }));
  const means = new MeanRates(count, fairnessSlots, ARRAYS);
  const got = range(count).map(() => ({ bits: 0, slots: 0 }));
  const requests = new Requests(count, LIMITS, ARRAYS);
  for (let slot = -1000; slot < slots; slot++) {
    const { weights } = decide(
      name,
      range(count).map((id) => candidate(id, { meanBitsPerSlot: means.bitsPerSlot(id) })),
      { requests },
    );
    const rates = range(count).map(rateOf);
    const values = rates.map((rate, user) => rate * weights[user]);
    const winner = values.indexOf(Math.max(...values));
    means.granted(winner, rates[winner], rates[winner], 1);
    for (const user of range(count)) means.endSlot(user);
    if (slot >= 0) got[winner] = { bits: got[winner].bits + rates[winner], slots: got[winner].slots + 1 };
  }
  return got;
}

test('proportional fairness among K equal Rayleigh users at low SNR gains 1 + 1/2 + … + 1/K', () => {
  const random = uniforms('fading');
  const gain =
    sum(share('proportional-fair', 6, () => -1e6 * Math.log(random())).map(({ bits }) => bits)) / 20_000 / 1e6;
  // The greatest of six exponentials has a deviation of 1.22. A finite window lets the means wander, which costs under K / (2 T).
  const harmonic = sum(range(6).map((k) => 1 / (k + 1)));
  const error = (3.5 * 1.22) / Math.sqrt(20_000);
  expect(gain).toBeLessThan(harmonic + error);
  expect(gain).toBeGreaterThan(harmonic * (1 - 6 / 200) - error);
});

test('proportional fairness gives unequal static users equal time, and max-rate gives all of it to the best', () => {
  const rateOf = (user) => 1e6 * [1, 4, 30][user];
  for (const { slots } of share('proportional-fair', 3, rateOf, 3000)) expect(Math.abs(slots - 1000)).toBeLessThan(5);
  expect(share('max-rate', 3, rateOf, 100).map(({ slots }) => slots)).toEqual([0, 0, 100]);
});

test('a mean rate follows a step as 1 − (1 − 1 / T)ⁿ, and counts only the payload', () => {
  const means = new MeanRates(1, 50, ARRAYS);
  for (let slot = 0; slot < 50; slot++) {
    means.granted(0, 6000, 1000, 4);
    means.endSlot(0);
  }
  expect(means.bitsPerSlot(0)).toBeCloseTo(1 + 1000 * 0.98 * (1 - 0.98 ** 50), 6);
  expect(means.bitsPerRbg(0)).toBe(1500);
});

test('weights are scaled to at most 1, and a user who is left out has none', () => {
  const requests = new Requests(3, LIMITS, ARRAYS);
  const users = [candidate(1, { meanBitsPerSlot: 8, sinrFactor: 0.5 }), candidate(2, { meanBitsPerSlot: 2 })];
  expect(decide('proportional-fair', users, { requests }).weights).toEqual([0.25, 1]);
  requests.leaveOut(2);
  expect([[...requests.weights], [...requests.sinrFactors]]).toEqual([
    [0, 0.25, 0],
    [0, 0.5, 1],
  ]);
});

test('users with little to send get RBGs side by side, and one who has had no grant may have them all', () => {
  const users = [15, 20, 1, 25].map((queuedBits, id) => candidate(id, { queuedBits }));
  const { most } = decide('max-rate', [...users, candidate(4, { queuedBits: 1, bitsPerRbg: 0 })]);
  expect(most).toEqual(['3300', '0033', '3000', '0333', '3333']);
});

const failed = (id, firstSlot, ranks, more) => candidate(id, { retransmission: { firstSlot, ranks }, ...more });

test('failed blocks get their own layers again, the oldest first, and one that does not fit waits', () => {
  const users = [failed(0, 9, [0, 0, 2, 2]), failed(1, 5, [0, 2, 2, 0]), failed(2, 7, [1, 1, 0, 0]), candidate(3)];
  expect(decide('proportional-fair', users)).toMatchObject({
    least: ['0000', '0220', '1100', '0000'],
    most: ['0000', '0220', '1100', '3333'],
  });
  const alone = decide('proportional-fair', [...users, failed(4, 8, [0, 0, 0, 1])], {
    limits: { ...LIMITS, isSingleUser: true },
  });
  expect(alone.least).toEqual(['0000', '0220', '0000', '0000', '0001']);
});

test("a slot's requests leave nothing behind for the next", () => {
  const requests = new Requests(2, LIMITS, ARRAYS);
  decide('max-rate', [failed(1, 0, [3, 3, 3, 3])], { requests });
  const next = decide('max-rate', [failed(0, 1, [1, 0, 0, 0]), candidate(1, { queuedBits: 5 })], { requests });
  expect(next).toMatchObject({ least: ['1000', '0000'], most: ['1000', '3000'] });
});

test('a sector uses the beam of its oldest failed block, or else of the user with the highest weighted rate', () => {
  const users = [
    [10, 10],
    [40, 20],
    [30, 10],
    [3, 1],
  ].map(([bitsPerRbg, meanBitsPerSlot], id) => candidate(id, { beam: id, bitsPerRbg, meanBitsPerSlot }));
  expect(decide('proportional-fair', users)).toMatchObject({ beam: 2, weights: [0, 0, 1, 0] });
  expect(decide('max-rate', users).beam).toBe(1);
  expect(decide('max-rate', [...users, candidate(4, { beam: 4, bitsPerRbg: 0 })]).beam).toBe(4);
  expect(range(5).map((dataSlot) => decide('round-robin', users, { dataSlot }).beam)).toEqual([0, 1, 2, 3, 0]);
  for (const name of SCHEDULER_NAMES) {
    const retransmitting = [failed(4, 8, [1, 0, 0, 0], { beam: 4 }), failed(5, 6, [1, 0, 0, 0], { beam: 5 })];
    expect([decide(name, [...users, ...retransmitting]).beam, decide(name, []).beam]).toEqual([5, undefined]);
  }
});

test('in the downlink, round robin deals the RBGs out in turn, from one user later in each slot', () => {
  const users = range(3).map((id) => candidate(id, { meanBitsPerSlot: 1 + id }));
  expect(decide('round-robin', users)).toMatchObject({ least: ['1001', '0100', '0010'], weights: [1, 1 / 2, 1 / 3] });
  expect(decide('round-robin', users, { dataSlot: 4 }).least).toEqual(['0010', '1001', '0100']);
  // A user gets no RBG that its queue does not need, and no turn while it has a block to send again.
  const others = [candidate(0, { queuedBits: 5 }), failed(1, 0, [0, 0, 0, 1]), candidate(2)];
  expect(decide('round-robin', others).least).toEqual(['1000', '0001', '0101']);
});

test('in the uplink, round robin gives each mobile one run, of an equal share if its power and its queue allow', () => {
  const strong = range(3).map((id) => candidate(id, { longestRun: 4 }));
  expect(decide('round-robin', strong).least).toEqual(['1100', '0010', '0001']);
  expect(decide('round-robin', strong, { dataSlot: 1 }).least).toEqual(['0001', '1100', '0010']);
  const users = [candidate(0, { longestRun: 1 }), candidate(1, { longestRun: 2 })];
  expect(decide('round-robin', users).least).toEqual(['1000', '0110']);
  const brief = [candidate(0, { longestRun: 4, queuedBits: 5 }), candidate(1, { longestRun: 4 })];
  expect(decide('round-robin', brief).least).toEqual(['1000', '0111']);
});

test("a reserved run is its user's first and last RBG, with the layers that still fit on all of them", () => {
  const requests = new Requests(3, LIMITS, ARRAYS);
  decide('max-rate', [failed(0, 1, [0, 1, 1, 0]), failed(1, 2, [0, 0, 1, 1]), candidate(2)], { requests });
  expect(range(3).map((user) => requests.reservedRun(user))).toEqual([
    { start: 1, end: 3, spareLayers: 1 },
    { start: 2, end: 4, spareLayers: 1 },
    { start: 0, end: 0, spareLayers: 2 },
  ]);
});

test.each([0, -1, NaN, Infinity])('a scheduler that gives the weight %d is stopped by name', (weight) => {
  const scheduler = weightedScheduler({ name: 'faulty', weight: () => weight });
  expect(() => decide(scheduler, [candidate(0)])).toThrow(`The scheduler faulty gave the weight ${weight}`);
});

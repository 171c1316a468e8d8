import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UplinkKnowledge } from '../../../src/studies/nr/csi/uplink-knowledge.js';
import { SchedulingRequests } from '../../../src/studies/nr/mac/scheduling-requests.js';
import { UplinkGrants } from '../../../src/studies/nr/mac/uplink-grants.js';
import { allocateRuns, subbandRate } from '../../../src/studies/nr/scheduler/uplink-runs.js';
import { ARRAYS, range, sum } from './plain.js';

/** Twelve RBGs of one PRB, in four sub-bands. */
const LIMITS = {
  rbgPrbs: range(12).map(() => 1),
  rbgSubbands: range(12).map((rbg) => Math.floor(rbg / 3)),
  layers: 4,
  isSingleUser: true,
  modulations: [{ prbs: 12, greatestSinr: 1e30 }],
};

const seeker = (gains, more) => ({
  weight: 1,
  rank: 1,
  gains,
  sinrFactor: 1,
  targetDensity: 1,
  start: 0,
  end: 0,
  mostRbgs: 12,
  ...more,
});
const flat = (gain, more) =>
  seeker(
    range(4 * (more?.rank ?? 1)).map(() => gain),
    more,
  );

function runsOf(seekers, limits, overlap = 0) {
  allocateRuns(seekers, { ...LIMITS, ...limits }, () => range(4).map(() => overlap));
  return seekers.map(({ start, end }) => [start, end]);
}

test("a sub-band's rate is Shannon's over its layers, with the best that any modulation leaves after its back-off", () => {
  const twoLayers = seeker([0, 0, 3, 7], { rank: 2, sinrFactor: 2 });
  expect(subbandRate(twoLayers, LIMITS, 1, 12, 0.5)).toBeCloseTo(Math.log(4 * 8), 6);
  const modulations = [
    { prbs: 6, greatestSinr: 10 },
    { prbs: 3, greatestSinr: 100 },
  ];
  const rates = [8, 30, 200, 1000].map((gain) => subbandRate(flat(gain), { modulations }, 0, 12));
  expect(rates).toEqual([4, 10, 50, 100].map((sinr) => expect.closeTo(Math.log(1 + sinr), 6)));
});

test('each user gets the part of the band in which its weighted rate is highest', () => {
  expect(runsOf([seeker([1, 1, 1, 9]), seeker([3, 3, 3, 3]), seeker([2, 1, 1, 1], { weight: 1.5 })])).toEqual([
    [9, 12],
    [3, 9],
    [0, 3],
  ]);
  expect(runsOf([seeker([4, 5, 6, 3]), flat(2)])).toEqual([
    [0, 12],
    [0, 0],
  ]);
});

// On n PRBs the first user has ln(1 + 12 / n), which is above the other's ln 3.5 up to n = 4.
test('a mobile at its power limit gets PRBs for as long as its rate on them is the highest', () => {
  expect(runsOf([flat(1, { targetDensity: 100 }), flat(2.5)])).toEqual([
    [0, 4],
    [4, 12],
  ]);
});

test('a reserved run stays, no run passes its limit, and a user without a channel gets none', () => {
  const seekers = [flat(0.1, { start: 4, end: 6, mostRbgs: 2 }), flat(9, { mostRbgs: 3 }), flat(5), flat(0)];
  expect(runsOf(seekers)).toEqual([
    [4, 6],
    [0, 3],
    [3, 4],
    [0, 0],
  ]);
});

test('users share RBGs up to the limit on layers if they are orthogonal, and not if they would drown each other', () => {
  const three = () => [flat(30, { rank: 2 }), flat(20, { rank: 2 }), flat(10)];
  expect(runsOf(three(), { isSingleUser: false })).toEqual([
    [0, 12],
    [0, 12],
    [0, 0],
  ]);
  expect(runsOf(three(), { isSingleUser: false, layers: 3 })).toEqual([
    [0, 12],
    [0, 0],
    [0, 12],
  ]);
  // Together they would get ln 4 + ln 3, and the first alone gets ln 31.
  expect(runsOf([flat(30), flat(20)], { isSingleUser: false }, 0.9)).toEqual([
    [0, 12],
    [0, 0],
  ]);
  expect(runsOf([flat(30), flat(20)], { isSingleUser: false }, 0.7)).toEqual([
    [0, 12],
    [0, 12],
  ]);
});

test("a layer keeps 1 less its squared cosines to the RBG's other layers, and never nothing", () => {
  const seekers = [flat(9, { rank: 2, start: 0, end: 2, mostRbgs: 2 }), flat(9, { start: 1, end: 2, mostRbgs: 1 })];
  const residualOf = allocateRuns(seekers, { ...LIMITS, isSingleUser: false }, () => [1.2]);
  expect([residualOf(seekers[0], 0), residualOf(seekers[0], 1), residualOf(seekers[1], 1)]).toEqual([
    1,
    expect.closeTo(0.4, 9),
    1e-3,
  ]);
});

test('whatever the gains, no RBG has more users or layers than it may, and some user takes every RBG', () => {
  const gains = fc.array(fc.double({ min: 0.01, max: 1e3, noNaN: true }), { minLength: 8, maxLength: 8 });
  const users = fc.array(fc.record({ gains, rank: fc.constantFrom(1, 2), targetDensity: fc.constantFrom(1, 50) }), {
    minLength: 1,
    maxLength: 6,
  });
  const property = fc.property(users, fc.boolean(), (own, isSingleUser) => {
    const seekers = own.map((user) => seeker(user.gains, user));
    runsOf(seekers, { isSingleUser }, 0.1);
    for (const rbg of range(12)) {
      const here = seekers.filter(({ start, end }) => rbg >= start && rbg < end);
      expect(here.length).toBeGreaterThan(0);
      expect(isSingleUser ? here.length : sum(here.map(({ rank }) => rank)) / 4).toBeLessThanOrEqual(1);
    }
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  [(slot) => slot, 13, 17],
  [(slot) => slot, 14, 27],
  [(slot) => slot, 0, 7],
  // Only every slot 9 has uplink symbols, so the occasion of slot 13 is in slot 19.
  [(slot) => slot + 9 - (slot % 10), 19, 23],
  [(slot) => slot + 9 - (slot % 10), 20, 33],
])(
  "case %#: a first grant comes 4 slots after the mobile's next chance to ask for one",
  (uplinkSlotFrom, arrival, grant) => {
    const requests = new SchedulingRequests(2, { periodSlots: 10, grantDelaySlots: 4 }, uplinkSlotFrom, ARRAYS);
    requests.request(1, 23, arrival);
    expect([range(50).find((slot) => requests.canBeGranted(1, slot)), requests.canBeGranted(0, 0)]).toEqual([
      grant,
      true,
    ]);
  },
);

test('without scheduling requests, a packet can be sent at once', () => {
  const requests = new SchedulingRequests(1, undefined, (slot) => slot, ARRAYS);
  requests.request(0, 3, 5);
  expect(requests.canBeGranted(0, 5)).toBe(true);
});

test("a grant holds its own user's run, rank, precoder and power", () => {
  const grants = new UplinkGrants(3, { maxRank: 2, ports: 2 }, ARRAYS);
  grants.setPrecoder(1, [1, 2, 3, 4]);
  grants.setPrecoder(2, range(8));
  grants.setRun(1, 2, 4);
  grants.setDensity(1, 0.5);
  expect([[...grants.precoderOf(1)], [...grants.precoderOf(2)], [...grants.ranks], grants.densities[1]]).toEqual([
    [1, 2, 3, 4],
    range(8),
    [0, 1, 2],
    0.5,
  ]);
  expect(range(5).map((rbg) => grants.sendsOn(1, rbg))).toEqual([false, false, true, true, false]);
});

test('the hops cover each sub-band once, and the level of interference follows the measured SINRs', () => {
  const knowledge = new UplinkKnowledge(
    { users: 1, subbands: 13, reports: 2, mobilePorts: 2, maxRank: 2, hops: 4 },
    ARRAYS,
  );
  const hops = range(5).map(
    (occasion) => (knowledge.prepareSounding(0, occasion, 1), [knowledge.hopStarts[0], knowledge.hopEnds[0]]),
  );
  expect(hops).toEqual([
    [0, 3],
    [3, 6],
    [6, 9],
    [9, 13],
    [0, 3],
  ]);
  knowledge.assumeLevel(0, 100);
  // The first blocks count alike, so the estimate is their geometric mean.
  for (const sinr of [0.1, 0.4]) knowledge.measure(0, Math.log(sinr / knowledge.sinrPerGain(0)));
  expect(knowledge.sinrPerGain(0)).toBeCloseTo(0.2, 9);
});

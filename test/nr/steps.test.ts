// The four steps that a policy may replace, on the calling thread.
import { sum } from 'd3-array';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { AckLog } from '../../src/studies/nr/mac/ack-log.js';
import { traceOf, traceUnder } from '../support/drops.js';
import { CLUSTER_CASES, DROP_CASES } from './cases.js';
import { ARRAYS, range } from './parts/plain.js';
import { changed, LONE, SMALL } from './small.js';

const UPLINK = changed(SMALL, { 'nr.direction': 'uplink', 'nr.precoder': 'rzf' });
const same = ({ builtIn }) => builtIn();
const exact = ({ modes }) => ({ modes, bits: 0 });
const lastBits = (trace) => trace.at(-1).bits;
const scaled = ({ shape, data }, factor) => ({ shape, data: data.map((part) => part * factor) });

test.each(Object.entries({ ...DROP_CASES, ...CLUSTER_CASES }))(
  'with %s, steps that return builtIn() give the built-in bits',
  async (_, scenario) => {
    const adapt = scenario.nr.rate === 'shannon' ? {} : { adapt: same };
    expect(await traceUnder({ report: same, weigh: same, ...adapt }, scenario)).toEqual(await traceOf(scenario));
  },
);

test.each([SMALL, UPLINK])("grants from builtIn() give the built-in bits, and others' do not", async (scenario) => {
  const builtIn = await traceOf(scenario);
  expect(await traceUnder({ decide: same }, scenario)).toEqual(builtIn);
  const quieter = (input) => same(input).map((grant) => ({ ...grant, precoder: scaled(grant.precoder, 1e-4) }));
  expect(sum(lastBits(await traceUnder({ decide: quieter }, scenario)))).toBeLessThan(sum(lastBits(builtIn)) / 2);
});

test("in the uplink, the built-in grants in another order are expected to get what the built-in rule's are", async () => {
  const scenario = changed(UPLINK, { 'radio.subbands': 7 });
  const [own, builtIn] = [
    await traceUnder({ decide: (input) => same(input).reverse() }, scenario),
    await traceOf(scenario),
  ];
  const first = builtIn.findIndex(({ sinrs }) => sinrs.length > 0);
  expect(own[first].users).toEqual(builtIn[first].users);
  own[first].expected.forEach((sinr, layer) => expect(sinr).toBeCloseTo(builtIn[first].expected[layer], 1));
});

test.each(['etype2', 'type1'])(
  'in place of %s, a report of the exact modes gives the bits of ideal reports',
  async (csi) => {
    const own = await traceUnder({ report: exact }, changed(SMALL, { 'nr.csi': csi }));
    expect(own).toEqual(await traceOf(changed(SMALL, { 'nr.csi': 'ideal' })));
  },
);

test('the sector knows only what report returned, even with ideal reports', async () => {
  const scenario = changed(SMALL, { 'nr.csi': 'ideal' });
  const flat = ({ modes: { shape } }) => ({
    shape: [shape[0], 1, shape[2]],
    data: new Array(2 * shape[0] * shape[2]).fill(3),
  });
  const seen = new Set();
  const decide = ({ users, builtIn }) => {
    for (const { channel, modes } of users) for (const part of [...channel.data, ...modes.data]) seen.add(part);
    return builtIn();
  };
  await traceUnder({ report: (input) => ({ modes: flat(input), bits: 1 }), decide }, scenario);
  expect([...seen].sort()).toEqual([0, 3]);
  const silent = ({ modes }) => ({ modes: scaled(modes, 0), bits: 0 });
  expect(sum(lastBits(await traceUnder({ report: silent }, scenario)))).toBe(0);
});

test.each([SMALL, UPLINK])('the kernel and its twin show, take and score reports alike', async (scenario) => {
  async function seenOn(kernel) {
    const seen = [];
    function report({ user, slot, channel, modes, builtIn }, { reporter, reports }) {
      const powers = [channel, modes, builtIn().modes].map(({ data }) => sum(data, (part) => part * part));
      seen.push(...powers, reporter.similarity(user.id, reports.placeMadeIn(user.id, slot)));
      return { modes: scaled(modes, 0.5), bits: 0 };
    }
    const short = changed(scenario, { 'nr.slots': 10, 'nr.usersPerSector': 2 });
    const trace = await traceUnder({ report, decide: (input) => same(input).slice(1) }, short, kernel);
    return [...seen, ...trace.flatMap(({ expected }) => expected)];
  }
  const [kernel, twin] = [await seenOn('simd-f64'), await seenOn('reference')];
  expect(twin.length).toBeGreaterThan(100);
  twin.forEach((value, index) => expect(Math.abs(kernel[index] - value)).toBeLessThanOrEqual(1e-4 * value));
});

test('a report whose one layer is turned 60° away from the exact mode has an SGCS of 1/4', async () => {
  const scenario = changed(SMALL, { 'nr.maxRank': 1, 'radio.subbands': 1 });
  let counters;
  function report({ modes: { data } }, drop) {
    counters = drop.counters;
    // For any (a, b), (−b*, a*) is orthogonal to it and as long.
    const across = [0, 4].flatMap((at) => [-data[at + 2], data[at + 3], data[at], -data[at + 1]]);
    return {
      modes: { shape: [1, 1, 4], data: across.map((part, at) => (data[at] + Math.sqrt(3) * part) / 2) },
      bits: 77,
    };
  }
  await traceUnder({ report }, scenario);
  const { userReports, userReportBits, userSimilaritySums } = counters.record(40);
  expect([...userReports]).toEqual(new Array(12).fill(6));
  expect([sum(userReportBits) / 72, sum(userSimilaritySums) / 72]).toEqual([77, expect.closeTo(1 / 4, 5)]);
});

test("the built-in reports have the standard's sizes, and a finer one is nearer the truth", async () => {
  const scenario = changed(SMALL, {
    'bs.antennas': 32,
    'bs.rows': 2,
    'radio.bandwidth': '10 MHz',
    'nr.maxRank': 1,
    'sampling.drops': 1,
    environment: '38.901-uma',
  });
  const reportsOf = async (csi) => (await simulate(changed(scenario, { 'nr.csi': csi }))).system.reports;
  const [type1, etype2, ideal] = [await reportsOf('type1'), await reportsOf('etype2'), await reportsOf('ideal')];
  const cqis = 4 + 2 * 13;
  // Of (N₁, N₂) = (8, 2): 32 × 8 beams, and one of four phases on each sub-band.
  expect(type1.bits.mean).toBe(cqis + 8 + 2 * 13);
  // With L = 4, M = 7 and K₀ = 28: i₁,₁ and i₁,₂, the count, i₁,₈, i₁,₆, the bitmap, i₂,₃, and then i₂,₄ and i₂,₅.
  expect(etype2.bits.mean).toBe(cqis + 4 + 11 + 5 + 3 + 10 + 56 + 4 + 27 * 7);
  expect(type1.similarity.mean).toBeLessThan(etype2.similarity.mean);
  expect([etype2.similarity.mean < 0.95, ideal.similarity.mean]).toEqual([true, expect.closeTo(1, 5)]);
});

test("in the uplink, a report's bits are taken from its user's data", async () => {
  const scenario = changed(LONE, {
    'nr.direction': 'uplink',
    'nr.rate': 'mcs',
    'nr.p0': '-70 dBm',
    'nr.alpha': 1,
    'nr.slots': 22,
    'nr.targetBler': 0.01,
  });
  const slots = [];
  const report = ({ slot, builtIn }) => (slots.push(slot), { ...builtIn(), bits: 100 });
  const [own, builtIn] = [await traceUnder({ report }, scenario), await traceOf(scenario)];
  expect(lastBits(builtIn)[0] - lastBits(own)[0]).toBe(100 * slots.filter((slot) => slot < 21).length);
});

test.each([SMALL, UPLINK])('equal weights give max-rate, and a weight of 0 leaves its user out', async (scenario) => {
  const equal = await traceUnder({ weigh: ({ users }) => users.map(() => 7) }, scenario);
  expect(equal).toEqual(await traceOf(changed(scenario, { 'nr.scheduler': 'max-rate' })));
  const weigh = ({ users, builtIn }) => builtIn().map((weight, place) => weight * (users[place].id % 2));
  expect(lastBits(await traceUnder({ weigh }, scenario)).map(Math.sign)).toEqual(range(12).map((id) => id % 2));
});

// By TS 38.214, 5.1.3.2, for 25 PRBs of 168 elements. MCS 4 is QPSK at 602/1024, and N_info = 4938 gives 4864 bits. MCS 0 is at 120/1024, and N_info = 984 gives 984.
test.each([
  [{ adapt: () => 4 }, 4864],
  [{ decide: (input) => same(input).map((grant) => ({ ...grant, mcs: 0 })), adapt: () => 4 }, 984],
])("a fixed MCS gives that MCS's block size", async (policy, bits) => {
  const trace = await traceUnder(policy, changed(LONE, { 'nr.overhead': 'none' }));
  expect(lastBits(trace)[0] - trace.at(-2).bits[0]).toBe(bits);
});

test("a policy sees each block's ACK one round trip later, and its errors leave the built-in MCS alone", async () => {
  const scenario = changed(LONE, {
    'bs.power': '20 dBm',
    'nr.csi': 'ideal',
    'nr.slots': 120,
    'nr.harqAttempts': 1,
    'nr.harqRoundTrip': 3,
  });
  async function seenWith(choose) {
    const seen = [];
    await traceUnder(
      {
        adapt: (input, { linkBudget }) => (
          seen.push({ ...input, mcs: input.builtIn(), snrDb: linkBudget.geometriesDb[0] }),
          choose(input)
        ),
      },
      scenario,
    );
    return seen;
  }
  const seen = await seenWith(({ slot }) => (slot % 2 ? 27 : 0));
  const { slot, user } = seen.at(-1);
  expect(user.ackSlots).toEqual(range(16).map((place) => slot - 18 + place));
  expect(user.acks).toEqual(user.ackSlots.map((sent) => sent % 2 === 0));
  expect(seen.map(({ mcs }) => mcs)).toEqual((await seenWith(same)).map(({ mcs }) => mcs));
  expect(new Set(seen.map(({ mcs }) => mcs)).size).toBeGreaterThan(1);
  for (const { expectedSinrDb, snrDb } of seen) expect(expectedSinrDb).toBeCloseTo(snrDb, 3);
});

test('the log of ACKs has the last 16 in the order of sending, in whatever order they arrive', () => {
  const property = fc.property(fc.uniqueArray(fc.nat(60), { maxLength: 40 }), (slots) => {
    const log = new AckLog(2, ARRAYS);
    for (const slot of slots) log.note(1, slot, slot % 3 > 0);
    const last = slots.toSorted((one, other) => one - other).slice(-16);
    expect([log.slotsOf(0), log.slotsOf(1), log.acksOf(1)]).toEqual([[], last, last.map((slot) => slot % 3 > 0)]);
  });
  fc.assert(property, { seed: 27 });
});

test("a user's RSRP is its sector's power on one subcarrier less the coupling loss, and its server comes first", async () => {
  function weigh({ sector, users, builtIn }, { linkBudget }) {
    for (const { id, links } of users) {
      expect(links[0]).toMatchObject({
        sector,
        rsrpDbm: expect.closeTo(40 - 10 * Math.log10(300) - linkBudget.couplingLossesDb[id], 6),
      });
      expect(links.map(({ rsrpDbm }) => rsrpDbm)).toEqual(
        links.map(({ rsrpDbm }) => rsrpDbm).sort((one, other) => other - one),
      );
      expect(links).toHaveLength(3);
    }
    return builtIn();
  }
  expect(
    await traceUnder({ weigh }, changed(SMALL, { 'bs.power': '40 dBm', 'nr.slots': 1, 'nr.warmUpSlots': 0 })),
  ).toHaveLength(1);
});

const granting = (grant) => ({
  decide: ({ users }) => [
    { user: users[0].id, prbs: [2, 5], precoder: { shape: [2, 1], data: [1, 0, 0, 0] }, ...grant },
  ],
});

test('an uplink grant gets its PRBs but for those of PUCCH, even before its user is sounded', async () => {
  const [{ users }] = await traceUnder(granting({ prbs: [0, 6] }), UPLINK);
  // Of 25 PRBs, PUCCH has the first and the last. A sector has up to 4 layers on each of the others.
  expect(range(23).map((rbg) => users[4 * rbg] >= 0)).toEqual(range(23).map((rbg) => rbg < 5));
});

test.each([
  [{ report: () => undefined }, SMALL, 'returned nothing as the report'],
  [{ report: ({ modes }) => ({ modes }) }, SMALL, 'gave nothing as the bits'],
  [{ report: ({ modes }) => ({ modes, bits: 1, rank: 1 }) }, SMALL, 'unknown field "rank"'],
  [{ report: ({ modes }) => ({ modes: scaled(modes, NaN), bits: 1 }) }, SMALL, 'holds NaN on band 0'],
  [{ report: ({ modes }) => ({ modes: scaled(modes, 1e30), bits: 1 }) }, SMALL, 'far too large'],
  [
    { report: ({ modes }) => ({ modes: { ...modes, shape: [7, 4, 2] }, bits: 1 }) },
    SMALL,
    'which here is [7, rows, 4]',
  ],
  [{ weigh: () => [1] }, SMALL, 'returned a list of 1 from weigh'],
  [{ weigh: ({ users }) => users.map(() => -1) }, SMALL, 'the weight -1'],
  [{ adapt: () => 28 }, SMALL, 'from 0 to 27'],
  [{ adapt: () => 2.5 }, SMALL, 'gave 2.5 as the MCS'],
  [granting({}), SMALL, 'unknown field "prbs"'],
  [granting({ prbs: undefined }), UPLINK, 'no prbs'],
  [granting({ prbs: [20, 6] }), UPLINK, "within the carrier's 25"],
  [granting({ precoder: { shape: [1, 2, 1], data: [1, 0, 1, 0] } }), UPLINK, 'a power of 2'],
  [granting({ precoder: { shape: [2, 3], data: new Array(12).fill(0.1) } }), UPLINK, '3 layers, and nr.maxRank is 2'],
])('a faulty answer is refused with its cause (%#)', async (policy, scenario, cause) => {
  await expect(traceUnder(policy, scenario)).rejects.toThrow(cause);
});

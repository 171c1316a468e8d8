import { expect, test } from 'vitest';
import { Stream } from '../../src/math/random.js';
import { drawUser } from '../../src/radio/reference/tr38901-loss.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { createFields } from '../../src/studies/nr/channel/fields.js';
import { mobileStream } from '../../src/studies/nr/population.js';
import { toSystemSetup } from '../../src/studies/nr/setup.js';
import { beginDrop, traceOf } from '../support/drops.js';
import { DROP_CASES } from './cases.js';
import { changed, LONE, SMALL } from './small.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const decibels = (ratio) => 10 * Math.log10(ratio);

/** A sector's power on each sub-band of its first group. */
function powersOf({ precoder, shape }, sector) {
  const parts = precoder.precodersOf(sector);
  const length = parts.length / (shape.subbands * shape.groups);
  return Array.from({ length: shape.subbands }, (_, subband) =>
    sum(parts.subarray(subband * length, (subband + 1) * length).map((part) => part ** 2)),
  );
}

/** A user's layers on each RBG. */
const ranksOf = ({ layers, topology }, user) => [
  ...layers.allocationOf(user, topology.servingBeam(user), layers.sinrs).ranks,
];

const inDirection = (isUplink) =>
  Object.entries(DROP_CASES).filter(([, { nr }]) => (nr.direction === 'uplink') === isUplink);

test.each(inDirection(false))(
  'with %s, a sector sends all its power on a used sub-band, and none elsewhere',
  async (_, scenario) => {
    const { drop, slots } = await beginDrop(scenario);
    const { beams: sectors, subbands, layers } = drop.shape;
    while (!slots.next().done)
      for (let sector = 0; sector < sectors; sector++)
        powersOf(drop, sector).forEach((power, subband) =>
          expect(power).toBeCloseTo(Number(drop.layers.users[(sector * subbands + subband) * layers] >= 0), 5),
        );
  },
);

test.each(inDirection(true))('with %s, a mobile sends on one run of PRBs, within its limit', async (_, scenario) => {
  const { drop, slots } = await beginDrop(scenario);
  const { prbs, rbgPrbs } = drop.system.grid;
  while (!slots.next().done) {
    for (let user = 0; user < drop.shape.users; user++) {
      const ranks = ranksOf(drop, user);
      expect(ranks.map(Math.sign).join('')).toMatch(/^0*1*0*$/);
      expect((drop.grants.densities[user] * sum(rbgPrbs.filter((_, rbg) => ranks[rbg] > 0))) / prbs).toBeLessThan(
        1 + 1e-9,
      );
    }
  }
});

test.each(Object.entries(DROP_CASES))('with %s, every block has one rank', async (_, scenario) => {
  const { drop, slots } = await beginDrop(changed(scenario, { 'nr.slots': 60 }));
  const counts = new Set();
  while (!slots.next().done)
    for (let user = 0; user < drop.shape.users; user++) counts.add(new Set(ranksOf(drop, user).filter(Boolean)).size);
  expect(Math.max(...counts)).toBe(1);
});

test('a user whose sounding is too weak reports from the codebook, and gets what it would with the codebook alone', async () => {
  const weak = changed(SMALL, { 'nr.duplex': 'DDDSU', 'nr.channelPrbs': 4 });
  const sounded = await traceOf(changed(weak, { 'nr.csi': 'srs', 'nr.mobilePower': '-50 dBm' }), 'simd');
  expect(sounded.at(-1).bits).toEqual((await traceOf(weak, 'simd')).at(-1).bits);
  expect(sum(sounded.at(-1).bits)).toBeGreaterThan(0);
});

test.each(['downlink', 'uplink'])(
  'under round robin in the %s, no user who can be reached starves',
  async (direction) => {
    const keys = {
      'nr.direction': direction,
      'nr.scheduler': 'round-robin',
      'network.siteDistance': 3000,
      'nr.usersPerSector': 12,
    };
    const { drop, slots } = await beginDrop(changed(SMALL, { ...keys, 'nr.slots': 300 }));
    while (!slots.next().done);
    const { couplingLossesDb, geometriesDb } = drop.linkBudget;
    // At 137 dB, 20 dBm arrive on one PRB as strong as the noise.
    const reached = [...drop.queues.deliveredBits].filter(
      (_, user) => geometriesDb[user] > -5 && couplingLossesDb[user] < 137,
    );
    expect(reached.length).toBeGreaterThan(20);
    expect(Math.min(...reached)).toBeGreaterThan(sum(reached) / reached.length / 100);
  },
);

test.each([{}, { 'nr.csi': 'ideal' }, { 'nr.direction': 'uplink' }])(
  'with %j, no decision changes until later channels could be known',
  async (keys) => {
    async function decisions(changedFrom) {
      const { drop, slots } = await beginDrop(
        changed(SMALL, { ...keys, 'nr.csiPeriod': '1 ms', 'nr.estimation': 'ideal' }),
      );
      return Array.from(slots, (slot) => {
        if (slot + 1 === changedFrom) drop.population.turnsPerSlot.fill(0.3);
        const { users, expectedSinrs } = drop.layers;
        const { mcsCounts } = drop.counters.record(slot + 1);
        return [
          [...users],
          [...expectedSinrs],
          [...mcsCounts],
          [...(keys['nr.direction'] ? drop.grants.densities : drop.precoder.precodersOf(0))],
        ].join();
      });
    }
    const [usual, altered] = [await decisions(Infinity), await decisions(25)];
    // Reports and acknowledgements both take 4 slots. In the uplink the sector also measures each block as it arrives.
    expect(usual.findIndex((own, slot) => own !== altered[slot])).toBe(25 + (keys['nr.direction'] ? 1 : 4));
  },
);

test('single precision holds every SINR within 0.01 dB, 70 dB above the noise and against one strong interferer', async () => {
  const scenario = changed(SMALL, {
    'bs.power': '80 dBm',
    'ms.antennas': 4,
    'nr.csi': 'none',
    'nr.evm': '0 %',
    'ms.speed': '0 km/h',
    'nr.maxRank': 1,
    'nr.rate': 'shannon',
    'nr.scheduler': 'round-robin',
    'nr.slots': 2,
  });
  const [single, double] = [await traceOf(scenario, 'simd'), await traceOf(scenario, 'simd-f64')].map((trace) =>
    trace.flatMap(({ sinrs }) => sinrs),
  );
  expect(decibels(Math.max(...double))).toBeGreaterThan(70);
  expect(Math.max(...single.map((sinr, index) => Math.abs(decibels(sinr / double[index]))))).toBeLessThan(0.01);
});

test.each(['downlink', 'uplink'])(
  'in the %s, noisy estimates never raise an SINR, and lower most',
  async (direction) => {
    // Under round robin with one layer at a time, the choices do not depend on the SINRs.
    const keys = { 'nr.direction': direction, 'nr.maxLayers': 1, 'nr.scheduler': 'round-robin', 'nr.rate': 'shannon' };
    const scenario = changed(SMALL, {
      ...keys,
      ...(direction === 'uplink' ? { 'nr.mobilePorts': 1, 'nr.p0': '-110 dBm' } : { 'nr.csi': 'none' }),
    });
    const sinrsWith = async (estimation) =>
      (await traceOf(changed(scenario, { 'nr.estimation': estimation }), 'simd-f64')).flatMap(({ sinrs }) => sinrs);
    const [ideal, noisy] = [await sinrsWith('ideal'), await sinrsWith('noisy')];
    const ratios = noisy.map((sinr, index) => sinr / ideal[index]);
    expect(Math.max(...ratios)).toBeLessThan(1 + 1e-9);
    expect(ratios.filter((ratio) => ratio < 1 - 1e-6).length).toBeGreaterThan(ratios.length / 2);
  },
);

/** Each of many drops' fields at some places, for the one site at the origin. */
function fieldsAt(keys, places) {
  const { setup } = toSystemSetup(resolveScenario(changed({ nr: {}, network: { sites: 1 } }, keys)));
  return Array.from({ length: 1500 }, (_, drop) => {
    const random = new Stream(drop, 7);
    const write = createFields(setup, random);
    return places.map((place, user) => {
      const out = new Float64Array(8);
      write(place, mobileStream(random, user))(out, 0);
      return out;
    });
  });
}

test("UMa's NLOS shadowing is standard normal, and correlates as exp(−d / 50 m)", () => {
  const distances = [0, 10, 50, 150];
  const drops = fieldsAt(
    { 'ms.indoorShare': 0 },
    distances.map((metres) => ({ x: 4000 + 0.6 * metres, y: 0.8 * metres })),
  );
  distances.forEach((metres, index) => {
    const [products, expected] = [drops.map((users) => users[0][0] * users[index][0]), Math.exp(-metres / 50)];
    expect(Math.abs(sum(products) / drops.length - expected)).toBeLessThan(
      3.5 * Math.sqrt((1 + expected ** 2) / drops.length),
    );
  });
});

test('line of sight has the probability of table 7.4.2-1, and near users share it', () => {
  const drops = fieldsAt(
    { 'ms.indoorShare': 0 },
    [0, 1].map((y) => ({ x: 100, y })),
  );
  const [share, expected] = [sum(drops.map(([one]) => one[7])) / drops.length, 0.18 + Math.exp(-100 / 63) * 0.82];
  expect(Math.abs(share - expected)).toBeLessThan(3.5 * Math.sqrt((expected * (1 - expected)) / drops.length));
  // Independent draws would differ 45 % of the time.
  expect(drops.filter(([one, other]) => one[7] !== other[7]).length / drops.length).toBeLessThan(0.1);
});

test("Rural C's users are 40 % indoors, 40 % on foot, and 20 % in cars at 30 km/h", async () => {
  const { drop } = await beginDrop({ preset: 'imt2020-rural-c', network: { sites: 1 }, nr: { usersPerSector: 200 } });
  const speeds = [...drop.population.turnsPerSlot].map((turns) => Math.round((3.6 * turns * 1000 * 299792458) / 700e6));
  expect(new Set(speeds)).toEqual(new Set([3, 30]));
  expect(Math.abs(speeds.filter((speed) => speed === 30).length / 600 - 0.2)).toBeLessThan(3.5 * Math.sqrt(0.16 / 600));
});

test('a user attaches to the best analogue beam, and a sector uses one beam at a time', async () => {
  const { drop, slots } = await beginDrop(DROP_CASES['analogue beams']);
  const lone = async (beam) =>
    (await beginDrop(changed(DROP_CASES['analogue beams'], { 'bs.beams': [beam] }))).drop.linkBudget.couplingLossesDb;
  const [first, second] = [await lone([-30, 5]), await lone([30, 10])];
  drop.linkBudget.couplingLossesDb.forEach((lossDb, user) =>
    expect(lossDb).toBeCloseTo(Math.min(first[user], second[user]), 4),
  );
  while (!slots.next().done)
    for (const sector of [0, 1, 2])
      expect(sum(powersOf(drop, 2 * sector)) * sum(powersOf(drop, 2 * sector + 1))).toBe(0);
});

const BAND_DB = decibels(25 * 180e3);

test("a lone user's SINR in the downlink is its link budget", async () => {
  const { drop, slots } = await beginDrop(changed(LONE, { 'nr.evm': '0 %' }));
  expect([...slots]).toHaveLength(20);
  expect(decibels(drop.layers.sinrs[0])).toBeCloseTo(49 - drop.linkBudget.couplingLossesDb[0] - (-165 + BAND_DB), 3);
});

test.each([
  [-90, 0.8, 23],
  [-60, 1, 10],
])(
  "a lone user's SINR in the uplink is its link budget, at P0 = %d dBm and α = %d under %d dBm",
  async (p0, alpha, most) => {
    const keys = { 'nr.direction': 'uplink', 'nr.p0': `${p0} dBm`, 'nr.alpha': alpha, 'nr.mobilePower': `${most} dBm` };
    const { drop, slots } = await beginDrop(
      changed(LONE, { ...keys, 'nr.evm': '0 %', 'nr.mpr': 'none', 'nr.overhead': 'none' }),
    );
    expect([...slots]).toHaveLength(20);
    const [lossDb] = drop.linkBudget.couplingLossesDb;
    const wantedDbm = p0 + decibels(25) + alpha * lossDb;
    expect(drop.counters.record(20).userFullPowerGrants[0] > 0).toBe(wantedDbm > most);
    expect(decibels(drop.layers.sinrs[0])).toBeCloseTo(Math.min(wantedDbm, most) - lossDb - (-174 + 5 + BAND_DB), 3);
  },
);

test('with full compensation and no power limit, all users arrive equally strong', async () => {
  const keys = {
    'nr.direction': 'uplink',
    'nr.alpha': 1,
    'nr.evm': '0 %',
    'nr.p0': '-100 dBm',
    'nr.mobilePower': '100 dBm',
    'nr.usersPerSector': 8,
    'nr.scheduler': 'round-robin',
    'nr.rate': 'shannon',
  };
  const trace = await traceOf(changed(LONE, keys), 'simd');
  expect(new Set(trace.flatMap(({ users }) => users)).size).toBe(8 + 1);
  // Shannon's rate spreads the power of the PRBs over the whole 5 MHz.
  for (const sinr of trace.flatMap(({ sinrs }) => sinrs))
    expect(decibels(sinr)).toBeCloseTo(-100 + decibels(25) - (-169 + decibels(5e6)), 3);
});

test('users on different floors at one place have independent shadowing, and those on one floor share it', () => {
  const { setup } = toSystemSetup(resolveScenario({ nr: {}, network: { sites: 1 }, ms: { indoorShare: 1 } }));
  const products = { same: [], different: [] };
  for (let drop = 0; drop < 1500; drop++) {
    const random = new Stream(drop, 7);
    const write = createFields(setup, random);
    const [one, other] = [0, 1].map((user) => {
      const out = new Float64Array(8);
      write({ x: 200, y: 0 }, mobileStream(random, user))(out, 0);
      return { shadowing: out[0], height: drawUser(setup.propagation.users, mobileStream(random, user)).heightMetres };
    });
    products[one.height === other.height ? 'same' : 'different'].push(one.shadowing * other.shadowing);
  }
  const { same, different } = products;
  expect(Math.abs(sum(same) / same.length - 1)).toBeLessThan(3.5 * Math.sqrt(2 / same.length));
  expect(Math.abs(sum(different) / different.length)).toBeLessThan(3.5 / Math.sqrt(different.length));
});

/** A mobile at its limit of 0 dBm, whatever its loss. */
const AT_FULL_POWER = { 'nr.p0': '0 dBm', 'nr.alpha': 1, 'nr.mobilePower': '0 dBm' };
const fullBandSinrOf = (lossDb) => 10 ** ((0 - lossDb - (-174 + 5 + BAND_DB)) / 10);

test("a sounded channel's error is what its link budget leaves", async () => {
  const keys = { ...AT_FULL_POWER, 'nr.csi': 'srs', 'nr.duplex': 'DSU', 'nr.csiPeriod': '1 ms', 'nr.csiDelay': '0 ms' };
  const { drop, slots } = await beginDrop(
    changed(LONE, { ...keys, 'ms.speed': '0 km/h', 'nr.channelPrbs': 25, 'nr.slots': 1500 }),
    'simd',
    undefined,
    true,
  );
  const estimates = [];
  for (const slot of slots)
    if (slot % 3 === 2) estimates.push([...drop.reporter.view(0, drop.reports.inForce[0], 'channel')]);
  const [re, im] = drop.channels.matrixOf(0, 0);
  // The estimator gains 9 dB. An MMSE estimate is s / (1 + s) times the channel, with an error of s / (1 + s)² of its power.
  const sinr = 10 ** 0.9 * fullBandSinrOf(drop.linkBudget.couplingLossesDb[0]);
  const shrinkage = sinr / (1 + sinr);
  const errors = estimates.map(
    ([a, b]) => ((a - shrinkage * re) ** 2 + (b - shrinkage * im) ** 2) / (re ** 2 + im ** 2),
  );
  expect(Math.abs(sum(errors) / errors.length / (sinr / (1 + sinr) ** 2) - 1)).toBeLessThan(
    3.5 / Math.sqrt(errors.length),
  );
});

test('a mobile at its limit is granted no more PRBs than it can fill at an SINR of −3 dB', async () => {
  const keys = { ...AT_FULL_POWER, 'nr.direction': 'uplink', 'nr.estimation': 'ideal', 'nr.usersPerSector': 8 };
  const { drop, slots } = await beginDrop(
    changed(LONE, { ...keys, 'nr.scheduler': 'max-rate', 'network.siteDistance': 4000 }),
  );
  const limits = [...drop.linkBudget.couplingLossesDb].map((lossDb) => Math.ceil(2 * 25 * fullBandSinrOf(lossDb)));
  const widest = limits.map(() => 0);
  while (!slots.next().done)
    widest.forEach((most, user) => (widest[user] = Math.max(most, ranksOf(drop, user).filter(Boolean).length)));
  expect(limits.filter((limit) => limit < 13).length).toBeGreaterThan(2);
  widest.forEach((prbs, user) => expect(prbs).toBeLessThanOrEqual(limits[user]));
});

test('a report allows for the interference that its user met, so that without fading the expected SINR is the true one', async () => {
  const keys = { 'network.sectors': 3, 'ms.antennas': 2, 'ms.speed': '0 km/h', 'nr.usersPerSector': 3, 'nr.slots': 40 };
  const settings = {
    'nr.csi': 'ideal',
    'nr.estimation': 'ideal',
    'nr.rate': 'shannon',
    'channel.fastFading': true,
    'nr.channelPrbs': 25,
  };
  const { sinrs, expected } = (await traceOf(changed(LONE, { ...keys, ...settings }), 'simd')).at(-1);
  expect(sinrs).toHaveLength(3);
  sinrs.forEach((sinr, layer) => expect(decibels(expected[layer])).toBeCloseTo(decibels(sinr), 2));
});

import { expect, test } from 'vitest';
import { Stream } from '../../src/math/random.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { createFields } from '../../src/studies/nr/channel/fields.js';
import { mobileStream } from '../../src/studies/nr/drop.js';
import { toSystemSetup } from '../../src/studies/nr/setup.js';
import { beginDrop, traceOf } from '../support/drops.js';
import { DROP_CASES } from './cases.js';
import { changed, LONE, SMALL } from './small.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const decibels = (ratio) => 10 * Math.log10(ratio);

/** A sender's power on each sub-band. */
function powersOf({ engine, shape }, sender) {
  const parts = engine.precoders(sender);
  const length = parts.length / shape.subbands;
  return Array.from({ length: shape.subbands }, (_, subband) =>
    sum(parts.subarray(subband * length, (subband + 1) * length).map((part) => part ** 2)),
  );
}

const inDirection = (isUplink) =>
  Object.entries(DROP_CASES).filter(([, { nr }]) => (nr.direction === 'uplink') === isUplink);

test.each(inDirection(false))(
  'with %s, a sector sends all its power on a used sub-band, and none elsewhere',
  async (_, scenario) => {
    const { drop, slots } = await beginDrop(scenario);
    const { sectors, subbands, layers } = drop.shape;
    while (!slots.next().done)
      for (let sector = 0; sector < sectors; sector++)
        powersOf(drop, sector).forEach((power, subband) =>
          expect(power).toBeCloseTo(Number(drop.arrays.layerUsers[(sector * subbands + subband) * layers] >= 0), 5),
        );
  },
);

test.each(inDirection(true))(
  'with %s, a mobile sends on one run of sub-bands, within its limit',
  async (_, scenario) => {
    const { drop, slots } = await beginDrop(scenario);
    const { subbandPrbs } = drop.system;
    while (!slots.next().done) {
      for (let user = 0; user < drop.shape.users; user++) {
        const powers = powersOf(drop, user);
        expect(powers.map((power) => Number(power > 0)).join('')).toMatch(/^0*1*0*$/);
        expect(sum(powers.map((power, subband) => power * subbandPrbs[subband])) / sum(subbandPrbs)).toBeLessThan(
          1 + 1e-5,
        );
      }
    }
  },
);

test.each([{}, { 'nr.csi': 'ideal' }, { 'nr.direction': 'uplink' }])(
  'with %j, no decision changes until later channels could be known',
  async (keys) => {
    async function decisions(changedFrom) {
      const { drop, slots } = await beginDrop(changed(SMALL, { ...keys, 'nr.csiPeriod': '1 ms' }));
      return Array.from(slots, (slot) => {
        if (slot + 1 === changedFrom) drop.arrays.turnsPerSlot.fill(0.3);
        const { layerUsers, expectedSinrs, processMcs } = drop.arrays;
        return [[...layerUsers], [...expectedSinrs], [...processMcs], [...drop.engine.precoders(0)]].join();
      });
    }
    const [usual, altered] = [await decisions(Infinity), await decisions(25)];
    // Reports and acknowledgements both take 4 slots.
    expect(usual.findIndex((own, slot) => own !== altered[slot])).toBe(25 + 4);
  },
);

test('single precision holds every SINR within 0.01 dB, 70 dB above the noise and against one strong interferer', async () => {
  const scenario = changed(SMALL, {
    'bs.power': '80 dBm',
    'ms.antennas': 4,
    'nr.csi': 'none',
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
      write(out, place, mobileStream(random, user));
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
  const speeds = [...drop.arrays.turnsPerSlot].map((turns) => Math.round((3.6 * turns * 1000 * 299792458) / 700e6));
  expect(new Set(speeds)).toEqual(new Set([3, 30]));
  expect(Math.abs(speeds.filter((speed) => speed === 30).length / 600 - 0.2)).toBeLessThan(3.5 * Math.sqrt(0.16 / 600));
});

test('a user attaches to the best analogue beam, and a sector uses one beam at a time', async () => {
  const { drop, slots } = await beginDrop(DROP_CASES['analogue beams']);
  const lone = async (beam) =>
    (await beginDrop(changed(DROP_CASES['analogue beams'], { 'bs.beams': [beam] }))).drop.arrays.couplingLossesDb;
  const [first, second] = [await lone([-30, 5]), await lone([30, 10])];
  drop.arrays.couplingLossesDb.forEach((lossDb, user) =>
    expect(lossDb).toBeCloseTo(Math.min(first[user], second[user]), 4),
  );
  while (!slots.next().done)
    for (const sector of [0, 1, 2])
      expect(sum(powersOf(drop, 2 * sector)) * sum(powersOf(drop, 2 * sector + 1))).toBe(0);
});

const BAND_DB = decibels(25 * 180e3);

test("a lone user's SINR in the downlink is its link budget", async () => {
  const { drop, slots } = await beginDrop(LONE);
  expect([...slots]).toHaveLength(20);
  expect(decibels(drop.arrays.sinrs[0])).toBeCloseTo(49 - drop.arrays.couplingLossesDb[0] - (-165 + BAND_DB), 3);
});

test.each([
  [-90, 0.8, 23],
  [-60, 1, 10],
])(
  "a lone user's SINR in the uplink is its link budget, at P0 = %d dBm and α = %d under %d dBm",
  async (p0, alpha, most) => {
    const keys = { 'nr.direction': 'uplink', 'nr.p0': `${p0} dBm`, 'nr.alpha': alpha, 'nr.mobilePower': `${most} dBm` };
    const { drop, slots } = await beginDrop(changed(LONE, keys));
    expect([...slots]).toHaveLength(20);
    const [lossDb] = drop.arrays.couplingLossesDb;
    const wantedDbm = p0 + decibels(25) + alpha * lossDb;
    expect(drop.arrays.userFullPowerGrants[0] > 0).toBe(wantedDbm > most);
    expect(decibels(drop.arrays.sinrs[0])).toBeCloseTo(Math.min(wantedDbm, most) - lossDb - (-174 + 5 + BAND_DB), 3);
  },
);

test('with full compensation and no power limit, all users arrive equally strong', async () => {
  const keys = {
    'nr.direction': 'uplink',
    'nr.alpha': 1,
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

import { expect, test } from 'vitest';
import { parseResult } from '../../src/figures.node.js';
import { resolveScenario, simulate, sweep } from '../../src/index.node.js';
import { powerModel, receivingPower, sendingPower, shortestSleepMs } from '../../src/studies/nr/energy/power-model.js';
import { traceOf, traceUnder } from '../support/drops.js';
import { range, sum, uniforms } from './parts/plain.js';
import { changed, FIXED_LINK, LONE, SMALL } from './small.js';

const RADIO = { model: powerModel(1, 1), activeShare: 1, lightLoadEfficiency: 1 };

test('the power of category 1 in set 1 scales as in TR 38.864', () => {
  expect([1, 0.5, 0.25].map((load) => sendingPower(RADIO, load))).toEqual([280, 212.5, 178.75]);
  expect(sendingPower({ ...RADIO, activeShare: 0.5 }, 1)).toBe(167.5);
  expect(sendingPower({ ...RADIO, lightLoadEfficiency: 0.76 }, 0.25)).toBeCloseTo(189.4, 1);
  expect((sendingPower(RADIO, 1) + RADIO.model.sleeps[0].power) / 2).toBe(167.5);
  expect([1, 0.5].map((activeShare) => receivingPower({ ...RADIO, activeShare }))).toEqual([110, 82.5]);
});

test('a sleep lasts as long as its transitions, and deep sleep in category 2 pays only beyond 14.5 s', () => {
  expect([0, 1, 2].map((depth) => shortestSleepMs(powerModel(1, 1), depth))).toEqual([0, 6, 50]);
  expect(shortestSleepMs(powerModel(2, 1), 2) / 1000).toBeCloseTo(14.5, 1);
});

const energyOf = async (scenario, keys) => (await simulate(changed(scenario, keys))).system.energy;
const sharesOf = ({ timeShares }) =>
  Object.fromEntries(Object.entries(timeShares).map(([name, own]) => [name, own.mean]));

/** TDD, so of set 1, in slots of 1 ms on 25 PRBs. */
const SECTOR = changed(LONE, { 'nr.duplex': 'DDDU', 'nr.subcarrierSpacing': '15 kHz', 'nr.slots': 320 });
const EMPTY = changed(SECTOR, { 'nr.traffic': 'ftp3', 'nr.offeredLoad': '0.001 Mb/s' });

/** In its slot, an SSB has 20 PRBs of four symbols, and micro sleep has the other ten. */
const SSB_SLOT = (4 * (55 + 225 * (0.4 + (0.6 * 20) / 25)) + 10 * 55) / 14;

test.each([
  ['micro', 20, 1045],
  ['light', 20, 565],
  ['deep', 20, 565],
  ['deep', 160, 159 + 1000],
  ['none', 20, 14 * 145 + 5 * 110 + (10 / 14) * (145 - 55)],
])('with sleep %s, the gap between SSBs that are %d ms apart costs %d', async (sleep, periodMs, gap) => {
  const { relativePower } = await energyOf(EMPTY, {
    'nr.energy.sleep': sleep,
    'nr.energy.ssbPeriod': `${periodMs} ms`,
  });
  expect(relativePower.mean * periodMs - SSB_SLOT).toBeCloseTo(gap, 9);
});

test('a sector that fills every PRB of half its slots has a power of 167.5, and that gives its watts and joules', async () => {
  const keys = { 'nr.duplex': 'DU', 'nr.rate': 'shannon', 'nr.warmUpSlots': 20, 'nr.energy.fullPower': '1400 W' };
  const { system } = await simulate(changed(SECTOR, keys));
  expect(system.energy.relativePower.mean).toBeCloseTo(167.5, 9);
  expect(system.energy.watts.mean).toBeCloseTo(5 * 167.5, 6);
  expect(system.energy.bitsPerJoule.mean).toBeCloseTo((1e6 * system.sectorMbps.mean) / (5 * 167.5), 3);
  expect(sharesOf(system.energy)).toMatchObject({ sending: 0.5, microSleep: 0.5 });
});

test('a policy that sends with 3 dB less power draws 212.5', async () => {
  let counters;
  function decide({ users: [{ id }] }, drop) {
    counters = drop.counters;
    return [{ user: id, precoder: { shape: [1, 1, 1], data: Float64Array.of(Math.SQRT1_2, 0) } }];
  }
  // The three counted slots are of the downlink, and have no SSB.
  await traceUnder({ decide }, changed(SECTOR, { 'nr.warmUpSlots': 24, 'nr.slots': 3, 'nr.energy': {} }));
  expect(counters.record(27).symbolPowers[0] / (3 * 14)).toBeCloseTo(212.5, 3);
});

test('a sector that always receives in FDD has set 2’s power, but for its SSBs', async () => {
  const { relativePower } = await energyOf(FIXED_LINK, {
    'nr.traffic': 'ftp3',
    'nr.offeredLoad': '1000 Mb/s',
    'nr.energy.category': 2,
    'nr.warmUpSlots': 40,
  });
  const ssb = 5 + 21 * (0.4 + (0.6 * 20) / 25);
  expect(relativePower.mean).toBeCloseTo((4 * ssb + 276 * 5.8) / 280, 9);
});

const FILES = changed(SMALL, {
  'bs.antennas': 2,
  'radio.subbands': 2,
  'nr.traffic': 'ftp3',
  'nr.fileSize': '5 kB',
  'nr.offeredLoad': '0.2 Mb/s',
  'nr.slots': 960,
  'nr.warmUpSlots': 0,
  'sampling.drops': 1,
});

test('metering alone changes no bit', async () => {
  const scenario = changed(FILES, { 'nr.slots': 200, 'nr.offeredLoad': '1 Mb/s' });
  expect(await traceOf(changed(scenario, { 'nr.energy': {} }))).toEqual(await traceOf(scenario));
});

test.each(range(6))('the states’ times add up, and deeper sleep never costs more (%d)', async (seed) => {
  const random = uniforms(`energy ${seed}`);
  const pick = (...values) => values[Math.floor(random() * values.length)];
  const keys = {
    'nr.direction': seed % 3 === 2 ? 'uplink' : 'downlink',
    ...(seed % 3 === 1 && { 'nr.cooperation.mode': 'joint' }),
    'nr.duplex': pick('fdd', 'DDDSU', 'DSUU'),
    'nr.offeredLoad': pick('0.05 Mb/s', '0.3 Mb/s', '1 Mb/s'),
    'nr.energy.ssbPeriod': pick('20 ms', '80 ms', '160 ms'),
    'sampling.seed': seed,
  };
  const { points } = await sweep(changed(FILES, keys), { 'nr.energy.sleep': ['none', 'micro', 'light', 'deep'] });
  for (const { system } of points) {
    expect(sum(Object.values(sharesOf(system.energy)))).toBeCloseTo(1, 12);
    expect(system.energy.networkRelativePower.mean).toBeCloseTo(3 * system.energy.relativePower.mean, 9);
    expect(system.networkMbps.mean).toBeCloseTo(3 * system.sectorMbps.mean, 9);
  }
  const powers = points.map(({ system }) => system.energy.relativePower.mean);
  expect(powers).toEqual(powers.toSorted((one, other) => other - one));
  expect(powers[2]).toBeLessThan(powers[1]);
});

test.each([
  ['light', 0, 3],
  ['deep', 0, 25],
  ['deep', 10, 35],
  ['micro', 7, 7],
])('a file that finds a sector in %s sleep, with a wait of %d ms, is %d ms later', async (sleep, waitMs, lateMs) => {
  const scenario = changed(LONE, {
    ...{ 'nr.traffic': 'ftp3', 'nr.fileSize': '100 B', 'nr.offeredLoad': '0.002 Mb/s', 'nr.rate': 'shannon' },
    ...{ 'nr.slots': 5000, 'nr.warmUpSlots': 100, 'nr.energy.ssbPeriod': '10 s' },
  });
  const { packets: awake } = await simulate(scenario);
  const keys = { 'nr.energy.sleep': sleep, 'nr.energy.wait': `${waitMs} ms` };
  const { packets } = await simulate(changed(scenario, keys));
  // After another file, a sector may still be awake, or on its way down.
  const alone = range(awake.drop.length).filter((file) => awake.arrivalMs[file] > awake.arrivalMs[file - 1] + 100);
  expect(alone.length).toBeGreaterThan(4);
  expect(alone.map((file) => packets.delayMs[file] - awake.delayMs[file])).toEqual(
    alone.map(() => expect.closeTo(lateMs, 3)),
  );
});

test('a run with sleep gives the same on two threads, and reads back', async () => {
  const scenario = changed(FILES, { 'nr.energy.sleep': 'deep', 'nr.energy.ssbPeriod': '80 ms' });
  const [one, two] = [await simulate(scenario, { threads: 1 }), await simulate(scenario, { threads: 2 })];
  expect(two.system).toEqual(one.system);
  expect(parseResult(JSON.stringify(one))).toEqual(one);
  expect(resolveScenario(one.scenario)).toEqual(one.scenario);
});

test('an empty section meters, and a sleep that is never reached and a wait that does nothing are named', async () => {
  expect(resolveScenario({ ...SMALL, nr: { energy: null } }).nr.energy).toMatchObject({ sleep: 'micro' });
  expect(resolveScenario(SMALL).nr.energy).toBeUndefined();
  const { warnings } = await simulate(changed(EMPTY, { 'nr.energy.sleep': 'deep' }));
  expect(warnings.join()).toMatch(/nr.energy.sleep.* is never reached.* over 50 ms/);
  expect((await simulate(changed(LONE, { 'nr.energy.wait': '5 ms' }))).warnings.join()).toMatch(
    /nr.energy.wait.*never idle/,
  );
  expect(() => resolveScenario(changed(SMALL, { 'nr.energy.ssbPeriod': '20.5 ms' }))).toThrow(/whole/);
});

test('a site that is switched off draws nothing, and its load is still the network’s', async () => {
  const keys = { 'network.sites': 7, 'network.sectors': 1, 'nr.usersPerSector': 1, 'nr.slots': 400, 'nr.energy': {} };
  const { system: all } = await simulate(changed(FILES, keys));
  const { system: fewer } = await simulate(changed(FILES, { ...keys, 'network.changes': { S1: { off: true } } }));
  expect(6 * fewer.traffic.offeredMbps.mean).toBeCloseTo(7 * all.traffic.offeredMbps.mean, 9);
  expect(fewer.networkMbps.mean).toBeCloseTo(6 * fewer.sectorMbps.mean, 9);
  expect(fewer.energy.networkRelativePower.mean).toBeCloseTo(6 * fewer.energy.relativePower.mean, 9);
  expect(fewer.energy.networkRelativePower.mean).toBeLessThan(all.energy.networkRelativePower.mean);
});

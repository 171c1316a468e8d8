import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import {
  compare,
  InputError,
  merge,
  readCheckpoint,
  resolveScenario,
  runShard,
  simulate,
  sweep,
} from '../../src/index.node.js';
import { toCsv } from '../../src/studies/output/synchronous.js';
import { contains } from '../../src/radio/geometry/polygon.js';
import { mapMemories, threadsOf } from '../../src/runtime/executors/memory-map.js';
import { SCENARIO_KEYS } from '../../src/scenario/keys.js';
import { attachFile } from '../../src/scenario/readers/attach.js';
import { toDropArea } from '../../src/studies/nr/setup.js';
import { engineInputOf } from '../support/engine-input.js';
import { scratchFolder } from '../support/folder.js';
import { square } from '../support/planning.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { changed, LONE, SMALL } from './small.js';

const nonFiniteNumbersIn = (value) =>
  value && typeof value === 'object'
    ? Object.values(value).flatMap(nonFiniteNumbersIn)
    : [value].filter((own) => typeof own === 'number' && !Number.isFinite(own));

const numbersOf = ({ system, distributions, usage, schedule }) => ({ system, distributions, usage, schedule });

test.each([
  ['the downlink', {}],
  [
    'the uplink with files',
    { 'nr.direction': 'uplink', 'nr.traffic': 'ftp1', 'nr.fileSize': '5 kB', 'nr.offeredLoad': '2 Mb/s' },
  ],
])('%s has the same bits on one thread, on three that share a drop, and from its echo', async (_, keys) => {
  const scenario = changed(SMALL, { ...keys, 'sampling.drops': 1 });
  const [one, three] = [await simulate(scenario, { threads: 1 }), await simulate(scenario, { threads: 3 })];
  expect(three.timing.threads).toBe(3);
  expect(one.system.sectorMbps.mean).toBeGreaterThan(1);
  expect(numbersOf(three)).toEqual(numbersOf(one));
  expect(numbersOf(await simulate(JSON.parse(JSON.stringify(one.scenario))))).toEqual(numbersOf(one));
});

test('a run that is cut short resumes, and shards merge, to the same bits', async () => {
  const folder = scratchFolder();
  const [checkpoint, ...parts] = ['run.checkpoint', '1.part', '2.part'].map((name) => folder(name));
  const whole = await simulate(SMALL, { checkpoint, threads: 2 });
  writeFileSync(checkpoint, readFileSync(checkpoint, 'utf8').split('\n').slice(0, 2).join('\n'));
  expect(await readCheckpoint(checkpoint)).toMatchObject({ complete: false, drops: 1 });
  expect(numbersOf(await simulate(SMALL, { checkpoint }))).toEqual(numbersOf(whole));
  for (const index of [0, 1]) await runShard(SMALL, { shard: `${index + 1}/2`, checkpoint: parts[index] });
  expect(numbersOf(await merge(parts))).toEqual(numbersOf(whole));
  await expect(simulate(changed(SMALL, { 'nr.slots': 31 }), { checkpoint })).rejects.toThrow(/nr.slots is 30 there/);
});

test("a sweep's points share their drops, so that their difference is known better than either", async () => {
  const base = changed(SMALL, { 'sampling.drops': 6 });
  const { points } = await sweep(base, { 'nr.overhead': ['usual', 'none'] });
  expect(numbersOf(points[0])).toEqual(numbersOf(await simulate(base)));
  expect(points[1].distributions.geometryDb).toEqual(points[0].distributions.geometryDb);
  const [usual, none] = points.map(({ system }) => system.averageEfficiency);
  const { gain, difference } = compare(none, usual);
  expect(Math.abs(gain.mean - (168 / 123 - 1))).toBeLessThan(gain.halfWidth);
  expect(difference.halfWidth).toBeLessThan(usual.halfWidth);
});

test('an estimate comes before the first drop ends, and leaves no trace in the result', async () => {
  const scenario = changed(SMALL, { 'nr.slots': 3000, 'sampling.drops': 1 });
  const estimates = [];
  const onProgress = ({ done, total, estimate }) => done < total && estimates.push(estimate());
  const result = await simulate(scenario, { threads: 2, onProgress });
  const early = estimates.filter(Boolean);
  expect(early.length).toBeGreaterThan(0);
  for (const estimate of early) expect(estimate.complete || estimate.userSlots >= result.userSlots).toBe(false);
  expect([result.complete, result.userSlots]).toEqual([true, 12 * 3000]);
});

test('sampling.precision adds drops until both efficiencies are known that well', async () => {
  const { precision, drops, system } = await simulate(
    changed(SMALL, { 'sampling.precision': 0.3, 'sampling.drops': 5 }),
  );
  expect(precision.reached).toBe(true);
  expect(drops).toBe(5 * precision.rounds);
  for (const { mean, halfWidth } of [system.averageEfficiency, system.fifthPercentileEfficiency])
    expect(halfWidth / mean).toBeLessThanOrEqual(0.3);
});

test('the figures agree with each other', async () => {
  const { system, usage } = await simulate(changed(SMALL, { 'nr.duplex': 'DDDSU' }));
  const total = (values) => values.reduce((sum, value) => sum + value);
  expect(system.sectorMbps.mean).toBeCloseTo(total(system.sectors.map(({ mbps }) => mbps.mean)) / 3, 9);
  expect(system.sectorMbps.mean).toBeCloseTo(4 * system.userMbps.mean.mean, 9);
  expect(system.averageEfficiency.mean).toBeCloseTo(system.sectorMbps.mean / 5 / ((3 + 11 / 14) / 5), 9);
  expect(total(system.sectors.map(({ users }) => users))).toBeCloseTo(12, 9);
  expect(total(usage.layers.map((share, index) => share * (index + 1)))).toBeCloseTo(system.layers.mean, 9);
});

test('one drop or a few slots run with a remark on the intervals, and a lone user gives no NaN', async () => {
  const result = await simulate(changed(LONE, { 'nr.slots': 1 }));
  expect(result.warnings.join('\n')).toMatch(
    /One drop.*too few for the intervals[^]*nr.slots is 1, which is too few[^]*warm-up/,
  );
  expect(nonFiniteNumbersIn(result)).toEqual([]);
});

test('an area, and sites that are marked for study, get a remark on what the figures are of', async () => {
  const listed = attachFile(SMALL, 'sites.csv', Buffer.from('x,y,study\n0,0,yes\n900,0,\n'));
  const keys = { 'network.siteDistance': undefined, 'network.area': square(0, 0, 200), 'nr.slots': 1 };
  expect((await simulate(changed(listed, keys))).warnings.join()).toMatch(
    /All 24 users are in network.area.*is of every sector/,
  );
});

test('networks with unequal numbers of sites are paired drop by drop', async () => {
  const scenario = changed(SMALL, {
    'network.sites': 7,
    'network.wrapAround': false,
    'nr.usersPerSector': 1,
    'nr.slots': 5,
  });
  const rowsOf = (csv) => Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  const swept = await sweep(scenario, { 'network.changes.S3.off': [false, true] });
  const { gain_percent, gain_half_width } = rowsOf(toCsv(swept)).findLast(({ metric }) => metric === 'sector_mbps');
  // A run's first drops are those of a shorter run, so running totals give each drop's own figure.
  const totals = [[0, 0]];
  for (const drops of [1, 2, 3]) {
    const { points } = await sweep(changed(scenario, { 'sampling.drops': drops }), swept.scenario.sweep);
    totals.push(points.map(({ system }) => drops * system.sectorMbps.mean));
  }
  const [before, after] = totals[3].map((total) => total / 3);
  const residuals = [1, 2, 3].map((drop) => {
    const [on, off] = totals[drop].map((total, point) => total - totals[drop - 1][point]);
    return (off - (after / before) * on) / before;
  });
  expect(gain_percent).toBeCloseTo(100 * (after / before - 1), 2);
  // Student's t is 4.303 at two degrees of freedom.
  expect(gain_half_width).toBeCloseTo((100 * 4.303 * Math.hypot(...residuals)) / Math.sqrt(2 * 3), 1);
});

test.each([
  [{ 'radio.bandwidth': '8 MHz' }, 'radio.bandwidth', /NR has no carrier of that width/],
  [{ 'radio.bandwidth': '400 MHz' }, 'radio.bandwidth', /at a radio.carrier of 2000 MHz.*100 MHz/],
  [{ 'nr.subcarrierSpacing': '60 kHz' }, 'nr.subcarrierSpacing', /no PRB count/],
  [{ 'nr.csi': 'srs' }, 'nr.csi', /only in TDD/],
  [{ 'nr.duplex': 'DDDSU', 'nr.direction': 'uplink', 'nr.slots': 4 }, 'nr.slots', /nothing to estimate.*at least 5/],
  [{ 'bs.power': '100 dBm', 'radio.noise': '-220 dBm/Hz' }, 'bs.power', /precision holds 130 dB.*simd-f64/],
  [{ 'nr.csi': 'none', 'nr.precoder': 'zf' }, 'nr.precoder', /needs to know/],
  [{ 'nr.csi': 'ideal', 'nr.direction': 'uplink' }, 'nr.csi', /always sounds/],
  [{ 'nr.duplex': 'DDX' }, 'nr.duplex', /D, S and U/],
  [{ 'nr.duplex': 'DDDS', 'nr.direction': 'uplink' }, 'nr.duplex', /no U slot/],
  [{ 'nr.csiDelay': '0.3 ms' }, 'nr.csiDelay', /whole number of slots/],
  [{ 'nr.offeredLoad': '5 Mb/s' }, 'nr.offeredLoad', /needs nr.traffic/],
  [{ 'nr.traffic': 'ftp3', 'nr.fileSize': '4 Mb' }, 'nr.fileSize', /units MB/],
  [{ csit: ['none'] }, 'csit', /nr.csi in its place/],
  [{ 'users.perSector': 5 }, 'users.perSector', /nr.usersPerSector/],
  [{ 'sampling.positions': 10 }, 'sampling.positions', /sampling.drops/],
  [{ environment: 'suburban-macro' }, 'environment', /needs a 38.901/],
  [{ nr: undefined, sampling: undefined, 'ms.speed': '3 km/h' }, 'ms.speed', /users.speed/],
  [
    {
      'network.sites': 19,
      'nr.usersPerSector': 200,
      'bs.antennas': 256,
      'ms.antennas': 32,
      'radio.bandwidth': '100 MHz',
      'radio.subbands': 273,
    },
    'nr.usersPerSector',
    /One drop needs \d+ MB/,
  ],
])('%j is refused by name', async (keys, key, message) => {
  const error = await simulate(changed(SMALL, keys)).catch((own) => own);
  expect(error).toBeInstanceOf(InputError);
  expect([error.key, error.message]).toEqual([key, expect.stringMatching(message)]);
});

test('a sweep cannot mix the two engines', () =>
  expect(
    sweep({ environment: '38.901-uma' }, { case: { snapshots: {}, system: { nr: { slots: 5 } } } }),
  ).rejects.toThrow(/cannot mix/));

const VALUES = {
  'nr.duplex': ['DDDSU', 'DU'],
  'nr.subcarrierSpacing': ['30 kHz'],
  'nr.csiPeriod': ['1 ms', '3 ms'],
  'nr.csiDelay': ['0 ms', '7 ms'],
  'nr.offeredLoad': ['1 Mb/s', '900 Mb/s'],
  'nr.fileSize': ['1 kB'],
  'nr.xr.rate': ['50 kb/s', '900 Mb/s'],
  'nr.xr.frameRate': [1, 500],
  'nr.xr.budget': ['3 ms'],
  'nr.energy.wait': ['3 ms'],
  'nr.energy.ssbPeriod': ['5 ms', '1 s'],
  'nr.energy.fullPower': ['900 W'],
  'nr.mobilePower': ['-30 dBm'],
  'nr.p0': ['-120 dBm'],
  'nr.evm': ['0 %', '50 %'],
  'nr.estimatorGain': [-10],
  'nr.delayWindow': ['30 %'],
  'nr.requestPeriod': ['1 ms'],
  'nr.sectorNoiseFigure': [9],
  'ms.speed': ['0 km/h', '500 km/h'],
  'bs.antennas': [1, 2, 8],
  'ms.antennas': [1, 4],
  'bs.polarisation': ['vertical'],
  'ms.polarisation': ['vertical'],
  'bs.power': ['-50 dBm', '80 dBm'],
  'radio.subbands': [1, 2, 25],
  'network.interference': [false],
  'network.strongestInterferers': [0, 1],
  'channel.fastFading': [false],
};

const SETTINGS = SCENARIO_KEYS.flatMap(({ key, kind, choices }) => {
  const ofKind = /^nr\.(?!slots|warmUp)/.test(key)
    ? (choices ?? { count: [1, 3], number: [0.05, 0.4] }[kind])
    : undefined;
  return (VALUES[key] ?? ofKind ?? []).map((value) => [key, value]);
});

/** Two of their values may come to the same number of layers, points, groups or sectors. */
const ROUNDED = ['nr.maxLayers', 'nr.channelPrbs', 'nr.precoderPrbs', 'nr.cooperation.cluster'];

test('whatever keys go together each take effect, and give finite figures', async () => {
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...SETTINGS), { minLength: 10, maxLength: 25 }),
    async (settings) => {
      let scenario = changed(SMALL, { 'sampling.drops': 1, 'nr.usersPerSector': 2, 'nr.slots': 20 });
      for (const [key, value] of settings) {
        try {
          const [before, after] = [scenario, changed(scenario, { [key]: value })].map((own) => resolveScenario(own));
          const isRemarkedOn = remarksOf(after).some((remark) => remark.includes(key));
          if (
            key.startsWith('nr.') &&
            !ROUNDED.includes(key) &&
            !isRemarkedOn &&
            JSON.stringify(before) !== JSON.stringify(after)
          )
            expect(engineInputOf(after)).not.toBe(engineInputOf(before));
          scenario = changed(scenario, { [key]: value });
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }
      const result = await simulate(scenario, { threads: 1 });
      expect(nonFiniteNumbersIn(result)).toEqual([]);
      expect(result.system.resourceUse.mean).toBeLessThanOrEqual(1 + 1e-12);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('threads share one drop while it keeps them busy, and then take drops in memories of their own', () => {
  const footprint = {
    arenaBytes: 5e6,
    summaryLength: 100,
    batches: 10,
    team: { sharedBytes: 1.5e9, busyThreads: 14, mostThreads: 57 },
  };
  const teams = (own, threads, freeBytes) => mapMemories(own, threads, freeBytes).map(({ shares }) => shares.length);
  expect(teams(footprint, 8)).toEqual([8]);
  expect(teams(footprint, 64)).toEqual([13, 13, 13, 13, 12]);
  expect(teams({ ...footprint, batches: 1 }, 40)).toEqual([40]);
  expect(threadsOf(mapMemories(footprint, 64, 5e9))).toBe(64);
});

test("a list's users may be anywhere between its sites, but not between two towns", () => {
  const town = [
    [0, 0],
    [500, 0],
    [250, 430],
  ];
  const sites = [...town, ...town.map(([x, y]) => [x + 20_000, y])].map(([x, y]) => ({ x, y }));
  const scenario = { ...SMALL, network: { sites: 'towns.csv' }, files: { 'towns.csv': { sites } } };
  const { polygons } = toDropArea(resolveScenario(scenario));
  const cellsAt = (x, y) => polygons.filter(({ outline }) => contains(outline, { x, y })).length;
  for (let y = 1.5; y < 430; y += 11)
    for (let x = (250 * y) / 430 + 0.3; x < 500 - (250 * y) / 430; x += 11) expect(cellsAt(x, y)).toBe(1);
  expect([cellsAt(-240, 0), cellsAt(-260, 0), cellsAt(10_000, 200)]).toEqual([1, 0, 0]);
});

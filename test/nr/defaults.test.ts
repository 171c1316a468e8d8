// What a system-level run assumes where its scenario is silent, and how its heading says so.
import { expect, test } from 'vitest';
import { resolveScenario, simulate, sweep } from '../../src/index.node.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { systemSubject } from '../../src/studies/nr/output/subject.js';
import { traceOf } from '../support/drops.js';
import { DROP_CASES } from './cases.js';
import { changed, LONE, SMALL } from './small.js';

const URBAN = { preset: 'imt2020-dense-urban' };
const schemeOf = (keys) => {
  const { csi, combination, maxRank, precoder, estimation } = resolveScenario(changed(URBAN, keys)).nr;
  return { csi, combination, maxRank, precoder, estimation };
};

test.each(['cross', 'vertical'])('the default scheme is the same on every %s array', (polarisation) => {
  for (const antennas of [2, 4, 10, 32, 64, 256])
    expect(schemeOf({ 'bs.antennas': antennas, 'bs.polarisation': polarisation })).toEqual({
      ...{ csi: 'etype2', combination: 6, maxRank: 2 },
      ...{ precoder: 'rzf', estimation: 'noisy' },
    });
});

test('the default rank does not follow the kind of report', () => {
  for (const csi of ['ideal', 'type1', 'srs', 'none'])
    expect(schemeOf({ 'nr.csi': csi, 'nr.duplex': 'DDDSU' }).maxRank).toBe(2);
});

test("naming a preset's own number of ports leaves its panel as it is", () => {
  expect(resolveScenario(changed(URBAN, { 'bs.antennas': 32 })).bs).toEqual(resolveScenario(URBAN).bs);
});

test('the default uplink has one user on a sub-band, with noisy estimates', async () => {
  expect(schemeOf({ 'nr.direction': 'uplink' })).toMatchObject({ precoder: 'single-user', estimation: 'noisy' });
  const { usage } = await simulate(changed(SMALL, { 'nr.direction': 'uplink', 'sampling.drops': 1 }));
  expect(usage.layers.slice(2)).toEqual([0, 0]);
});

// The nearest of 4 oversampled beams is at most 1/8 of a beam away, which loses 0.23 dB along each axis. Type I's
// co-phasing is at most 45° off, which loses 0.69 dB. Enhanced Type II's amplitudes and phases are finer than both.
test.each(
  ['type1', 'etype2'].flatMap((csi) => [
    [csi, { antennas: 7 }],
    [csi, { antennas: 24 }],
    [csi, { antennas: 18, rows: 3 }],
    [csi, { antennas: 64, rows: 4 }],
    [csi, { antennas: 128, rows: 4, polarisation: 'cross' }],
  ]),
)('on one ray, %s gets within 1.2 dB of the whole array gain of %j', async (csi, bs) => {
  const sinrsDb = async (kind) => {
    const scenario = {
      ...LONE,
      bs: { spacing: 0.5, ...bs },
      nr: { csi: kind, maxRank: 1, estimation: 'ideal', channelPrbs: 7 },
    };
    const trace = await traceOf(
      changed(scenario, {
        ...{ 'radio.subbands': 4, 'nr.usersPerSector': 6, 'nr.slots': 12, 'nr.warmUpSlots': 0 },
        ...{ 'nr.scheduler': 'round-robin', 'nr.precoder': 'single-user', 'nr.rate': 'shannon' },
      }),
      'simd',
    );
    return trace.flatMap(({ sinrs }) => sinrs.map((sinr) => 10 * Math.log10(sinr)));
  };
  const reported = await sinrsDb(csi);
  const losses = (await sinrsDb('ideal')).map((idealDb, index) => idealDb - reported[index]);
  expect(losses.length).toBeGreaterThan(20);
  expect(Math.min(...losses)).toBeGreaterThan(-0.001);
  expect(Math.max(...losses)).toBeLessThan(1.2);
});

test('a heading names the reports, the rank and the estimates, and a codebook that the standard lacks', async () => {
  const brief = changed(SMALL, { 'bs.antennas': 8, 'nr.slots': 1, 'sampling.drops': 1 });
  expect(systemSubject(await simulate(brief))).toMatch(
    /, enhanced Type II reports, multi-user, rank up to 2, noisy estimates$/,
  );
  const swept = await sweep(brief, { 'bs.antennas': [8, 10], 'nr.estimation': ['ideal', 'noisy'] });
  expect(systemSubject(swept)).toMatch(
    /II reports \(codebook beyond the standard at some points\).*ideal or noisy estimates/,
  );
});

test('network.strongestInterferers has an effect until it takes in every analogue beam of every other sector', () => {
  const remarksAt = (count) =>
    remarksOf(resolveScenario(changed(DROP_CASES['analogue beams'], { 'network.strongestInterferers': count })));
  expect(remarksAt(3)).toEqual([]);
  expect(remarksAt(4)).toEqual([expect.stringMatching(/no effect: there are only 4 beams of other sectors/)]);
});

const lengthsOf = (keys) => {
  const { slots, warmUpSlots, subcarrierSpacing } = resolveScenario(changed(URBAN, keys)).nr;
  return { seconds: (slots * 0.015) / parseInt(subcarrierSpacing), slots, warmUpSlots };
};

test('a default drop of two ports at each end lasts 16 Doppler cycles, and brings each user 16 files', () => {
  expect(
    lengthsOf({ 'radio.carrier': '700 MHz', 'bs.antennas': 2, 'ms.antennas': 2 }).seconds * (3 / 3.6) * (700e6 / 3e8),
  ).toBeCloseTo(16, 1);
  const { seconds } = lengthsOf({ 'nr.traffic': 'ftp3', 'nr.offeredLoad': '20 Mb/s', 'nr.usersPerSector': 5 });
  expect((seconds * 20e6) / 4e6 / 5).toBeCloseTo(16, 1);
  expect(lengthsOf({ 'nr.usersPerSector': 40 }).slots).toBeGreaterThan(2 * lengthsOf({}).slots);
});

test('too few files for a user draw a warning that gives the length to take', async () => {
  const { warnings } = await simulate(
    changed(LONE, { 'nr.traffic': 'ftp3', 'nr.fileSize': '1 kB', 'nr.offeredLoad': '80 kb/s', 'nr.slots': 400 }),
  );
  expect(warnings.join()).toMatch(/only 4 files.*Raise nr.slots to 1600/);
});

test("in FR2, the default warm-up brings first attempts to the outer loop's target", async () => {
  const beams = [-45, -15, 15, 45].map((degrees) => [degrees, 10]);
  const { system } = await simulate({
    environment: '38.901-umi',
    radio: { carrier: '28 GHz', bandwidth: '100 MHz', subbands: 4 },
    network: { sites: 1 },
    bs: { antennas: 2, polarisation: 'cross', subarrayRows: 4, subarrayColumns: 4, beams },
    ms: { antennas: 2, polarisation: 'vh', indoorShare: 0 },
    nr: { subcarrierSpacing: '120 kHz' },
    sampling: { drops: 2 },
  });
  // Over 6,000 blocks give a standard error under 0.004.
  expect(system.bler.mean).toBeLessThan(0.1 + 3.5 * 0.004);
});

test("a preset's power follows its bandwidth, up to the limit of the 6G study, unless it is set", () => {
  const powerOf = (preset, keys) => resolveScenario(changed({ preset }, keys)).bs.power;
  expect(
    ['10 MHz', '20 MHz', '100 MHz'].map((width) => powerOf('imt2020-dense-urban', { 'radio.bandwidth': width })),
  ).toEqual(['41 dBm', '44 dBm', '51 dBm']);
  expect(['100 MHz', '400 MHz'].map((width) => powerOf('6g-urban-macro', { 'radio.bandwidth': width }))).toEqual([
    '53 dBm',
    '56 dBm',
  ]);
  expect(powerOf('imt2020-indoor', { 'radio.bandwidth': '20 MHz', 'bs.power': '1 W' })).toBe('1 W');
});

test('ideal estimates turn the EVM off unless it is set, and a bare EVM other than 0 is refused', () => {
  const evmOf = (keys) => resolveScenario(changed(URBAN, keys)).nr.evm;
  expect(
    [{}, { 'nr.estimation': 'ideal' }, { 'nr.estimation': 'ideal', 'nr.evm': '2%' }, { 'nr.evm': 0 }].map(evmOf),
  ).toEqual(['3 %', '0 %', '2%', 0]);
  expect(() => evmOf({ 'nr.evm': 3 })).toThrow('write "3 %"');
});

test('a heading labels a carrier beyond NR', async () => {
  const keys = { environment: '38.901-uma', 'radio.carrier': '7 GHz', 'radio.bandwidth': '200 MHz', 'nr.slots': 1 };
  expect(systemSubject(await simulate(changed(LONE, keys)))).toContain('200 MHz (carrier beyond NR)');
});

test('reference signals that would leave no room for data are refused by name', async () => {
  const keys = { 'bs.antennas': 256, 'nr.csiPeriod': '1 ms' };
  await expect(simulate(changed(LONE, keys))).rejects.toThrow('no room for data. Raise nr.csiPeriod');
});

test('a small file in the uplink waits half a period for its request, 4 slots for its grant, and one to be sent', async () => {
  const files = { 'nr.traffic': 'ftp3', 'nr.fileSize': '100 B', 'nr.offeredLoad': '1 kb/s', 'nr.slots': 200_000 };
  const keys = {
    ...files,
    'nr.direction': 'uplink',
    'nr.rate': 'shannon',
    'nr.csiPeriod': '20 ms',
    'nr.p0': '-60 dBm',
  };
  const { traffic } = (await simulate(changed(LONE, keys))).system;
  // The wait is uniform over 10 ms. About one file in 80 finds the buffer in use, and saves at most its 10 ms.
  expect(Math.abs(1000 * traffic.fileDelaySeconds.mean - (5 + 4 + 1))).toBeLessThan(
    (3.5 * 10) / Math.sqrt(12 * traffic.files) + 10 / 80,
  );
});

// The preset has 52 PRBs, in 13 sub-bands.
test.each([
  [{ 'nr.soundingHops': 32 }, 'nr.soundingHops acts as 13,'],
  [{ 'nr.channelPrbs': 20 }, 'nr.channelPrbs acts as 4,'],
  [{ 'nr.dmrsPositions': 1 }, 'nr.dmrsPositions acts as 2 '],
  [{ 'radio.noiseFigure': '30 dB' }, 'nr.sectorNoiseFigure'],
  [{ 'bs.power': '10 dBm' }, 'bs.power only decides where users attach'],
])('an uplink with %j is told what that key does', (keys, remark) => {
  const remarksWith = (more) => remarksOf(resolveScenario(changed(URBAN, { 'nr.direction': 'uplink', ...more })));
  expect(remarksWith({})).toEqual([]);
  expect(remarksWith(keys)).toEqual([expect.stringContaining(remark)]);
});

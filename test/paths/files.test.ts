// The formats that paths come in, and what is refused. The files are invented, to each format's description.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { channels, coverageMap, exportChannels, readScenario, simulate } from '../../src/index.node.js';
import { arraysOf, onPaths, pathsFolder, randomPlaces, writeNpz } from '../support/paths.js';

const QUICK = { outage: [], sampling: { positions: 2, draws: 1 } };

/** For each place: its position, and from each site the loss and each path's delay and angles. */
async function readBack(file, rest) {
  const places = [];
  const lone = {
    network: { sectors: 1 },
    radio: { noise: '-100 dBm', ...rest },
    bs: { antennas: 1, power: '0 dBm' },
    ms: { antennas: 1 },
  };
  const round = (values) => Array.from(values, (value) => Number(value.toFixed(3)) + 0);
  for await (const { position, links, taps } of channels(onPaths(file, lone))) {
    const pathsOf = ({ rays, delaysSeconds }) =>
      rays
        .filter(({ power }) => power > 0)
        .map((ray) =>
          round([
            delaysSeconds[ray.tap] * 1e9,
            ray.departureAzimuthDeg,
            ray.departureZenithDeg,
            ray.arrivalAzimuthDeg,
            ray.arrivalZenithDeg,
          ]),
        );
    places.push({ position, paths: links.map(pathsOf), taps: round(taps.data) });
  }
  return places;
}

/** Two masts and three places, of which the first has no path. The taps are amplitudes over that of 100 dB. */
const EXPECTED = [
  {
    position: { x: 30, y: 40 },
    paths: [
      [
        [170, 53, 95, -127, 85],
        [400, 10, 92, 20, 88],
      ],
      [],
    ],
    taps: [0, 10, -1, 0, 0, 0, 0, 0],
  },
  { position: { x: 60, y: 40 }, paths: [[], [[190, 135, 94, -45, 86]]], taps: [0, 0, 0, 0, 0.1, 0, 0, 0] },
];

const INSITE = {
  'town.paths.t001_01.r003.p2m': `# <Transmitter Set: Tx: 1 - Point 1>
3
1 0
2 2
-49.9568 1.72e-07 2.3e-08
1 0 -50 90 1.7e-07 85 -127 95 53
Tx-Rx
0 0 6
30 40 1.5
2 1 -70 180 4e-07 88 20 92 10
Tx-R-Rx
0 0 6
70 55 4
30 40 1.5
3 0
`,
  'town.pl.t001_01.r003.p2m':
    '# <X(m)> <Y(m)> <Z(m)> <Distance(m)> <PathLoss(dB)>\n1 0 40 1.5 40 250\n2 30 40 1.5 50 79.9568\n3 60 40 1.5 72 250\n',
  'town.paths.t002_01.r003.p2m':
    '3\n1 0\n2 0\n3 1\n-120 1.9e-07 0\n1 0 -120 0 1.9e-07 86 -45 94 135\nTx-Rx\n100 0 6\n60 40 1.5\n',
  'town.setup': 'begin_<Waveform> Sinusoid\nCarrierFrequency 2400000000.00000\nend_<Waveform>\n',
};

function folderOf(files, edit = (text) => text, at = pathsFolder()) {
  mkdirSync(at('scene'));
  for (const [name, text] of Object.entries(files)) if (text) writeFileSync(at('scene', name), edit(text));
  return at('scene');
}

test("InSite's paths lose the power that was sent, which its path losses give", async () => {
  expect(await readBack(folderOf(INSITE))).toEqual(EXPECTED);
  expect(await readBack(folderOf(INSITE, (text) => `\uFEFF${text.replaceAll('\n', ' \r\n\r\n')}`))).toEqual(EXPECTED);
  const { scenario, places } = await simulate(onPaths(folderOf(INSITE), QUICK), { threads: 1 });
  expect([scenario.radio.carrier, places]).toEqual(['2400 MHz', { withPaths: 2, withoutPaths: 1 }]);
});

test("a path of InSite's older layout gets the phase of its delay", async () => {
  const older = {
    'a.paths.t001_01.r002.p2m': '1\n1 1\n-100 1e-07 0\n1 0 -100 1.00125e-07 86 -45 94 135\nTx-Rx\n0 0 6\n6 4 2\n',
    'a.setup': 'CarrierFrequency 2e9',
  };
  expect((await readBack(folderOf(older)))[0].taps).toEqual([0, -1]);
});

test('an InSite folder that is cut short, damaged or without a carrier is refused, with the cause', async () => {
  const name = 'town.paths.t001_01.r003.p2m';
  const changed = (text) => readBack(folderOf({ ...INSITE, [name]: text }));
  await expect(changed(INSITE[name].slice(0, -4))).rejects.toThrow(`${name} is cut short`);
  await expect(changed(INSITE[name].replace('4e-07', 'nan'))).rejects.toThrow(`${name}, line 10: "2 1 -70 180 nan`);
  const bare = folderOf({ ...INSITE, 'town.setup': undefined });
  await expect(readBack(bare)).rejects.toThrow('Give radio.carrier');
  expect(await readBack(bare, { carrier: '2.4 GHz' })).toEqual(EXPECTED);
  await expect(readBack(`${bare}/${name}`)).rejects.toThrow('Name its folder');
});

test("DeepMIMO 4's folder gives the same paths, and its masts are no places", async () => {
  const folder = folderOf({ 'params.json': '{ "rt_params": { "frequency": 2.4e9 } }' });
  const none = [NaN, NaN];
  const first = (pair) => [none, pair, none];
  const second = (value) => [[NaN], [NaN], [value]];
  const arrays = {
    power: [first([-80, -100]), second(-120)],
    phase: [first([90, 180]), second(0)],
    delay: [first([1.7e-7, 4e-7]), second(1.9e-7)],
    aod_az: [first([53, 10]), second(135)],
    aod_el: [first([95, 92]), second(94)],
    aoa_az: [first([-127, 20]), second(-45)],
    aoa_el: [first([85, 88]), second(86)],
    rx_pos: [0, 1].map(() => [0, 30, 60].map((x) => [x, 40, 1.5])),
    tx_pos: [[[0, 0, 6]], [[100, 0, 6]]],
  };
  for (const [key, bySite] of Object.entries(arrays))
    for (const set of ['000', '001'])
      bySite.forEach((values, site) => writeNpz(`${folder}/${key}_t001_tx00${site}_r${set}.npz`, { [key]: values }));
  expect(await readBack(folder)).toEqual(EXPECTED);
});

test("DeepMIMO 3's folder gives the same paths", async () => {
  pathsFolder();
  expect(await readBack('test/fixtures/deepmimo-3')).toEqual(EXPECTED);
});

const GOOD = arraysOf(randomPlaces(1, 8, false).map((links) => [[{}], ...links]));
const mapped = (nested, change) => (Array.isArray(nested) ? nested.map((own) => mapped(own, change)) : change(nested));
const inRadians = (...names) =>
  Object.fromEntries(names.map((name) => [name, mapped(GOOD[name], (value) => (value * Math.PI) / 180)]));
/** A direct path to each of 30 places, from its bearing in degrees. */
const directPaths = (pathAt) => arraysOf(Array.from({ length: 30 }, (_, place) => [[pathAt(11.3 * place + 1)]]));
const spoilt = (name, value) => ({
  [name]: GOOD[name].with(2, GOOD[name][2].with(0, GOOD[name][2][0].with(0, value))),
});

test.each([
  [
    /delay in .* has the shape 7 × 4 × 6. It must be 8 × 4 × 6, as \(place, site, path\)/,
    { delay: GOOD.delay.slice(1) },
  ],
  [/gain in .* has the shape 8 × 4\./, { gain: GOOD.gain.map((links) => links.map(([first]) => first)) }],
  [/positions in .* has the shape 8 × 2. It must be 8 × 3/, { positions: GOOD.positions.map((own) => own.slice(1)) }],
  [/has no array zoa/, { zoa: undefined }],
  [/place 2 and site 0, counted from 0: gain is NaN/, spoilt('gain', [NaN, 0])],
  [/aoa is NaN/, spoilt('aoa', NaN)],
  [/position of place 0 is NaN/, { positions: GOOD.positions.with(0, [NaN, 0, 0]) }],
  [/no zod or zoa is over π, so they seem to be radians/, inRadians('aod', 'aoa', 'zod', 'zoa')],
  [/no aod or aoa is over 4π, so they seem to be radians/, inRadians('aod', 'aoa')],
  [/over 4π/, { ...inRadians('aod'), aoa: mapped(GOOD.aod, (degrees) => Math.PI * (2 + degrees / 180)) }],
  [/no zod is over π, so they seem to be radians/, inRadians('zod')],
  [/no zoa is over π/, inRadians('zoa')],
  [/no aod is over 4π/, directPaths((aod) => ({ aod: (aod * Math.PI) / 180, aoa: aod - 180 }))],
  [/no aoa is over 4π/, directPaths((aod) => ({ aod, aoa: (aod * Math.PI) / 180 + Math.PI }))],
  [/zod is -5. It must be in degrees from the zenith/, spoilt('zod', -5)],
  [/delay is 300. It must be in seconds/, spoilt('delay', 300)],
  [/gain is -80.*not in dB/, spoilt('gain', [-80, 0])],
  [/the frequency is 3.5. It must be in Hz/, { frequency: [3.5] }],
  [/has no path at any of its 8 places/, { gain: mapped(GOOD.gain, () => 0) }],
  [/it has 1001 paths, and the limit is 1000/, arraysOf([[new Array(1001).fill({})]])],
])('a file is refused with %s', async (message, change) => {
  const arrays = Object.entries({ ...GOOD, ...change }).filter(([, values]) => values);
  const file = writeNpz(pathsFolder()('bad.npz'), Object.fromEntries(arrays));
  await expect(simulate(onPaths(file, QUICK))).rejects.toMatchObject({
    name: 'InputError',
    key: 'channel.file',
    message: expect.stringMatching(message),
  });
});

test.each([
  ['along a road', (bearing) => ({ aod: bearing / 100, aoa: 180 + bearing / 100 })],
  ['from overhead', (bearing) => ({ aod: bearing, aoa: bearing - 180, zod: 180 - bearing / 200, zoa: bearing / 200 })],
])('the small angles of paths %s are not taken for radians', async (_, pathAt) => {
  const file = writeNpz(pathsFolder()('small.npz'), directPaths(pathAt));
  await expect(simulate(onPaths(file, QUICK))).resolves.toBeDefined();
});

test.each([
  [/traced at 3500 MHz/, { radio: { carrier: '28 GHz' } }],
  [/environment is .*Leave it out/, { environment: '38.901-uma' }],
  [/channel.file places the sites/, { network: { sites: 7 } }],
  [/ms.indoorShare/, { ms: { indoorShare: 0.5 } }],
  [/adds or moves "S1"/, { network: { changes: { S1: { x: 5, y: 5 } } } }],
  [/It needs channel.file/, { channel: { model: 'paths' } }],
])('a scenario is refused with %s', async (message, rest) => {
  await expect(simulate(onPaths(writeNpz(pathsFolder()('a.npz'), GOOD), rest))).rejects.toThrow(message);
});

test('paths make no map, and Gaussian matrices have no paths', async () => {
  const at = pathsFolder();
  await expect(coverageMap(onPaths(writeNpz(at('a.npz'), GOOD)))).rejects.toThrow('at its own places alone');
  await expect(
    exportChannels({ channel: { model: 'rayleigh' } }, { out: at('b.npz'), arrays: 'paths' }),
  ).rejects.toThrow('no paths');
});

test('a result names its file by hash, finds it again beside itself, and refuses another file of that name', async () => {
  const at = pathsFolder();
  writeNpz(at('a.npz'), GOOD);
  writeFileSync(at('a.yaml'), JSON.stringify(onPaths('a.npz', QUICK)));
  const first = await simulate(await readScenario(at('a.yaml')), { threads: 1 });
  expect(first.scenario.files['a.npz'].sha256).toBe(
    createHash('sha256')
      .update(readFileSync(at('a.npz')))
      .digest('hex'),
  );

  mkdirSync(at('moved'));
  renameSync(at('a.npz'), at('moved', 'a.npz'));
  writeFileSync(at('moved', 'a.json'), JSON.stringify(first.scenario));
  rmSync(at('cache'), { recursive: true });
  expect((await simulate(await readScenario(at('moved', 'a.json')), { threads: 1 })).capacity).toEqual(first.capacity);

  writeNpz(at('a.npz'), { ...GOOD, ...spoilt('aoa', 1) });
  rmSync(at('cache'), { recursive: true });
  await expect(simulate(first.scenario)).rejects.toThrow('has changed since');
});

test('a checkpoint does not resume on other paths at the same places', async () => {
  const at = pathsFolder();
  const run = (arrays) =>
    simulate(onPaths(writeNpz(at('a.npz'), arrays), QUICK), { threads: 1, checkpoint: at('run.checkpoint') });
  await run(GOOD);
  await expect(run({ ...GOOD, ...spoilt('aoa', 1) })).rejects.toThrow('digest');
});

test("a system-level scenario's paths are from all over its network", async () => {
  const out = pathsFolder()('all.npz');
  await exportChannels(
    { preset: 'imt2020-dense-urban', network: { sites: 7 } },
    { out, arrays: 'paths', snapshots: 8, threads: 1 },
  );
  // The middle cell reaches 115 m.
  expect((await readBack(out)).filter(({ position: { x, y } }) => Math.hypot(x, y) > 120).length).toBeGreaterThan(4);
});

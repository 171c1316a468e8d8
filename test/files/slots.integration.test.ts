import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { python } from '../support/python.js';

const SMALL = {
  preset: 'imt2020-rural-a',
  network: { sites: 7, strongestInterferers: 3 },
  radio: { subbands: 4 },
  nr: { estimation: 'ideal', usersPerSector: 3, warmUpSlots: 15, slots: 5 },
  sampling: { drops: 1 },
};
const FILES = { traffic: 'ftp3', offeredLoad: '4 Mb/s', fileSize: '20 kB' };
const UPLINK = { direction: 'uplink', mobilePorts: 2 };
const LONE_SITE = { network: { sites: 1, siteDistance: 200 }, radio: { subbands: 4, noise: '-174 dBm/Hz' } };

const small = (nr = {}, others = {}) => ({ ...SMALL, ...others, nr: { ...SMALL.nr, ...nr } });

function saved(scenario) {
  const path = scratchFolder();
  writeFileSync(path('scenario.json'), JSON.stringify(scenario));
  return path;
}

async function recomputed(scenario) {
  const path = saved(scenario);
  const { status, stderr } = await mimocell('channels', path('scenario.json'), '--slots', '5', '--out', path('a.npz'));
  expect(status, stderr).toBe(0);
  return JSON.parse(await python('test/files/slots.py', path('a.npz'), scenario.nr.direction ?? 'downlink'));
}

const shapes = (rest, places, rx, tx) => ({
  H: [5, 63, 4, places, rx, tx],
  link_sectors: [63, 4],
  rest: [5, rest, places],
  precoders: [5, 21, places, tx, 8],
  layer_users: [5, 21, places, 8],
  sinr: [5, 21, places, 8],
});

const hasSilence = ({ silentSectors }) => expect(silentSectors).toBeGreaterThan(0);
const isVeryStrong = ({ highestDb }) => expect(highestDb).toBeGreaterThan(45);

test.each([
  ['the downlink', small(), (found) => expect(found.shapes).toEqual(shapes(63, 16, 2, 8))],
  [
    'the uplink',
    small(UPLINK),
    (found) => expect(found.shapes).toEqual({ ...shapes(21, 52, 8, 2), subband_prbs: [52] }),
  ],
  ['the uplink with several users on a PRB', small({ ...UPLINK, precoder: 'rzf', channelPrbs: 3 }), () => {}],
  [
    'joint transmission',
    small({ cooperation: { mode: 'joint', phaseError: 10 }, leastInterferer: '5 %' }),
    (found) => expect(found.shapes).toMatchObject({ H: [5, 63, 12, 16, 2, 8], clusters: [21], sinr: [5, 21, 16, 24] }),
  ],
  ['coordinated beams', small({ cooperation: { mode: 'beams' } }), () => {}],
  ['joint reception', small({ ...UPLINK, channelPrbs: 5, cooperation: { mode: 'joint' } }), () => {}],
  ['the downlink with files', small(FILES), hasSilence],
  ['the uplink with files', small({ ...UPLINK, ...FILES }), hasSilence],
  ['TDD with sounding', small({ duplex: 'DDDSU', csi: 'srs' }), hasSilence],
  [
    'analogue beams',
    small(
      {},
      {
        bs: {
          beams: [
            [0, 4],
            [0, 12],
          ],
        },
      },
    ),
    hasSilence,
  ],
  [
    'a lone site with very strong signals',
    small(
      { csi: 'ideal' },
      { ...LONE_SITE, ms: { antennas: 8, speed: '0 km/h' }, network: { ...LONE_SITE.network, interference: false } },
    ),
    isVeryStrong,
  ],
  [
    'a lone site whose sectors all have links',
    small({ leastInterferer: '0 %' }, LONE_SITE),
    ({ mostRest }) => expect(mostRest).toBe(0),
  ],
  ['a lone site with very strong mobiles', small({ ...UPLINK, p0: '-40 dBm', alpha: 1 }, LONE_SITE), isVeryStrong],
])('NumPy finds every SINR of %s within 0.05 dB, and no sender above its power', async (_, scenario, checkCase) => {
  const found = await recomputed(scenario);
  expect(found.layers).toBeGreaterThan(30);
  expect(found.worstDb).toBeLessThan(0.05);
  expect(found.mostPower).toBeLessThan(1 + 1e-5);
  expect(found.unusedAreZero).toBe(true);
  checkCase(found);
});

test("the slots are those that the run counts: their SINRs give its efficiency by Shannon's formula", async () => {
  const scenario = small({ rate: 'shannon' });
  const { system } = JSON.parse((await mimocell('run', saved(scenario)('scenario.json'), '--json')).stdout);
  expect((await recomputed(scenario)).shannonBits).toBeCloseTo(system.averageEfficiency.mean, 3);
});

test('a MAT-file holds the same arrays, with matrices first and slots last', async () => {
  const path = saved(small());
  for (const name of ['a.npz', 'a.mat'])
    await mimocell('channels', path('scenario.json'), '--slots', '2', '--out', path(name));
  const script = `import sys, numpy, scipy.io
a, m = numpy.load(sys.argv[1]), scipy.io.loadmat(sys.argv[2])
axes = dict(H=(4, 5, 3, 2, 1, 0), precoders=(3, 4, 2, 1, 0), link_sectors=(0, 1))
print([numpy.array_equal(a[name].transpose(axes.get(name)), m[name]) for name in a])`;
  expect(await python('-c', script, path('a.npz'), path('a.mat'))).toBe(`[${Array(6).fill('True').join(', ')}]\n`);
});

test.each([
  [small(), 'a.npz', [], /Say how many with --slots N/],
  [small(), 'a.npz', ['--snapshots', '3'], /--slots N in place of --snapshots/],
  [small(), 'a.npz', ['--slots', '6'], /only 5 counted slots. Raise nr.slots/],
  [small(), 'a.npz', ['--slots', '0'], /whole number from 1/],
  [{ title: 'Snapshots' }, 'a.npz', ['--slots', '2'], /--slots is for a system-level scenario/],
  [{ preset: 'imt2020-dense-urban' }, 'a.mat', ['--slots', '100'], /2 GiB an array. Write .npz, or fewer slots/],
])('refusal %# names its cause, and writes nothing', async (scenario, name, flags, message) => {
  const path = saved(scenario);
  const { status, stderr } = await mimocell('channels', path('scenario.json'), ...flags, '--out', path(name));
  expect([status, stderr, existsSync(path(name))]).toEqual([2, expect.stringMatching(message), false]);
});

test("any drops' serving links come with their exact modes and their reports", async () => {
  const path = saved(
    small(
      { csi: 'ideal', csiPeriod: '2 ms', channelPrbs: 13, precoderPrbs: 13 },
      { network: { sites: 1, interference: false } },
    ),
  );
  const arrays = ['--arrays', 'H,modes,reports,report_ages,positions', '--serving', '--slots', '3'];
  for (const [file, ...flags] of [
    ['all.npz', '--drops', '3'],
    ['last.npz', '--first-drop', '2'],
    ['all.mat', '--drops', '3'],
  ]) {
    const { status, stderr } = await mimocell(
      'channels',
      path('scenario.json'),
      ...arrays,
      ...flags,
      '--out',
      path(file),
    );
    expect(status, stderr).toBe(0);
  }
  const script = `import json, sys, numpy as np, scipy.io
every, last, mat = np.load(sys.argv[1]), np.load(sys.argv[2]), scipy.io.loadmat(sys.argv[3])
H, modes, reports, ages = (every[name] for name in ("H", "modes", "reports", "report_ages"))
print(json.dumps([
    H.shape, np.unique(ages).tolist(),
    all(np.array_equal(every[name][2], last[name]) for name in last),
    np.array_equal(every["positions"][0], every["positions"][1]),
    np.allclose(np.linalg.norm(modes, axis=-1), np.linalg.svd(H[:, :, :, 0], compute_uv=False), rtol=1e-3),
    np.array_equal(reports[ages == 0], modes[ages == 0]), np.array_equal(reports[ages == 1], modes[ages == 1]),
    np.array_equal(mat["modes"].transpose(5, 4, 3, 2, 0, 1), modes), np.array_equal(mat["positions"], every["positions"]),
]))`;
  const found = JSON.parse(await python('-c', script, path('all.npz'), path('last.npz'), path('all.mat')));
  expect(found).toEqual([[3, 3, 9, 1, 4, 2, 8], [0, 1], true, false, true, true, false, true, true]);
});

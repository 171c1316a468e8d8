import { readdirSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { channels, exportChannels, linkCapacity } from '../../src/index.node.js';
import { mimocell, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { python } from '../support/python.js';

const LOUD = { power: '46 dBm', gain: '14 dBi' };
const FEW = { subbands: 16 };

const write = (out, scenario, snapshots, response) => exportChannels(scenario, { out, snapshots, response });

test.each([
  ['the base case', {}, 40],
  ['close 4 × 4', { bs: { antennas: 4, spacing: 0.5 }, ms: { antennas: 4, spacing: 0.125 } }, 100],
  [
    '1 × 4 without interference',
    { network: { interference: false }, bs: { ...LOUD, antennas: 1 }, ms: { antennas: 4 } },
    100,
  ],
  ['close 8 × 8', { bs: { ...LOUD, antennas: 8, spacing: 0.5 }, ms: { antennas: 8, spacing: 0.125 } }, 100],
  [
    'nearly singular 4 × 4',
    { network: { siteDistance: 200 }, bs: { ...LOUD, antennas: 4, spacing: 0.05 }, ms: { antennas: 4, spacing: 0.01 } },
    100,
  ],
  ['kronecker', { channel: { model: 'kronecker' }, radio: FEW }, 20],
  ['polarised scme', { channel: { model: 'scme', lineOfSight: true }, radio: FEW, bs: { polarisation: 'cross' } }, 20],
  [
    'a 38.901 panel',
    { environment: '38.901-umi', radio: FEW, bs: { antennas: 8, rows: 2, polarisation: 'cross' } },
    10,
  ],
])('NumPy recomputes every snapshot of %s within 0.005 b/s/Hz', async (_, scenario, count) => {
  const path = scratchFolder()('channels.npz');
  await write(path, scenario, count);
  const gaps = (await python('examples/capacity.py', path)).trim().split('\n');
  expect(
    gaps.map((line) => Number(line.split(' ').at(-1)) < 0.005),
    gaps.join('\n'),
  ).toEqual([true, true, true, true]);
});

test('SciPy reads from a .mat file of several blocks what NumPy reads from the .npz', async () => {
  const at = scratchFolder();
  const scenario = { title: 'Réseau λ', radio: { subbands: 3 }, bs: { antennas: 3 } };
  for (const name of ['a.npz', 'a.mat']) await write(at(name), scenario, 1101, true);
  const script = `
import json, sys, zipfile, numpy as np, scipy.io
assert zipfile.ZipFile(sys.argv[1]).testzip() is None
npz, mat = dict(np.load(sys.argv[1])), scipy.io.loadmat(sys.argv[2])
for name, array in npz.items():
    other = mat[name].transpose(3, 2, 0, 1) if name in 'HR' else mat[name]
    assert np.array_equal(array.squeeze(), other.squeeze()), name
assert np.allclose(npz['ray_powers'].sum(axis=2), 1, atol=1e-5)
assert len(np.unique(npz['positions'], axis=0)) == 1101
print(json.loads(str(npz['scenario']))['title'] == 'R\\u00e9seau \\u03bb', mat['taps'].shape, npz['ray_aod'].shape)`;
  expect(await python('-c', script, at('a.npz'), at('a.mat'))).toBe('True (1101, 21, 6, 2, 3) (1101, 7, 120)\n');
});

test("capacity gives an export's own rates back from its H and R", async () => {
  const path = scratchFolder()('a.mat');
  expect((await mimocell('channels', '--snapshots', '5', '--response', '--out', path)).status).toBe(0);
  let mean = 0;
  for await (const snapshot of channels({}, { snapshots: 5 })) {
    expect((await linkCapacity(snapshot.response())).lisit).toBeCloseTo(snapshot.capacity.lisit, 3);
    mean += snapshot.capacity.lisit / 5;
  }
  const { capacity } = JSON.parse((await mimocell('capacity', path, '--covariance', 'R', '--json')).stdout);
  expect(capacity.lisit.ergodic.mean).toBeCloseTo(mean, 3);
});

test('an export that is refused or interrupted leaves no file', async () => {
  const at = scratchFolder();
  await expect(write(at('a.csv'), {}, 1)).rejects.toThrow(/\.npz or \.mat/);
  await expect(write(at('a.mat'), {}, 1e6)).rejects.toThrow(/2 GiB/);
  await expect(channels({}, { snapshots: 0 }).next()).rejects.toThrow(/whole number from 1/);
  const { child, ended } = startMimocell(
    'channels',
    '--snapshots',
    '20000',
    '--kernel',
    'reference',
    '--out',
    at('a.npz'),
  );
  while (readdirSync(at()).length === 0) await setTimeout(20);
  child.kill('SIGINT');
  expect([(await ended).status, readdirSync(at())]).toEqual([130, []]);
});

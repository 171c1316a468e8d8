import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { readCheckpoint, simulate, sweep } from '../../src/index.node.js';
import { scratchFolder } from '../support/folder.js';

const SMALL = { radio: { subbands: 4 }, sampling: { positions: 40, draws: 130 } };
const untimed = (result) => JSON.stringify(result, (key, value) => (key === 'timing' ? undefined : value));

test.each([
  ['run', (options) => simulate(SMALL, options)],
  [
    'run with a precision',
    (options) => simulate({ ...SMALL, sampling: { positions: 200, draws: 10, precision: 0.05 } }, options),
  ],
  ['sweep', (options) => sweep(SMALL, { 'sampling.draws': [3, 10], 'ms.antennas': [1, 2] }, options)],
])('a %s resumes from a checkpoint that is cut or damaged anywhere', async (_, run) => {
  const [checkpoint, random] = [scratchFolder()('saved'), seedrandom('cuts')];
  const expected = untimed(await run({ checkpoint }));
  const whole = readFileSync(checkpoint);
  const records = whole.indexOf('\n');
  const anywhere = () => records + 1 + Math.floor(random() * (whole.length - records));
  for (let trial = 0; trial < 5; trial++) {
    const damaged = Buffer.from(whole);
    damaged[anywhere()] ^= 1;
    writeFileSync(checkpoint, damaged.subarray(0, trial === 0 ? records : anywhere()));
    expect(untimed(await run({ checkpoint }))).toBe(expected);
    expect(untimed(await readCheckpoint(checkpoint))).toBe(expected);
  }
  expect((await run({ checkpoint })).timing.snapshotsPerSecond).toBe(0);
});

test('a checkpoint of another run, or any other file, is refused and left untouched', async () => {
  const checkpoint = scratchFolder()('saved');
  const { capacity } = await simulate(SMALL, { checkpoint });
  const own = readFileSync(checkpoint, 'utf8');
  const older = own.replace(/"numerics":\d+/, '"numerics":0');
  for (const [text, scenario, kernel, message] of [
    [own, { ...SMALL, bs: { antennas: 3 } }, 'simd', /bs\.antennas is 2 there and 3 here/],
    [own, SMALL, 'reference', /kernel is "simd" there/],
    ['my notes\n', SMALL, 'simd', /not a mimocell checkpoint/],
    [own.replace('"format":1', '"format":2'), SMALL, 'simd', /newer mimocell/],
    [older, SMALL, 'simd', /cannot be resumed: .* numerics version 0/],
  ]) {
    writeFileSync(checkpoint, text);
    await expect(simulate(scenario, { checkpoint, kernel })).rejects.toThrow(message);
    expect(readFileSync(checkpoint, 'utf8')).toBe(text);
  }
  expect(await readCheckpoint(checkpoint)).toMatchObject({ capacity, complete: true, kernel: { numerics: 0 } });
});

test('a checkpoint is refused once a file that its scenario names has changed', async () => {
  const path = scratchFolder();
  const run = () => simulate({ ...SMALL, network: { sites: path('sites.csv') } }, { checkpoint: path('saved') });
  writeFileSync(path('sites.csv'), 'x,y\n0,0\n800,0\n-400,700\n-400,-700\n');
  expect(untimed(await run())).toBe(untimed(await run()));
  writeFileSync(path('sites.csv'), 'x,y\n0,0\n900,0\n-400,700\n-400,-700\n');
  await expect(run()).rejects.toThrow(/another run: the digest of the pattern and sites files/);
});

test('a second run on a checkpoint in use is refused, under any of its names, and resumes once the first has ended', async () => {
  const path = scratchFolder();
  const controller = new AbortController();
  const long = { radio: { subbands: 4 }, sampling: { positions: 1e6, draws: 10 } };
  let first;
  await new Promise((onProgress) => {
    const options = { checkpoint: path('saved'), threads: 1, signal: controller.signal, onProgress };
    first = simulate(long, options).catch(() => {});
  });
  symlinkSync(path('saved'), path('link'));
  const second = (name) =>
    simulate(long, {
      checkpoint: path(name),
      threads: 1,
      onProgress: () => {
        throw new Error('It computes.');
      },
    });
  try {
    for (const name of ['saved', 'link'])
      await expect(second(name)).rejects.toThrow(`in use by another run, process ${process.pid}`);
  } finally {
    controller.abort();
    await first;
  }
  await expect(second('saved')).rejects.toThrow('It computes.');
  expect(readdirSync(path())).toEqual(['link', 'saved']);
});

test('the lock of a run that was killed does not stop the next', async () => {
  const path = scratchFolder();
  const { pid } = spawnSync(process.execPath, ['--version']);
  writeFileSync(path('.saved.mimocell-lock'), JSON.stringify({ host: hostname(), pid }));
  expect((await simulate(SMALL, { checkpoint: path('saved') })).complete).toBe(true);
  expect(readdirSync(path())).toEqual(['saved']);
});

import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { readCheckpoint, simulate, sweep } from '../../src/index.node.js';
import { MAIN, mimocell, start, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const SMALL = { radio: { subbands: 4 }, sampling: { positions: 40, draws: 130 } };
const untimed = (result) => JSON.stringify(result, (key, value) => (key === 'timing' ? undefined : value));
const sizeOf = (path) => (existsSync(path) ? statSync(path).size : 0);

test('a run killed at random moments resumes to the same bits', async () => {
  const [path, random] = [scratchFolder(), seedrandom('kills')];
  const command = (file) => ['run', '--set', 'sampling.positions=400', '--json', '--checkpoint', path(file)];
  const unbroken = await mimocell(...command('whole'));
  for (let kill = 0; kill < 5; kill++) {
    const goal = sizeOf(path('broken')) + 0.1 * random() * sizeOf(path('whole'));
    const { child, ended } = startMimocell(...command('broken'), '--threads', String(1 + (kill % 3)));
    while (sizeOf(path('broken')) < goal && child.exitCode === null) await sleep(2);
    child.kill('SIGKILL');
    await ended;
  }
  expect((await readCheckpoint(path('broken'))).complete).toBe(false);
  const resumed = await mimocell(...command('broken'));
  expect(untimed(JSON.parse(resumed.stdout))).toBe(untimed(JSON.parse(unbroken.stdout)));
  expect(readFileSync(path('broken'), 'utf8').split('\n').length).toBeLessThanOrEqual(400 + 2 + 5);
});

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

test('a checkpoint that cannot grow stops the run, and what it holds is resumed', async () => {
  const checkpoint = scratchFolder()('saved');
  const args = [MAIN, 'run', '--set', 'sampling.positions=60', '--checkpoint', checkpoint];
  const capped = await start('sh', ['-c', 'ulimit -f 32; exec "$@"', 'sh', process.execPath, ...args]).ended;
  expect(capped).toMatchObject({ status: 1, stderr: expect.stringContaining('Cannot add to the checkpoint') });
  expect((await readCheckpoint(checkpoint)).positions).toBeLessThan(60);
  const scenario = { sampling: { positions: 60 } };
  expect(untimed(await simulate(scenario, { checkpoint }))).toBe(untimed(await simulate(scenario)));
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
    [older, SMALL, 'simd', /numerics version is 0 there/],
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

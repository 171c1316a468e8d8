// Checkpoints of processes that are killed, or that run out of room.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { readCheckpoint, simulate } from '../../src/index.node.js';
import { MAIN, mimocell, start, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const LIGHT = ['--set', 'radio.subbands=16'];
const untimed = (result) => JSON.stringify(result, (key, value) => (key === 'timing' ? undefined : value));
const sizeOf = (path) => (existsSync(path) ? statSync(path).size : 0);

test('a run killed at random moments resumes to the same bits', async () => {
  const [path, random] = [scratchFolder(), seedrandom('kills')];
  const command = (file) => ['run', '--set', 'sampling.positions=400', ...LIGHT, '--json', '--checkpoint', path(file)];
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

test('a checkpoint that cannot grow stops the run, and what it holds is resumed', async () => {
  const checkpoint = scratchFolder()('saved');
  const args = [MAIN, 'run', '--set', 'sampling.positions=60', ...LIGHT, '--checkpoint', checkpoint];
  const capped = await start('sh', ['-c', 'ulimit -f 32; exec "$@"', 'sh', process.execPath, ...args]).ended;
  expect(capped).toMatchObject({ status: 1, stderr: expect.stringContaining('Cannot add to the checkpoint') });
  expect((await readCheckpoint(checkpoint)).positions).toBeLessThan(60);
  const scenario = { radio: { subbands: 16 }, sampling: { positions: 60 } };
  expect(untimed(await simulate(scenario, { checkpoint }))).toBe(untimed(await simulate(scenario)));
});

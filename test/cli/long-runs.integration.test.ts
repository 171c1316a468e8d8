import { readdirSync } from 'node:fs';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { watchProgress } from '../../src/cli/progress.js';
import { mimocell, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { watch } from '../support/redis.js';

const HEAVY = ['environment=38.901-uma', 'bs.antennas=64', 'ms.antennas=16'].flatMap((setting) => ['--set', setting]);

afterEach(() => void (vi.useRealTimers(), vi.restoreAllMocks()));

test('a long run gives its warnings, size and likely time before its first batch, also when piped', async () => {
  const run = watch(startMimocell('run', ...HEAVY, '--set', 'sampling.draws=100', '--threads', '1'));
  onTestFinished(async () => void (await run.kill()));
  await run.says('snapshots to compute');
  expect((await run.kill('SIGINT')).stderr).toMatch(
    /biased low[^]*30,000 snapshots to compute: about [\d.]+ (s|min|h)/,
  );
});

test('--estimate gives seconds and megabytes, and writes nothing', async () => {
  const path = scratchFolder();
  const commands = [
    ['run', ...HEAVY, '--checkpoint', path('saved'), '--out', path('report')],
    ['sweep', '--over', 'ms.antennas=1,2', '--shard', '1/2', '--checkpoint', path('part')],
    ['optimize', '--budget', '3'],
    ['reproduce', '--only', 'table-5.2', '--out', path('study')],
    ['channels', '--snapshots', '4', '--out', path('channels.npz')],
  ];
  for (const args of commands) {
    const found = JSON.parse((await mimocell(...args, '--estimate', '--json')).stdout);
    expect(Object.keys(found)).toEqual(['seconds', 'megabytes']);
    expect(Math.min(found.seconds, found.megabytes)).toBeGreaterThan(0);
  }
  expect(readdirSync(path())).toEqual([]);
});

test('--estimate counts only the snapshots of a shard, and those that a checkpoint lacks', async () => {
  const args = ['run', '--set', 'sampling={positions: 20, draws: 10}', '--checkpoint', scratchFolder()('saved')];
  const estimate = async (...more) => (await mimocell(...args, ...more, '--estimate')).stdout;
  expect(await estimate('--shard', '1/2')).toMatch(/^100 snapshots/);
  await mimocell(...args);
  expect(await estimate()).toMatch(/^0 snapshots/);
});

test('piped progress is a line now and then, which counts the rounds to come', async () => {
  vi.useFakeTimers();
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  const progress = await watchProgress(({ snapshots }) => `${snapshots} to go`);
  for (const round of [1, 2]) {
    vi.advanceTimersByTime(1000);
    progress.onProgress({ done: 100 * round, total: 100 * round, likelyTotal: 4000, seconds: round, secondsLeft: 0 });
  }
  vi.advanceTimersByTime(19_000);
  progress.stop();
  expect(said.mock.calls.flat()).toEqual([
    '3800 to go',
    '5 % done after 10 s, about 30 s left.',
    '5 % done after 20 s, about 20 s left.',
  ]);
});

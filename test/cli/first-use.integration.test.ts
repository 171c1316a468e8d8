// Mistakes and mishaps of everyday use, which must cost neither work nor files.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { optimize, resolveScenario } from '../../src/index.node.js';
import { planSearch } from '../../src/studies/capacity/optimize/optimize.js';
import { SearchPace } from '../../src/studies/capacity/optimize/pace.js';
import { expandSweep } from '../../src/scenario/sweep.js';
import { applySettings } from '../../src/scenario/text.js';
import { MAIN, mimocell, start, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const TINY = ['--set', 'sampling={positions: 10, draws: 4}', '--set', 'radio.subbands=2'];
const ENDLESS = ['--set', 'sampling.positions=1000000'];

test('merge and plot keep the files that a stored scenario names', async () => {
  const [path, list] = [scratchFolder(), 'x,y\n0,0\n800,0\n-400,700\n-400,-700\n'];
  const run = (...args) => start(process.execPath, [MAIN, ...args], path()).ended;
  writeFileSync(path('map.csv'), list);
  await run('run', ...TINY, '--set', 'network.sites=map.csv', '--shard', '1/1', '--checkpoint', 's.part');
  for (const args of [
    ['merge', 's.part', '--out', 'map.csv'],
    ['plot', 's.part', '--out', '.'],
  ]) {
    expect(await run(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('would overwrite') });
  }
  expect(readFileSync(path('map.csv'), 'utf8')).toBe(list);
});

test('a setting or an axis for the noise or the noise figure replaces the stored other', () => {
  for (const stored of [resolveScenario(), resolveScenario({ radio: { noiseFigure: 7 } })]) {
    expect(resolveScenario(applySettings(stored, ['radio.noiseFigure=5'])).radio.noise).toBe('-169 dBm/Hz');
    const { radio } = resolveScenario(applySettings(stored, ['radio.noise=-160 dBm/Hz']));
    expect([radio.noise, radio.noiseFigure]).toEqual(['-160 dBm/Hz', undefined]);
    const swept = { ...stored, sweep: { 'radio.noise': ['-167 dBm/Hz'] } };
    const over = { 'radio.noiseFigure': [3, 5] };
    const noises = expandSweep(swept, over).points.map(({ scenario }) => scenario.radio.noise);
    expect(noises).toEqual(['-171 dBm/Hz', '-169 dBm/Hz']);
    expect(planSearch({ ...swept, csit: 'none', outage: [] }, { over, msWidth: 1 }).candidates).toHaveLength(2);
  }
});

test('a list that shares its unit is spelt evenly, and any other as it was given', () => {
  const valuesOf = (values) => expandSweep({}, { 'bs.power': values }).axes[0].values;
  expect(valuesOf([30, '40dBm'])).toEqual(['30 dBm', '40 dBm']);
  expect(valuesOf(['30 dBm', '40dBm'])).toEqual(['30 dBm', '40dBm']);
});

test('--snr shares its unit too', async () => {
  const file = scratchFolder()('c.npz');
  await mimocell('channels', ...TINY, '--snapshots', '2', '--response', '--out', file);
  const { stdout } = await mimocell('capacity', file, '--snr', '0,10dB', '--json');
  expect(JSON.parse(stdout).points.map(({ snrDb }) => snrDb)).toEqual([0, 10]);
});

test('advice names the noise figure, and no key at the other end of the link', () => {
  expect(() => resolveScenario({ radio: { noise: '7dB' } })).toThrow(/set radio\.noiseFigure/);
  expect(() => applySettings({}, ['ms.gain=3'])).toThrow(/The keys of ms are/);
  expect(() => applySettings({}, ['ue.power=3'])).toThrow(/The nearest is nr.mobilePower/);
});

test('a path through a missing folder is refused before the work', async () => {
  expect((await mimocell('run', ...ENDLESS, '--out', `${scratchFolder()()}/nope/../x.csv`)).status).toBe(2);
});

test("a folder's stale pictures and temporary files are pointed out", async () => {
  const path = scratchFolder();
  mkdirSync(path('out'));
  const stale = ['users-cdf.svg', 'users-cdf.png', '.mimocell-0123456789ab.tmp'];
  for (const name of [...stale, 'photo.png']) writeFileSync(path(`out/${name}`), '');
  const { stderr } = await mimocell('run', ...TINY, '--out', path('out'));
  for (const name of stale) expect(stderr).toContain(name);
  expect(stderr).not.toContain('photo.png');
});

test('merge says that a lone checkpoint is not a shard', async () => {
  const { stderr } = await mimocell('merge', 'test/fixtures/numerics-1/codebook.checkpoint');
  expect(stderr).toMatch(/is not a shard: .* "mimocell plot"/);
});

test.skipIf(process.platform === 'win32')('SIGHUP stops an export cleanly, except under nohup', async () => {
  async function hangUp(begin) {
    const path = scratchFolder();
    const { child, ended } = begin('channels', '--snapshots', '20000', '--out', path('c.npz'));
    // The check that the folder takes files leaves one there for a moment.
    for (let seen = 0; seen < 3; await sleep(20)) seen = readdirSync(path()).length > 0 ? seen + 1 : 0;
    child.kill('SIGHUP');
    await Promise.race([ended, sleep(500)]);
    child.kill('SIGTERM');
    return [(await ended).status, readdirSync(path())];
  }
  expect(await hangUp(startMimocell)).toEqual([129, []]);
  const underNohup = (...args) => start('bash', ['-c', 'nohup "$@"', 'bash', process.execPath, MAIN, ...args]);
  expect(await hangUp(underNohup)).toEqual([143, []]);
});

test("a search's likely size counts the heats to come", async () => {
  const totals = [];
  const { snapshots } = await optimize(
    { radio: { subbands: 2 }, sampling: { positions: 640, draws: 1 } },
    { budget: 4 },
    { onProgress: ({ likelyTotal }) => totals.push(likelyTotal) },
  );
  const ratio = totals[0] / (snapshots.race + snapshots.final);
  expect(ratio).toBeGreaterThan(2 / 3);
  expect(ratio).toBeLessThan(3 / 2);
});

test("a search's time counts each start of threads apart from the steady speed", () => {
  const pace = new SearchPace();
  pace.record({ seconds: 2, done: 10 });
  pace.record({ seconds: 3, done: 110 });
  pace.beginSweep();
  pace.record({ seconds: 2, done: 10 });
  expect(pace.secondsFor(500, 3)).toBeCloseTo(500 / 100 + 3 * 2);
});

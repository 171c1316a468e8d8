import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { mimocell, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const SMALL = ['--set', 'sampling={positions: 20, draws: 100}', '--set', 'radio.subbands=4'];
const ENDLESS = ['--set', 'sampling.positions=1000000'];

/** On a busy machine, even a small run gives its likely time and its progress. */
const withoutForecast = (stderr) => stderr.replace(/^.*(snapshots to compute|% done after).*\n/gm, '');

test('run prints a row for each mode', async () => {
  const { status, stdout, stderr } = await mimocell('run', ...SMALL, '--set', 'sampling={positions: 100, draws: 150}');
  expect([status, withoutForecast(stderr)]).toEqual([0, '']);
  expect(stdout).toMatch(/csit +ergodic +1 % outage +10 % outage +Mb\/s +ergodic per sector/);
  expect(stdout).toContain('per cell (a site of 3 sectors)');
  expect(stdout.match(/^(none|full|lisit|visit)( +[\d.]+ ± [\d.]+){4}/gm)).toHaveLength(4);
});

test("--json and --out give the library's result for the file with its settings", async () => {
  const path = scratchFolder();
  writeFileSync(path('cell.yaml'), 'bs: { antennas: 3, power: 20 W }\n');
  writeFileSync(path('real.json'), 'old');
  symlinkSync(path('real.json'), path('link.json'));
  const { stdout } = await mimocell('run', path('cell.yaml'), ...SMALL, '--json', '--out', path('link.json'));
  const scenario = {
    bs: { antennas: 3, power: '20 W' },
    radio: { subbands: 4 },
    sampling: { positions: 20, draws: 100 },
  };
  expect(JSON.parse(stdout).capacity).toEqual((await simulate(scenario)).capacity);
  expect(readFileSync(path('real.json'), 'utf8')).toBe(stdout);
  expect(readdirSync(path())).toEqual(['cell.yaml', 'link.json', 'real.json']);
});

test('bad input ends with status 2 and one line, before any work', async () => {
  const path = scratchFolder();
  writeFileSync(path('bad.yaml'), 'bs:\n  antennas: 4\n  power: 40\n');
  writeFileSync(path('good.json'), '{}');
  const cases = [
    [['run', path('bad.yaml')], /bad\.yaml, line 3: bs\.power is 40.*"40 dBm" or "40 W"/],
    [['run', path('missing.yaml')], /missing\.yaml: there is no such file/],
    [['run', '--set', 'ms.spaceing=1'], /nearest is ms\.spacing/],
    [['run', '--threads', 'many'], /threads is "many"/],
    [['run', '--kernel', 'fast'], /simd/],
    [['run', '--fast'], /unknown option/],
    [['run', '--out', path('no', 'result.json')], /Cannot write/],
    [['run', '--out', path('bad.yaml', 'folder')], /not a folder/],
    [['run', '--out', path('result.xlsx')], /\.json, \.csv, \.tex/],
    [['run', path('good.json'), '--out', path('good.json')], /overwrite the scenario/],
    [['run', '--checkpoint', path()], /it is a folder/],
    [['sweep', '--over', 'sampling.seed=1..1001'], /at most 1000 points/],
    [['sweep', '--over', 'bs.antennas=1,2', '--set', 'bs.antennas=4'], /is swept/],
  ];
  for (const [args, message] of cases) {
    const { status, stdout, stderr } = await mimocell(...args, ...ENDLESS);
    expect({ status, stdout, stderr }).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(stderr).not.toMatch(/\n +at /);
  }
  expect(readdirSync(path())).toEqual(['bad.yaml', 'good.json']);
});

test('a scenario file that sets no key is called the base case', async () => {
  const path = scratchFolder()('empty.yaml');
  writeFileSync(path, '# to do\nbs:\n');
  expect(await mimocell('run', path, ...SMALL)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('has no keys'),
  });
});

test('Ctrl-C ends a run with status 130, and writes no result', async () => {
  const path = scratchFolder();
  const { child, ended } = startMimocell('run', ...ENDLESS, '--checkpoint', path('saved'), '--out', path('a.json'));
  while (!existsSync(path('saved')) && child.exitCode === null) await sleep(10);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 130, stdout: '', stderr: expect.stringContaining('resumes from') });
  expect(readdirSync(path())).toEqual(['saved']);
});

test("--version is the package's, and kernels names the default", async () => {
  expect((await mimocell('--version')).stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
  expect((await mimocell('kernels')).stdout).toMatch(/simd \(default\)[^]*reference/);
});

test.each([
  [['link.rate=mogensen', 'bs.antennas=4'], /more streams than the mobile has antennas/],
  [['link.rate=mogensen', 'bs.antennas=4', 'link.receiver=lmmse'], /^$/],
  [['users={perSector: 9, slots: 2}'], /9 users share 8 sub-bands and slots/],
  [['users={perSector: 8, slots: 2}'], /^$/],
])('a result with %j comes with the warning %s', async (settings, warning) => {
  const tiny = ['sampling={positions: 20, draws: 1}', 'outage=[]', 'radio.subbands=4', 'csit=none', ...settings];
  const { status, stderr } = await mimocell('run', ...tiny.flatMap((setting) => ['--set', setting]));
  expect(status).toBe(0);
  expect(withoutForecast(stderr)).toMatch(warning);
});

import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { npyHeader } from '../../src/scenario/arrays/npy.js';
import { MAIN, mimocell, start, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { until, watch } from '../support/redis.js';

const TINY = ['--set', 'sampling={positions: 10, draws: 1}', '--set', 'radio.subbands=1', '--set', 'csit=none'];
const SITES = 'x,y\n0,0\n800,0\n-400,700\n-400,-700\n';
const read = (path) => readFileSync(path, 'utf8');
const inShell = (script, ...args) => start('sh', ['-c', script, 'sh', process.execPath, MAIN, ...args]).ended;

test('no command writes over a file that it reads', async () => {
  const path = scratchFolder();
  const files = { 'sites.csv': SITES, 'map.csv': SITES, 'sites.npz': SITES, 'empty.yaml': '' };
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text);
  writeFileSync(path('h.json'), Buffer.concat([npyHeader('<f8', [1, 1]), Buffer.alloc(8)]));
  symlinkSync(path('sites.csv'), path('link.csv'));
  await mimocell('run', ...TINY, '--checkpoint', path('run.json'));
  await mimocell('run', ...TINY, '--checkpoint', path('run.svg'));
  const sites = (name) => [...TINY, '--set', `network.sites=${path(name)}`];
  const commands = [
    ['run', ...sites('sites.csv'), '--out', path('link.csv')],
    ['run', ...sites('map.csv'), '--out', path()],
    ['run', path('empty.yaml'), ...TINY, '--checkpoint', path('empty.yaml')],
    ['run', ...TINY, '--checkpoint', path('result.json'), '--out', path()],
    ['sweep', ...TINY, '--over', `network.sites=7,${path('sites.csv')}`, '--out', path('sites.csv')],
    ['optimize', ...sites('sites.csv'), '--out', path('sites.csv')],
    ['channels', ...sites('sites.npz'), '--out', path('sites.npz')],
    ['capacity', path('h.json'), '--out', path('h.json')],
    ['merge', path('run.json'), '--out', path('run.json')],
    ['plot', path('run.svg'), '--out', path('run.svg')],
  ];
  for (const args of commands) {
    expect(await mimocell(...args), args.join(' ')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would overwrite'),
    });
  }
  for (const [name, text] of Object.entries(files)) expect(read(path(name))).toBe(text);
});

test("a report's result can be run again into its folder, and the old one is kept", async () => {
  const path = scratchFolder();
  await mimocell('run', ...TINY, '--out', path('result.json'));
  const old = read(path('result.json'));
  await mimocell('plot', path('result.json'));
  expect(read(path('result.json'))).toBe(old);
  expect((await mimocell('run', path('result.json'), '--set', 'bs.antennas=3', '--out', path())).status).toBe(0);
  expect(read(path('result-previous.json'))).toBe(old);
  expect(JSON.parse(read(path('result.json'))).scenario.bs.antennas).toBe(3);
});

test('output that does not fit ends with status 1, and --out is still written', async () => {
  const path = scratchFolder();
  const cut = { status: 1, stderr: expect.stringContaining('Cannot write to standard output') };
  for (const args of [['run', ...TINY, '--json', '--out', path('kept.csv')], ['schema']]) {
    expect(await inShell(`ulimit -f 4; exec "$@" > "${path('cut')}"`, ...args)).toMatchObject(cut);
  }
  expect(read(path('kept.csv'))).toContain('ergodic');
});

test('SIGTERM leaves nothing of an export, and ends with status 143', async () => {
  const path = scratchFolder();
  const { child, ended } = startMimocell('channels', '--snapshots', '20000', '--out', path('big.npz'));
  await until(() => readdirSync(path()).some((name) => statSync(path(name), { throwIfNoEntry: false })?.size > 1));
  child.kill('SIGTERM');
  expect((await ended).status).toBe(143);
  expect(readdirSync(path())).toEqual([]);
});

test('a run that gets SIGTERM shows its estimate so far, and says how to resume', async () => {
  const checkpoint = scratchFolder()('saved');
  const run = watch(
    startMimocell('run', '--set', 'sampling.positions=2000', '--threads', '1', '--checkpoint', checkpoint),
  );
  await until(() => existsSync(checkpoint) && read(checkpoint).split('\n').length > 5);
  const stderr = expect.stringMatching(/Unfinished run[^]*none +[\d.]+ ± [^]*resumes from/);
  expect(await run.kill('SIGTERM')).toMatchObject({ status: 143, stdout: '', stderr });
});

test('a folder never holds new data beside the old report', async () => {
  const path = scratchFolder();
  await mimocell('run', ...TINY, '--set', 'title=Old', '--out', path());
  const run = watch(startMimocell('run', ...TINY, '--set', 'title=New', '--out', path()));
  await until(() => read(path('result.json')).includes('"New"'));
  await run.kill();
  const names = readdirSync(path()).filter((name) => /\.(html|svg|csv|tex)$/.test(name));
  expect(names.filter((name) => !read(path(name)).includes('New'))).toEqual([]);
});

test('--out with an unknown long extension says that it writes a folder, and which files there are', async () => {
  const path = scratchFolder();
  const { stderr } = await mimocell('run', ...TINY, '--out', path('x.geojson'));
  expect(stderr).toMatch(/x\.geojson is written as a folder.*\.json, \.csv, \.tex/);
  expect(readdirSync(path('x.geojson'))).toContain('report.html');
});

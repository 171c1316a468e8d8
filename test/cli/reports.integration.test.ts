// Commands that write a whole report, whose PNG files take seconds to draw.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const SMALL = ['--set', 'sampling={positions: 20, draws: 100}', '--set', 'radio.subbands=4', '--set', 'csit=none'];

test('sweep joins --over to the sweep section, and --out writes a folder with a report', async () => {
  const path = scratchFolder();
  writeFileSync(path('study.yaml'), 'sweep:\n  ms.spacing: [λ/8, 0.5]\n');
  const flags = ['--over', 'bs.antennas=1..2', '--json', '--out', path('new', 'folder')];
  const { stdout } = await mimocell('sweep', path('study.yaml'), ...SMALL, ...flags);
  expect(JSON.parse(stdout).points.map(({ at }) => Object.values(at).join())).toEqual([
    'λ/8,1',
    'λ/8,2',
    '0.5,1',
    '0.5,2',
  ]);
  expect(readdirSync(path('new', 'folder'))).toContain('report.html');
});

test('a title stays text in HTML, SVG, CSV and LaTeX', async () => {
  const path = scratchFolder();
  await mimocell('run', ...SMALL, '--set', 'title=<b>&"=1+1', '--out', path());
  const texts = readdirSync(path())
    .filter((name) => /\.(html|svg|tex)$/.test(name))
    .map((name) => readFileSync(path(name), 'utf8'));
  expect(texts.filter((text) => text.includes('<b>&'))).toEqual([]);
  expect(readFileSync(path('report.html'), 'utf8')).toContain('&lt;b&gt;&amp;');
  expect(JSON.parse(readFileSync(path('result.json'), 'utf8')).scenario.title).toBe('<b>&"=1+1');
});

test('plot redraws a report byte for byte from its result, and draws one from a checkpoint', async () => {
  const path = scratchFolder();
  const settings = ['--set', 'sampling={positions: 20, draws: 10}', '--set', 'csit=none'];
  await mimocell('run', ...settings, '--out', path('first'), '--checkpoint', path('saved'));
  expect((await mimocell('plot', path('first', 'result.json'), '--out', path('again'))).status).toBe(0);
  const contents = (folder) =>
    readdirSync(path(folder)).map((name) => [name, readFileSync(path(folder, name), 'latin1')]);
  expect(contents('again')).toEqual(contents('first'));
  expect(readFileSync(path('first', 'report.html'), 'utf8')).not.toMatch(/<script|<img|<link|(src|href)="[^#]/);
  await mimocell('plot', path('saved'));
  expect(readFileSync(path('saved-report', 'capacity.svg'))).toEqual(readFileSync(path('first', 'capacity.svg')));
  expect(await mimocell('plot', path('first', 'capacity.csv'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not JSON'),
  });
});

test('reproduce --only makes the parts that it names, and refuses others before any work', async () => {
  const path = scratchFolder();
  expect(await mimocell('reproduce', '--only', '5.2,9.9', '--out', path('no'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"9.9"'),
  });
  await mimocell('reproduce', '--only', '3.10', '--out', path());
  expect(readdirSync(path())).toEqual([
    '.mimocell-files.json',
    'figure-3.10.pdf',
    'figure-3.10.png',
    'figure-3.10.svg',
    'report.html',
  ]);
});

test('optimize names the nearest miss of a target, keeps the front, and plot redraws it', async () => {
  const path = scratchFolder();
  const flags = [
    '--over',
    'bs.antennas=1,2',
    '--over',
    'ms.antennas=1',
    '--set',
    'radio.subbands=2',
    '--set',
    'sampling.draws=8',
  ];
  const { status, stdout, stderr } = await mimocell(
    'optimize',
    ...flags,
    '--target',
    '99 b/s/Hz',
    '--out',
    path('found.json'),
  );
  expect([status, stdout]).toEqual([2, expect.stringContaining('Cannot be told from')]);
  expect(stderr).toMatch(/No array was found to reach 99 .* nearest miss is 2 at/);
  expect((await mimocell('plot', path('found.json'))).stderr).toContain('report.html');
});

test.each(['run.json', 'sweep.json', 'optimum.json'])('plot makes a report from the %s of format 1', async (name) => {
  const folder = scratchFolder()();
  expect((await mimocell('plot', `test/fixtures/format-1/${name}`, '--out', folder)).status).toBe(0);
  expect(readdirSync(folder)).toContain('report.html');
});

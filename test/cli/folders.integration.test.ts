// What a folder of results may replace.
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { figuresOf, readResult, writeReport } from '../../src/figures.node.js';
import { isFileOfReport } from '../../src/output/presentation.js';
import { reportPlan } from '../../src/studies/output/files.node.js';
import { FILE_LIST, OutputFolder } from '../../src/output/output-folder.node.js';
import { presentationOf } from '../../src/studies/registry.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const LIST = 'x,y\n0,0\n800,0\n-400,700\n-400,-700\n';
/** These would run for hours, so a refusal shows that no work came before it. */
const ENDLESS = ['--set', 'sampling.positions=1000000'];
const ENDLESS_NR = ['--set', 'preset=imt2020-dense-urban', '--set', 'sampling.drops=100'];
const read = (path) => readFileSync(path, 'utf8');

async function write(folder, kind, files, options?) {
  const output = await OutputFolder.open(folder, reportPlan(await presentationOf(kind)), options);
  for (const [name, text] of Object.entries(files)) output.add(name, text);
  await output.commit((await presentationOf(kind)).layers?.files);
}

test.each([
  ['report.html', ['run', ...ENDLESS]],
  ['sectors.csv', ['run', ...ENDLESS_NR]],
  ['gain-2.png', ['sweep', ...ENDLESS, '--over', 'bs.antennas=1,2']],
  ['result.json', ['optimize', ...ENDLESS]],
  ['users.csv', ['merge', 'test/fixtures/format-1/sweep-1.part']],
  ['layout.pdf', ['plot', 'test/fixtures/format-1/run.json']],
  ['sectors.csv', ['map']],
  ['link.csv', ['link', '--snapshots', '10000000']],
  ['report.html', ['reproduce']],
  ['calibration.json', ['calibrate']],
  ['index.html', ['explore']],
])("the user's own %s stops %j before any work", async (name, args) => {
  const path = scratchFolder();
  writeFileSync(path(name), LIST);
  const { status, stderr } = await mimocell(...args, '--out', path());
  expect([status, stderr]).toEqual([2, expect.stringContaining(`would overwrite ${path(name)}`)]);
  expect([readdirSync(path()), read(path(name))]).toEqual([[name], LIST]);
});

test('--force replaces a file of the user, but never an input', async () => {
  const path = scratchFolder();
  writeFileSync(path('sectors.csv'), LIST);
  const map = (...flags) => mimocell('map', '--step', '500', '--out', path(), '--force', ...flags);
  expect((await map('--set', `network.sites=${path('sectors.csv')}`)).status).toBe(2);
  expect(read(path('sectors.csv'))).toBe(LIST);
  expect((await map()).status).toBe(0);
  expect(read(path('sectors.csv'))).toMatch(/^index,name/);
  expect(await mimocell('run', '--force')).toMatchObject({ status: 2, stderr: expect.stringContaining('no effect') });
});

test('writeReport holds to the same rule', async () => {
  const path = scratchFolder();
  const result = await readResult('test/fixtures/format-1/optimum.json');
  writeFileSync(path('result.json'), '{"format":1}');
  await expect(writeReport(result, path())).rejects.toThrow('would overwrite');
  await writeReport(result, path(), { force: true });
  expect(await readResult(path('result.json'))).toEqual(result);
});

test('a folder replaces its own files, unless they were edited or are of another kind of result', async () => {
  const path = scratchFolder();
  for (const name of ['notes.txt', 'photo.png', 'sites.csv']) writeFileSync(path(name), LIST);
  for (const text of ['first', 'second']) await write(path(), 'nr', { 'sectors.csv': text });
  await expect(write(path(), 'map', { 'sectors.csv': 'map' })).rejects.toThrow('would overwrite');
  appendFileSync(path('sectors.csv'), ' and a note');
  await expect(write(path(), 'nr', { 'sectors.csv': 'third' })).rejects.toThrow('would overwrite');
  expect(read(path('sectors.csv'))).toBe('second and a note');
});

test('a file that appears during the work is kept, and so is the result', async () => {
  const path = scratchFolder();
  const output = await OutputFolder.open(path(), reportPlan(await presentationOf('nr')));
  writeFileSync(path('sectors.csv'), LIST);
  output.add('sectors.csv', 'ours');
  await expect(output.commit()).rejects.toThrow('the new one is sectors-new.csv');
  expect([read(path('sectors.csv')), read(path('sectors-new.csv'))]).toEqual([LIST, 'ours']);
});

test("a map removes its own outdated files, and never the user's", async () => {
  const path = scratchFolder();
  await write(path(), 'map', { 'map.json': '', 'rate-difference.tif': '' });
  writeFileSync(path('map.kmz'), LIST);
  await write(path(), 'map', { 'map.json': '' }, { force: true });
  expect(['rate-difference.tif', 'map.kmz'].map((name) => existsSync(path(name)))).toEqual([false, true]);
});

test.each([
  ['nr', 'sectors.csv', 'map'],
  ['map', 'sectors.csv', 'nr'],
  ['optimum', 'candidates.csv', 'capacity'],
])("an edit in release 0.1's folder of the kind %s, to its %s, is kept", async (kind, table, other) => {
  const path = scratchFolder();
  cpSync(`test/fixtures/folders-0.1/${kind}`, path(), { recursive: true });
  await expect(OutputFolder.open(path(), reportPlan(await presentationOf(other)))).rejects.toThrow('would overwrite');
  appendFileSync(path(table), 'a row of mine\n');
  const edited = read(path(table));
  // Once the folder has a list, its earlier files are still known as those of that release.
  await write(path(), kind, { 'report.html': 'first' });
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  await write(path(), kind, { [table]: 'second' });
  const copies = readdirSync(path(), { recursive: true }).filter((name) => /^previous.*csv$/.test(name));
  expect(copies.map((name) => read(path(name)))).toEqual([edited]);
  said.mockClear();
  await write(path(), kind, { [table]: 'third' });
  expect([read(path(table)), said.mock.calls]).toEqual(['third', []]);
  said.mockRestore();
});

test("a run into release 0.1's folder says where the earlier files are", async () => {
  const path = scratchFolder();
  cpSync('test/fixtures/folders-0.1/nr', path(), { recursive: true });
  writeFileSync(path('system.tex'), 'edited');
  const { status, stderr } = await mimocell('run', 'test/fixtures/format-1/system.yaml', '--out', path());
  expect([status, stderr]).toEqual([0, expect.stringContaining(`in ${path('previous')}, since`)]);
  expect(read(path('previous', 'system.tex'))).toBe('edited');
  expect(read(path('system.tex'))).toContain('tabular');
});

test("the explorer's folder is replaceable, with its list of files or without", async () => {
  const path = scratchFolder();
  for (const hasList of [false, true, false]) {
    if (!hasList) rmSync(path(FILE_LIST), { force: true });
    expect((await mimocell('explore', '--out', path())).status).toBe(0);
  }
});

test.each(['run', 'sweep', 'system', 'policies', 'optimum'])(
  'every figure of the stored %s is among the names that are checked before the work',
  async (name) => {
    const result = await readResult(`test/fixtures/format-1/${name}.json`);
    const own = await presentationOf(result.kind);
    expect(figuresOf(result).filter((figure) => !isFileOfReport(own, `${figure.name}.svg`))).toEqual([]);
  },
);

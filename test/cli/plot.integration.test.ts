// `plot` redraws any stored result.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseResult, readResult, toCsv, toLatex } from '../../src/figures.node.js';
import { METERS } from '../../src/studies/nr/metrics/registry.js';
import { outputOf } from '../../src/studies/output/synchronous.js';
import { getKey, withKey } from '../../src/scenario/tree.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const FIXTURES = 'test/fixtures/format-1';

test('a map.json alone gives the same layers again, with the origin and thresholds that it was made with', async () => {
  const path = scratchFolder();
  writeFileSync(path('before.yaml'), 'bs: { power: 30 dBm }');
  const flags = ['--origin=-33.8567844,151.213108', '--min-sinr', '3 dB', '--min-power', '-80 dBm', '--step', '250'];
  await mimocell('map', ...flags, '--against', path('before.yaml'), '--out', path('map'));
  const names = ['coverage.tif', 'sinr-difference.tif', 'server.svg', 'sectors.csv'];
  const made = names.map((name) => readFileSync(path('map', name)));
  for (const name of names) rmSync(path('map', name));
  expect((await mimocell('plot', path('map', 'map.json'))).status).toBe(0);
  expect(names.map((name) => readFileSync(path('map', name)))).toEqual(made);
}, 60_000);

test("one picture of release 0.1's map has the width and the title that are asked for", async () => {
  const out = scratchFolder()('sinr.svg');
  await mimocell('plot', `${FIXTURES}/map.json`, '--figure', 'sinr', '--width', '8 in', '--title', '<A>', '--out', out);
  expect(readFileSync(out, 'utf8')).toMatch(/^<svg [^>]* width="768"[^]*>&#60;A&#62;<[^]*data:image\/png/);
});

test('a map whose scenario no longer gives its numbers is refused', async () => {
  const path = scratchFolder();
  const stored = JSON.parse(readFileSync(`${FIXTURES}/map.json`, 'utf8'));
  writeFileSync(path('map.json'), JSON.stringify(withKey(stored, 'scenario.bs.power', '1 mW')));
  const { status, stderr } = await mimocell('plot', path('map.json'));
  expect([status, stderr, readdirSync(path())]).toEqual([2, expect.stringContaining('other numbers'), ['map.json']]);
});

test('a stored link, and a stored rating of matrices, get a report', async () => {
  const path = scratchFolder();
  await mimocell('link', '--snapshots', '100', '--powers', '--out', path('link.json'));
  await mimocell('plot', path('link.json'));
  await mimocell('plot', `${FIXTURES}/matrices.json`, '--out', path('matrices'));
  expect(readdirSync(path('link-report'))).toEqual(expect.arrayContaining(['link.csv', 'powers.pdf', 'report.html']));
  expect(readdirSync(path('matrices'))).toEqual(expect.arrayContaining(['capacity.csv', 'capacity.svg']));
}, 60_000);

const stored = await readResult(`${FIXTURES}/system.json`);
const OPTIONAL = METERS.flatMap(({ metrics }) => metrics).filter(
  ({ field }) => getKey(stored, `system.${field}`) && !/^(averageEfficiency|sectorMbps|resourceUse)$/.test(field),
);

test.each(OPTIONAL)('a stored result opens and prints without $field, and not with a damaged one', (metric) => {
  const withValue = (value) => parseResult(JSON.stringify(withKey(stored, `system.${metric.field}`, value)));
  const older = withValue(undefined);
  expect(toCsv(older)).not.toContain(`${metric.name},`);
  expect(outputOf(older).text(older) + toLatex(older)).not.toMatch(/NaN|undefined/);
  expect(() => withValue({ mean: 'much' })).toThrow(`damaged at system.${metric.field}`);
});

test('a sweep says once that its runs are short, and at how many points', async () => {
  const brief = ['--set', 'network.sites=1', '--set', 'nr.usersPerSector=1', '--set', 'sampling.drops=1'];
  const { stderr } = await mimocell('sweep', ...brief, '--set', 'nr.warmUpSlots=2', '--over', 'nr.slots=4,6,8');
  expect(stderr.match(/.*too few to average.*/g)).toEqual([
    expect.stringMatching(/^nr.slots is 4, .* at all 3 points/),
  ]);
});

// Files with a mistake in them, dropped in their folder, beside what the command says of them.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { coverageMap, readScenario, tune } from '../../src/index.node.js';
import { finished } from '../support/browser.js';
import { button, drop, explorerInChromium } from '../support/explorer.js';
import { copyOfExample, dropFromDisk, editFile } from './files-support.js';

const { follow } = await explorerInChromium();

const LINK = 'view=map&map.step=400+m';
const SOON = { timeout: 15_000 };

const faultOf = (call: Promise<unknown>): Promise<string> =>
  call.then(
    () => expect.unreachable('The library takes that file.'),
    (error) => error.message,
  );

/** The message from the name of the file on, where the library's begins with the scenario's path. */
async function expectNoMap(page, scenario: string, name: string, mention: RegExp) {
  const fault = await faultOf(readScenario(scenario).then((own) => coverageMap(own, { step: 400, threads: 1 })));
  const message = fault.slice(fault.indexOf(name));
  expect(message).toMatch(mention);
  await page.locator('.notice', { hasText: message }).waitFor(SOON);
  expect(await page.locator('.plan').count()).toBe(0);
  expect(await button(page, 'Download GeoTIFF').isDisabled()).toBe(true);
}

test.each([
  ['a list with a bad row', 'sites.csv', 'L1800,on air', 'L1800,on air,spare', /^sites.csv, line 2/],
  ['a pattern with a bad line', 'antennas/EX-65.msi', /^(30)\s+[\d.]+$/m, '$1 broken', /EX-65.msi, line \d+/],
  ['a list that has lost a minus sign', 'sites.csv', '-73.59207', '73.59207', /^sites.csv, line 5: .*minus sign/],
])(
  "a folder that is dropped again with %s gives the command's message, and no map",
  async (_, name, from, to, mention) => {
    const [page, at] = [await follow(LINK), copyOfExample('planning')];
    writeFileSync(at('after.yaml'), 'environment: 38.901-uma\nnetwork: { sites: sites.csv, patterns: antennas }\n');
    await dropFromDisk(page, at());
    await page.getByText('sites.csv is in use').waitFor();
    await finished(page);
    editFile(at(name), from, to);
    await dropFromDisk(page, at());
    await expectNoMap(page, at('after.yaml'), name, mention);
    expect(await page.getByText('is in use').count()).toBe(0);
  },
);

test.each([
  ['homes with a bad row', 'households.csv', /,9$/m, ',9,7', /^households.csv, line 4/],
  ['a mistyped boundary', 'boundary.geojson', 'Polygon', 'Poligon', /has no polygons/],
  ['damaged heights', 'heights.tif', /^[^]*$/, 'II*\0 and no more', /^heights.tif/],
])("a folder with %s gives the command's message, and no map", async (_, name, from, to, mention) => {
  const [page, at] = [await follow(LINK), copyOfExample('hilly-town')];
  editFile(at('town.yaml'), /area: .*/, 'area: boundary.geojson\ndemand: households.csv');
  editFile(at(name), from, to);
  await dropFromDisk(page, at());
  await expectNoMap(page, at('town.yaml'), name, mention);
});

test("a folder's drive test with a bad row gives the command's message, and no tuning", async () => {
  const [page, at] = [await follow(LINK), copyOfExample('hilly-town')];
  editFile(at('drive.csv'), 'Castle-3,-65', 'Castle-3,-65,5');
  const fault = await faultOf(tune(await readScenario(at('town.yaml')), at('drive.csv')));
  await dropFromDisk(page, at());
  await page.locator('.drive .fault', { hasText: fault.slice(fault.indexOf('drive.csv, line 4')) }).waitFor(SOON);
  expect(await page.locator('table.errors').count()).toBe(0);
});

test('a loose list with a bad row takes the place of the old one, and a folder says why it passes a file over', async () => {
  const page = await follow(LINK);
  await drop(page, { 'old.csv': 'x,y\n0,0\n900,0\n' });
  await page.getByText('old.csv is in use').waitFor();
  await drop(page, { 'survey/new.csv': 'x,y\n0,0\n900,0,7\n', 'survey/empty.csv': '' });
  await page.locator('.notice', { hasText: 'survey/new.csv, line 3: it has more cells' }).waitFor(SOON);
  await page.getByText('survey/empty.csv is empty.').waitFor(SOON);
  expect(await page.locator('.plan').count()).toBe(0);
});

test('beside a list with a bad row, the capacity of the old one is not shown', async () => {
  const page = await follow('sampling.positions=10&sampling.draws=1');
  await finished(page);
  await drop(page, { 'new.csv': 'x,y\n0,0\n900,0,7\n' });
  await page.locator('.notice', { hasText: 'new.csv, line 3' }).waitFor(SOON);
  expect(await page.locator('main .value').count()).toBe(0);
});

test("a folder's scenario with a mistake takes the place of the old one, with the mistake's line", async () => {
  const page = await follow(LINK);
  await finished(page);
  await drop(page, { 'survey/today.yaml': 'title: Today\ntitle: Twice\n' });
  await page.locator('.notice[role=status]', { hasText: 'line 2' }).waitFor(SOON);
  expect(await button(page, 'Download GeoTIFF').isDisabled()).toBe(true);
});

// Demand, a drive test and a plan on the hilly town, each beside the command that the page shows.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { coverageMap, readScenario } from '../../src/index.node.js';
import { toGeoTiff } from '../../src/output/geotiff.js';
import { demandCsv, servedText, targetTable } from '../../src/studies/map/output/service.js';
import { changesCsv, changesTable, planSentences } from '../../src/studies/plan/output/tables.js';
import { sitesTable } from '../../src/studies/prediction/output/tables.js';
import { finished } from '../support/browser.js';
import { button, downloaded, explorerInChromium, field, showTab } from '../support/explorer.js';
import { copyOfExample, dropFromDisk, editFile, rowsOf, runShownCommand, shownRows } from './files-support.js';

const { follow } = await explorerInChromium();

const NEEDS = 'demand: households.csv\ntargets: { downlink: 25 Mb/s }\nterrain:';

async function inTown(fields = '', needs = 'terrain:') {
  const [page, at] = [await follow(`view=map&map.step=250+m${fields}`), copyOfExample('hilly-town')];
  editFile(at('town.yaml'), 'terrain:', needs);
  await dropFromDisk(page, at());
  await page.locator('table.errors').waitFor();
  return { page, at };
}

async function scenarioOn(page) {
  await showTab(page, 'YAML');
  return parse(await field(page, 'Scenario as YAML').inputValue());
}

/** How many of the map's pixels have just this colour. */
const pixelsIn = (page, color: number[]): Promise<number> =>
  page.locator('.plan canvas').evaluate((canvas, color) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((_, at) => at % 4 === 0 && color.every((part, own) => data[at + own] === part)).length;
  }, color);

test('the homes of a dropped folder are drawn, and counted as the command counts them', async () => {
  const { page, at } = await inTown();
  await field(page, 'File of the drive test').selectOption('');
  await field(page, 'File of the demand').selectOption('households.csv');
  await field(page, 'Least downlink rate').fill('25');
  await page.locator('.demand td', { hasText: 'Downlink ≥ 25 Mb/s' }).waitFor();
  await finished(page);
  const map = await runShownCommand(page, page, at());
  const homes = readFileSync(at('households.csv'), 'utf8').match(/\d+$/gm);
  expect(map.demand.total).toBeCloseTo(homes.reduce((total, count) => total + Number(count), 0));
  expect(await page.locator('.served').textContent()).toBe(`The network serves ${servedText(map)}.`);
  expect(await shownRows(page, 'targets')).toEqual(rowsOf(targetTable(map)));
  editFile(at('town.yaml'), 'terrain:', NEEDS);
  const whole = await coverageMap(await readScenario(at('town.yaml')), { step: 250, threads: 1 });
  expect(await downloaded(page, 'Download demand.csv')).toBe(demandCsv(whole));
  expect(await pixelsIn(page, [0xd7, 0, 0x1f])).toBeGreaterThan(0);
  await field(page, 'Layer').selectOption('downlink');
  expect(await page.locator('.legend span').allTextContents()).toContain('25');
});

test('a population raster that is dropped becomes the demand', async () => {
  const { page, at } = await inTown();
  const grid = {
    columns: 2,
    rows: 2,
    west: -30.01,
    north: 45.01,
    pixelWidth: 0.01,
    pixelHeight: 0.01,
    unit: 'degrees',
  };
  writeFileSync(at('population.tif'), Buffer.concat(toGeoTiff(grid, Float32Array.of(100, 200, 300, 400))));
  await dropFromDisk(page, at('population.tif'));
  await page.locator('.served', { hasText: 'of 1,000 people' }).waitFor();
});

test("a drive test gives the command's errors, and its tuning goes into the scenario", async () => {
  const { page, at } = await inTown();
  const tuned = await runShownCommand(page, page.locator('.drive'), at(), 'untuned.yaml');
  expect(JSON.parse(await downloaded(page, 'Download tuning.json')).squares).toEqual(tuned.squares);
  expect(await shownRows(page, 'errors')).toEqual(rowsOf(sitesTable(tuned)));
  await expect.poll(() => pixelsIn(page, [0xef, 0x8a, 0x62])).toBeGreaterThan(0);
  await button(page, 'Put this tuning into the scenario').click();
  await page.getByText('It is tuned on a drive test').waitFor();
  expect((await scenarioOn(page)).tuning).toEqual(tuned.tuning);
  expect(await shownRows(page, 'errors')).toEqual(rowsOf(sitesTable(tuned)));
});

test("a plan outlasts a look at another view, is the command's, and is written as one step", async () => {
  const { page, at } = await inTown('&map.tilt=0,6&map.choose=1&map.maxChanges=2', NEEDS);
  await button(page, 'Find a plan').click();
  await showTab(page, 'Link');
  await showTab(page, 'Map');
  await page.locator('table.planned').waitFor();
  const plan = await runShownCommand(page, page.locator('.search'), at(), 'unplanned.yaml');
  expect(plan.changes.map(({ isNewSite }) => isNewSite).sort()).toEqual([false, true]);
  expect(await shownRows(page, 'planned')).toEqual(rowsOf(changesTable(plan)));
  expect(await downloaded(page, 'Download changes.csv')).toBe(changesCsv(plan));
  await page.getByText(planSentences(plan).join(' ')).waitFor();

  const before = await scenarioOn(page);
  await button(page, 'Write these changes to the scenario').click();
  await page.locator('.served', { hasText: `${servedText(plan.map)}, where before` }).waitFor();
  expect((await scenarioOn(page)).network.changes).toEqual(plan.network.changes);
  await button(page, 'The scenario has these changes').waitFor();
  await button(page, 'Undo').click();
  await button(page, 'Write these changes to the scenario').waitFor();
  expect(await scenarioOn(page)).toEqual(before);
});

test('with places for new sites a plan still tries tilts, unless they are none', async () => {
  const { page } = await inTown('&map.maxChanges=1', NEEDS);
  const command = field(page.locator('.search'), 'Command line');
  await button(page, 'Find a plan').click();
  expect(await command.textContent()).toMatch(/--vary tilt=0..12:2 --candidates/);
  await page.getByLabel(/^Tilts/).fill('none');
  await button(page, 'Find a plan').click();
  await expect.poll(() => command.textContent(), { timeout: 60_000 }).toMatch(/unplanned.yaml --candidates/);
});

test('Stop gives the best plan so far, and limits that cannot be read give the message of the command', async () => {
  const { page } = await inTown('&map.tilt=low&map.azimuth=-60..60:1&map.height=20..60:1', NEEDS);
  await button(page, 'Find a plan').click();
  await page.locator('.search .fault', { hasText: 'vary has tilt = "low".' }).waitFor();
  await page.getByLabel(/^Tilts/).fill('0..12:0.1');
  await button(page, 'Find a plan').click();
  await page.getByText(/^[1-9]\d* moves searched/).waitFor();
  await button(page, 'Stop').click();
  await page.getByText('The search was stopped, and this is its best plan so far.').waitFor();
  expect(await field(page.locator('.search'), 'Command line').count()).toBe(0);
});

// New sites and sectors on the map, the verdict on a spot, and fingers.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { coverageMap, readScenario } from '../../src/index.node.js';
import { toGeoTiff } from '../../src/output/geotiff.js';
import { withKey } from '../../src/scenario/keys.js';
import { networkTable } from '../../src/studies/map/output/sector-tables.js';
import { finished } from '../support/browser.js';
import { button, downloaded, downloadedBytes, drop, explorerInChromium, field } from '../support/explorer.js';
import { scratchFolder } from '../support/folder.js';
import { changes, dropFromDisk, factOf, rowsOf, runShownCommand, shownRows, siteOf, wedge } from './files-support.js';

const { open, follow } = await explorerInChromium();

const LINK = 'view=map&map.step=200+m&environment=38.901-uma&radio.subbands=2';
const LIST = 'site,x,y,azimuth,gain (dBi)\nA,0,0,90,18\nA,0,0,270,18\nB,1000,0,270,18\nB,1000,0,90,18\n';
const STEP = '60 m';
const SOON = { timeout: 15_000 };

const tiffOf = ({ grid }, layer, name) => Buffer.concat(toGeoTiff(grid, layer, { name, unit: 'dB' }));

async function withList(page) {
  await drop(page, { 'masts.csv': LIST });
  await wedge(page, 'B/90').waitFor();
  return page;
}

async function withNewSite() {
  const page = await withList(await follow(`${LINK}&map.spot=500,300`));
  await button(page, 'Add a site here').click();
  await page.getByText('before and after its changes').waitFor();
  await finished(page);
  return page;
}

test('a new site has the gain of its neighbours', async () => {
  const { data } = Papa.parse(await downloaded(await withNewSite(), 'Download CSV'), { header: true });
  expect(data.filter(({ site }) => site === 'New 1').map((row) => row.gain_dbi)).toEqual(['18', '18', '18']);
});

test('after a change, the command that is shown gives the table that is shown', async () => {
  const [page, at] = [await withNewSite(), scratchFolder()];
  writeFileSync(at('masts.csv'), LIST);
  expect(await field(page, 'Command line').textContent()).toContain('--against');
  const map = await runShownCommand(page, page, at(), 'unchanged.yaml');
  expect(await shownRows(page, 'network')).toEqual(rowsOf(networkTable(map)));
});

test('a sector that was added and switched off can be switched on', async () => {
  const page = await withList(await follow(LINK));
  await wedge(page, 'A/90').click();
  await button(page, 'Add a sector to this site').click();
  await wedge(page, 'A/180').waitFor();
  await button(page, 'Switch off').click();
  await page.locator('.wedge.off').waitFor(SOON);
  await button(page, 'Switch on').click();
  await page.locator('.wedge.off').waitFor({ state: 'detached' });
  expect(await changes(page)).toEqual(['A/180 add']);
});

test.each([
  ['ahead of a sector', '150,0', '', /^This spot is served\. A\/90 gives it/],
  ['midway between two that face each other', '500,0', '', /^This spot is not served\..*Interference limits/],
  ['under its least RSRP', '150,0', '&targets.rsrp=-45+dBm', /not meet RSRP ≥ −45 dBm.*signal is too weak/],
])('a spot %s gets a verdict of its own', async (_, spot, targets, verdict) => {
  const page = await withList(await follow(`${LINK}&map.spot=${spot}${targets}`));
  await expect.poll(() => page.locator('.verdict').textContent(), SOON).toMatch(verdict);
});

test('on a phone, fingers choose a spot and a sector, turn that sector, and drag and pinch the map', async () => {
  const page = await open(LINK, { viewport: { width: 360, height: 740 } });
  const session = await page.context().newCDPSession(page);
  await session.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 2 });
  await finished(await withList(page));
  await page.locator('.plan').scrollIntoViewIfNeeded();
  /** Each step has the place of each finger. */
  async function touch(...steps: number[][][]) {
    for (const [at, fingers] of [...steps, []].entries()) {
      const type = at === 0 ? 'touchStart' : at < steps.length ? 'touchMove' : 'touchEnd';
      await session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: fingers.map(([x, y], id) => ({ x, y, id })),
      });
    }
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  const [[x, y], [farX]] = [await siteOf(page, 'A/90'), await siteOf(page, 'B/90')];

  // A drag and a pinch may begin on a wedge, which they do not choose.
  await touch([[x + 12, y]], [[x + 32, y + 15]], [[x + 42, y + 30]]);
  expect(await siteOf(page, 'A/90')).toEqual([expect.closeTo(x + 30, 0), expect.closeTo(y + 30, 0)]);
  const apart = (pixels: number) => [-1, 1].map((side) => [x + 62 + side * pixels, y + 30]);
  await touch(apart(20), apart(25), apart(30));
  expect((await siteOf(page, 'B/90'))[0] - (await siteOf(page, 'A/90'))[0]).toBeCloseTo(1.5 * (farX - x), 0);
  expect(await field(page, 'Sector to change').inputValue()).toBe('');

  // A tap is never quite still.
  const [left, top] = await siteOf(page, 'A/90');
  await touch([[left + 50, top - 40]], [[left + 57, top - 40]]);
  await page.getByRole('heading', { name: 'The spot' }).waitFor(SOON);
  await touch([[left + 13, top]]);
  await page.locator('.turner').waitFor(SOON);
  await touch([[left + 52, top]], [[left + 40, top - 40]], [[left, top - 70]]);
  await expect.poll(() => changes(page), SOON).toEqual(['A/90 azimuth 0']);
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
});

test("a planner goes from dropped files to a changed tilt, and downloads the library's maps", async () => {
  const page = await open(`view=map&map.step=${STEP}`);
  await dropFromDisk(
    page,
    ...['before.yaml', 'sites.csv', 'antennas'].map((name) => resolve('examples/planning', name)),
  );
  await page.locator('.plan text', { hasText: 'Station' }).waitFor();
  await finished(page);
  const before = await readScenario('examples/planning/before.yaml');
  const tilted = withKey(before, 'network.changes', { 'Hill/200': { electricalTilt: 8 } });
  const expected = await coverageMap(tilted, { step: STEP, against: before, threads: 1 });
  expect(await downloadedBytes(page, 'Download GeoTIFF')).toEqual(
    tiffOf(expected, expected.against.layers.sinr, 'sinr'),
  );

  await page.evaluate('scrollTo(0, 0)');
  const [x, y] = await siteOf(page, 'Station/60');
  await page.mouse.click(x + 35, y - 20);
  await page.getByText('This spot is served.').waitFor();
  expect(await factOf(page, 'Usual server')).toBe('Station/60');
  expect(await page.locator('.received tr').nth(1).innerText()).toMatch(/^Station\/60\s+\d+ m at (59|60|61)°/);
  expect(await factOf(page, 'Serving sector')).toMatch(/^[A-Z]\w+\/\d+$/);

  await wedge(page, 'Hill/200').click();
  await page.locator('.sector').getByLabel('Electrical tilt').fill('8');
  await page.getByText('before and after its changes').waitFor();
  await finished(page);
  expect(await downloadedBytes(page, 'Download GeoTIFF')).toEqual(
    tiffOf(expected, expected.change.layers.sinr, 'sinr-difference'),
  );
  const kmz = unzipSync(await downloadedBytes(page, 'Download KMZ'));
  const pictures = [...strFromU8(kmz['doc.kml']).matchAll(/<href>(.*?)<\/href>/g)].map(([, name]) => name);
  expect(pictures[0]).toBe('sinr-difference.png');
  expect(pictures.map((name) => strFromU8(kmz[name].subarray(1, 4)))).toEqual(new Array(36).fill('PNG'));

  await page.reload();
  await finished(page);
  expect(await changes(page)).toEqual(['Hill/200 electricalTilt 8']);
  await page.goBack();
  await page.getByRole('heading', { name: 'The network', exact: true }).waitFor();
});

// The planner's map, the system view and the link view, each against the library on Node.
import { expect, test } from 'vitest';
import { link, simulate } from '../../src/index.node.js';
import { finished } from '../support/browser.js';
import { button, drop, explorerInChromium, field, resultOf, showTab, textsOf } from '../support/explorer.js';
import { changes, factOf, siteOf, wedge } from './files-support.js';

const { open, follow } = await explorerInChromium();

const PLANNING = ['before.yaml', 'sites.csv', 'antennas/EX-33.msi', 'antennas/EX-65.msi'].map(
  (name) => `examples/planning/${name}`,
);

test('the page maps the street of a list in GBK and of a loose shapefile, and a stored blend as a blend', async () => {
  const page = await open('view=map&environment=38.901-uma&map.step=200');
  const choose = (...paths) => page.locator('input[type=file]').setInputFiles(paths);
  await choose('test/fixtures/planning/gbk.csv');
  await page.locator('.plan text', { hasText: '东湖公园' }).first().waitFor();
  await page.getByText('is read as gb18030').waitFor();
  await page.getByText('The map is of the street').waitFor();
  await choose(...['shp', 'dbf', 'prj', 'cpg'].map((end) => `test/fixtures/planning/grid.${end}`));
  await page.locator('.plan text', { hasText: 'Mühle' }).first().waitFor();
  await choose('test/fixtures/format-1/map.json');
  await page.getByText('The map is a blend of 80 % indoors').waitFor();
});

test('on the map a sector is turned, switched off and added, a site is added, and a zoom brings finer pixels', async () => {
  const page = await open('view=map&map.step=150+m&radio.noise=-120+dBm/Hz&radio.subbands=2');
  await wedge(page, 'S0/120').click();
  const [x, y] = await siteOf(page, 'S0/120');
  await page.locator('.turner').hover();
  await page.mouse.down();
  await page.mouse.move(x + 150, y, { steps: 3 });
  await page.mouse.up();
  await expect.poll(() => changes(page)).toEqual(['S0/120 azimuth 90']);
  await button(page, 'Switch off').click();
  await page.locator('.wedge.off').waitFor();
  await button(page, 'Switch on').click();
  await page.locator('.wedge.off').waitFor({ state: 'detached' });
  await button(page, 'Add a sector to this site').click();
  await wedge(page, 'S0/165').waitFor();
  await page.locator('.plan svg').click({ position: { x: 300, y: 40 } });
  await page.getByText('Noise limits this spot.').waitFor();
  await button(page, 'Add a site here').click();
  await page.locator('.plan text', { hasText: 'New 1' }).waitFor();
  await button(page, 'Take back the change to New 1').click();
  expect(await changes(page)).toEqual(['S0/120 azimuth 90', 'S0/165 add']);

  await finished(page);
  const apart = async () => (await siteOf(page, 'S1/0'))[0] - (await siteOf(page, 'S0/0'))[0];
  const [far, [left]] = [await apart(), await siteOf(page, 'S0/0')];
  await button(page, 'Zoom in').click();
  expect(await apart()).toBeCloseTo(2 * far, 1);
  const box = await page.locator('.plan').boundingBox();
  await page.mouse.move(box.x + 30, box.y + 200);
  await page.mouse.down();
  await page.mouse.move(box.x + 70, box.y + 200);
  await page.mouse.up();
  expect((await siteOf(page, 'S0/0'))[0] - left).toBeCloseTo(40, 0);
  await page.waitForFunction(() => document.querySelector('.plan').dataset.step < 20);
});

test('a list and patterns that are dropped without a scenario find each other by the antenna models', async () => {
  const page = await follow('view=map&map.step=200+m&radio.carrier=1850+MHz');
  await drop(page, textsOf(...PLANNING.slice(1)));
  await wedge(page, 'Hill/200').click();
  await button(page, 'Use 38.901-uma').click();
  await page.locator('.sector').getByLabel('Electrical tilt').waitFor();
  expect(await field(page, 'Command line').textContent()).toContain(
    'network.patterns={"EX-33":"EX-33.msi","EX-65":"EX-65.msi"}',
  );
});

test('a new site has the usual antenna, and is the one that the editor then changes', async () => {
  const page = await open('view=map&map.step=200+m&map.spot=-73.5804,45.494');
  await drop(page, textsOf(...PLANNING));
  await wedge(page, 'Hill/200').click();
  await button(page, 'Add a site here').click();
  await expect.poll(() => field(page, 'Sector to change').inputValue(), { timeout: 20_000 }).toMatch(/^New 1\//);
  await field(page, 'Antenna').selectOption('EX-33');
  expect(await changes(page)).toEqual([
    expect.stringMatching(/^New 1 .*antenna EX-65/),
    expect.stringMatching(/^New 1\/\d+ antenna EX-33$/),
  ]);
});

test('in the network view each place has a draw of its own, beside its usual server, and the mobile stays on a new map', async () => {
  const page = await follow('view=network');
  const files = textsOf(...['network.yaml', 'sites.csv', 'panel.csv'].map((name) => `examples/own-network/${name}`));
  files['network.yaml'] += 'radio: { subbands: 2 }\nsampling: { positions: 20, draws: 10 }\n';
  await drop(page, files);
  await page.getByText('sites.csv is in use').waitFor();
  await finished(page);
  const map = page.getByRole('application', { name: /^The network/ });
  async function clickAt(east, north) {
    const { x, y } = await map.evaluate(
      (svg, [x, y]) => new DOMPoint(x, -y).matrixTransform(svg.getScreenCTM()).toJSON(),
      [east, north],
    );
    await page.mouse.click(x, y);
    await page.locator('.spot:not(:has(.stale)) .snapshot dl').waitFor();
    return [await factOf(page, 'Usual server'), await factOf(page, 'Serving sector')];
  }
  // Station stands 270 m east and 240 m north of the origin, and these lie some 130 m ahead of its sector at 70°.
  const servers = [];
  for (const step of [0, 1, 2, 3, 4]) servers.push(await clickAt(390 + 8 * step, 285));
  expect(servers.map(([usual]) => usual)).toEqual(new Array(5).fill('Station/70'));
  expect(servers.filter(([, drawn]) => drawn === 'Station/70').length).toBeGreaterThan(2);

  await page.evaluate(
    `location.hash = 'view=network&network.siteDistance=100+m&radio.subbands=2&sampling.positions=20&sampling.draws=10'`,
  );
  await page
    .getByText(/^S\d\/\d+$/)
    .first()
    .waitFor();
  expect(Math.abs(Number(await map.locator('.mobile').getAttribute('cx')))).toBeLessThan(200);
});

test("the system view gives Node's result, keeps it as a pin, and plays its drop", async () => {
  const page = await follow(
    'preset=imt2020-rural-a&network.sites=1&radio.subbands=3&nr.usersPerSector=3&nr.slots=20&nr.warmUpSlots=10&sampling.drops=2',
  );
  const { system, scenario } = await resultOf(page);
  expect(system).toEqual((await simulate(scenario)).system);
  await page.locator('svg text', { hasText: 'User rate (Mb/s)' }).waitFor();
  await page.locator('.drop .lobe').first().waitFor();
  expect(await page.locator('.drop .user').count()).toBe(9);
  await button(page, 'Pin this scenario').click();
  await field(page, 'Direction').selectOption('uplink');
  await page
    .locator('.pins')
    .getByText(/now [+−]\d/)
    .first()
    .waitFor();
  await button(page, 'Pause').click();
  await showTab(page, 'Capacity');
  await button(page, 'Show it in the system view').click();
  const slot = Number(await page.locator('[data-slot]').getAttribute('data-slot'));
  await button(page, 'Next slot').click();
  await page.locator(`[data-slot="${slot + 1}"]`).waitFor();
});

test("the link view gives the library's result, and keeps what was typed for another model", async () => {
  const page = await open(
    'view=link&oneLink.model=kronecker&oneLink.correlation=0.9&oneLink.size=4x2&oneLink.snapshots=200',
  );
  const { options, points } = await resultOf(page);
  expect(options).toMatchObject({ model: 'kronecker', correlation: 0.9, size: '4x2' });
  expect(points).toEqual((await link(options)).points);
  await field(page, 'SNR of waterfilling').fill('-20');
  expect(await page.locator('.vessel span').allTextContents()).toEqual(['100 %', '0 %']);
  await page.getByLabel('Model').first().selectOption('rayleigh');
  await page.locator('svg text', { hasText: 'Capacity of one link: Rayleigh' }).waitFor();
  expect(page.url()).toContain('correlation=0.9');
});

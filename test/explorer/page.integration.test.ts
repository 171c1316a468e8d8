import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readSite } from '../../src/cli/site.js';
import { optimize, simulate, sweep } from '../../src/index.node.js';
import { finished } from '../support/browser.js';
import { MAIN, mimocell, start } from '../support/command.js';
import {
  downloaded,
  drop,
  explorerInChromium,
  field,
  resultOf,
  showTab,
  SMALL,
  SMALL_LINK,
} from '../support/explorer.js';
import { scratchFolder } from '../support/folder.js';
import { workbookParts, zipped } from '../support/planning.js';

const { open, follow } = await explorerInChromium();
const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
await mimocell('explore', '--out', `${folder}/some/folder`);
const HOSTS = { isolated: {}, plain: { site: await readSite(folder), folder: 'some/folder/', headers: {} } };
rmSync(folder, { recursive: true });

describe.each(Object.entries(HOSTS))('on a host that is %s', (kind, host) => {
  test("a change stops a batch that would take minutes, and the page gives Node's bits, from the same binary, on every core", async () => {
    const page = await open('bs.antennas=64&ms.antennas=16&radio.subbands=1024&sampling.draws=20000', host);
    // The workers start with the page, and have their batches a moment later.
    await page.locator('.status[data-state=starting]').waitFor();
    await page.waitForTimeout(500);
    await page.evaluate(`location.hash = '${SMALL_LINK}'`);
    expect(await page.evaluate('crossOriginIsolated')).toBe(kind === 'isolated');
    const first = await resultOf(page);
    expect(first.capacity).toEqual((await simulate(SMALL)).capacity);
    expect(first.kernel.hash).toBe(createHash('sha256').update(readFileSync('wasm/simd.wasm')).digest('hex'));
    expect(first.timing.threads).toBe(Math.min(20, await page.evaluate('navigator.hardwareConcurrency')));

    await field(page, 'Environment').selectOption('suburban-macro');
    await field(page, 'Channel model').selectOption('kronecker');
    await field(page, 'Mobile spacing').fill('3 cm');
    await field(page, 'Base station antennas').fill('3');
    const changed = {
      environment: 'suburban-macro',
      channel: { model: 'kronecker' },
      bs: { antennas: 3 },
      ms: { spacing: '3 cm' },
    };
    expect((await resultOf(page)).capacity).toEqual((await simulate({ ...SMALL, ...changed })).capacity);
  });

  test('many quick changes leave one run going, and no more workers or memory', async () => {
    const page = await open('sampling.precision=0.0001', host);
    await page.locator('.status[data-state=running]').waitFor();
    const workers = page.workers();
    const countMemories = `globalThis.memories = 0;
      WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct: (Memory, [size]) => (memories++, new Memory(size)) }); 0`;
    await page.evaluate(countMemories);
    await page.evaluate(`globalThis.started = 0;
      Worker = new Proxy(Worker, { construct: (Worker, given) => (started++, new Worker(...given)) }); 0`);
    const session = await page.context().newCDPSession(page);
    async function heapAfterChanges(changes) {
      await page.evaluate(async (changes) => {
        const input = document.getElementById('ms.spacing');
        for (let change = 1; change <= changes; change++) {
          input.value = String(change / 64);
          input.dispatchEvent(new Event('input'));
          await new Promise((resume) => setTimeout(resume, change % 4 ? 5 : 60));
        }
      }, changes);
      // The run that goes on allocates between a collection and its reading, so the least of several readings counts.
      const readings = [];
      while (readings.length < 5) {
        await session.send('HeapProfiler.collectGarbage');
        readings.push((await session.send('Runtime.getHeapUsage')).usedSize);
      }
      return Math.min(...readings);
    }
    const before = await heapAfterChanges(20);
    expect((await heapAfterChanges(kind === 'isolated' ? 100 : 8)) - before).toBeLessThan(2e6);
    // Runs take turns, so this one would wait for any that was left over.
    await page.evaluate(`location.hash = '${SMALL_LINK}'`);
    expect((await resultOf(page)).capacity).toEqual((await simulate(SMALL)).capacity);
    await expect.poll(() => page.workers().length, { timeout: 10_000 }).toBe(workers.length);
    // Only a worker that a busy machine held up is replaced, and only then is there a new memory.
    expect(await page.evaluate('memories')).toBeLessThanOrEqual(await page.evaluate('started'));
    expect(await page.evaluate('started')).toBeLessThan(25);
  });
});

test('the address and the command line each give the result again, and a title stays text', async () => {
  const title = `<b>&"=1+1 '$(echo no)'`;
  const page = await follow(SMALL_LINK);
  await page.getByRole('tab', { name: 'YAML' }).click();
  const scenario = { ...SMALL, title, bs: { power: '20 W' }, csit: ['full', 'none'] };
  await field(page, 'Scenario as YAML').fill(JSON.stringify(scenario));
  const result = await resultOf(page);
  expect(await page.locator('h2').first().textContent()).toBe(title);
  expect(await downloaded(page, 'Download CSV')).toContain(String(result.capacity.full.ergodic.mean));

  const command = (await field(page, 'Command line').textContent()).replace(/^mimocell/, '"$@"');
  const { stdout } = await start('sh', ['-c', `${command} --json`, 'sh', process.execPath, MAIN]).ended;
  expect(JSON.parse(stdout)).toMatchObject({ scenario: result.scenario, capacity: result.capacity });
  await page.waitForURL(/title=/);
  await page.reload();
  expect(await resultOf(page)).toMatchObject({ scenario: { title }, capacity: result.capacity });
});

test('an error stands beside its field, which is unfolded, and mending it starts the run', async () => {
  const page = await follow(`${SMALL_LINK}&bs.power=40`);
  await page.locator('[id="bs.power-about"]', { hasText: '"40 dBm" or "40 W"' }).waitFor();
  await field(page, 'Sector power').fill('10 W');
  expect((await resultOf(page)).capacity).toEqual((await simulate(SMALL)).capacity);
  await page.getByRole('tab', { name: 'YAML' }).click();
  await field(page, 'Scenario as YAML').fill('bs:\n  antenas: 4\n');
  expect(await page.locator('#yaml-about').textContent()).toMatch(/line 2.*nearest is bs\.antennas/);
});

test('a broken address shows a message as text', async () => {
  const page = await follow('bs.pattern=missing.msi');
  for (const [fragment, message] of [
    ['bs.pattern=missing.msi', /missing\.msi/],
    ['<img src%3Dx>=1', /Unknown key "<img src=x>"/],
    ['view=<b>', /no view "<b>"/],
    ['outage=[0.1', /not valid YAML/],
    ['%E0%A4%A=%', /cannot be read.*Unknown key/],
    [`title=${'x'.repeat(40_000)}`, /limit is 32000/],
    ['environment=<i>x</i>', /environment is "<i>x<\/i>"/],
  ]) {
    await page.evaluate((fragment) => (location.hash = fragment), fragment);
    await page.locator('.notice', { hasText: message }).waitFor();
    expect(await page.locator('.notice *').count()).toBe(0);
  }
});

test('dragging an antenna changes the spacing, and a pin shows the paired loss', async () => {
  const page = await follow(SMALL_LINK);
  await page.getByRole('button', { name: 'Pin this scenario' }).click();
  const { x, y, width, height } = await page.locator('[data-end=ms]').boundingBox();
  await page.locator('[data-end=ms] circle').last().hover();
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 4 });
  await page.mouse.up();
  expect((await resultOf(page)).scenario.ms.spacing).toBe(1 / 16);
  // A separate simulation gives 6.51 against 8.67.
  expect(await page.locator('.pins td').nth(1).textContent()).toMatch(/now −2[3-7]\.\d+ ± /);
  await page.getByRole('tab', { name: 'CDFs' }).click();
  await page.locator('svg text', { hasText: /^Now$/ }).waitFor();
});

test('by keyboard and at phone width, the curve is that of sweep, and no view is wider than the screen', async () => {
  const page = await open(`${SMALL_LINK}&over=bs.antennas&values=1..3&map.step=50+m&oneLink.snapshots=100`, {
    viewport: { width: 360, height: 700 },
  });
  const views = ['Capacity', 'Network', 'Curve', 'CDFs', 'Best array', 'Kernels'];
  for (const view of [...views, '5G network', 'coverage', 'one link']) {
    await page.getByRole('tab', { name: new RegExp(view), selected: true }).waitFor();
    if (!['Best array', 'Kernels', '5G network'].includes(view)) await finished(page);
    if (view === 'Curve') {
      const capacities = ({ points }) => points.map(({ capacity }) => capacity);
      expect(capacities(await resultOf(page))).toEqual(capacities(await sweep(SMALL, { 'bs.antennas': '1..3' })));
      expect(await downloaded(page, /Download SVG/)).toMatch(
        /^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*Full CSIT/,
      );
    }
    expect(await page.evaluate('document.documentElement.scrollWidth'), view).toBe(360);
    await page.getByRole('tab', { name: new RegExp(view === 'Kernels' ? 'antennas' : view) }).press('ArrowRight');
  }
});

test('a click on the map, or an arrow key, shows the snapshot at that position', async () => {
  const page = await follow(`${SMALL_LINK}&view=network`);
  const map = page.getByRole('application', { name: /^The network/ });
  await finished(page);
  const spot = await map.evaluate((svg) => new DOMPoint(200, -700).matrixTransform(svg.getScreenCTM()).toJSON());
  await page.mouse.click(spot.x, spot.y);
  await page.getByText(/^(19|20)\d, (69|70)\d m$/).waitFor();
  await map.press('ArrowDown');
  await page.getByText(/^(19|20)\d, 5\d\d m$/).waitFor();
  await page.locator('svg text', { hasText: /^Water level$/ }).waitFor();
  expect((await map.locator('.arrivals').getAttribute('d')).match(/M/g)).toHaveLength(6 * 20);
});

test('dropped pattern and sites files give the result of the same files on disk, and stay in the address', async () => {
  const files = {
    'wide.csv': 'angle_deg,gain_dbi\n0,10\n45,7\n90,0\n180,-10\n270,0\n315,7\n',
    'sites.csv': 'x,y\n0,0\n800,0\n-400,700\n-400,-700\n',
  };
  const page = await follow(SMALL_LINK);
  await finished(page);
  await drop(page, files);
  await page.waitForURL(/sites\.csv/);
  await page.reload();
  const path = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(path(name), text);
  const onDisk = await simulate({ ...SMALL, bs: { pattern: path('wide.csv') }, network: { sites: path('sites.csv') } });
  expect((await resultOf(page)).capacity).toEqual(onDisk.capacity);
});

test("with users and a codebook, the page gives Node's rates, and shows them", async () => {
  const page = await follow('radio.subbands=4&sampling.positions=20&users.slots=2&csit=codebook&network.reuse=3');
  const { users, scenario } = await resultOf(page);
  expect(users).toEqual((await simulate(scenario)).users);
  expect(await page.locator('table.users').innerText()).toMatch(/Jain’s index\s+Codebook\s+\d/);
  await showTab(page, 'Network');
  await page.getByText('Serving sector', { exact: true }).waitFor();
});

test("the search for the best array gives Node's answer, which can be taken over", async () => {
  const page = await follow(`${SMALL_LINK}&view=optimize`);
  await page.getByLabel('Budget').fill('1');
  await page.getByRole('button', { name: 'Search' }).click();
  await page.getByText(/nearest miss/).waitFor();
  await page.getByLabel('Budget').fill('3');
  await page.getByRole('button', { name: 'Search' }).click();
  expect(JSON.parse(await downloaded(page, 'JSON')).front).toEqual((await optimize(SMALL, { budget: 3 })).front);
  await page.getByRole('button', { name: 'Use these arrays' }).click();
  expect((await resultOf(page)).scenario).toMatchObject({ bs: { antennas: 1 }, ms: { antennas: 2, spacing: 0.443 } });
});

test('the kernels tab measures a speed, also with users, and stops when told', async () => {
  const page = await follow('users.perSector=10&csit=none&view=kernels');
  await page.getByRole('button', { name: 'Measure' }).click();
  expect(await page.locator('[data-kernel=simd] .value').first().textContent()).toMatch(/^[1-9][\d,]*$/);
  await page.getByRole('button', { name: 'Stop' }).click();
  await page.getByRole('button', { name: 'Measure' }).waitFor();
});

test('a workbook of sites opens in the page', async () => {
  const page = await follow(`${SMALL_LINK}&network.area=[[0,0],[300,0],[0,300]]`);
  const rows = [
    ['x', 'y', 'azimuth', 'note'],
    [0, 0, 30, 'a'],
    [500, 0, 270, 'b'],
  ];
  const buffer = Buffer.from(zipped(workbookParts({ Cells: rows })));
  await page.locator('input[type=file]').setInputFiles({ name: 'plan.xlsx', mimeType: 'application/zip', buffer });
  await page.getByText('plan.xlsx is in use').waitFor();
  expect((await resultOf(page)).servingShares).toHaveLength(2);
});

test('the page draws an office as one plan with walls and rings, and keeps the mobile inside it', async () => {
  const page = await follow(
    'environment=38.901-inh&radio.subbands=2&sampling.positions=200&sampling.draws=2&outage=[]&view=network',
  );
  await page.locator('.ground circle.serving').waitFor();
  const counts = ['.ground', '.ground .walls', '.ground .ring'].map((part) => page.locator(part).count());
  expect(await Promise.all(counts)).toEqual([1, 1, 12]);
  await page.locator('.ground').focus();
  for (let step = 0; step < 10; step++) await page.keyboard.press('ArrowUp');
  const y = -Number(await page.locator('.ground .mobile').getAttribute('cy'));
  expect([y > 15, y <= 25]).toEqual([true, true]);
});

test("the page shows a scenario's warnings, and a sector's share beside a site's capacity", async () => {
  const page = await follow(SMALL_LINK);
  expect(await page.getByRole('note').first().textContent()).toMatch(/1 % outage is biased low/);
  await finished(page);
  const cell = await page.locator('tr[data-mode=none] td').first().innerText();
  const [site, sector] = [/^[\d.]+/, /[\d.]+(?= b\/s\/Hz per sector)/].map((number) => Number(number.exec(cell)[0]));
  expect(Math.abs(sector - site / 3)).toBeLessThan(0.03);
});

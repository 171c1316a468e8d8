// The ways in which a page can lose work, or show what is not so.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { optimize, resolveScenario, simulate, sweep } from '../../src/index.node.js';
import { finished } from '../support/browser.js';
import { MAIN, start } from '../support/command.js';
import { button, downloaded, drop, explorerInChromium, field, resultOf, showTab } from '../support/explorer.js';
import { scratchFolder } from '../support/folder.js';

const { open, follow } = await explorerInChromium();

const TINY = { radio: { subbands: 2 }, sampling: { positions: 20, draws: 10 } };
const TINY_LINK = 'radio.subbands=2&sampling.positions=20&sampling.draws=10';
const TINY_TEXT = 'radio: { subbands: 2 }\nsampling: { positions: 20, draws: 10 }\n';
const WIDE = 'angle_deg,gain_dbi\n0,10\n45,7\n90,0\n180,-10\n270,0\n315,7\n';
const NARROW = 'angle_deg,gain_dbi\n0,14\n30,5\n90,-8\n180,-15\n270,-8\n330,5\n';

const yamlOf = (page) => field(page, 'Scenario as YAML');
const expectValue = (box, value) => expect.poll(() => box.inputValue(), { timeout: 20_000 }).toEqual(value);
const pinNames = (page) => page.locator('.pins th[scope=row]').allTextContents();
const commandOf = (page) => field(page, 'Command line').textContent();

async function type(page, text) {
  await showTab(page, 'YAML');
  await yamlOf(page).fill(text);
}

async function pin(page) {
  await finished(page);
  await button(page, 'Pin this scenario').click();
}

test('pins, the theme, comments and a mistaken draft outlast a change of tab, a reload, and Back and Forward', async () => {
  const page = await open(TINY_LINK);
  const text = `# My study\ntitle: Mine\nbs:\n  antennas: 3 # three for now\n${TINY_TEXT}`;
  await type(page, text);
  await pin(page);
  await showTab(page, 'Controls');
  await field(page, 'Base station antennas').fill('4');
  await pin(page);
  await button(page, 'Dark').click();
  await showTab(page, 'YAML');
  const changed = text.replace('3 #', '4 #');
  await expectValue(yamlOf(page), changed);

  const draft = `${changed}ms: [unclosed`;
  await yamlOf(page).fill(draft);
  // Nothing of the last scenario may pass for this one's.
  await page.locator('.results.stale').waitFor();
  expect(await button(page, 'Download JSON').isDisabled()).toBe(true);
  expect(await field(page, 'Command line').count()).toBe(0);
  expect(await downloaded(page, 'Save')).toBe(draft);
  await showTab(page, 'Controls');
  expect(await field(page, 'Mobile antennas').isDisabled()).toBe(true);
  await showTab(page, 'YAML');
  await page.reload();
  await expectValue(yamlOf(page), draft);
  await page.goBack();
  await expectValue(yamlOf(page), changed);
  await button(page, 'Undo').click();
  await page.waitForURL(/antennas=3/);
  await page.goForward();
  await button(page, 'Redo').click();
  await expectValue(yamlOf(page), draft);
  expect(await pinNames(page)).toEqual(['Mine: bs.antennas 3', 'Mine: bs.antennas 4']);
  expect(await page.evaluate('document.documentElement.style.colorScheme')).toBe('dark');

  await page.goto('about:blank');
  await page.goBack();
  await expectValue(yamlOf(page), draft);
  await button(page, 'Mine: bs.antennas 3').click();
  await expectValue(yamlOf(page), text);
});

test('a word that is typed key by key is one step, and a fresh visit can restore the last work', async () => {
  const page = await open(TINY_LINK);
  await type(page, `${TINY_TEXT}# `);
  await button(page, 'Undo').click();
  await button(page, 'Redo').click();
  await expectValue(yamlOf(page), `${TINY_TEXT}# `);
  await yamlOf(page).press('Control+End');
  await page.keyboard.type('remark');
  await page.goBack();
  await expectValue(yamlOf(page), `${TINY_TEXT}# `);
  await page.goForward();
  await expectValue(yamlOf(page), `${TINY_TEXT}# remark`);
  await page.goto(`${page.url().split('#')[0]}?again#view=kernels`);
  await button(page, 'Restore last work').click();
  await expectValue(yamlOf(page), `${TINY_TEXT}# remark`);
});

test('dropped files outlast a preset, a commented line and a reload, and a link to a curve over them opens elsewhere', async () => {
  const page = await open(`${TINY_LINK}&view=kernels`);
  await drop(page, { 'wide.csv': WIDE, 'narrow.csv': NARROW });
  await page.getByText('narrow.csv is in use').waitFor();
  await showTab(page, 'YAML');
  const text = await yamlOf(page).inputValue();
  await button(page, 'Suburban').click();
  await button(page, 'Use narrow.csv').waitFor();
  await button(page, 'Undo').click();
  await expectValue(yamlOf(page), text);
  await yamlOf(page).fill(text.replace('pattern:', '# pattern:'));
  await page.reload();
  await yamlOf(page).fill(text.replace('narrow', 'wide'));
  await page.getByText('wide.csv is in use').waitFor();

  await yamlOf(page).fill(TINY_TEXT);
  await showTab(page, 'Curve');
  await page.getByLabel('Vary').selectOption('bs.pattern');
  await expectValue(field(page, 'Values of the curve'), 'sector,isotropic,wide.csv,narrow.csv');
  await field(page, 'Values of the curve').fill('wide.csv,narrow.csv');
  await finished(page);
  const path = scratchFolder();
  writeFileSync(path('wide.csv'), WIDE);
  writeFileSync(path('narrow.csv'), NARROW);
  const capacities = ({ points }) => points.map(({ capacity }) => capacity);
  const elsewhere = await open(page.url().split('#')[1]);
  expect(capacities(await resultOf(elsewhere))).toEqual(
    capacities(await sweep(TINY, { 'bs.pattern': [path('wide.csv'), path('narrow.csv')] })),
  );
});

test('a scenario that is too long for a link outlasts a reload, and is saved with its file', async () => {
  const page = await follow(TINY_LINK);
  const rows = Array.from(
    { length: 3600 },
    (_, step) => `${step / 10},${(7 * Math.cos((step * Math.PI) / 1800)).toFixed(6)}`,
  );
  await drop(page, { 'fine.csv': `angle_deg,gain_dbi\n${rows.join('\n')}\n` });
  await page.getByText(/too long for a link.*Save/).waitFor();
  await page.reload();
  const { capacity, scenario } = await resultOf(page);
  await showTab(page, 'YAML');
  expect(scenario.bs.pattern).toBe('fine.csv');
  expect((await simulate(parse(await downloaded(page, 'Save')))).capacity).toEqual(capacity);

  const text = await yamlOf(page).inputValue();
  for (const mistake of ['foo: 1\n', 'title: [\n']) {
    await yamlOf(page).fill(text + mistake);
    await page.locator('#yaml-about.fault').waitFor();
    const mended = (await downloaded(page, 'Save')).replace(mistake, '');
    expect(resolveScenario(parse(mended)).files).toEqual(scenario.files);
  }
});

test('a choice takes no value away in silence, and defaults that were filled in follow the environment', async () => {
  const page = await follow(`${TINY_LINK}&bs.antennas=3&view=kernels`);
  const fault = (key) => page.locator(`[id="${key}-about"].fault`).textContent();
  await field(page, 'Find another key').fill('polari');
  await field(page, 'Base station polarisation').selectOption('cross');
  expect(await fault('bs.antennas')).toMatch(/is 3\. It must be even/);

  await page.evaluate(`location.hash = 'environment=38.901-uma&radio.carrier=28+GHz&bs.tilt=6&view=kernels'`);
  await expectValue(field(page, 'Environment'), '38.901-uma');
  await field(page, 'Environment').selectOption('urban-macro');
  expect(await fault('radio.carrier')).toMatch(/28 GHz/);
  expect(await page.getByRole('alert').textContent()).toMatch(/no place for bs\.tilt: 6/);

  await page.evaluate(`location.hash = 'bs.power=40&view=kernels'`);
  await fault('bs.power');
  await field(page, 'Environment').selectOption('urban-macro');
  await page.waitForURL(/environment=urban-macro&bs.power=40/);

  await type(page, TINY_TEXT);
  await button(page, 'Fill in defaults').click();
  await expect.poll(async () => parse(await yamlOf(page).inputValue())).toEqual(resolveScenario(TINY));
  await page.waitForURL(({ hash }) => !hash.includes('environment=urban-macro&bs.power=40'));
  await page.reload();
  await showTab(page, 'Controls');
  await field(page, 'Environment').selectOption('suburban-macro');
  await showTab(page, 'Capacity');
  expect((await resultOf(page)).scenario).toEqual(resolveScenario({ ...TINY, environment: 'suburban-macro' }));
});

test('the best array keeps its goal and its answer, has a link and a command, and answers no other goal', async () => {
  const page = await follow(`${TINY_LINK}&view=optimize`);
  await page.getByLabel('Budget').fill('3');
  await button(page, 'Search').click();
  await showTab(page, 'Kernels');
  await showTab(page, 'Best array');
  const { front } = JSON.parse(await downloaded(page, 'JSON'));
  const command = (await commandOf(page)).replace(/^mimocell/, '"$@"');
  const { stdout } = await start('sh', ['-c', `${command} --json`, 'sh', process.execPath, MAIN]).ended;
  expect(JSON.parse(stdout).front).toEqual(front);
  const link = page.url().split('#')[1];

  await page.getByLabel('Width of the handset').fill('2 cm');
  await button(page, 'Use these arrays').waitFor({ state: 'detached' });
  await page.goBack();
  await button(page, 'Use these arrays').waitFor();
  const elsewhere = await open(link);
  expect(JSON.parse(await downloaded(elsewhere, 'JSON')).front).toEqual(front);
  await elsewhere.evaluate(`location.hash = 'view=optimize&bs.power=40'`);
  await elsewhere.locator('.notice', { hasText: 'bs.power' }).waitFor();
  expect(await button(elsewhere, 'Search').isDisabled()).toBe(true);
});

test('a run goes on after a glance at the curve, to the same bits, and its count and its bar only rise', async () => {
  const scenario = { radio: { subbands: 1 }, csit: ['none'], sampling: { positions: 300, draws: 200 } };
  const page = await open(
    'radio.subbands=1&csit=none&sampling.positions=300&sampling.draws=200&view=kernels&values=0.5,1',
  );
  // The page itself leaves and comes back, so that the run cannot end first.
  const seen = await page.evaluate(`new Promise((resolve) => {
    const [seen, tab] = [[], (name) => [...document.querySelectorAll('[role=tab]')].find((own) => own.textContent === name)];
    let stage = 'before';
    new MutationObserver(() => {
      const status = document.querySelector('.status[data-state]');
      if (stage === 'away' && document.querySelector('.axis')) (stage = 'after'), tab('Capacity').click();
      if (!status || !document.querySelector('.results')) return;
      const count = parseInt(status.textContent.replaceAll(',', '')) || 0;
      seen.push({ stage, count, bar: status.firstChild.value });
      if (status.dataset.state === 'done') resolve(seen);
      else if (stage === 'before' && count > 0) (stage = 'away'), tab('Curve').click();
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
    tab('Capacity').click();
  })`);
  for (const name of ['count', 'bar']) {
    const values = seen.map((own) => own[name]);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
  }
  expect(seen.find(({ count }) => count > 0)).toMatchObject({
    stage: 'before',
    bar: expect.toSatisfy((bar) => bar > 0),
  });
  expect(seen.at(-1)).toEqual({ stage: 'after', count: 60_000, bar: 1 });
  expect((await resultOf(page)).capacity).toEqual((await simulate(scenario)).capacity);
});

test('a figure that is saved in mid-run says so, and the CDFs show a run that shares no mode with a pin', async () => {
  const page = await open(`${TINY_LINK}&csit=none`);
  await pin(page);
  await page.evaluate(`location.hash = '${TINY_LINK}&csit=full&view=distributions'`);
  await page.locator('svg text', { hasText: 'Now (Full CSIT)' }).waitFor();
  await finished(page);
  expect(await downloaded(page, /Download SVG/)).not.toMatch(/Unfinished/);
  await page.evaluate(`location.hash = 'sampling.precision=0.0001&view=distributions'`);
  await page.locator('.status[data-state=running]').waitFor();
  expect(await downloaded(page, /Download SVG/)).toMatch(/Unfinished run/);
});

test("the CSV has the users' rates, and the sketch draws a cross-polarised pair as one mast", async () => {
  const page = await follow(
    'radio.subbands=2&sampling.positions=20&users.slots=2&csit=none&bs.antennas=4&bs.polarisation=cross',
  );
  const { users, capacity } = await resultOf(page);
  const { data, errors } = Papa.parse(await downloaded(page, 'Download CSV'), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  });
  expect(errors).toEqual([]);
  expect(data.map(({ mean }) => mean)).toEqual(
    expect.arrayContaining([capacity.none.ergodic.mean, users.none.fifthPercentileMbps.mean]),
  );
  expect(await page.locator('[data-end=bs] .mast').count()).toBe(2);
});

test('files with a sweep or a goal open in their views, and give what the library gives', async () => {
  const page = await follow(`${TINY_LINK}&view=kernels`);
  const axes = 'sweep:\n  bs.antennas: [1, 2]\n';
  await drop(page, {
    'sweep.yaml': `${TINY_TEXT}${axes}  case: { near: {}, far: { network: { siteDistance: 2 km } } }\n`,
  });
  const swept = await resultOf(page);
  expect(swept.points.map(({ capacity }) => capacity)).toEqual(
    (await sweep(swept.scenario)).points.map(({ capacity }) => capacity),
  );
  expect(swept.points).toHaveLength(4);
  const goal = `${TINY_TEXT}${axes}optimize: { budget: 3, msWidth: 12 cm }\n`;
  await drop(page, { 'best.yaml': goal });
  await button(page, 'Search').click();
  expect(JSON.parse(await downloaded(page, 'JSON')).front).toEqual((await optimize(parse(goal))).front);
});

test('a list with unknown headings gets advice that mends it, and a failed drop shows on a phone', async () => {
  const page = await open(`${TINY_LINK}&view=map&map.step=100+m`, { viewport: { width: 360, height: 700 } });
  await drop(page, { 'notes.txt': 'Remember to ask about the roof.\n' });
  const { y, height } = await page.getByRole('alert').filter({ hasText: 'notes.txt' }).boundingBox();
  expect([y >= 0, y + height < 700]).toEqual([true, true]);
  await drop(page, { 'masts.csv': 'Mast,Ost,Nord\nA,0,0\nB,800,0\nC,300,700\n' });
  await page.locator('.notice', { hasText: /masts\.csv.*network\.columns/ }).waitFor();
  await button(page, 'Change the scenario').click();
  await field(page, 'Columns').fill('{ x: Ost, y: Nord, site: Mast }');
  await page.locator('[data-sector^="C/"]').first().waitFor();
});

test('what format 1 stored opens whole', async () => {
  const { step, local, files } = JSON.parse(readFileSync('test/fixtures/format-1/explorer.json', 'utf8'));
  const page = await open('view=kernels');
  await button(page, 'Measure').waitFor();
  await page.evaluate(
    async ({ step, local, files }) => {
      history.replaceState(step, '');
      for (const [key, record] of Object.entries(local)) localStorage.setItem(key, JSON.stringify(record));
      const database = await new Promise(
        (resolve) => (indexedDB.open('mimocell').onsuccess = ({ target }) => resolve(target.result)),
      );
      const transaction = database.transaction('files', 'readwrite');
      for (const [id, { format, value }] of Object.entries(files))
        transaction.objectStore('files').put({ format, value: Uint8Array.from(value) }, id);
      await new Promise((resolve) => (transaction.oncomplete = resolve));
    },
    { step, local, files },
  );
  await page.reload();
  await expectValue(yamlOf(page), step.value.state.text);
  await page.getByText('wide.csv is in use').waitFor();
  expect(await pinNames(page)).toEqual(['Kept']);
  expect(await page.locator('.pins .value b').first().textContent()).toMatch(/^\d/);
  await button(page, 'Light').waitFor();
});

test('a page that is opened from the disk says what it needs', async () => {
  const other = await (await follow('view=kernels')).context().newPage();
  await other.goto(pathToFileURL(resolve('dist/site/index.html')).href);
  expect(await other.locator('body').innerText()).toMatch(/only from a web server.*mimocell explore/s);
  await other.close();
});

// Runs that are stopped, left for another view, or robbed of their workers.
import { expect, test } from 'vitest';
import { readSite } from '../../src/cli/site.js';
import { link, simulate } from '../../src/index.node.js';
import { finished } from '../support/browser.js';
import { button, explorerInChromium, field, resultOf, showTab, TINY_SYSTEM_LINK } from '../support/explorer.js';

const { open } = await explorerInChromium();

/** From now on, the page lists the batches that its workers finish. */
const listBatches = (page) =>
  page.evaluate(() => {
    globalThis.batches = [];
    globalThis.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        this.addEventListener('message', ({ data }) => data.kind === 'summary' && batches.push(data.summary.join()));
      }
    };
  });

/** Presses a button from within the page, as soon as so many batches are finished. */
const pressAfter = (page, count, name) =>
  page.waitForFunction(
    ([count, name]) =>
      batches.length >= count &&
      ![...document.querySelectorAll('button')].find((own) => own.textContent.includes(name)).click(),
    [count, name],
  );

const timesComputed = (page) => page.evaluate('batches.filter((batch) => batch === batches[0]).length');

test('Stop, a change and Undo keep the finished drops of a system-level run', async () => {
  const page = await open('view=kernels');
  await listBatches(page);
  await page.evaluate(`location.hash = '${TINY_SYSTEM_LINK}&nr.slots=200&sampling.drops=12'`);
  await pressAfter(page, 2, 'Stop');
  await field(page, 'Users a sector').fill('1');
  await page.locator('.status[data-state=running], .status[data-state=done]').waitFor();
  await button(page, 'Undo').click();
  await button(page, 'Go on').click();
  const { system, scenario } = await resultOf(page);
  expect(await timesComputed(page)).toBe(1);
  expect(system).toEqual((await simulate(scenario)).system);
});

test('a curve stops, and goes on from its finished drops', async () => {
  const page = await open('view=kernels');
  await listBatches(page);
  const link = `${TINY_SYSTEM_LINK}&view=curve`;
  await page.evaluate(`location.hash = '${link}&nr.slots=200&sampling.drops=8&over=nr.usersPerSector&values=1,2'`);
  await pressAfter(page, 2, 'Stop');
  await page.locator('.status[data-state=paused]').waitFor();
  await button(page, 'Go on').click();
  expect(await resultOf(page)).toMatchObject({ kind: 'nr-sweep', complete: true });
  expect(await timesComputed(page)).toBe(1);
});

test.each([
  ['a look at another view', 'antennas', (page) => finished(page).then(() => showTab(page, 'Link'))],
  ['Stop', 'Stop', (page) => button(page, 'Go on').click()],
])('a link runs on workers, and goes on after %s', async (_, name, goOn) => {
  const page = await open('view=kernels');
  await listBatches(page);
  await page.evaluate(
    `location.hash = 'sampling.positions=10&sampling.draws=1&view=link&oneLink.size=8x8&oneLink.snr=10dB&oneLink.snapshots=12000'`,
  );
  await pressAfter(page, 2, name);
  await goOn(page);
  const { points, options } = await resultOf(page);
  expect(await timesComputed(page)).toBe(1);
  expect(points).toEqual((await link(options)).points);
});

test('a race of the kernels keeps its speeds over a look at another view', async () => {
  const page = await open('view=kernels&sampling.positions=10&sampling.draws=1');
  await button(page, 'Measure').click();
  const speeds = page.locator('[data-kernel] .value');
  await speeds.nth(1).waitFor();
  const before = await speeds.allTextContents();
  await showTab(page, 'Capacity');
  await finished(page);
  await showTab(page, 'Kernels');
  await speeds.nth(before.length).waitFor();
  expect((await speeds.allTextContents()).slice(0, before.length)).toEqual(before);
});

test('a run and a drop whose workers could not be loaded are tried again', async () => {
  const site = await readSite();
  const workers = [...site].filter(([name]) => /worker/.test(name) && !/workers/.test(name));
  const page = await open('view=kernels', { site });
  for (const [name] of workers) site.delete(name);
  await page.evaluate(`location.hash = '${TINY_SYSTEM_LINK}'`);
  await page.locator('.notice', { hasText: 'could not be loaded' }).waitFor();
  await page.locator('.fault', { hasText: 'could not be loaded' }).waitFor();
  for (const [name, code] of workers) site.set(name, code);
  await button(page, 'Try again').click();
  await finished(page);
  await button(page, 'Play again').click();
  await page.locator('.drop').waitFor();
});

// What the explorer's tests do with a page.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { readSite, serveSite } from '../../src/cli/site.js';
import { QUESTIONS, VIEW_NAMES } from '../../src/explorer/questions.js';
import { addressOf, finished, launchChromium } from './browser.js';

export const SMALL = { radio: { subbands: 8 }, sampling: { positions: 40, draws: 100 } };
export const SMALL_LINK = 'radio.subbands=8&sampling.positions=40&sampling.draws=100';
export const TINY_SYSTEM_LINK =
  'environment=38.901-umi&network.sites=1&radio.bandwidth=5+MHz&radio.subbands=2&nr.usersPerSector=3&nr.slots=40&nr.warmUpSlots=10&sampling.drops=1';

/** Starts Chromium for one file's tests. Its pages must log no error and ask no other host for anything. */
export async function explorerInChromium(device = {}) {
  const [browser, built] = await Promise.all([launchChromium(), readSite()]);
  const context = await browser.newContext({ viewport: { width: 1280, height: 860 }, ...device });
  afterAll(() => browser.close());

  async function visit(fragment, { viewport, site = built, folder = '', headers } = {}) {
    const [server, page] = await Promise.all([serveSite(site, 0, headers), context.newPage()]);
    const [host, faults] = [addressOf(server.unref()) + folder, []];
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('request', (own) => own.url().startsWith(host) || own.url().startsWith('data:') || faults.push(own.url()));
    page.on('close', () => server.close());
    if (viewport) await page.setViewportSize(viewport);
    await page.goto(`${host}#${fragment}`);
    return { page, faults };
  }

  let shared;
  return {
    /** A new page, with a port and so a storage of its own. */
    async open(fragment, options = {}) {
      const { page, faults } = await visit(fragment, options);
      onTestFinished(async () => void (await page.close(), expect(faults).toEqual([])));
      return page;
    },
    /** A link in the one page that tests share. That costs far less, but pins and files of earlier tests are still there. */
    async follow(fragment) {
      const { page, faults } = (shared ??= await visit('view=kernels'));
      onTestFinished(() => expect(faults.splice(0)).toEqual([]));
      await page.evaluate((fragment) => {
        if (location.hash === `#${fragment}`) return undefined;
        location.hash = fragment;
        return new Promise((resolve) =>
          addEventListener('hashchange', () => requestAnimationFrame(resolve), { once: true }),
        );
      }, fragment);
      if (await tab(page, 'Controls').count()) await showTab(page, 'Controls');
      return page;
    },
  };
}

export const field = (page, label) => page.getByLabel(label, { exact: true });
export const button = (page, name) => page.getByRole('button', { name, exact: true });
export const tab = (page, name) => page.getByRole('tab', { name, exact: true });

/** Shows an editor, or a view by way of its question. A curve is under the question of the scenario's engine. */
export async function showTab(page, name) {
  await page.getByRole('tablist', { name: 'Questions' }).waitFor();
  for (const { text, views } of QUESTIONS.filter(({ views }) => views.some((view) => VIEW_NAMES[view] === name))) {
    if (await tab(page, name).count()) break;
    await tab(page, text).click();
    if (views.length === 1) return;
    await page.getByRole('tab', { name: text, selected: true }).waitFor();
  }
  await tab(page, name).click();
}

export async function downloadedBytes(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name }).first().click(),
  ]);
  return readFileSync(await download.path());
}

export const downloaded = async (page, name) => String(await downloadedBytes(page, name));

export async function resultOf(page) {
  await finished(page);
  return JSON.parse(await downloaded(page, 'Download JSON'));
}

/** Drops files on the page, given their texts by their names. */
export const drop = (page, files) =>
  page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
    document.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  }, files);

export const textsOf = (...paths) =>
  Object.fromEntries(paths.map((path) => [basename(path), readFileSync(path, 'utf8')]));

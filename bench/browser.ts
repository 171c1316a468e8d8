// The explorer in Chromium: how soon it answers a change, its speed beside Node's, and its size.
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { readSite, serveSite } from '../src/cli/site.js';
import { simulate } from '../src/index.node.js';
import { addressOf, finished, launchChromium, openPage } from '../test/support/browser.js';
import type { Figure } from './figure.js';
import { median } from './timing.js';

const SPACINGS = [0.25, 1, 0.125, 2, 0.375];
const TIMED_POSITIONS = 1000;

/** Types a spacing, and gives the milliseconds to the frames that show an estimate, and every ergodic one within ±2 %. */
const answerTimes = (spacing: number): string => `new Promise((resolve) => {
  const start = performance.now();
  const input = Object.assign(document.getElementById('ms.spacing'), { value: ${spacing} });
  input.dispatchEvent(new Event('input'));
  let first;
  requestAnimationFrame(function look() {
    if (!document.querySelector('.results.stale')) {
      first ??= performance.now() - start;
      const cells = [...document.querySelectorAll('[data-mode] td:first-of-type .value')];
      const shares = cells.map((cell) => cell.textContent.split('±').map(Number)).map(([mean, half]) => half / mean);
      // An interval from fewer than ten replicates can be narrow by luck.
      const hasAll = document.querySelector('progress').value > 0 || parseInt(document.querySelector('.status').textContent.replace(',', '')) >= 2560;
      if (hasAll && Math.max(...shares) <= 0.02) return resolve([first, performance.now() - start]);
    }
    requestAnimationFrame(look);
  });
})`;

/** Of a whole run, by the page's clock, while it draws its estimates. */
async function pageSpeed(page: Page, seed: number): Promise<number> {
  await page.evaluate(`location.hash = 'sampling.positions=${TIMED_POSITIONS}&sampling.seed=${seed}'`);
  await page.locator('.status[data-state=running]').waitFor();
  await finished(page);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Download JSON').click()]);
  return JSON.parse(await readFile(await download.path(), 'utf8')).timing.snapshotsPerSecond;
}

export async function measure(): Promise<Figure[]> {
  const site = await readSite();
  const kilobytes = (files: Buffer[]): number => files.reduce((total, file) => total + gzipSync(file).length / 1000, 0);
  // The other variants are fetched only when the visitor asks the Kernels tab to measure them.
  const isOnDemand = (name: string): boolean => name.endsWith('.wasm') && !/\/simd-[\w-]{8}\.wasm$/.test(name);
  const loaded = [...site].flatMap(([name, file]) => (isOnDemand(name) ? [] : [file]));
  const figures: Figure[] = [
    { name: 'Explorer, gzipped, with the default kernel', value: kilobytes(loaded), unit: 'kB', atMost: 400 },
    { name: 'Explorer, gzipped, with every kernel variant', value: kilobytes([...site.values()]), unit: 'kB' },
  ];
  const browser = await launchChromium();
  try {
    for (const [kind, headers] of [
      ['isolated', undefined],
      ['plain host', {}],
    ] as const) {
      const server = (await serveSite(site, 0, headers)).unref();
      const { page } = await openPage(browser, addressOf(server));
      await finished(page);
      const times: number[][] = [];
      for (const spacing of SPACINGS) times.push(await page.evaluate(answerTimes(spacing)));
      const ratios = [];
      for (const seed of [1, 2, 3]) {
        const inPage = await pageSpeed(page, seed);
        const { timing } = await simulate({ sampling: { positions: TIMED_POSITIONS, seed } });
        ratios.push(inPage / timing.snapshotsPerSecond);
      }
      figures.push(
        {
          name: `Explorer, ${kind}: first estimate`,
          value: median(times.map(([first]) => first)),
          unit: 'ms',
          atMost: 200,
        },
        {
          name: `Explorer, ${kind}: ergodic within ±2 %`,
          value: median(times.map(([, tight]) => tight)),
          unit: 'ms',
          atMost: 1000,
        },
        { name: `Explorer, ${kind}: snapshots a second`, value: median(ratios), unit: '× Node', atLeast: 0.8 },
      );
      await page.close();
      server.close();
    }
  } finally {
    await browser.close();
  }
  return figures;
}

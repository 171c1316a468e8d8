// The explorer in Chromium: its size, how soon it answers a visit and a change, and its speed beside Node's.
import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import { readSite, serveSite, type Site } from '../src/cli/site.js';
import { simulate } from '../src/index.node.js';
import { addressOf, finished, launchChromium } from '../test/support/browser.js';
import type { Figure } from './figure.js';
import { median } from './timing.js';

const VISITS = 5;
const TIMED_POSITIONS = 1000;

/** For the page: the milliseconds from `start` to the frames that show an estimate, and every ergodic one within ±2 %. */
const ESTIMATE_TIMES = `(start) => new Promise((resolve) => {
  let first;
  requestAnimationFrame(function look() {
    const cells = [...document.querySelectorAll('.results:not(.stale) [data-mode] td:first-of-type .value')];
    if (cells.length > 0) {
      first ??= performance.now() - start;
      const shares = cells.map((cell) => cell.textContent.split('±').map(Number)).map(([mean, half]) => half / mean);
      if (Math.max(...shares) <= 0.02) return resolve([first, performance.now() - start]);
    }
    requestAnimationFrame(look);
  });
})`;

const AFTER_A_CHANGE = `{
  const start = performance.now();
  Object.assign(document.getElementById('ms.spacing'), { value: 0.25 }).dispatchEvent(new Event('input'));
  (${ESTIMATE_TIMES})(start);
}`;

/** The milliseconds from an action to the frame that shows a map of the present scenario. */
const mapTime = (action: string): string => `new Promise((resolve) => {
  const start = performance.now();
  ${action};
  requestAnimationFrame(function look() {
    if (document.querySelector('.layer:not(.stale) .plan')) resolve(performance.now() - start);
    else requestAnimationFrame(look);
  });
})`;

/** A first visit, with nothing cached, that opens the base case, changes it, opens the map and changes that. */
async function visitTimes(browser: Browser, address: string): Promise<number[]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  // A browser that is in use has started already, which a new context has not.
  await page.goto(`${address}licences.txt`);
  await page.waitForTimeout(500);
  await page.addInitScript(`globalThis.opening = (${ESTIMATE_TIMES})(0)`);
  await page.goto(address, { waitUntil: 'commit' });
  const times = [...(await page.evaluate<number[]>('opening')), ...(await page.evaluate<number[]>(AFTER_A_CHANGE))];
  times.push(
    await page.evaluate(
      mapTime(
        `[...document.querySelectorAll('[role=tab]')].find((tab) => tab.textContent.includes('coverage')).click()`,
      ),
    ),
  );
  await finished(page);
  times.push(
    await page.evaluate(
      mapTime(
        `Object.assign(document.getElementById('network.siteDistance'), { value: '800 m' }).dispatchEvent(new Event('input'))`,
      ),
    ),
  );
  await page.close();
  return times;
}

/** In the order of `visitTimes`, each with its bound. */
const TIMES: [name: string, atMost: number][] = [
  ['first estimate, from the address', 300],
  ['ergodic within ±2 %, from the address', 1000],
  ['first estimate after a change', 300],
  ['ergodic within ±2 % after a change', 1000],
  ['first coarse map, from its tab', 300],
  ['first coarse map after a change', 300],
];

/** Of a whole run, by the page's clock, while it draws its estimates. */
async function pageSpeed(page: Page, seed: number): Promise<number> {
  await page.evaluate(`location.hash = 'sampling.positions=${TIMED_POSITIONS}&sampling.seed=${seed}'`);
  await page.locator('.status[data-state=running]').waitFor();
  await finished(page);
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByLabel('Download JSON').click()]);
  return JSON.parse(await readFile(await download.path(), 'utf8')).timing.snapshotsPerSecond;
}

const kilobytes = (files: Buffer[]): number => files.reduce((total, file) => total + gzipSync(file).length / 1000, 0);

async function measureHost(
  browser: Browser,
  site: Site,
  kind: string,
  headers?: Record<string, string>,
): Promise<Figure[]> {
  const [server, fetched] = [(await serveSite(site, 0, headers)).unref(), new Set<string>()];
  server.on('request', ({ url }) => fetched.add(url!.slice(1) || 'index.html'));
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
  page.setDefaultTimeout(120_000);
  await page.goto(addressOf(server));
  await finished(page);
  const firstLoad = kilobytes([...fetched].flatMap((name) => site.get(name) ?? []));
  const ratios = [];
  for (const seed of [1, 2, 3]) {
    const inPage = await pageSpeed(page, seed);
    ratios.push(
      inPage / (await simulate({ sampling: { positions: TIMED_POSITIONS, seed } })).timing.snapshotsPerSecond,
    );
  }
  await page.close();
  const visits: number[][] = [];
  while (visits.length < VISITS) visits.push(await visitTimes(browser, addressOf(server)));
  server.close();
  return [
    { name: 'first load, gzipped', value: firstLoad, unit: 'kB', atMost: 400 },
    ...TIMES.map(([name, atMost], at) => ({
      name,
      value: median(visits.map((times) => times[at])),
      unit: 'ms',
      atMost,
    })),
    { name: 'snapshots a second', value: median(ratios), unit: '× Node', atLeast: 0.8 },
  ].map((figure) => ({ ...figure, name: `Explorer, ${kind}: ${figure.name}` }));
}

export async function measure(): Promise<Figure[]> {
  const [site, browser] = [await readSite(), await launchChromium()];
  try {
    return [
      ...(await measureHost(browser, site, 'isolated')),
      ...(await measureHost(browser, site, 'plain host', {})),
      { name: 'Explorer, gzipped, with every view and kernel', value: kilobytes([...site.values()]), unit: 'kB' },
    ];
  } finally {
    await browser.close();
  }
}

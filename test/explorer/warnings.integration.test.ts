import { expect, onTestFinished, test } from 'vitest';
import { readSite, serveSite } from '../../src/cli/site.js';
import { addressOf, finished, launchChromium, openPage } from '../support/browser.js';

test("the page shows a scenario's warnings, and a sector's share beside a site's capacity", async () => {
  const [browser, server] = [await launchChromium(), await serveSite(await readSite(), 0)];
  onTestFinished(async () => void (await browser.close(), server.close()));
  const { page, errors } = await openPage(browser, `${addressOf(server)}#radio.subbands=2&sampling.draws=100`);
  expect(await page.getByRole('note').textContent()).toMatch(/1 % outage is biased low/);
  await finished(page);
  const cell = await page.locator('tr[data-mode=none] td').first().innerText();
  const [site, sector] = [/^[\d.]+/, /[\d.]+(?= b\/s\/Hz per sector)/].map((number) => Number(number.exec(cell)[0]));
  expect(Math.abs(sector - site / 3)).toBeLessThan(0.03);
  expect(errors).toEqual([]);
});

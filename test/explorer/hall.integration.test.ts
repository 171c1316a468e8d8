import { expect, onTestFinished, test } from 'vitest';
import { readSite, serveSite } from '../../src/cli/site.js';
import { addressOf, finished, launchChromium, openPage } from '../support/browser.js';

test('the page draws an office as one plan with walls and rings, and keeps the mobile inside it', async () => {
  const [browser, server] = [await launchChromium(), await serveSite(await readSite(), 0)];
  onTestFinished(async () => void (await browser.close(), server.close()));
  const settings = 'environment=38.901-inh&radio.subbands=2&sampling.positions=200&sampling.draws=2&outage=[]';
  const { page, errors } = await openPage(browser, `${addressOf(server)}#${settings}`);
  await finished(page);
  await page.getByRole('tab', { name: 'Network' }).click();
  await page.locator('.ground circle.serving').waitFor();
  const counts = ['.ground', '.ground .walls', '.ground .ring'].map((part) => page.locator(part).count());
  expect(await Promise.all(counts)).toEqual([1, 1, 12]);
  await page.locator('.ground').focus();
  for (let step = 0; step < 10; step++) await page.keyboard.press('ArrowUp');
  const y = -Number(await page.locator('.ground .mobile').getAttribute('cy'));
  expect([y > 15, y <= 25, errors]).toEqual([true, true, []]);
});

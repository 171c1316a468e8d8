// The page on a phone, under a finger.
import { expect, test } from 'vitest';
import { finished } from '../support/browser.js';
import { button, explorerInChromium, field, tab, TINY_SYSTEM_LINK } from '../support/explorer.js';

const { open } = await explorerInChromium({ viewport: { width: 390, height: 760 }, hasTouch: true, isMobile: true });

const TINY_LINK = 'radio.subbands=2&sampling.positions=20&sampling.draws=10';

/** Moves a finger by so many pixels, from a share of an element's width. */
async function swipe(page, element, share, [right, down]) {
  await element.scrollIntoViewIfNeeded();
  const [{ x, y, width, height }, session] = [await element.boundingBox(), await page.context().newCDPSession(page)];
  for (let step = 0; step <= 10; step++) {
    const touchPoints = [{ x: x + share * width + (right * step) / 10, y: y + height / 2 + (down * step) / 10 }];
    await session.send('Input.dispatchTouchEvent', { type: step === 0 ? 'touchStart' : 'touchMove', touchPoints });
  }
  // A finger that is lifted while it moves flings the page, and the next would come down on something else.
  await page.waitForTimeout(300);
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}

test('a scroll that starts on the antennas changes nothing, and a drag along them changes the spacing', async () => {
  const page = await open(TINY_LINK);
  await finished(page);
  const sketch = page.locator('[data-end=ms]');
  await swipe(page, sketch, 0.9, [-15, -120]);
  await page.waitForFunction('scrollY > 0');
  expect(await button(page, 'Undo').isDisabled()).toBe(true);
  await swipe(page, sketch, 0.7, [40, 4]);
  await page.waitForURL(/ms\.spacing=(8|10)/);
});

test('a scroll that starts on a slider changes nothing, and a drag along it does', async () => {
  const page = await open(`${TINY_LINK}&view=kernels`);
  await button(page, 'Change the scenario').tap();
  const slider = field(page, 'Site distance, slider');
  await swipe(page, slider, 0.2, [3, -80]);
  expect(await field(page, 'Site distance').inputValue()).toBe('1000 m');
  expect(await button(page, 'Undo').isDisabled()).toBe(true);
  await swipe(page, slider, 0.75, [-150, 2]);
  await page.waitForURL(/network\.siteDistance=/);
});

test('taps lead from the questions to a user of the drop', async () => {
  const page = await open(`${TINY_SYSTEM_LINK}&view=link&oneLink.snapshots=100`);
  await tab(page, 'What does a 5G network deliver?').tap();
  await page.locator('.drop [data-user="4"]').tap();
  await page.locator('.verdict', { hasText: /^User 4 / }).waitFor();
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(390);
});

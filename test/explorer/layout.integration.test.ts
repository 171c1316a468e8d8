// What stands where: the questions, the footer, and the line of a mistake.
import { expect, test } from 'vitest';
import { explorerInChromium, field, showTab, tab, TINY_SYSTEM_LINK } from '../support/explorer.js';

const { open, follow } = await explorerInChromium();

test('a link to a view opens it under its question, and a curve under that of its engine', async () => {
  for (const [fragment, chosen] of [
    ['view=optimize', ['What can these antennas carry?', 'Best array']],
    ['view=curve&values=1&sampling.positions=10', ['What can these antennas carry?', 'Curve']],
    [`${TINY_SYSTEM_LINK}&view=curve&values=1`, ['What does a 5G network deliver?', 'Curve']],
    ['view=map&map.step=500+m', ['Where is there coverage?']],
    ['view=link&oneLink.snapshots=100', ['What does one link carry?']],
  ]) {
    const page = await follow(fragment);
    expect(await page.locator('main [role=tab][aria-selected=true]').allTextContents()).toEqual(chosen);
  }
});

test('the footer stands clear of the side panel at 1280 × 800', async () => {
  const page = await open('view=kernels', { viewport: { width: 1280, height: 800 } });
  await page.locator('[data-kernel]').first().waitFor();
  await page.evaluate('scrollTo(0, 10000)');
  const [panel, footer] = await Promise.all(['aside', 'footer'].map((name) => page.locator(name).boundingBox()));
  expect(footer.x).toBeGreaterThanOrEqual(panel.x + panel.width);
});

test.each([
  ['an unknown key', 'sweep:\n  ms.antennas: [1]\n  bs.antenas: [1, 2]\n', 4],
  ['a wrong value', 'bs: { antennas: 2 }\nsweep:\n  bs.antennas: [1, 0]\n', 4],
  ['a nested axis without values', 'sweep:\n  bs:\n    antennas: []\n', 4],
  ['the second case', 'sweep:\n  case:\n    a: { bs: { power: 1 W } }\n    b: { bs: { power: 40 } }\n', 5],
  ['a key that a point does not fit', 'sweep:\n  bs.polarisation: [cross]\nbs:\n  antennas: 3\n', 5],
])('under sweep, the mistake of %s has its line', async (_, text, line) => {
  const page = await follow('view=kernels');
  await showTab(page, 'YAML');
  await field(page, 'Scenario as YAML').fill(`title: Mine\n${text}`);
  const start = new RegExp(`^YAML, line ${line}: `);
  await expect.poll(() => page.locator('#yaml-about').textContent()).toMatch(start);
  await tab(page, 'Curve').click();
  expect(await page.locator('main .fault').textContent()).toMatch(start);
});

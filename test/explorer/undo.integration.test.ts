// Undo, and the work of earlier visits.
import { expect, test } from 'vitest';
import { finished } from '../support/browser.js';
import { button, explorerInChromium, field, showTab } from '../support/explorer.js';

const { open } = await explorerInChromium();

const yamlOf = (page) => field(page, 'Scenario as YAML');
const expectValue = (box, value) => expect.poll(() => box.inputValue(), { timeout: 20_000 }).toEqual(value);

async function withYaml(text) {
  const page = await open('view=kernels');
  await showTab(page, 'YAML');
  await yamlOf(page).fill(text);
  return page;
}

test('no new visit overwrites the work of an earlier one, with a preset or with work of its own', async () => {
  const page = await withYaml('title: Monday\n');
  const visit = (name) => page.goto(`${page.url().split(/[?#]/)[0]}?${name}#view=kernels`);
  await visit('tuesday');
  await button(page, 'Suburban').click();
  await button(page, 'Restore last work').click();
  await expectValue(yamlOf(page), 'title: Monday\n');
  await visit('wednesday');
  await showTab(page, 'YAML');
  await yamlOf(page).fill('title: Wed\n');
  await yamlOf(page).fill('title: Wednesday\n');
  await button(page, 'Office').click();
  await visit('thursday');
  const older = field(page, 'Restore older work');
  await older.waitFor();
  expect(await older.locator('option:enabled').allTextContents()).toEqual(['Monday']);
  await older.selectOption('Monday');
  await expectValue(yamlOf(page), 'title: Monday\n');
  await button(page, 'Restore last work').click();
  await expectValue(yamlOf(page), 'title: Wednesday\n');
});

test('Undo and Redo pass through more steps than the browser keeps, also after a reload', async () => {
  const page = await withYaml('title: Step 0');
  // The page spaces its writes to the history by this clock, which therefore leaps ahead.
  await page.evaluate('globalThis.now = performance.now(); performance.now = () => (now += 200); 0');
  const STEPS = 56;
  for (let step = 1; step <= STEPS; step++) await yamlOf(page).fill(`title: Step ${step}`);
  expect(await page.evaluate('history.length')).toBeLessThan(STEPS);
  async function press(name, from, to) {
    for (let step = from; step !== to;) {
      step += Math.sign(to - from);
      await button(page, name).dispatchEvent('click');
      await page.waitForFunction((text) => document.querySelector('textarea').value === text, `title: Step ${step}`);
    }
  }
  await press('Undo', STEPS, 2);
  await page.reload();
  await press('Undo', 2, 0);
  await press('Redo', 0, 10);
  await press('Undo', 10, 3);
  await yamlOf(page).fill('title: Step 4');
  expect(await button(page, 'Redo').isDisabled()).toBe(true);
  await press('Undo', 4, 1);
});

test('a look at another view keeps the steps that were undone', async () => {
  const page = await withYaml('title: Mine\n');
  await button(page, 'Undo').click();
  await expectValue(yamlOf(page), '');
  await showTab(page, 'Best array');
  await button(page, 'Redo').click({ timeout: 5000 });
  await expectValue(yamlOf(page), 'title: Mine\n');
});

test('work is restored in a view that shows it, and not in the one where a 5G preset was chosen', async () => {
  const page = await withYaml('bs:\n  antennas: 3\nms:\n  antennas: 1\n');
  await page.getByRole('tab', { name: 'What does a 5G network deliver?' }).click();
  await page.goto(`${page.url().split(/[?#]/)[0]}?later#view=optimize`);
  expect(await button(page, 'Restore last work').getAttribute('title')).toBe('bs.antennas: 3, ms.antennas: 1');
  await button(page, 'Restore last work').click();
  await expect.poll(() => page.url()).toContain('view=kernels');
});

test('Redo works after a reload', async () => {
  const page = await withYaml('title: Mine\n');
  await button(page, 'Undo').click();
  await expectValue(yamlOf(page), '');
  await page.reload();
  await button(page, 'Redo').click();
  await expectValue(yamlOf(page), 'title: Mine\n');
  expect(await button(page, 'Redo').isDisabled()).toBe(true);
});

test('a value with its unit that is typed key by key is one step, and the next box has its own', async () => {
  const page = await open('view=kernels&network.siteDistance=800+m&ms.antennas=1');
  await field(page, 'Site distance').selectText();
  await page.keyboard.type('500 m');
  await field(page, 'Mobile antennas').press('End');
  await page.keyboard.type('6');
  await button(page, 'Undo').click();
  await expectValue(field(page, 'Mobile antennas'), '1');
  await expectValue(field(page, 'Site distance'), '500 m');
  await button(page, 'Undo').click();
  await expectValue(field(page, 'Site distance'), '800 m');
});

test('a value that is erased and typed anew keeps its place and its comments', async () => {
  const text = 'bs:\n  # The mast is full\n  antennas: 3 # for now\n  spacing: 4\nms:\n  antennas: 1 # a cheap one\n';
  const page = await withYaml(text);
  await showTab(page, 'Controls');
  for (const label of ['Base station antennas', 'Mobile antennas']) {
    await field(page, label).press('End');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('2');
  }
  await showTab(page, 'YAML');
  await expectValue(yamlOf(page), text.replace(/[31] #/g, '2 #'));
});

test('Undo brings back a pin to its place, also after a reload, and Redo takes it away again', async () => {
  const page = await open('title=Mine&radio.subbands=2&sampling.positions=20&sampling.draws=10');
  const names = ['Mine: ms.antennas 1', 'Mine: ms.antennas 3'];
  const expectPins = (own) => expect.poll(() => page.locator('.pins th[scope=row]').allTextContents()).toEqual(own);
  for (const antennas of ['1', '3']) {
    await field(page, 'Mobile antennas').fill(antennas);
    await finished(page);
    await button(page, 'Pin this scenario').click();
  }
  await button(page, `Unpin ${names[0]}`).click();
  await expectPins(['Mine']);
  await page.reload();
  await button(page, 'Undo').click();
  await expectPins(names);
  await button(page, 'Redo').click();
  await expectPins(['Mine']);
});

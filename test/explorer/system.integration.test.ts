// The system view: a drop that explains itself, the small presets, and XR, energy and cooperation.
import { expect, test } from 'vitest';
import { plusMinus } from '../../src/math/numbers.js';
import { finished } from '../support/browser.js';
import { button, explorerInChromium, field, resultOf, TINY_SYSTEM_LINK } from '../support/explorer.js';
import { runShownCommand } from './files-support.js';

// A drop waits for Play where the visitor asks for less motion.
const { open, follow } = await explorerInChromium({ reducedMotion: 'reduce' });

const slotLine = (page) => page.locator('[data-slot]');
const headline = async (page, name) =>
  (await page.locator(`.headlines dt:text-is("${name}") + dd`).textContent()).replace(/\s/g, ' ');
const rowsOf = async (page) =>
  (await page.locator('.slot-users tr:has(td)').allInnerTexts()).map((row) => row.trim().split(/\s*\t\s*/));

async function playTo(page, slot) {
  for (let next = Number(await slotLine(page).getAttribute('data-slot')) + 1; next <= slot; next++) {
    await button(page, 'Next slot').dispatchEvent('click');
    await page.locator(`[data-slot="${next}"]`).waitFor();
  }
}

test('a click on a user marks it and says why it is served or not, and an empty slot has its reason', async () => {
  const page = await follow(`${TINY_SYSTEM_LINK}&nr.duplex=DDDSU&nr.precoder=single-user&radio.subbands=1`);
  const { schedule, users, system } = await resultOf(page);
  await page.locator('[data-slot="0"]', { hasText: 'no user with data has reported its channel yet' }).waitFor();
  await playTo(page, 9);
  expect(await slotLine(page).textContent()).toMatch(/no one, because the TDD pattern gives the slot to the other/);
  expect((await page.locator('.gaps span').allTextContents()).at(-1)).toBe('⇅');
  await playTo(page, 10);
  const members = users.user.filter((user) => system.sectors[users.sector[user]].name === schedule.sector);
  expect(await page.locator('.drop text').allTextContents()).toEqual(['S0', ...members.map(String)]);

  // The run's own picture begins with this slot, and has the place of each layer's user among the members, from 1.
  const layers = schedule.users[0][0].filter(Boolean).map((place) => members[place - 1]);
  const [served, waiting] = [layers[0], members.find((user) => user !== layers[0])];
  await page.locator(`.drop [data-user="${served}"]`).click();
  await page.getByText(`User ${served} is served at rank ${layers.length}`).waitFor();
  const rows = await rowsOf(page);
  expect(rows[members.indexOf(served)].slice(0, 6)).toEqual([
    ...[String(served), 'now', expect.stringMatching(/^−?\d+\.\d$/)],
    ...[String(layers.length), expect.stringMatching(/^\d+$/), 'full buffer'],
  ]);
  // Proportional fairness gives the greatest weight to the lowest mean rate.
  expect(rows.toSorted((one, other) => one[6] - other[6])[0][7]).toBe('1.0');
  const centre = (circle) => page.locator(circle).getAttribute('cx');
  expect(await centre('.drop .marker')).toBe(await centre(`.drop [data-user="${served}"]`));
  expect(await page.locator('.schedule path:not(.unmarked)').getAttribute('data-user')).toBe(String(served));
  await button(page, `User ${waiting}`).click();
  await page.getByText(`User ${waiting} is not served, because on no PRB would serving it have raised`).waitFor();
});

test('the small preset runs with every kind of channel report, and counts files for long enough', async () => {
  const page = await open('view=system');
  await button(page, 'Small and quick').click();
  for (const [reports, subject] of Object.entries({
    ideal: 'ideal reports',
    type1: 'Type I reports',
    none: 'CQI reports alone',
    srs: /TDD DDDSU.*sounding/,
  })) {
    await field(page, 'Channel reports').selectOption(reports);
    expect(await page.locator('.fault').allTextContents()).toEqual([]);
    await page.locator('.heading .about', { hasText: subject }).waitFor();
  }
  expect(await page.getByRole('alert').textContent()).toMatch(/Sounding needs TDD/);
  await field(page, 'Traffic').selectOption('ftp3');
  await page.locator('.heading .about', { hasText: 'FTP model 3' }).waitFor();
  expect(await page.getByRole('note').allTextContents()).toEqual([]);
  // A user gets a file of 0.5 MB every 1.6 s, and a slot lasts 1 ms.
  expect(Number(/of (\d+)/.exec(await slotLine(page).textContent())[1])).toBeGreaterThan(10 * 1600);
});

test("XR shows the command's satisfied users and capacity, and a frame in a user's queue", async () => {
  const page = await follow(`${TINY_SYSTEM_LINK}&nr.slots=200&nr.traffic=xr&nr.xr.rate=2+Mb/s`);
  await finished(page);
  const { mean, halfWidth } = (await runShownCommand(page, page, '.')).system.xr.satisfied;
  expect(await headline(page, 'Satisfied users (%)')).toBe(plusMinus({ mean: 100 * mean, halfWidth: 100 * halfWidth }));
  await button(page, 'Skip empty slots').click();
  await page
    .locator('.slot-users td', { hasText: /kb of 1 frame, due in \d\.\d ms/ })
    .first()
    .waitFor();
  await button(page, 'How many users can be satisfied?').click();
  await page
    .getByText(/90 % of users are satisfied/)
    .first()
    .waitFor();
});

test("a switch meters energy, which gives the command's power, and a sector that sleeps is shown so", async () => {
  const page = await follow(`${TINY_SYSTEM_LINK}&nr.traffic=ftp3&nr.offeredLoad=0.1+Mb/s&nr.fileSize=0.01+MB`);
  await field(page, 'Meter energy').check();
  await field(page, 'Sleep').selectOption('light');
  await field(page, 'Power at full load').fill('800 W');
  await finished(page);
  expect(await headline(page, 'Power (W)')).toBe(
    plusMinus((await runShownCommand(page, page, '.')).system.energy.watts),
  );
  await playTo(page, 2);
  expect(await slotLine(page).textContent()).toMatch(/no one, because the sector is in light sleep/);
  expect(await page.locator('.drop .chosen.asleep').count()).toBe(1);
  await field(page, 'Meter energy').uncheck();
  await page.waitForURL(({ hash }) => !hash.includes('energy'));
});

test('a cluster is watched as one, each of its sites serves its users, and a curve gives its gain', async () => {
  const page = await follow(`${TINY_SYSTEM_LINK}&network.sites=7&nr.usersPerSector=1&nr.cooperation.cluster=all`);
  await field(page, 'Cooperation').selectOption('joint');
  await page.locator('.drop .chosen').nth(20).waitFor();
  await playTo(page, 8);
  const [user] = (await rowsOf(page)).find(([, served]) => served === 'now');
  await button(page, `User ${user}`).click();
  expect(new Set((await page.locator('.served.marked').getAttribute('d')).match(/M[^L]+/g)).size).toBe(7);
  await button(page, 'What does cooperation gain?').click();
  await page.locator('summary', { hasText: 'Spectral efficiency' }).click();
  await page.getByText('Over first point (%)').first().waitFor();
});

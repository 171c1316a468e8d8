import { expect, onTestFinished, test } from 'vitest';
import { readSite, serveSite } from '../../src/cli/site.js';
import { InputError, simulate } from '../../src/index.node.js';
import { startCluster } from '../queue/cluster.js';
import { addressOf, finished, launchChromium, openPage } from '../support/browser.js';
import { SINGULAR } from './singular.js';

test("a queue's worker hands its InputError to the caller, tries no job twice, and takes the next run", async (context) => {
  const { url, worker } = await startCluster(context);
  const running = await worker();
  const error = await simulate(SINGULAR, { queue: url }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ key: 'bs.power', message: expect.stringMatching(/^Double precision cannot hold/) });
  expect((await simulate({ sampling: SINGULAR.sampling }, { queue: url })).complete).toBe(true);
  // One thread has three jobs out at a time.
  expect((await running.kill('SIGINT')).stderr.match(/A job of run \S+ failed/g).length).toBeLessThanOrEqual(3);
});

test('the page shows the refusal of its Web Workers, and takes a count of interferers or all', async () => {
  const [browser, server] = [await launchChromium(), await serveSite(await readSite(), 0)];
  onTestFinished(async () => void (await browser.close(), server.close()));
  const settings = Object.entries(SINGULAR).flatMap(([section, keys]) =>
    Object.entries(keys).map(([key, value]) => `${section}.${key}=${encodeURIComponent(value)}`),
  );
  const { page } = await openPage(browser, `${addressOf(server)}#${settings.join('&')}`);
  await page
    .getByText(/^Double precision cannot hold/)
    .first()
    .waitFor();

  const { page: second, errors } = await openPage(
    browser,
    `${addressOf(server)}#radio.subbands=2&sampling.positions=10`,
  );
  await second.locator('summary', { hasText: 'Network' }).click();
  const field = second.getByLabel('Strongest interferers', { exact: true });
  expect(await field.inputValue()).toBe('all');
  await field.fill('4');
  await finished(second);
  await second.getByRole('tab', { name: 'Network', exact: true }).click();
  const remark = second.getByText(/keep every interferer in full/);
  await remark.waitFor();
  await field.fill('all');
  await remark.waitFor({ state: 'detached' });
  expect(errors).toEqual([]);
});

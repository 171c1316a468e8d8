import { expect, test } from 'vitest';
import { RateSample } from '../../src/math/rate-sample.js';
import { mimocell } from '../support/command.js';

const INPUTS = 'test/fixtures/inputs';
const capacityOf = async (...args) => JSON.parse((await mimocell('capacity', '--json', ...args)).stdout);

test.each(['channels.npy', 'channels-fortran-single.npy', 'channels.npz', 'channels.mat'])(
  '%s has the known capacity',
  async (name) => {
    const { capacity } = await capacityOf(`${INPUTS}/${name}`, '--snr', '10 dB');
    const means = Object.values(capacity).map(({ ergodic }) => ergodic.mean);
    expect(means).toEqual([6.814849, 6.846161, 6.846161, 6.846161].map((mean) => expect.closeTo(mean, 4)));
  },
);

test('outage from the histogram of a long file is within 0.04 % of the exact one', () => {
  const sample = new RateSample(1000, false);
  for (let rate = 1000; rate > 0; rate--) sample.add(rate / 100);
  const { ergodic, outage } = sample.estimates([0.1]);
  expect(ergodic.mean).toBeCloseTo(5.005, 9);
  expect(Math.abs(sample.estimates([0.37]).outage[0.37].mean / 3.7 - 1)).toBeLessThan(4e-4);
  expect(outage[0.1].halfWidth).toBeCloseTo(0.19, 2);
});

import { deviation, mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { controlCorrections } from '../../src/math/control-variates.js';
import { Stream } from '../../src/math/random.js';

/** The corrected mean of 30 values of a normal x, whose expectation 0 is known. The other controls repeat x, or are constant. */
function correctedMean(seed, valueOf) {
  const random = new Stream(seed, 1);
  const samples = range(30).map((index) => {
    const x = random.normal(2 * index);
    const value = valueOf(x, random.normal(2 * index + 1));
    return { value, controls: [x, 2 * x, 7], deviations: [x, 2 * x, 0], block: index >> 1 };
  });
  return mean(controlCorrections(samples), (correction, index) => samples[index].value - correction);
}

const overSeeds = (valueOf) => range(2000).map((seed) => correctedMean(seed, valueOf));

test('a value that is linear in its control is corrected to its expectation', () => {
  expect(correctedMean(1, (x) => 5 + 3 * x)).toBeCloseTo(5, 4);
});

test('a control with a correlation ρ leaves 1 − ρ² of the variance', () => {
  // One fitted slope adds a share of about 1 / 25. The deviation of 2000 samples is itself uncertain by 1.6 %.
  const expected = Math.sqrt(((1 - 0.8 ** 2) * (1 + 1 / 25)) / 30);
  expect(Math.abs(deviation(overSeeds((x, noise) => 0.8 * x + 0.6 * noise)) / expected - 1)).toBeLessThan(0.05);
});

// A slope that is fitted to all the samples would give 1 − 2 / 30 here.
test('the corrected mean is unbiased where the value is not linear in its control', () => {
  const means = overSeeds((x) => x * x);
  expect(Math.abs(mean(means) - 1)).toBeLessThan((3.5 * deviation(means)) / Math.sqrt(means.length));
});

import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { linkCapacity } from '../../src/index.node.js';
import { KERNELS } from '../../src/kernel/variants.js';

const LINKS = JSON.parse(readFileSync(new URL('../fixtures/links.json', import.meta.url), 'utf8'));

test.each(KERNELS.map(({ name }) => name))('%s gives every reference link within 0.002 b/s/Hz', async (kernel) => {
  for (const { name, channel, covariance, expected } of LINKS) {
    const rates = await linkCapacity({ channel, ...(covariance && { covariance }) }, { kernel });
    for (const mode in expected) expect(Math.abs(rates[mode] - expected[mode]), `${name}, ${mode}`).toBeLessThan(0.002);
  }
});

const diagonalChannel = (gains) => ({
  shape: [gains.length, gains[0].length, gains[0].length],
  data: gains.flatMap((band) => band.flatMap((gain, i) => band.flatMap((_, j) => [0, i === j ? Math.sqrt(gain) : 0]))),
});

test('waterfilling meets its optimality conditions: one level over every sub-band and mode, and the whole budget', async () => {
  const gain = fc.integer({ min: -30, max: 30 }).map((decibels) => 10 ** (decibels / 10));
  const gains = fc
    .integer({ min: 1, max: 4 })
    .chain((size) => fc.array(fc.array(gain, { minLength: size, maxLength: size }), { minLength: 1, maxLength: 9 }));
  const property = fc.asyncProperty(gains, async (bands) => {
    const used = (level) => bands.flat().reduce((total, gain) => total + Math.max(level - 1 / gain, 0), 0);
    let [low, high] = [0, 1e4];
    for (let step = 0; step < 100; step++)
      [low, high] = used((low + high) / 2) < bands.length ? [(low + high) / 2, high] : [low, (low + high) / 2];
    const best = bands.flat().reduce((total, gain) => total + Math.max(Math.log2(low * gain), 0), 0) / bands.length;
    const { full, lisit, visit } = await linkCapacity({ channel: diagonalChannel(bands) });
    for (const rate of [full, lisit, visit]) expect(rate).toBeCloseTo(best, 8);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test('a channel of zeros carries nothing', async () => {
  for (const [rx, tx] of [
    [1, 1],
    [2, 2],
    [3, 2],
    [2, 5],
  ]) {
    const rates = await linkCapacity({ channel: { shape: [3, rx, tx], data: new Float64Array(6 * rx * tx) } });
    expect(Object.values(rates)).toEqual([0, 0, 0, 0]);
  }
});

test.each(['simd', 'reference'])('%s refuses a covariance that is not positive definite', async (kernel) => {
  for (const matrix of [
    [[-1]],
    [
      [1, 2],
      [2, 1],
    ],
    [
      [1, 1],
      [1, 1],
    ],
    [
      [-1, 0],
      [0, -1],
    ],
    [
      [1, 0, 2],
      [0, 1, 0],
      [2, 0, 1],
    ],
  ]) {
    const rx = matrix.length;
    const channel = { shape: [1, rx, 2], data: new Array(4 * rx).fill(1) };
    const covariance = { shape: [1, rx, rx], data: matrix.flat().flatMap((entry) => [entry, 0]) };
    await expect(linkCapacity({ channel, covariance }, { kernel })).rejects.toThrow(/positive definite/);
  }
});

test('a link in watts has the rates of the same link over its noise', async () => {
  const { channel, covariance, expected } = LINKS.find((link) => link.covariance);
  const scaled = ({ shape, data }, factor) => ({ shape, data: data.map((value) => value * factor) });
  const rates = await linkCapacity({ channel: scaled(channel, 1e-8), covariance: scaled(covariance, 1e-16) });
  for (const mode in expected) expect(rates[mode]).toBeCloseTo(expected[mode], 3);
});

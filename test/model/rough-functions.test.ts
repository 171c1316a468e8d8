import { expect, test } from 'vitest';
import { roughCosTurns, roughDecibels, roughExp, roughLn } from '../../src/math/portable-math.js';

test('the rough logarithm is within 10⁻⁷ of the true one', () => {
  const values = Array.from({ length: 10_000 }, (_, step) => 1e-30 * 1.0137 ** step);
  expect(Math.max(...values.map((value) => Math.abs(roughLn(value) - Math.log(value))))).toBeLessThan(1e-7);
});

test('the rough exponential is within 10⁻⁸ of the true one, as a share, and the rough cosine within 10⁻⁷', () => {
  const steps = Array.from({ length: 10_001 }, (_, step) => step - 5000);
  expect(Math.max(...steps.map((k) => Math.abs(roughExp(0.1399 * k) / Math.exp(0.1399 * k) - 1)))).toBeLessThan(1e-8);
  const errors = steps.map((k) => Math.abs(roughCosTurns(0.0137 * k) - Math.cos(2 * Math.PI * 0.0137 * k)));
  expect(Math.max(...errors)).toBeLessThan(1e-7);
});

test('a ratio of 0 has finite rough decibels', () => {
  expect([roughDecibels(0), roughDecibels(100)]).toEqual([expect.closeTo(-3000, 3), expect.closeTo(20, 5)]);
});

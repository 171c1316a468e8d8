import { expect, test } from 'vitest';
import { roughLn } from '../../src/math/portable-math.js';

test('the rough logarithm is within 10⁻⁷ of the true one', () => {
  const values = Array.from({ length: 10_000 }, (_, step) => 1e-30 * 1.0137 ** step);
  expect(Math.max(...values.map((value) => Math.abs(roughLn(value) - Math.log(value))))).toBeLessThan(1e-7);
});

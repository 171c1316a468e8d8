import { expect } from 'vitest';

/** Simpson's rule. */
export function integral(f, from, to, steps = 20000) {
  const width = (to - from) / steps;
  let total = f(from) + f(to);
  for (let k = 1; k < steps; k++) total += (k % 2 ? 4 : 2) * f(from + k * width);
  return (total * width) / 3;
}

export const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** Bessel's function of the first kind, by his integral. */
export const bessel = (order, x) => integral((t) => Math.cos(order * t - x * Math.sin(t)), 0, Math.PI, 400) / Math.PI;

export const meanOf = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** Holds the mean of independent values to within four standard errors, which must be under 2 % of `scale`. */
export function expectMean(values, expected, scale = expected) {
  const mean = meanOf(values);
  const error = Math.sqrt(meanOf(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
  expect(error).toBeLessThan(0.02 * scale);
  expect(Math.abs(mean - expected)).toBeLessThan(4 * error);
}

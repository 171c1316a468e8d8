import { expect, test } from 'vitest';
import { traceOf } from '../support/drops.js';
import { DROP_CASES } from './cases.js';

const gapDb = (one, other) =>
  Math.max(
    0,
    ...one.map((value, index) => (value === other[index] ? 0 : Math.abs(10 * Math.log10(value / other[index])))),
  );

// One choice that rounding turns the other way changes all later slots, so the comparison is in double precision.
test.each(Object.entries(DROP_CASES))('with %s, the kernel makes the choices of the reference', async (_, scenario) => {
  const [kernel, reference] = [await traceOf(scenario, 'simd-f64'), await traceOf(scenario, 'reference')];
  expect(reference.flatMap(({ sinrs }) => sinrs).length).toBeGreaterThan(30);
  reference.forEach((slot, number) => {
    expect(kernel[number].users).toEqual(slot.users);
    expect(gapDb(kernel[number].sinrs, slot.sinrs)).toBeLessThan(1e-4);
    expect(gapDb(kernel[number].expected, slot.expected)).toBeLessThan(1e-4);
  });
});

test.each(Object.entries(DROP_CASES))('with %s, one lane and four give the same bits', async (_, scenario) => {
  expect(await traceOf(scenario, 'scalar')).toEqual(await traceOf(scenario, 'simd'));
});

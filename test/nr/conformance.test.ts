import { expect, test } from 'vitest';
import { gapDb, traceOf } from '../support/drops.js';
import { CLUSTER_CASES, DROP_CASES } from './cases.js';

const CASES = Object.entries({ ...DROP_CASES, ...CLUSTER_CASES });

// One choice that rounding turns the other way changes all later slots, so the comparison is in double precision.
test.each(CASES)('with %s, the kernel makes the choices of the reference', async (_, scenario) => {
  const [kernel, reference] = [await traceOf(scenario, 'simd-f64'), await traceOf(scenario, 'reference')];
  expect(reference.flatMap(({ sinrs }) => sinrs).length).toBeGreaterThan(30);
  reference.forEach((slot, number) => {
    expect(kernel[number].users).toEqual(slot.users);
    expect(gapDb(kernel[number].sinrs, slot.sinrs)).toBeLessThan(1e-4);
    expect(gapDb(kernel[number].expected, slot.expected)).toBeLessThan(1e-4);
  });
});

test.each(CASES)('with %s, one lane and four give the same bits', async (_, scenario) => {
  expect(await traceOf(scenario, 'scalar')).toEqual(await traceOf(scenario, 'simd'));
});

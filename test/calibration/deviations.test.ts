import { expect, test } from 'vitest';
import { judge } from '../../src/studies/calibration/check.js';
import { CURVES, JUDGED_PERCENTILES } from '../../src/studies/calibration/tr38901-curves.js';
import { deviationAt } from '../../src/studies/calibration/tr38901-deviations.js';

const verdict = (ours, sionna, pinned) =>
  judge({ ours, reference: 100, sionna, tolerance: { relative: 0.1 }, deviation: pinned && { name: 'known', pinned } })
    .verdict;

test("a miss near Sionna's value fails unless it is a named deviation", () => {
  expect([verdict(91, 80), verdict(85, 80), verdict(85, 80, 85)]).toEqual(['pass', 'fail', 'sionna']);
});

test("a named deviation fails once it leaves its pinned value or Sionna's", () => {
  expect([verdict(82, 80, 85), verdict(70, 80, 70), verdict(85, undefined, 85), verdict(NaN, 80, 85)]).toEqual(
    new Array(4).fill('fail'),
  );
});

test("25 of the judged points are deviations, and each is pinned within the tolerance of Sionna's value", () => {
  const verdicts = CURVES.flatMap(({ setUp, environment, carrierGHz, reference, sionna }) =>
    Object.keys(reference).flatMap((metric) =>
      JUDGED_PERCENTILES.flatMap((percentile, at) => {
        const deviation = deviationAt(setUp, `${environment} ${carrierGHz} GHz`, metric, percentile);
        const tolerance = metric.endsWith('Db') ? { absolute: 1.5 } : { relative: 0.1 };
        return deviation ? judge({ ours: deviation.pinned, reference: sionna[metric][at], tolerance }).verdict : [];
      }),
    ),
  );
  expect(verdicts).toEqual(new Array(25).fill('pass'));
});

test('a known miss with no value from Sionna is never a pass, and fails once it leaves its pinned value', () => {
  const known = (ours) =>
    judge({ ours, reference: 100, tolerance: { relative: 0.1 }, knownMiss: { name: 'known', pinned: 80 } }).verdict;
  expect([95, 81, 83, 70, NaN].map(known)).toEqual(['pass', 'known', 'fail', 'fail', 'fail']);
});

// What a system-level result says where it has too few samples for a figure, or for its interval.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readResult } from '../../src/figures.node.js';
import { compare, simulate, sweep } from '../../src/index.node.js';
import { blockQuantile } from '../../src/math/blocks.js';
import { toCsv } from '../../src/studies/output/synchronous.js';
import { toLatex } from '../../src/studies/output/synchronous.js';
import { scratchFolder } from '../support/folder.js';
import { changed, LONE, SMALL } from './small.js';

test('a run in which no file arrives has no user rate, error rate or interval', async () => {
  const { system, warnings } = await simulate(changed(SMALL, { 'nr.traffic': 'ftp3', 'nr.offeredLoad': '1 kb/s' }));
  for (const figure of ['userMbps', 'fifthPercentileEfficiency', 'bler', 'layers'])
    expect(system).not.toHaveProperty(figure);
  for (const estimate of [system.averageEfficiency, system.resourceUse, system.traffic.offeredMbps])
    expect(estimate).toMatchObject({ mean: 0, halfWidth: null });
  expect(warnings.join()).toMatch(/No file arrived/);
});

test("at Shannon's rate there are no blocks, and so no error rate", async () => {
  expect((await simulate(changed(LONE, { 'nr.rate': 'shannon' }))).system).not.toHaveProperty('bler');
});

test('one sample has no interval, and neither has a gain over it, in the result and in its files', async () => {
  const result = await sweep(LONE, { 'bs.power': ['0 dBm', '10 dBm'] });
  const [weak, strong] = result.points.map(({ system }) => system.averageEfficiency);
  expect([weak.halfWidth, compare(strong, weak).gain.halfWidth]).toEqual([null, null]);
  expect(toLatex(result)).toContain('no interval');
  expect(toCsv(result)).toMatch(/average_efficiency,[\d.]+,,/);
  const path = scratchFolder()('result.json');
  writeFileSync(path, JSON.stringify(result));
  expect((await readResult(path)).points[0].system).toEqual(result.points[0].system);
});

test('a percentile has an interval only once samples lie beyond both of its ends', () => {
  const halfWidthOf = (count, valueOf) => {
    const samples = Array.from({ length: count }, (_, at) => ({ value: valueOf(at), weight: 1, block: at % count }));
    return blockQuantile({ drops: count, perDrop: 1, areUnlike: false }, samples, 0.05).halfWidth;
  };
  // All 20 samples lie above the true 5th percentile 36 % of the time.
  expect(halfWidthOf(20, () => 1999)).toBe(null);
  // For uniform samples it is 1.96 √(p (1 − p) / n).
  expect(halfWidthOf(1000, (at) => at / 1000)).toBeCloseTo(1.96 * Math.sqrt((0.05 * 0.95) / 1000), 3);
});

test('a percentile has an interval where its weakest samples crowd into a few blocks', () => {
  // The 30 weakest of 600 uniform samples fill 3 of 60 blocks, so their share is 0.05 ± t √(0.05 × 0.95 / 59), with t = 2.001.
  const samples = Array.from({ length: 600 }, (_, at) => ({ value: at / 600, weight: 1, block: Math.floor(at / 10) }));
  const odds = Math.exp(2.001 / Math.sqrt(0.05 * 0.95 * 59));
  const [lower, upper] = [1 / odds, odds].map((factor) => (0.05 * factor) / (0.95 + 0.05 * factor));
  expect(blockQuantile({ drops: 60, perDrop: 1, areUnlike: false }, samples, 0.05).halfWidth).toBeCloseTo(
    (upper - lower) / 2,
    3,
  );
});

test('two medians whose drops agree by chance are compared as independent, and not as certain', () => {
  // Each of two drops has half of its samples under the median.
  const medianOf = (scale) =>
    blockQuantile(
      { drops: 2, perDrop: 1, areUnlike: false },
      Array.from({ length: 400 }, (_, at) => ({ value: (scale * (at + 0.5)) / 400, weight: 1, block: at % 2 })),
      0.5,
    );
  // The median of n samples that are uniform up to s has the half-width 1.96 s / (2 √n), and 3² + 4² = 5².
  const { difference, gain } = compare(medianOf(4), medianOf(3));
  expect(difference.halfWidth).toBeCloseTo((1.96 * 5) / 40, 4);
  expect(gain.halfWidth).toBeCloseTo(((4 / 3) * Math.SQRT2 * 1.96) / 20, 4);
  expect(compare(medianOf(3), medianOf(3)).difference).toMatchObject({ mean: 0, halfWidth: 0 });
  const [result, baseline] = [4, 3].map((scale) => ({ kind: 'nr', median: medianOf(scale) }));
  expect(compare(result, baseline).median.isPaired).toBe(false);
});

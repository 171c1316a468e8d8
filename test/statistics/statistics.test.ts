import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compare, estimateMean } from '../../src/math/estimate.js';
import { columnsOf } from '../../src/runtime/summary/columns.js';
import { OrderedReducer } from '../../src/runtime/summary/ordered-reducer.js';
import { maxSummaryLength, writeSummary } from '../../src/runtime/summary/summary.js';
import { addToTallies, Tally } from '../../src/runtime/summary/tally.js';
import { quantitiesOf } from '../../src/studies/capacity/quantities.js';

const metricsOf = (ranks) => ({ modes: ['none'], outages: ranks.map((rank, level) => ({ level, rank })) });

function summaryOf(batch, values, ranks = []) {
  const points = [{ point: 0, quantities: quantitiesOf(metricsOf(ranks)) }];
  const column = Float64Array.from(values);
  const snapshots = {
    capacity: [column],
    sinrDb: column,
    couplingLossDb: column,
    serving: column.map((v) => +(v > 1)),
  };
  const out = new Float64Array(maxSummaryLength(points, 1, values.length));
  const header = { batch, replicate: batch % 2, places: [{ x: 1, y: 1, region: 0 }], draws: values.length };
  return out.subarray(0, writeSummary(out, header, points, [snapshots]));
}

function tallyOf(summaries, ranks = []) {
  const columns = columnsOf(quantitiesOf(metricsOf(ranks)));
  const tally = new Tally({ columns, regions: 1, mapStep: 10 });
  const reducer = new OrderedReducer((summary) => addToTallies([tally], summary));
  for (const summary of summaries) reducer.accept(summary);
  return tally;
}

test('1 to 10 have the mean 5.5 ± 2.166', () => {
  expect(estimateMean([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])).toMatchObject({
    mean: 5.5,
    halfWidth: expect.closeTo(2.166, 3),
  });
});

test('values in a fixed ratio have a gain with no uncertainty', () => {
  const { gain } = compare(estimateMean([1.5, 3, 9]), estimateMean([1, 2, 6]));
  expect(gain).toMatchObject({ mean: 0.5, halfWidth: expect.closeTo(0, 12) });
});

test("outage is each position's own order statistic, averaged", () => {
  const draws = fc.array(fc.nat(20), { minLength: 30, maxLength: 30 });
  const ranks = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1, maxLength: 3 });
  const property = fc.property(draws, draws, ranks, (first, second, ranks) => {
    const tally = tallyOf([summaryOf(0, first, ranks), summaryOf(1, second, ranks)], ranks);
    const smallest = (values, rank) => values.toSorted((a, b) => a - b)[rank - 1];
    ranks.forEach((rank, level) => {
      expect(tally.estimate('capacity.none', { level }).mean).toBe(
        (smallest(first, rank) + smallest(second, rank)) / 2,
      );
    });
  });
  fc.assert(property, { seed: 1 });
});

test('summaries give the same bits in any order, and count once if they come twice', () => {
  const summaries = Array.from({ length: 12 }, (_, batch) => summaryOf(batch, [Math.exp(batch) / 7]));
  const expected = tallyOf(summaries).estimate('capacity.none');
  const orders = fc.shuffledSubarray([...summaries, ...summaries], { minLength: 24 });
  fc.assert(
    fc.property(orders, (order) => void expect(tallyOf(order).estimate('capacity.none')).toEqual(expected)),
    { seed: 1 },
  );
});

test('pooled quantiles of an exponential sample are −ln(1 − p)', () => {
  const values = Array.from({ length: 100_000 }, (_, index) => -Math.log((index + 0.5) / 100_000));
  const tally = tallyOf([summaryOf(0, values.slice(0, 500)), summaryOf(1, values.slice(500))]);
  for (const probability of [0.01, 0.1, 0.5, 0.99]) {
    const exact = -Math.log(1 - probability);
    expect(tally.histograms('capacity.none')[0].quantiles([probability])[0] / exact).toBeCloseTo(1, 2);
    expect(Math.abs(tally.histograms('sinrDb')[0].quantiles([probability])[0] - exact)).toBeLessThan(0.01);
  }
  expect(tally.histograms('serving')[0].share(1)).toBeCloseTo(Math.exp(-1), 4);
});

test('a snapshot that is not a number stops the run', () => {
  expect(() => summaryOf(0, [1, NaN])).toThrow(/no finite capacity/);
});

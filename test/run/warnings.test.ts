import { expect, test } from 'vitest';
import { figuresOf, parseResult, toCsv, toLatex, toSvg } from '../../src/figures.node.js';
import { optimize, simulate, sweep } from '../../src/index.node.js';
import { quantitiesOf } from '../../src/studies/capacity/quantities.js';
import { writeSummary } from '../../src/runtime/summary/summary.js';
import { interpolatedRank } from '../../src/studies/capacity/outage.js';

const LIGHT = { channel: { model: 'rayleigh', paths: 2 }, radio: { subbands: 4 }, csit: 'none' };
const sites = [
  [0, 0],
  [800, 0],
  [-400, 700],
  [-400, -700],
].map(([x, y], index) => ({ name: `S${index}`, x, y }));
const LISTED = { network: { sites: 'sites.csv' }, files: { 'sites.csv': { sites: sites.toReversed() } } };

/** What a run says before any work. */
async function warningsBefore(scenario, call = simulate) {
  const [said, controller] = [[], new AbortController()];
  const onWarning = (text) => said.push(text);
  const stop = () => ((said.push = () => 0), controller.abort());
  await call(scenario, { onWarning, onProgress: stop, threads: 1, signal: controller.signal }).catch((error) =>
    expect(error.name).toBe('AbortError'),
  );
  return said.join('\n');
}

test.each([
  [{}, /^$/],
  [{ sampling: { draws: 100 } }, /100 draws the 1 % outage is biased low/],
  [{ sampling: { draws: 101 } }, /101 draws the 1 % outage is biased high/],
  [{ sampling: { draws: 100, quantile: 'interpolated' } }, /^$/],
  [{ sampling: { draws: 5000 } }, /^$/],
  [{ sampling: { positions: 30 } }, /30 positions are too few for the intervals of outage/],
  [{ sampling: { positions: 30, precision: 0.1 } }, /^$/],
  [{ users: { perSector: 9, slots: 2 } }, /9 users share 8 sub-bands and slots/],
  [{ users: { perSector: 2, multiUser: true }, csit: 'full' }, /idealised bound/],
  [{ users: { perSector: 2 }, ...LISTED }, /Users of different sectors are pooled/],
  [LISTED, /site S0 alone, of 4 listed/],
  [{ bs: { spacing: 2 } }, /bs\.spacing has no effect/],
])('before its work, a run of %j says %s', async (scenario, warning) => {
  expect(await warningsBefore({ ...LIGHT, ...scenario })).toMatch(warning);
});

test('a sweep and a search each give a warning once', async () => {
  const scenario = { ...LIGHT, users: { perSector: 9, slots: 2 } };
  const calls = [
    (own, options) => sweep(own, { 'ms.antennas': [1, 2] }, options),
    (own, options) => optimize(own, { budget: 3 }, options),
  ];
  for (const call of calls) expect((await warningsBefore(scenario, call)).match(/users share/g)).toHaveLength(1);
});

test("an interpolated outage is numpy.quantile's with the method hazen", () => {
  const [capacity, zeros] = [Float64Array.of(7, 1, 9, 3, 20, 5, 2, 8, 4, 6), new Float64Array(10)];
  const outages = [0.1, 0.25, 0.92, 0.99].map((level) => ({ level, rank: interpolatedRank(level, 10) }));
  const points = [{ point: 0, quantities: quantitiesOf({ modes: ['none'], outages }) }];
  const out = new Float64Array(100);
  const batch = { batch: 0, replicate: 0, places: [{ x: 0, y: 0, region: 0 }], draws: 10 };
  writeSummary(out, batch, points, [{ capacity: [capacity], sinrDb: zeros, couplingLossDb: zeros, serving: zeros }]);
  [1.5, 3, 16.7, 20].forEach((value, index) => expect(out[9 + index]).toBeCloseTo(value, 10));
});

test('the interpolated 1 % outage does not jump from 100 to 101 draws, as that of a rank does', async () => {
  const jump = async (quantile) => {
    const scenario = { ...LIGHT, outage: 0.01, sampling: { positions: 200, quantile } };
    const { points } = await sweep(scenario, { 'sampling.draws': [100, 101] });
    const [before, after] = points.map(({ capacity }) => capacity.none.outage[0.01]);
    return Math.abs(after.mean - before.mean) / Math.hypot(before.halfWidth, after.halfWidth);
  };
  expect(await jump('rank')).toBeGreaterThan(1);
  expect(await jump('interpolated')).toBeLessThan(1);
});

test('small rounds go on to 500 positions however loose the precision, and progress says so', async () => {
  const [scenario, seen] = [{ ...LIGHT, sampling: { positions: 30, draws: 4, precision: 0.5 } }, []];
  const result = await simulate(scenario, { onProgress: (progress) => seen.push(progress) });
  expect(result).toMatchObject({ positions: 510, precision: { reached: true } });
  expect(seen.map(({ done, likelyTotal }) => done < likelyTotal)).toEqual(seen.map((now) => now !== seen.at(-1)));
  expect((await simulate({ ...scenario, sampling: { ...scenario.sampling, positions: 300 } })).positions).toBe(300);
});

test('a 5th percentile of 20 users may lie anywhere below them', async () => {
  // All 20 are above the true percentile 36 % of the time, so no interval short of zero holds it 19 times in 20.
  // At seeds 10 and 40 the two positions' own percentiles are nearly equal, so their spread alone would give ± 0.00.
  const { points, warnings } = await sweep(
    { csit: 'none', users: { perSector: 10 }, sampling: { positions: 2 } },
    { 'sampling.seed': '1..40' },
  );
  for (const { users } of points)
    expect(users.none.fifthPercentileMbps.halfWidth).toBeGreaterThanOrEqual(users.none.fifthPercentileMbps.mean);
  expect(warnings.join()).toMatch(/too few to place the 5th percentile/);
});

test.each([1, 3, 6])(
  "tables and figures say that a cell is a site of %i sectors, and give a sector's share",
  async (sectors) => {
    const result = await simulate({ ...LIGHT, network: { sectors }, sampling: { positions: 20, draws: 1 } });
    // A stored result of the first release lacks the count.
    for (const shown of [
      result,
      parseResult(JSON.stringify({ ...result, kind: undefined, sectorsPerCell: undefined })),
    ]) {
      const [head, row] = toCsv(shown)
        .split('\n')
        .map((line) => line.split(','));
      expect(head.slice(0, 7).join()).toBe('csit,metric,outage,mean,half_width,gain_percent,gain_half_width');
      expect(Number(row[head.indexOf('mean_per_sector')])).toBe(result.capacity.none.ergodic.mean / sectors);
      expect(toLatex(shown)).toMatch(new RegExp(`a site of ${sectors} sector[^]*Ergodic per sector`));
      const svg = toSvg(figuresOf(shown)[0]);
      expect(svg).toContain(`per ${sectors}-sector site`);
      expect(svg.includes('Per sector')).toBe(sectors > 1);
    }
  },
);

test('a bound, pooled users and the studied site are named wherever the numbers go', async () => {
  const users = { perSector: 2, slots: 1, multiUser: true };
  const result = await simulate({ ...LIGHT, ...LISTED, users, csit: 'full', sampling: { positions: 10 } });
  for (const text of [
    toCsv(result),
    toCsv(result, 'users'),
    toLatex(result),
    ...figuresOf(result).map(({ title }) => title),
    result.warnings.join(),
  ]) {
    expect(text).toMatch(/site S0 alone.*idealised.*pooled/);
  }
});

test('a remark on a sweep says when it holds for only some of the points', async () => {
  const small = { radio: { subbands: 2 }, outage: [], sampling: { positions: 20, draws: 1 } };
  const { warnings } = await sweep(small, { 'network.strongestInterferers': ['all', 2, 500] });
  expect(warnings).toEqual([
    'At 1 of the 3 points, network.strongestInterferers has no effect: there are only 20 other sectors.',
  ]);
});

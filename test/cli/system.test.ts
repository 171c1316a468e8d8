import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { outputOf } from '../../src/studies/output/synchronous.js';
import { figuresOf, parseResult, toCsv, toLatex, toSvg } from '../../src/figures.node.js';
import { channels, optimize, simulate, sweep } from '../../src/index.node.js';
import { targetLoads } from '../../src/studies/nr/results/target-load.js';
import { drawn, near } from '../support/drawn.js';

const resultText = (result) => outputOf(result).text(result);

const small = (nr = {}) => ({
  preset: 'imt2020-rural-a',
  network: { sites: 1 },
  radio: { subbands: 4 },
  nr: { usersPerSector: 3, warmUpSlots: 15, slots: 20, ...nr },
  sampling: { drops: 2 },
});

const options = { threads: 1 };
const run = await simulate(small(), options);
const loads = await sweep(
  small({ traffic: 'ftp3', fileSize: '20 kB', targetRate: '1 Mb/s', slots: 100 }),
  { 'nr.offeredLoad': ['4 Mb/s', '8 Mb/s', '500 Mb/s'] },
  options,
);

const estimate = (mean, halfWidth = 0.1) => ({ mean, halfWidth, replicates: [mean, mean] });
const rowsOf = (csv) => Papa.parse(csv.trim(), { header: true, dynamicTyping: true }).data;

test.each([
  [3.5, 'met'],
  [3.35, 'undecided'],
  [3.1, 'missed'],
])("%d ± 0.1 b/s/Hz against the ITU's 3.3 is %s", (mean, verdict) => {
  const result = { ...run, system: { ...run.system, averageEfficiency: estimate(mean) } };
  expect(resultText(result)).toMatch(new RegExp(`per sector.*ITU requirement.* ± 0.10 +3.3 \\(${verdict}\\)`, 's'));
  expect(toLatex(result)).toContain(`\\pm 0.10$ & 3.3 (${verdict})`);
});

test("a sweep's table has the paired gain, and each direction's own figures and requirement", async () => {
  const result = await sweep(small(), { 'nr.direction': ['downlink', 'uplink'] }, options);
  const [down, up] = result.points.map(({ system }) => system.averageEfficiency.mean);
  const rows = rowsOf(toCsv(result)).filter(({ metric }) => metric === 'average_efficiency');
  expect(rows).toMatchObject([
    { mean: down, required: 3.3, gain_percent: null },
    { mean: up, required: 1.6, gain_percent: near(100 * (up / down - 1)) },
  ]);
  expect(resultText(result)).toMatch(/Over first point.*Interference over thermal/s);
  for (const figure of figuresOf(result)) expect(toSvg(figure)).not.toMatch(/NaN|undefined/);
});

test("the sectors' rows add up to the network's throughput and users", () => {
  const rows = rowsOf(toCsv(run, 'sectors'));
  const total = (name) => rows.reduce((sum, row) => sum + row[name], 0);
  expect([total('mbps'), total('users')]).toEqual(near([3 * run.system.sectorMbps.mean, 9]));
  expect(() => toCsv(run, 'capacity')).toThrow('The tables are system, sectors, users, packets, distributions, usage');
});

describe('the load at which the 5th percentile falls under 1 Mb/s', () => {
  const withFifths = (...fifths) => {
    const points = loads.points.map((point, index) => {
      const userMbps = fifths[index] && {
        ...loads.points[0].system.userMbps,
        fifthPercentile: estimate(fifths[index]),
      };
      return { ...point, system: { ...point.system, userMbps, overloaded: !userMbps } };
    });
    return { ...loads, points, targetLoads: targetLoads(points.toReversed()) };
  };

  test.each([
    [[2.5, 0.5], { metAtMbps: 4, missedAtMbps: 8, loadMbps: 7 }, 'about 7 Mb/s a sector'],
    [[3, 2], { metAtMbps: 8, missedAtMbps: 500 }, 'between loads of 8 and 500 Mb/s'],
    [[0.5, 0.4], { missedAtMbps: 4 }, 'already at the lowest load'],
    [[4, 3, 2], { metAtMbps: 500 }, 'up to the highest load'],
  ])('with %j Mb/s at loads of 4, 8 and 500 Mb/s', (fifths, expected, words) => {
    const result = withFifths(...fifths);
    expect(result.targetLoads).toEqual([{ at: {}, targetMbps: 1, ...expected }]);
    expect(resultText(result)).toContain(words);
  });

  test('is marked on the curve, as is the overloaded point', () => {
    const { plots, legend } = drawn(figuresOf(withFifths(2.5, 0.5))[0]);
    expect(Object.keys(legend)).toEqual(expect.arrayContaining(['5th percentile', 'Overloaded', 'Target']));
    const dots = plots[0].marks('dot').slice(-2);
    expect(dots.map(({ at }) => at[0].map(Math.round).map(Math.abs))).toEqual([
      [500, 0],
      [7, 1],
    ]);
  });
});

test('an overloaded point is named, and has no user rate', () => {
  expect(resultText(loads)).toContain('The network is overloaded (Offered load 500 Mb/s)');
  const metrics = rowsOf(toCsv(loads)).flatMap(({ overloaded, metric }) => (overloaded ? [metric] : []));
  expect(metrics).toContain('sector_mbps');
  expect(metrics.join()).not.toMatch(/user_|delay|fifth/);
  expect(loads.targetLoads).toHaveLength(1);
});

test('a stored result opens whole, and a damaged one is refused at its fault', () => {
  for (const result of [run, loads]) expect(parseResult(JSON.stringify(result))).toEqual(result);
  const damaged = { ...run, system: { ...run.system, bler: 0.1 } };
  expect(() => parseResult(JSON.stringify(damaged))).toThrow('damaged at system.bler');
  expect(() => parseResult(JSON.stringify({ ...loads, points: [{ ...loads.points[0], usage: 1 }] }))).toThrow(
    'points.0.usage',
  );
});

test.each([{ preset: 'imt2020-indoor' }, { nr: {} }])(
  'what has only the snapshot engine refuses %j',
  async (scenario) => {
    const refusal = 'This is a system-level scenario';
    await expect(optimize(scenario)).rejects.toThrow(refusal);
    await expect(channels(scenario).next()).rejects.toThrow(refusal);
  },
);

test('a search does not reach a system-level scenario through an axis', async () => {
  await expect(optimize({}, { over: { 'nr.slots': [10, 20] } })).rejects.toThrow('system-level');
});

import { describe, expect, test } from 'vitest';
import { figuresOf, parseResult, toSvg } from '../../src/figures.node.js';
import { optimumCsv } from '../../src/studies/capacity/optimize/optimum-table.js';
import { verdictText } from '../../src/studies/capacity/optimize/optimum-table.js';
import { optimize, simulate, sweep } from '../../src/index.node.js';
import { listCandidates } from '../../src/studies/capacity/optimize/candidates.js';
import { Race } from '../../src/studies/capacity/optimize/race.js';
import { resolveGoal } from '../../src/studies/capacity/optimize/goal.js';
import { estimateMean } from '../../src/math/estimate.js';

const SCENARIO = { csit: 'none', radio: { subbands: 4 }, sampling: { positions: 200, draws: 40 } };
const ROOMY = { bsWidth: 10, msWidth: 1 };
const COUNTS = { 'bs.antennas': [1, 2], 'bs.spacing': [4], 'ms.antennas': [1, 2], 'ms.spacing': [0.5] };

const candidates = (goal, axes = {}, scenario = {}) =>
  listCandidates(scenario, resolveGoal(goal), new Map(Object.entries(axes))).map(({ at }) => at);

test("on a small space it finds the full sweep's winner and front, for under a quarter of the snapshots", async () => {
  const over = {
    'bs.antennas': [2, 3],
    'bs.spacing': [0.125, 0.5, 2],
    'ms.antennas': [2, 3],
    'ms.spacing': [0.125, 0.5],
  };
  const { best, front, snapshots } = await optimize(SCENARIO, { ...ROOMY, bsCost: 2, over });
  const { points } = await sweep({ ...SCENARIO, outage: [] }, over);
  const costOf = ({ at }) => 2 * at['bs.antennas'] + at['ms.antennas'];
  const valueOf = ({ capacity }) => capacity.none.ergodic.mean;
  const unbeaten = points
    .filter((point) => !points.some((other) => costOf(other) <= costOf(point) && valueOf(other) > valueOf(point)))
    .sort((a, b) => costOf(a) - costOf(b));
  expect(front.map(({ at }) => at)).toEqual(unbeaten.map(({ at }) => at));
  expect(best.at).toEqual(unbeaten.at(-1).at);
  expect(snapshots.fullSweep).toBe(points.reduce((total, point) => total + point.snapshots, 0));
  expect(snapshots.race + snapshots.final).toBeLessThan(snapshots.fullSweep / 4);
});

test("the reported figure is a fresh run's, and the result's scenario gives it again", async () => {
  const found = await optimize({ ...SCENARIO, outage: 0.25 }, { ...ROOMY, metric: 'outage', over: COUNTS });
  const alone = await simulate({ ...SCENARIO, outage: 0.25 });
  expect(found.best.estimate.mean).toBeCloseTo(alone.capacity.none.outage[0.25].mean, 3);
  expect(found.best.estimate.mean).not.toBeCloseTo(found.candidates.at(-1).estimate.mean, 3);
  const stored = parseResult(JSON.stringify(found));
  expect((await optimize(stored.scenario, {}, { threads: 3 })).front).toEqual(found.front);
});

test('arrays that are the same channel cannot be told apart', async () => {
  const over = { ...COUNTS, 'bs.spacing': [1, 2, 4] };
  const found = await optimize({ ...SCENARIO, channel: { model: 'rayleigh' } }, { ...ROOMY, over });
  expect(found.best.rivals.map(({ at }) => at['bs.spacing'])).toEqual([2, 4]);
  expect(verdictText(found)).toContain('cannot be told from 2 at 2λ × 2 at λ/2; 2 at 4λ × 2 at λ/2');
  expect(optimumCsv(found)).toContain('\n2,2,0.5,2,4,tied,');
  expect(toSvg(figuresOf(found)[0])).toContain('2×2');
});

test("by the thesis's 4.48 at 1 × 1 and 8.65 at 2 × 2, a target of 4 takes the first and one of 42 Mb/s the second", async () => {
  const costFor = async (target) => (await optimize(SCENARIO, { ...ROOMY, over: COUNTS, target })).best.cost;
  expect([await costFor('4 b/s/Hz'), await costFor('42 Mbps')]).toEqual([2, 4]);
});

test("the 5th percentile of users' rates can be the metric", async () => {
  const scenario = { ...SCENARIO, users: { perSector: 3, slots: 2 }, sampling: { positions: 200 } };
  const { best, metric } = await optimize(scenario, { ...ROOMY, metric: 'fifth-percentile', over: COUNTS });
  expect([best.cost, metric.unit]).toEqual([4, 'Mb/s']);
  expect(best.estimate.mean).toBeCloseTo((await simulate(scenario)).users.none.fifthPercentileMbps.mean, 6);
});

test('a candidate leaves the race only to one that costs no more and is clearly better', () => {
  const noise = [3, -1, 2, -4, 0, 1, -2, 4, -3, 0];
  const own = [1, -1, 1, -1, 1, -1, 1, -1, 1, -1];
  const race = new Race([1, 2, 2, 2, 3].map((cost, name) => ({ at: { name }, cost })));
  const heat = [
    [5, 0],
    [9, 0],
    [8.9, 1],
    [8, 0],
    [8.5, 0],
  ];
  race.record(
    heat.map(([mean, spread]) => estimateMean(noise.map((shared, at) => mean + shared + spread * own[at]))),
    10,
  );
  expect(race.front().map(({ at }) => at.name)).toEqual([0, 1]);
  expect(race.entrants.map(({ at }) => at.name)).toEqual([1, 2]);
});

describe('candidates', () => {
  test('fit between the outermost antennas, and include the widest that does', () => {
    const spacings = candidates({ bsWidth: 3 }, { 'bs.antennas': [3], 'ms.antennas': [1] }).map(
      (at) => at['bs.spacing'],
    );
    expect(spacings).toEqual([0.5, 1, 1.5]);
    // At 1900 MHz, 7 cm is 0.4436 wavelengths.
    expect(candidates({}, { 'bs.antennas': [1], 'ms.antennas': [2] })[0]['ms.spacing']).toBe(0.443);
  });

  test('keep what the scenario sets, and pass over counts that it cannot have', () => {
    const scenario = { bs: { polarisation: 'cross', spacing: 1 }, ms: { antennas: 4 }, link: { receiver: 'zf' } };
    expect(candidates({}, {}, scenario).map((at) => [at['bs.antennas'], at['bs.spacing']])).toEqual([
      [2, undefined],
      [4, 1],
    ]);
  });
});

test.each([
  [{ budget: 1.5 }, {}, 'optimize.budget', /nearest miss is bs.antennas 1, ms.antennas 1, which costs 2/],
  [
    { msWidth: '1 cm' },
    { ms: { antennas: 3 } },
    'optimize.msWidth',
    /nearest miss is ms.antennas 3.*0.25 λ, or 3.94 cm/,
  ],
  [{ bsWidth: -1 }, {}, 'optimize.bsWidth', /from 0/],
  [{ target: 12 }, {}, 'optimize.target', /"12 b\/s\/Hz" or "12 Mb\/s"/],
  [{ target: '0 Mb/s' }, {}, 'optimize.target', /above 0/],
  [{ metric: 'fifth-percentile' }, {}, 'optimize.metric', /needs users/],
  [{ budgets: 3 }, {}, 'optimize.budgets', /keys of optimize/],
  [{ over: { 'bs.antennas': [2, 257] } }, {}, 'bs.antennas', /1 to 256/],
  [{ over: { 'sampling.seed': [1, 2] } }, {}, 'sweep.sampling.seed', /cannot differ/],
  [{ ...ROOMY, over: { 'bs.antennas': '1..64', 'bs.power': '1..60dBm' } }, {}, 'sweep', /limit is 1000/],
  [{}, { csit: ['none', 'full'] }, 'csit', /one mode/],
  [{}, { outage: 0.1 }, 'outage', /one metric/],
])('the goal %j with %j is refused', (goal, scenario, key, message) =>
  expect(optimize(scenario, goal)).rejects.toMatchObject({
    name: 'InputError',
    key,
    message: expect.stringMatching(message),
  }),
);

test('no winner is named where the metric is zero for all', async () => {
  const users = { perSector: 20, slots: 1, scheduler: 'max-rate' };
  const scenario = { csit: 'none', users, radio: { subbands: 1 }, sampling: { positions: 20 } };
  const found = await optimize(scenario, { ...ROOMY, metric: 'fifth-percentile', over: COUNTS });
  expect(verdictText(found)).toMatch(/zero for every candidate/);
});

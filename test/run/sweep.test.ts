import { expect, test } from 'vitest';
import { compare, simulate, sweep } from '../../src/index.node.js';

const SMALL = { radio: { subbands: 6 }, sampling: { positions: 12, draws: 20 } };

const means = ({ capacity }) =>
  Object.values(capacity).flatMap(({ ergodic, outage }) => [ergodic, ...Object.values(outage)].map(({ mean }) => mean));

test.each([
  { 'bs.antennas': '1..4', 'ms.antennas': '1..4' },
  { 'ms.spacing': ['λ/16', 0.5], 'bs.spacing': [0, 4], 'channel.model': ['scm', 'kronecker', 'rayleigh'] },
  { environment: ['urban-micro', 'suburban-macro'], 'channel.paths': [1, 7], 'network.sites': [1, 19] },
  { 'bs.power': ['1 W', '46 dBm'], 'network.interference': [true, false], 'radio.bandwidth': ['1 MHz', '20 MHz'] },
  { 'sampling.draws': [3, 30], 'network.siteDistance': [200, 1000], csit: ['none', ['visit', 'full']] },
])('every point of %j equals a single run', async (axes) => {
  const { points } = await sweep(SMALL, axes);
  for (const point of points) {
    const alone = means(await simulate(point.scenario));
    expect(means(point)).toHaveLength(alone.length);
    means(point).forEach((mean, index) => expect(Math.abs(mean - alone[index])).toBeLessThan(0.001));
  }
});

test('a sweep gives the same bits on three threads, and again from its own scenario', async () => {
  const first = await sweep(SMALL, { 'sampling.seed': [1, 2], 'ms.spacing': '0.25..1:log3' }, { threads: 1 });
  const again = await sweep(JSON.parse(JSON.stringify(first.scenario)), undefined, { threads: 3 });
  expect(first.points[1].at).toEqual({ 'sampling.seed': 1, 'ms.spacing': 0.5 });
  expect(again.points.map(means)).toEqual(first.points.map(means));
});

test("the interval of a difference between two points is much narrower than either point's", async () => {
  const { points } = await sweep({ ...SMALL, sampling: { positions: 50, draws: 40 } }, { 'ms.spacing': [0.25, 0.5] });
  const [close, wide] = points.map(({ capacity }) => capacity.none.ergodic);
  const { difference } = compare(wide, close);
  expect(difference.halfWidth).toBeLessThan(Math.min(close.halfWidth, wide.halfWidth) / 3);
  // A separate simulation gives 8.67 − 8.39.
  // The tolerance must leave out a difference of nothing.
  expect(2 * difference.halfWidth).toBeLessThan(0.28);
  expect(Math.abs(difference.mean - 0.28)).toBeLessThan(2 * difference.halfWidth);
});

test("a sweep's points stop together, when the last has its precision", async () => {
  const sampling = { positions: 10, precision: 0.08 };
  const { points } = await sweep({ ...SMALL, outage: [], sampling }, { 'sampling.draws': [1, 30] });
  expect(points.map(({ precision }) => precision.reached)).toEqual([true, true]);
  expect(points[0].positions).toBeGreaterThan(10);
  expect(points[1].positions).toBe(points[0].positions);
});

test('a fault that only some points have names the first of them', async () => {
  await expect(sweep({ link: { streamCap: 6 } }, { 'link.rate': ['mogensen', 'shannon'] })).rejects.toThrow(
    /^link.streamCap is 6\..* at the point where link.rate is "shannon"; a case/,
  );
});

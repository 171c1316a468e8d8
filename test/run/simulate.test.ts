import { expect, test } from 'vitest';
import { InputError, linkCapacity, simulate } from '../../src/index.node.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { roundOf } from '../../src/runtime/plan/round.js';
import { NODE } from '../../src/studies/platform.node.js';
import { planned } from '../support/stages.js';

const SMALL = { radio: { subbands: 8 }, sampling: { positions: 53, draws: 100 } };
const untimed = (result) => ({ ...result, timing: undefined });
const sum = (values) => values.reduce((total, value) => total + value, 0);

test('a run gives the same bits on 1, 2 and 5 threads, and again from its own scenario', async () => {
  const first = await simulate(SMALL, { threads: 1 });
  for (const threads of [2, 5]) {
    const result = await simulate(JSON.parse(JSON.stringify(first.scenario)), { threads });
    expect(result.timing.threads).toBe(threads);
    expect(untimed(result)).toEqual(untimed(first));
  }
  const reseeded = await simulate({ ...SMALL, sampling: { ...SMALL.sampling, seed: 2 } });
  expect(reseeded.capacity.none.ergodic.mean).not.toBe(first.capacity.none.ergodic.mean);
});

test.each([2, 9, 11, 53])('all of %d positions are counted, in the regions and on the map alike', async (positions) => {
  const result = await simulate({ ...SMALL, sampling: { positions, draws: 100 } });
  const { regions, map, capacity } = result;
  expect(result).toMatchObject({ complete: true, positions, snapshots: 100 * positions });
  expect([sum(Object.values(regions).map((region) => region.positions)), sum(map.positions)]).toEqual([
    positions,
    positions,
  ]);
  const mapMean = sum(map.capacity.full.map((value, square) => value * map.positions[square])) / positions;
  expect(mapMean).toBeCloseTo(capacity.full.ergodic.mean, 10);
  expect(result.throughputMbps.full.ergodic.mean).toBeCloseTo(5 * capacity.full.ergodic.mean, 10);
  expect(sum(result.servingShares)).toBeCloseTo(1, 12);
  expect(JSON.stringify(result)).not.toContain('null');
});

test.each(['stratified', 'random'])(
  'over 200 seeds, %s intervals hold 8.655 in 90 to 99 runs of a hundred',
  async (method) => {
    // The ergodic mean depends on neither the number of sub-bands nor of draws, so few of each will do.
    let held = 0;
    for (let seed = 1; seed <= 200; seed++) {
      const sampling = { positions: 100, draws: 3, seed, method };
      const { capacity } = await simulate({ csit: ['none'], radio: { subbands: 1 }, sampling });
      held += Number(Math.abs(capacity.none.ergodic.mean - 8.655) <= capacity.none.ergodic.halfWidth);
    }
    expect(held).toBeGreaterThanOrEqual(180);
    expect(held).toBeLessThanOrEqual(198);
  },
);

test('precision adds whole rounds until every interval is narrow enough, on any number of threads', async () => {
  const scenario = { ...SMALL, sampling: { positions: 20, draws: 20, precision: 0.1 } };
  const result = await simulate(scenario, { threads: 1 });
  expect(result.precision.rounds).toBeGreaterThan(1);
  expect(result).toMatchObject({ precision: { reached: true }, positions: 20 * result.precision.rounds });
  for (const { ergodic, outage } of Object.values(result.capacity)) {
    for (const { mean, halfWidth } of [ergodic, outage['0.1']]) expect(halfWidth / mean).toBeLessThanOrEqual(0.1);
  }
  expect(untimed(await simulate(scenario, { threads: 3 }))).toEqual(untimed(result));
});

test('a precision out of reach stops at the cap and says so', async () => {
  const { precision } = await simulate({ ...SMALL, sampling: { positions: 2, draws: 1, precision: 0.001 } });
  expect(precision).toMatchObject({ reached: false, rounds: 100, maxRounds: 100 });
});

test('progress rises to the total, where its estimate is the result', async () => {
  const seen = [];
  const result = await simulate(SMALL, { onProgress: (now) => seen.push({ ...now, result: now.estimate() }) });
  expect(seen[0].done).toBeLessThan(5300);
  expect(seen.at(-1)).toMatchObject({ done: 5300, total: 5300, secondsLeft: 0, result: { capacity: result.capacity } });
});

test("an aborted run rejects with the signal's reason, and a throwing callback with its error", async () => {
  const [long, controller, reason] = [{ sampling: { positions: 1e6 } }, new AbortController(), new Error('enough')];
  const { signal } = controller;
  await expect(simulate(long, { signal, onProgress: () => controller.abort(reason) })).rejects.toBe(reason);
  await expect(simulate(long, { signal })).rejects.toBe(reason);
  await expect(simulate(long, { onProgress: () => signal.throwIfAborted() })).rejects.toBe(reason);
});

test('a worker that dies fails the run', async () => {
  const { stage, plan } = await planned(SMALL);
  const executor = await NODE.createExecutor(await loadKernel('simd'), stage, 2);
  const withoutStreams = { ...roundOf(plan, 0), streams: [] };
  const run = executor.run({ round: withoutStreams, batches: Uint32Array.of(0, 1) }, () => {});
  await expect(run.finally(executor.close)).rejects.toThrow(/worker thread stopped/);
});

test.each([{ threads: 0 }, { threads: 1.5 }, { thread: 2 }, { kernel: 'fast' }, { signal: true }])(
  'the options %j are refused',
  (options) => expect(simulate({}, options)).rejects.toThrow(InputError),
);

const channel = { shape: [1, 2, 1], data: [1, 0, 0, 1] };

test('one antenna to two, in noise of 1 and 2, carries log2(1 + 1 + 1/2)', async () => {
  const rates = await linkCapacity({ channel, covariance: { shape: [1, 2, 2], data: [1, 0, 0, 0, 0, 0, 2, 0] } });
  expect(Object.keys(rates)).toEqual(['none', 'full', 'lisit', 'visit']);
  for (const rate of Object.values(rates)) expect(rate).toBeCloseTo(Math.log2(2.5), 5);
});

test.each([
  [{ channel: { shape: [1, 2], data: [] } }, /channel\.shape/],
  [{ channel: { shape: [1, 2, 2], data: [1, 0, 0, 1] } }, /needs 8/],
  [{ channel: { shape: [1, 1, 1], data: [1, NaN] } }, /NaN at 1/],
  [{ channel, covariance: { shape: [1, 1, 1], data: [1, 0] } }, /covariance\.shape/],
  [{ channel, covariance: { shape: [1, 2, 2], data: [2, 0, 0, 1, 0, 1, 2, 0] } }, /not Hermitian/],
  [{ channel, covariance: { shape: [1, 2, 2], data: [1, 0, 2, 0, 2, 0, 1, 0] } }, /not positive definite/],
  [{ channel, covarience: {} }, /Unknown key/],
  [undefined, /channel\.shape/],
])('a bad link is refused (%#)', (link, message) => expect(linkCapacity(link)).rejects.toThrow(message));

import { expect, test } from 'vitest';
import { batchOf, runOn, setupOf } from '../support/engine.js';

const BATCH = batchOf({ positions: 12, draws: 2 });
const keeping = (strongestInterferers, rest = {}) =>
  setupOf({ radio: { subbands: 1 }, ...rest, network: { strongestInterferers } });

test('with no interferer as a matrix, the interference is noise of its mean power', async () => {
  // One Rayleigh path between single antennas has the rate log₂(1 + mean SINR · |h|²), so two runs share their |h|².
  const link = {
    channel: { model: 'rayleigh', paths: 1 },
    bs: { antennas: 1 },
    ms: { antennas: 1 },
    radio: { subbands: 1 },
  };
  const [white, alone] = await runOn(
    'simd-f64',
    [keeping(0, link), setupOf({ ...link, network: { interference: false } })],
    BATCH,
  );
  const fading = ({ capacity, sinrDb }, snapshot) => (2 ** capacity[0][snapshot] - 1) / 10 ** (sinrDb[snapshot] / 10);
  white.sinrDb.forEach((sinrDb, snapshot) => {
    expect(sinrDb).toBeLessThan(alone.sinrDb[snapshot]);
    expect(fading(white, snapshot) / fading(alone, snapshot)).toBeCloseTo(1, 6);
  });
});

test('keeping more interferers comes closer to keeping all, and moves neither the server nor the mean SINR', async () => {
  const [all, ...kept] = await runOn(
    'simd',
    ['all', 0, 4, 12, 19, 20].map((count) => keeping(count)),
    BATCH,
  );
  const errors = kept.map(({ capacity }) =>
    capacity[0].reduce((total, rate, at) => total + Math.abs(rate - all.capacity[0][at]), 0),
  );
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
  expect(errors[3]).toBeLessThan(errors[0] / 1000);
  expect(errors[4]).toBe(0);
  for (const { serving, sinrDb } of kept) expect([serving, sinrDb]).toEqual([all.serving, all.sinrDb]);
});

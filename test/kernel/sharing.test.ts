import { expect, test } from 'vitest';
import { LIMITS } from '../../src/scenario/limits.js';
import { batchOf, capacityGap, runOn, setupOf } from '../support/engine.js';
import { linkWith, usersWith } from '../support/setups.js';

const BATCH = batchOf({ positions: 7, draws: 3, users: 3 });

test('setups that share their work give what each gives alone', async () => {
  const sizes = [1, 3, 4].flatMap((tx) => [1, 2, 4].map((rx) => ({ bs: { antennas: tx }, ms: { antennas: rx } })));
  const setups = [
    ...['scm', 'kronecker'].flatMap((model) => sizes.map((size) => setupOf({ ...size, channel: { model } }))),
    ...[
      { ms: { spacing: 0.2 } },
      { network: { interference: false } },
      { radio: { subbands: 7 } },
      { bs: { power: '20 dBm' } },
      {},
      {},
    ].map(setupOf),
    { ...setupOf({}), ...usersWith({}) },
    { ...setupOf({}), ...linkWith({ receiver: 'lmmse' }), modes: ['covariance', 'none'] },
    { ...setupOf({}), interferers: { load: 0.5, bandShare: 1 } },
  ];
  const together = await runOn('simd', setups, BATCH);
  for (const [index, setup] of setups.entries()) {
    expect(capacityGap(together[index], (await runOn('simd', [setup], BATCH))[0])).toBeLessThan(0.001);
  }
});

test.each([128, 37, 1000])('path pairs and interpolation give the direct sum over %i sub-bands', async (subbands) => {
  const setups = [
    setupOf({ radio: { subbands }, ms: { antennas: 3 } }),
    setupOf({ radio: { subbands }, environment: 'suburban-macro' }),
  ];
  const direct = await runOn('simd', setups, BATCH, { summation: 'direct', interpolation: false });
  for (const options of [{ summation: 'path-pairs', interpolation: false }, { summation: 'direct' }, {}]) {
    const rival = await runOn('simd', setups, BATCH, options);
    rival.forEach((found, index) => expect(capacityGap(found, direct[index])).toBeLessThan(1e-4));
  }
});

test('the base case seldom needs double precision', async () => {
  const { recomputed } = await runOn('simd', [setupOf({})], batchOf({ positions: 100, draws: 40 }));
  expect(recomputed).toBeLessThan(40);
});

test('the largest network can be measured and run, with all its interferers and with all but one', async () => {
  const sites = Array.from({ length: LIMITS.sectors }, (_, site) => ({
    x: 300 * (site % 32),
    y: -300 * (site >> 5),
    sectors: [{ boresightDeg: 90, powerDbm: 40 }],
  }));
  const all = { ...setupOf({ channel: { paths: 1 }, radio: { subbands: 1 } }), network: { sites, wrapShifts: [] } };
  const nearlyAll = { ...all, interferers: { load: 1, bandShare: 1, strongest: LIMITS.sectors - 2 } };
  const [first, second] = await runOn('simd', [all, nearlyAll], batchOf({ positions: 2, draws: 1 }));
  expect(capacityGap(first, second)).toBeLessThan(0.001);
});

import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { batchOf, runOn, setupOf } from '../support/engine.js';

const BATCH = batchOf({ positions: 4, draws: 2 });

/** With no spacing every channel has rank 1, so its other eigenvalues are pure rounding. */
const singular = (antennas, power, noise, rest = {}) =>
  setupOf({
    bs: { antennas, spacing: 0, power },
    ms: { antennas, spacing: 0 },
    radio: { noise, subbands: 4 },
    ...rest,
  });

test.each(['simd', 'simd-f64', 'scalar', 'reference'])(
  '%s refuses rates that double precision cannot hold',
  async (kernel) => {
    for (const setup of [
      singular(4, '100 dBm', '-250 dBm/Hz'),
      singular(2, '100 dBm', '-250 dBm/Hz'),
      singular(4, '100 dBm', '-250 dBm/Hz', { link: { receiver: 'lmmse' } }),
      singular(4, '100 dBm', '-250 dBm/Hz', { users: { perSector: 1, slots: 2 } }),
    ]) {
      const refusal = await runOn(kernel, [setup], BATCH).catch((error) => error);
      expect(refusal).toBeInstanceOf(InputError);
      expect(refusal.message).toMatch(/Double precision cannot hold/);
    }
  },
);

test.each([60, 70, 80, 90, 100])(
  'at %i dBm, rates with no spacing are those of one antenna pair with the array gain, or are refused',
  async (dbm) => {
    const network = { interference: false };
    const [found] = await runOn('simd', [singular(4, `${dbm} dBm`, '-185 dBm/Hz', { network })], BATCH).catch(
      (error) => [error],
    );
    if (found instanceof InputError) return expect(dbm).toBeGreaterThan(70);
    // Equal power gains a factor of 4 at the mobile, and beamforming another 4 at the sector.
    const single = (gain) => singular(1, `${dbm} dBm`, `${-185 - 10 * Math.log10(gain)} dBm/Hz`, { network });
    const [equalPower, beamformed] = await runOn('reference', [single(4), single(16)], BATCH);
    found.capacity.forEach((rates, mode) => {
      const expected = (mode === 0 ? equalPower : beamformed).capacity[mode];
      rates.forEach((rate, snapshot) => expect(Math.abs(rate - expected[snapshot])).toBeLessThan(0.005));
    });
  },
);

test('a channel of full rank is rated 180 dB above the noise', async () => {
  const setup = setupOf({
    bs: { power: '100 dBm' },
    radio: { noise: '-250 dBm/Hz', subbands: 4 },
    network: { interference: false },
  });
  const [[found], [expected]] = [await runOn('simd', [setup], BATCH), await runOn('reference', [setup], BATCH)];
  expect(Math.min(...found.capacity[0])).toBeGreaterThan(80);
  found.capacity[1].forEach((rate, snapshot) => expect(rate).toBeCloseTo(expected.capacity[1][snapshot], 3));
});

// The conformance suite: kernels against `reference`, snapshot by snapshot.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { batchOf, capacityGap, runOn, setupOf, worstGap } from '../support/engine.js';
import { usersWith } from '../support/setups.js';
import { arrays, LOUD, SETUPS } from './cases.js';

const TOLERANCE = 0.005;

async function expectAgreement(setup, batch, variants) {
  const [expected] = await runOn('reference', [setup], batch);
  for (const [variant, kernel] of Object.entries(variants)) {
    const [found] = await runOn(kernel, [setup], batch);
    expect(capacityGap(found, expected), variant).toBeLessThan(TOLERANCE);
    expect(found.serving, variant).toEqual(expected.serving);
    for (const name of ['sinrDb', 'couplingLossDb'])
      expect(worstGap(found[name], expected[name]), variant).toBeLessThan(0.001);
    expected.userRates?.forEach((rates, mode) =>
      expect(worstGap(found.userRates[mode], rates), variant).toBeLessThan(TOLERANCE),
    );
  }
}

/** Declares the suite for kernels, or their names, by their labels. `leading` are those that take the slower tests too. */
export function conformanceSuite(variants, leading = variants) {
  test.each(Object.keys(SETUPS))('every variant agrees with the reference on %s', (name) =>
    expectAgreement(
      SETUPS[name],
      batchOf({ positions: 3, draws: 3, users: 4, stratified: name.length % 2 === 0 }),
      variants,
    ),
  );

  describe('where single precision alone goes wrong', () => {
    const CLOSE = {
      '4 × 4 at 0.5 and 0.125': (radio) => arrays([4, 4], [0.5, 0.125], { radio }),
      '1 × 4, loud and alone': (radio) =>
        arrays([1, 4], undefined, { radio, bs: LOUD, network: { interference: false } }),
      '8 × 8 at 0.5 and 0.125, loud': (radio) => arrays([8, 8], [0.5, 0.125], { radio, bs: LOUD }),
      '4 × 4 at 0.05 and 0.01, loud and dense': (radio) =>
        arrays([4, 4], [0.05, 0.01], { radio, bs: LOUD, network: { siteDistance: 200 } }),
    };

    test.each(Object.keys(CLOSE))('%s agrees with the reference', (name) =>
      expectAgreement(CLOSE[name]({ subbands: 24 }), batchOf({ positions: 10, draws: 1, reach: 95 }), leading),
    );

    test.each(Object.keys(CLOSE))('%s agrees with double precision in each of 1500 snapshots', async (name) => {
      const [setups, batch] = [
        [CLOSE[name]({ subbands: 32 })],
        batchOf({ positions: 300, draws: 5, reach: name.endsWith('dense') ? 95 : 480 }),
      ];
      const [expected] = await runOn('simd-f64', setups, batch);
      for (const kernel of Object.values(leading))
        expect(capacityGap((await runOn(kernel, setups, batch))[0], expected)).toBeLessThan(TOLERANCE);
    });
  });

  test.each([false, true])(
    'users whose links need double precision agree with simd-f64, multiUser %s',
    async (multiUser) => {
      const close = arrays([4, 4], [0.5, 0.01], { bs: LOUD, network: { siteDistance: 200 }, csit: 'full' });
      const [setups, batch] = [
        [{ ...close, ...usersWith({ count: 4, multiUser }) }],
        batchOf({ positions: 60, draws: 1, reach: 95, users: 4 }),
      ];
      const [expected] = await runOn('simd-f64', setups, batch);
      for (const kernel of Object.values(leading)) {
        const [found] = await runOn(kernel, setups, batch);
        expect(worstGap(found.userRates[0], expected.userRates[0])).toBeLessThan(TOLERANCE);
      }
    },
  );

  test('a kernel agrees with the reference over sizes, spacings and powers', async () => {
    const spacing = fc.constantFrom(0, 0.01, 0.05, 0.125, 0.5, 1, 4, 10);
    const scenario = fc.record({
      environment: fc.constantFrom('urban-micro', 'suburban-macro'),
      channel: fc.record({
        model: fc.constantFrom('scm', 'kronecker', 'rayleigh'),
        paths: fc.integer({ min: 1, max: 7 }),
      }),
      network: fc.record({ interference: fc.boolean(), siteDistance: fc.constantFrom(200, 1000, 5000) }),
      radio: fc.record({
        subbands: fc.integer({ min: 1, max: 70 }),
        bandwidth: fc.constantFrom('1 MHz', '5 MHz', '20 MHz'),
      }),
      bs: fc.record({
        antennas: fc.integer({ min: 1, max: 8 }),
        spacing,
        power: fc.integer({ min: -20, max: 70 }).map((dbm) => `${dbm} dBm`),
      }),
      ms: fc.record({ antennas: fc.integer({ min: 1, max: 6 }), spacing }),
    });
    const property = fc.asyncProperty(scenario, fc.nat(1000), (given, seed) =>
      expectAgreement(
        setupOf(JSON.parse(JSON.stringify(given))),
        batchOf({ positions: 3, draws: 1, seed, reach: given.network.siteDistance / 2.1 }),
        leading,
      ),
    );
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });
}

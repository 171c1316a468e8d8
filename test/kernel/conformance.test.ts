// Every variant against `reference`, snapshot by snapshot. MIMOCELL_KERNEL=PATH.wasm adds a build of your own.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createInspector } from '../../src/kernel/inspect.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { KERNELS } from '../../src/kernel/variants.js';
import { RECEIVERS, SCHEDULERS } from '../../src/model/delivery.js';
import { MODES } from '../../src/model/setup.js';
import { batchOf, capacityGap, runOn, setupOf, worstGap } from '../support/engine.js';
import { linkWith, usersWith } from '../support/setups.js';

const TOLERANCE = 0.005;
const VARIANTS = [...KERNELS.map(({ name }) => name), process.env.MIMOCELL_KERNEL].filter(
  (name) => name && name !== 'reference',
);

const LOUD = { power: '46 dBm', gain: '14 dBi' };
const ALONE = { network: { sites: 1 } };
const EFFICIENCY = { bandwidth: 0.6, sinr: 1.25, cap: 4.8 };

const arrays = ([tx, rx], [bsSpacing, msSpacing] = [4, 0.5], rest = {}) =>
  setupOf({
    radio: { subbands: 5 },
    ...rest,
    bs: { antennas: tx, spacing: bsSpacing, ...rest.bs },
    ms: { antennas: rx, spacing: msSpacing, ...rest.ms },
  });

function withTable(setup) {
  const wavy = (count) =>
    Array.from({ length: count }, (_, step) => 12 * Math.cos((2 * Math.PI * step) / count) + Math.sin(step) - 13);
  return { ...setup, bs: { ...setup.bs, pattern: { kind: 'table', gainsDb: wavy(361), elevationGainsDb: wavy(72) } } };
}

function inBands(setup) {
  const sites = setup.network.sites.map((site, index) => ({
    ...site,
    sectors: site.sectors.map((sector, band) => ({ ...sector, band, powerDbm: 40 - index })),
  }));
  return { ...setup, network: { ...setup.network, sites }, interferers: { load: 0.5, bandShare: 1 / 3 } };
}

const PANEL = {
  environment: '38.901-umi',
  ...ALONE,
  bs: { rows: 2, polarisation: 'cross', tilt: 8, subarrayRows: 3 },
  ms: { polarisation: 'vh' },
};

const SETUPS = {
  'the base case': setupOf({}),
  'suburban-macro': setupOf({ environment: 'suburban-macro', radio: { subbands: 101 }, bs: { antennas: 1 } }),
  'one sub-band and one path': setupOf({ channel: { paths: 1 }, radio: { subbands: 1 } }),
  '24 paths': arrays([2, 2], undefined, { channel: { paths: 24 }, ...ALONE }),
  '64 × 16': arrays([64, 16], [0.5, 0.5], { ...ALONE, channel: { paths: 2 }, radio: { subbands: 2 } }),
  'a tall channel': arrays([3, 5]),
  'no spacing': arrays([3, 3], [0, 0]),
  'a spacing of 5000 wavelengths': arrays([2, 2], [5000, 0.5]),
  kronecker: arrays([3, 4], undefined, { channel: { model: 'kronecker' } }),
  'kronecker close to singular': arrays([6, 4], [0.1, 0.02], { channel: { model: 'kronecker' }, bs: LOUD }),
  rayleigh: arrays([2, 3], undefined, { channel: { model: 'rayleigh' } }),
  'polarised SCME with line of sight': arrays([4, 2], undefined, {
    channel: { model: 'scme', lineOfSight: true },
    bs: { polarisation: 'cross' },
    ms: { polarisation: 'vh' },
  }),
  'urban-macro with wrap-around and six sectors': arrays([2, 1], undefined, {
    environment: 'urban-macro',
    network: { wrapAround: true, sectors: 6 },
  }),
  'a circular array': arrays([5, 2], [0.5, 0.5], { bs: { array: 'circular' } }),
  'a tabulated pattern': withTable(arrays([2, 2])),
  UMa: arrays([2, 2], [0.5, 0.5], { environment: '38.901-uma', ...ALONE }),
  'RMa with a tabulated pattern': withTable(arrays([2, 2], [0.5, 0.5], { environment: '38.901-rma', ...ALONE })),
  'UMi with a tilted, crossed panel': arrays([8, 2], [0.5, 0.5], PANEL),
  'reuse, load and unequal powers': inBands(arrays([2, 2])),
  'interferers that beamform': {
    ...arrays([8, 2], [0.5, 0.5], PANEL),
    interferers: { load: 1, bandShare: 1, beamforming: { halfWidthDeg: 60, reachMetres: 100, heightMetres: 8.5 } },
  },
  ...Object.fromEntries(
    RECEIVERS.flatMap((receiver) => [
      [
        `${receiver} at 4 × 4`,
        { ...arrays([4, 4], undefined, ALONE), ...linkWith({ receiver, oversampling: 2 }), modes: MODES },
      ],
      [
        `${receiver} with rank adaptation and losses`,
        {
          ...arrays([3, 2], undefined, { ...ALONE, channel: { model: 'kronecker' } }),
          ...linkWith({ receiver, rankAdaptation: true, efficiency: EFFICIENCY, groupSubbands: 2 }),
          modes: MODES,
        },
      ],
    ]),
  ),
  ...Object.fromEntries(
    SCHEDULERS.flatMap((scheduler, index) => [
      [
        scheduler,
        {
          ...arrays([2, 2], undefined, { ...ALONE, channel: { model: ['scm', 'kronecker', 'rayleigh'][index] } }),
          ...usersWith({ scheduler }),
          modes: ['visit', 'none'],
        },
      ],
      [
        `${scheduler} with multi-user MIMO`,
        {
          ...arrays([3, 2], undefined, ALONE),
          ...usersWith({ scheduler, count: 4, slots: 2, multiUser: true }),
          modes: ['full'],
        },
      ],
    ]),
  ),
};

async function expectAgreement(setup, batch, variants = VARIANTS) {
  const [expected] = await runOn('reference', [setup], batch);
  for (const variant of variants) {
    const [found] = await runOn(variant, [setup], batch);
    expect(capacityGap(found, expected), variant).toBeLessThan(TOLERANCE);
    expect(found.serving, variant).toEqual(expected.serving);
    for (const name of ['sinrDb', 'couplingLossDb'])
      expect(worstGap(found[name], expected[name]), variant).toBeLessThan(0.001);
    expected.userRates?.forEach((rates, mode) =>
      expect(worstGap(found.userRates[mode], rates), variant).toBeLessThan(TOLERANCE),
    );
  }
}

test.each(Object.keys(SETUPS))('every variant agrees with the reference on %s', (name) =>
  expectAgreement(SETUPS[name], batchOf({ positions: 3, draws: 3, users: 4, stratified: name.length % 2 === 0 })),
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
    expectAgreement(CLOSE[name]({ subbands: 24 }), batchOf({ positions: 10, draws: 1, reach: 95 }), ['simd']),
  );

  test.each(Object.keys(CLOSE))('%s agrees with double precision in each of 1500 snapshots', async (name) => {
    const [setups, batch] = [
      [CLOSE[name]({ subbands: 32 })],
      batchOf({ positions: 300, draws: 5, reach: name.endsWith('dense') ? 95 : 480 }),
    ];
    expect(
      capacityGap((await runOn('simd', setups, batch))[0], (await runOn('simd-f64', setups, batch))[0]),
    ).toBeLessThan(TOLERANCE);
  });
});

test.each([false, true])(
  'users whose links are doubted agree with double precision, multiUser %s',
  async (multiUser) => {
    const close = arrays([4, 4], [0.5, 0.01], { bs: LOUD, network: { siteDistance: 200 }, csit: 'full' });
    const [setups, batch] = [
      [{ ...close, ...usersWith({ count: 4, multiUser }) }],
      batchOf({ positions: 60, draws: 1, reach: 95, users: 4 }),
    ];
    const [[found], [expected]] = [await runOn('simd', setups, batch), await runOn('simd-f64', setups, batch)];
    expect(worstGap(found.userRates[0], expected.userRates[0])).toBeLessThan(TOLERANCE);
  },
);

test('simd agrees with the reference over sizes, spacings and powers', async () => {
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
      ['simd'],
    ),
  );
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test.each(['suburban-macro', 'polarised SCME with line of sight', 'UMi with a tilted, crossed panel'])(
  "the kernel's rays and taps are the reference's on %s",
  async (name) => {
    const inspect = async (kernel) => [
      ...(await createInspector(await loadKernel(kernel)))(SETUPS[name], batchOf({ positions: 2 })),
    ];
    const directions = ({ links }) =>
      links.flatMap(({ rays }) =>
        rays.flatMap(({ power, tap, ...angles }) =>
          ['departureAzimuthDeg', 'departureZenithDeg', 'arrivalAzimuthDeg', 'arrivalZenithDeg'].map(
            (key) => tap + power * Math.sin((angles[key] * Math.PI) / 180 + 1),
          ),
        ),
      );
    const [found, expected] = [await inspect('simd'), await inspect('reference')];
    expected.forEach((snapshot, index) => {
      expect(worstGap(found[index].taps, snapshot.taps)).toBeLessThan(1e-8);
      expect(worstGap(directions(found[index]), directions(snapshot))).toBeLessThan(1e-10);
      snapshot.links.forEach((link, site) => {
        expect(found[index].links[site].lossDb).toBeCloseTo(link.lossDb, 9);
        expect(worstGap(found[index].links[site].delaysSeconds, link.delaysSeconds)).toBeLessThan(1e-15);
      });
    });
  },
);

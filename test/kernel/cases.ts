// The setups on which kernels are compared. Between them they take every path through the kernel.
import { RECEIVERS, SCHEDULERS } from '../../src/radio/model/delivery.js';
import { MODES } from '../../src/radio/model/setup.js';
import { setupOf } from '../support/engine.js';
import { linkWith, usersWith } from '../support/setups.js';

export const LOUD = { power: '46 dBm', gain: '14 dBi' };
const ALONE = { network: { sites: 1 } };
const EFFICIENCY = { bandwidth: 0.6, sinr: 1.25, cap: 4.8 };

export const arrays = ([tx, rx], [bsSpacing, msSpacing] = [4, 0.5], rest = {}) =>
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

/** Every site has its own height and stream, and every sector its own stream, gain, tilts and pattern. */
function asBuilt(setup, hasElevation = true) {
  const { pattern: table } = withTable(setup).bs;
  const antenna = (number) => ({
    gainDbi: 8 + (number % 5),
    ...(number % 3 === 0 && { pattern: hasElevation ? table : { kind: 'table', gainsDb: table.gainsDb } }),
    ...(hasElevation && { downtiltDeg: 3 * (number % 4), patternTiltDeg: 2 * (number % 5) }),
    ...(setup.bs.subarray && { subarray: { ...setup.bs.subarray, downtiltDeg: number % 7 } }),
  });
  const sites = setup.network.sites.slice(0, 4).map((site, place) => ({
    ...site,
    stream: 1000 - 3 * place,
    heightMetres: [18, 45, undefined, 31][place],
    sectors: site.sectors.map((sector, k) => ({ ...sector, stream: 5 - k, antenna: antenna(3 * place + 2 * k) })),
  }));
  return { ...setup, network: { sites, wrapShifts: [] } };
}

const PANEL = {
  environment: '38.901-umi',
  ...ALONE,
  bs: { rows: 2, polarisation: 'cross', tilt: 8, subarrayRows: 3 },
  ms: { polarisation: 'vh' },
};

export const SETUPS = {
  'the base case': setupOf({}),
  'suburban-macro': setupOf({ environment: 'suburban-macro', radio: { subbands: 101 }, bs: { antennas: 1 } }),
  'one sub-band and one path': setupOf({ channel: { paths: 1 }, radio: { subbands: 1 } }),
  '24 paths': arrays([2, 2], undefined, { channel: { paths: 24 }, ...ALONE }),
  '256 × 32': arrays([256, 32], [0.5, 0.5], {
    ...ALONE,
    channel: { paths: 1 },
    radio: { subbands: 1 },
    csit: ['none'],
  }),
  '64 × 16': arrays([64, 16], [0.5, 0.5], { ...ALONE, channel: { paths: 2 }, radio: { subbands: 1 } }),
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
  'UMa with seven sites and wrap-around': arrays([2, 2], [0.5, 0.5], {
    environment: '38.901-uma',
    network: { sites: 7, wrapAround: true },
    radio: { subbands: 2 },
  }),
  'RMa with seven sites, on a grid of frequencies': arrays([1, 1], [0.5, 0.5], {
    environment: '38.901-rma',
    network: { sites: 7, sectors: 1 },
    radio: { subbands: 40, bandwidth: '5 MHz' },
  }),
  'UMi of Release 19 with seven sites and the two strongest interferers': arrays([4, 2], [0.5, 0.5], {
    ...PANEL,
    channel: { release: 19 },
    network: { sites: 7, sectors: 1, strongestInterferers: 2 },
  }),
  'an open office, with antennas that face the floor': arrays([4, 2], [0.5, 0.5], {
    environment: '38.901-inh',
    network: { hallLength: 150, hallWidth: 150, siteDistance: 75 },
    radio: { subbands: 2 },
    bs: { polarisation: 'cross' },
  }),
  'a mixed office with three sectors a site, at 60 GHz with oxygen': arrays([2, 1], [0.5, 0.5], {
    environment: '38.901-inh',
    channel: { office: 'mixed', oxygen: true },
    network: { sectors: 3, siteDistance: 50, strongestInterferers: 2 },
    radio: { carrier: '60 GHz', subbands: 2 },
  }),
  ...Object.fromEntries(
    ['dl', 'sh', 'hh'].map((factory) => [
      `the factory ${factory}`,
      arrays([2, 1], [0.5, 0.5], {
        environment: '38.901-inf',
        channel: { factory },
        network: { siteDistance: 150 },
        radio: { subbands: 2 },
      }),
    ]),
  ),
  'SMa with trees and every kind of building': arrays([1, 2], [0.5, 0.5], {
    environment: '38.901-sma',
    channel: { vegetation: 0.1 },
    network: { sites: 7, sectors: 1 },
    radio: { subbands: 2 },
    ms: { commercialShare: 0.5, highLossShare: 0.3 },
  }),
  'UMi with the legacy indoor loss': arrays([1, 1], [0.5, 0.5], {
    environment: '38.901-umi',
    channel: { indoorLoss: 'legacy', fastFading: false },
    network: { sites: 7 },
  }),
  'UMi at 60 GHz with oxygen': arrays([2, 2], [0.5, 0.5], {
    environment: '38.901-umi',
    channel: { oxygen: true },
    ...ALONE,
    radio: { carrier: '60 GHz', subbands: 2 },
    ms: { indoorShare: 0.3 },
  }),
  'RMa as built, with load and beams': asBuilt(
    arrays([2, 1], [0.5, 0.5], { environment: '38.901-rma', network: { load: 0.7, interferers: 'beamforming' } }),
  ),
  'UMa as built, with the three strongest interferers as beams': asBuilt(
    arrays([4, 2], [0.5, 0.5], {
      ...PANEL,
      environment: '38.901-uma',
      network: { strongestInterferers: 3, interferers: 'beamforming' },
    }),
  ),
  'urban-macro as built, with the strongest interferers': asBuilt(
    arrays([2, 2], undefined, { environment: 'urban-macro', network: { strongestInterferers: 4, load: 0.8 } }),
    false,
  ),
  'no interferer as a matrix': arrays([2, 2], undefined, { network: { strongestInterferers: 0 } }),
  'the strongest interferers under reuse, load and beamforming': arrays([2, 3], undefined, {
    channel: { model: 'kronecker' },
    network: { strongestInterferers: 3, reuse: 3, load: 0.6, interferers: 'beamforming' },
    csit: ['none', 'full', 'covariance'],
  }),
  'a panel with a centre element': arrays([9, 3], [0.5, 0.5], {
    environment: '38.901-umi',
    ...ALONE,
    bs: { rows: 3 },
    csit: ['none', 'covariance'],
  }),
  'users who move, with the strongest interferers': {
    ...arrays([2, 2], undefined, { network: { strongestInterferers: 4 } }),
    ...usersWith({ count: 2, slots: 3 }),
  },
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

// A user's own paths, against closed forms, against the model that they were exported from, and against the reference.
import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { channels, exportChannels, simulate, sweep } from '../../src/index.node.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { NODE_HOST } from '../../src/runtime/executors/node/host.node.js';
import { withFiles } from '../../src/scenario/readers/read.node.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { memberColumns } from '../../src/studies/nr/cooperation/members.js';
import { awakeSlots, populatedDrops } from '../../src/studies/nr/lone-drops.js';
import { slotOf } from '../support/drops.js';
import { arraysOf, onPaths, pathsFolder, randomPlaces, writeNpz } from '../support/paths.js';

const ONE_THREAD = { threads: 1 };
const all = async (generator) => {
  const items = [];
  for await (const item of generator) items.push(item);
  return items;
};
const fileOf = (places, at = pathsFolder()) => writeNpz(at('paths.npz'), arraysOf(places));
const relativeGap = (found, expected) =>
  Math.max(...Array.from(found, (value, at) => Math.abs(value - expected[at]))) /
  Math.max(...Array.from(expected, Math.abs));

/** 30 dBm over −100 dBm of noise, between isotropic antennas. A path of 100 dB then gives 30 dB. */
const LONE = {
  network: { sectors: 1 },
  radio: { bandwidth: '5 MHz', subbands: 4, noise: '-100 dBm' },
  bs: { antennas: 1, power: '30 dBm' },
  ms: { antennas: 1 },
};

async function slotsOf(scenario, kernel, read = slotOf) {
  const resolved = resolveScenario(await withFiles(scenario));
  const slots = [];
  const { value: drop } = await populatedDrops(await loadKernel(kernel), resolved, { host: NODE_HOST }).next();
  for await (const slot of awakeSlots(drop, resolved.nr.slots))
    if (slot >= resolved.nr.warmUpSlots) slots.push(read(drop));
  return slots;
}

test('one path of 100 dB gives 30 dB, and with 8 × 2 antennas 12 dB more', async () => {
  const scenario = onPaths(fileOf([[[{ aod: 25, zod: 100 }]]]), {
    ...LONE,
    csit: 'full',
    outage: [],
    sampling: { positions: 4, draws: 3 },
  });
  const capacity = async (own) => (await simulate(own, ONE_THREAD)).capacity.full.ergodic.mean;
  expect(await capacity(scenario)).toBeCloseTo(Math.log2(1 + 1000), 4);
  expect(await capacity({ ...scenario, bs: { ...LONE.bs, antennas: 8 }, ms: { antennas: 2 } })).toBeCloseTo(
    Math.log2(1 + 16_000),
    4,
  );
});

test.each([
  ['downlink', {}, 1000],
  // 23 dBm, over −174 dBm/Hz in 5 MHz and a noise figure of 5 dB.
  [
    'uplink',
    { p0: '0 dBm', alpha: 1, mobilePower: '23 dBm', sectorNoiseFigure: '5 dB' },
    10 ** ((23 - 100 + 169) / 10) / 5e6,
  ],
])('in the %s, one path gives its closed-form SNR', async (direction, own, snr) => {
  const nr = { direction, usersPerSector: 1, rate: 'shannon', estimation: 'ideal', slots: 10, warmUpSlots: 30, ...own };
  const { system } = await simulate(onPaths(fileOf([[[{}]]]), { ...LONE, nr, sampling: { drops: 1 } }), ONE_THREAD);
  expect(system.averageEfficiency.mean).toBeCloseTo(Math.log2(1 + snr), 3);
});

// The least amplitude of TS 38.214, table 5.2.2.2.5-3, is 1 / (8√2) = 0.088, so zero is nearer below 0.044.
test.each([
  [0, 0],
  [0.04, 0],
  [0.05, 1 / 128],
  [0.25, 1 / 16],
])(
  'with enhanced Type II, a member that is heard at %f of the amplitude of another sends %f of its power',
  async (amplitude, share) => {
    const scenario = onPaths(fileOf([[[{}], [{ gain: [amplitude * 1e-5, 0] }]]]), {
      ...LONE,
      bs: { ...LONE.bs, antennas: 2 },
      nr: {
        cooperation: { mode: 'joint', cluster: 'all' },
        estimation: 'ideal',
        usersPerSector: 1,
        slots: 2,
        warmUpSlots: 30,
      },
    });
    const memberPowers = ({ shape, precoder }) =>
      [0, 1].map((member) => sum(memberColumns(shape, precoder.precodersOf(0), member), (part) => part * part));
    for (const kernel of ['simd', 'reference']) {
      const [[strong, weak]] = await slotsOf(scenario, kernel, memberPowers);
      expect(weak / strong).toBeCloseTo(share, 6);
    }
  },
);

test("a path's phase turns from port to port as its angles say, and over the band as its delay says", async () => {
  const path = { gain: [0, 1e-5], aod: 25, zod: 100, delay: 3e-7 };
  const positions = [
    [0, 0, 0],
    [0, 0.5, 0],
    [0, 0, 0.5],
  ];
  const scenario = onPaths(fileOf([[[path]]]), {
    ...LONE,
    network: { sectors: 1, changes: { S0: { azimuth: 90 } } },
    bs: { power: '30 dBm', positions },
  });
  const [{ response, frequencies }] = await all(channels(scenario));
  const [azimuth, zenith] = [path.aod, path.zod].map((degrees) => (degrees * Math.PI) / 180);
  const turns = [0, 0.5 * Math.sin(zenith) * Math.sin(azimuth), 0.5 * Math.cos(zenith)];
  const expected = [...frequencies].flatMap((hertz) =>
    turns.flatMap((own) =>
      [Math.cos, Math.sin].map((part) => Math.sqrt(1000) * part(2 * Math.PI * (0.25 + own - hertz * path.delay))),
    ),
  );
  expect(relativeGap(response().channel.data, expected)).toBeLessThan(1e-6);
});

test("a sector's pattern and tilt apply to a path", async () => {
  const file = fileOf([[[{ aod: 30 }]], [[{ zod: 110 }]]]);
  const lossesDb = async (tilt) => {
    const bs = { ...LONE.bs, pattern: 'sector', tilt };
    return (
      await all(channels(onPaths(file, { ...LONE, network: { sectors: 1, changes: { S0: { azimuth: 90 } } }, bs })))
    ).map(({ couplingLossDb }) => couplingLossDb);
  };
  const [level, tilted] = [await lossesDb(0), await lossesDb(20)];
  expect(level[0]).toBeCloseTo(100 - 8 + 12 * (30 / 65) ** 2, 4);
  expect(level[1]).toBeCloseTo(100 - 8 + 12 * (20 / 65) ** 2, 4);
  expect(tilted[1]).toBeCloseTo(100 - 8, 4);
});

test('a matrix goes from the polarisation sent to the one received, and a single gain keeps its polarisation', async () => {
  const tapOf = async (gain) => {
    const ends = { bs: { ...LONE.bs, antennas: 2, polarisation: 'vh' }, ms: { antennas: 2, polarisation: 'vh' } };
    const [{ taps }] = await all(channels(onPaths(fileOf([[[{ gain }]]]), { ...LONE, ...ends })));
    return Array.from(taps.data, (part) => part / Math.sqrt(1000));
  };
  expect(relativeGap(await tapOf([1e-5, 0]), [1, 0, 0, 0, 0, 0, -1, 0])).toBeLessThan(1e-6);
  const matrix = [
    [
      [1e-5, 0],
      [0, 2e-5],
    ],
    [
      [0, 0],
      [3e-5, 0],
    ],
  ];
  expect(relativeGap(await tapOf(matrix), [1, 0, 0, 2, 0, 0, 3, 0])).toBeLessThan(1e-6);
});

test('in a drop, a path turns by its Doppler shift, which is at most the speed over the wavelength', async () => {
  const nr = { usersPerSector: 40, slots: 2, warmUpSlots: 0 };
  const scenario = onPaths(fileOf([[[{ zoa: 30 }]]]), { ...LONE, ms: { antennas: 1, speed: '36 km/h' }, nr });
  const phasesOf = ({ channels: own }) =>
    Array.from({ length: 40 }, (_, user) => Math.atan2(own.matrixOf(user, 0)[1], own.matrixOf(user, 0)[0]));
  const [first, second] = await slotsOf(scenario, 'simd', phasesOf);
  const steps = first.map((phase, user) => Math.abs(Math.asin(Math.sin(second[user] - phase))));
  const greatest = 2 * Math.PI * (10 / (299_792_458 / 3.5e9)) * 1e-3 * Math.sin(Math.PI / 6);
  // One of 40 headings is within 15° of the path's line, but for a chance of 1 in 1,400.
  expect(Math.max(...steps) / greatest).toBeGreaterThan(Math.cos(Math.PI / 12));
  expect(Math.max(...steps) / greatest).toBeLessThan(1.0001);
});

test.each([
  ['npz', 1],
  ['mat', 3],
])(
  'paths exported from 38.901 to .%s and read back give the same channels, with %i sectors at a site',
  async (extension, sectors) => {
    const out = pathsFolder()(`paths.${extension}`);
    const shared = {
      radio: { carrier: '3.5 GHz', subbands: 8 },
      bs: { antennas: 8, rows: 2, polarisation: 'cross', pattern: 'sector', tilt: 8, power: '46 dBm' },
      ms: { antennas: 2, polarisation: 'vh' },
    };
    const drawn = { ...shared, environment: '38.901-uma', network: { sites: 7, sectors } };
    await exportChannels(drawn, { out, arrays: 'paths', snapshots: 5, threads: 1 });
    const [expected, found] = [
      await all(channels(drawn, { snapshots: 5 })),
      await all(channels(onPaths(out, { ...shared, network: { sectors } }))),
    ];
    expect(found.map(({ position, serving }) => [position, serving])).toEqual(
      expected.map(({ position, serving }) => [position, serving]),
    );
    found.forEach((snapshot, at) => {
      for (const part of sectors === 1 ? ['channel', 'covariance'] : ['channel'])
        expect(relativeGap(snapshot.response()[part].data, expected[at].response()[part].data)).toBeLessThan(1e-6);
    });
  },
);

const ARRAYS = {
  radio: { bandwidth: '5 MHz', subbands: 5 },
  bs: { antennas: 4, polarisation: 'cross', tilt: 6 },
  ms: { antennas: 2, polarisation: 'vh' },
};

test.each([
  ['single gains', false, { csit: ['none', 'full', 'covariance'] }],
  [
    'matrices and the strongest interferers',
    true,
    { network: { strongestInterferers: 2, changes: { S1: { off: true } } } },
  ],
  ['several users', true, { users: { perSector: 3, slots: 2 }, csit: 'full', network: { interferers: 'beamforming' } }],
])('with %s, snapshots agree with the reference, and have the same bits in one lane', async (_, hasMatrices, own) => {
  const scenario = onPaths(fileOf(randomPlaces(1, 12, hasMatrices)), {
    ...ARRAYS,
    ...own,
    outage: [],
    sampling: { positions: 24, draws: 2 },
  });
  const means = async (kernel) => {
    const { capacity, distributions } = await simulate(scenario, { ...ONE_THREAD, kernel });
    return [...Object.values(capacity).map(({ ergodic }) => ergodic.mean), distributions.sinrDb.at(-2)];
  };
  const found = await means('simd');
  expect(relativeGap(found, await means('reference'))).toBeLessThan(1e-4);
  expect(await means('scalar')).toEqual(found);
});

test.each(['downlink', 'uplink'])('a drop in the %s makes the choices of the reference', async (direction) => {
  const nr = { direction, usersPerSector: 1, slots: 4, warmUpSlots: 10 };
  const scenario = onPaths(fileOf(randomPlaces(2, 12, true).slice(2)), { ...ARRAYS, nr });
  const [found, expected] = [await slotsOf(scenario, 'simd-f64'), await slotsOf(scenario, 'reference')];
  expect(found.map(({ users }) => users)).toEqual(expected.map(({ users }) => users));
  expect(expected.flatMap(({ sinrs }) => sinrs).length).toBeGreaterThan(30);
  expect(
    relativeGap(
      found.flatMap(({ sinrs }) => sinrs),
      expected.flatMap(({ sinrs }) => sinrs),
    ),
  ).toBeLessThan(1e-6);
});

const NR = { usersPerSector: 3, slots: 20, warmUpSlots: 20 };

test.each([{ csi: 'etype2' }, { csi: 'type1' }, { csi: 'srs', duplex: 'DDDSU' }, { direction: 'uplink' }, undefined])(
  'with nr %j, users who hear next to nothing, or only a site that is off, leave every figure finite',
  async (own) => {
    const places = [...randomPlaces(3, 3, false), [[], [{}], []], [[{ gain: [1e-10, 0] }], [], []]];
    const study = own
      ? { nr: { ...NR, ...own }, sampling: { drops: 2 } }
      : { sampling: { positions: 20, draws: 2 }, outage: [] };
    const result = await simulate(
      onPaths(fileOf(places), { ...ARRAYS, network: { changes: { S1: { off: true } } }, ...study }),
      ONE_THREAD,
    );
    const faults = [];
    JSON.stringify(
      result,
      (key, value) => (typeof value === 'number' && !Number.isFinite(value) && faults.push(key), value),
    );
    expect(faults).toEqual([]);
    expect(own ? result.system.sectorMbps.mean : result.capacity.full.ergodic.mean).toBeGreaterThan(0);
  },
);

test.each([{ csi: 'ideal' }, { csi: 'type1' }, { direction: 'uplink' }])(
  'with nr %j, a delay that all paths share changes no SINR',
  async (own) => {
    const places = randomPlaces(4, 20, true);
    const later = places.map((links) =>
      links.map((link) => link.map((path) => ({ ...path, delay: path.delay + 4.3e-6 }))),
    );
    // A link of one path has no second eigenvector but what rounding makes.
    const nr = { ...NR, ...own, slots: 5, maxRank: 1, estimation: 'ideal' };
    const sinrsOn = async (given) =>
      (await slotsOf(onPaths(fileOf(given), { ...ARRAYS, nr }), 'simd-f64')).flatMap(({ sinrs }) => sinrs);
    expect(relativeGap(await sinrsOn(later), await sinrsOn(places))).toBeLessThan(1e-6);
  },
);

test('a run counts the places without a path, gives the same bits on two threads, and runs again from its own scenario', async () => {
  const file = fileOf([...randomPlaces(5, 9, false).map((links) => [[{}], ...links]), [[], [], [], []]]);
  const first = await simulate(onPaths(file, { ...ARRAYS, nr: NR, sampling: { drops: 2 } }), ONE_THREAD);
  expect(first.places).toEqual({ withPaths: 9, withoutPaths: 1 });
  expect(first.warnings.join()).toContain('1 of its 10 places have no path');
  expect(first.scenario.radio.carrier).toBe('3500 MHz');
  expect((await simulate(JSON.parse(JSON.stringify(first.scenario)), { threads: 2 })).system).toEqual(first.system);
});

test('a sweep over files gives each its own paths', async () => {
  const at = pathsFolder();
  const files = [1e-5, 1e-6].map((gain) => writeNpz(at(`${gain}.npz`), arraysOf([[[{ gain: [gain, 0] }]]])));
  const { points } = await sweep(
    { ...LONE, csit: 'none', outage: [], sampling: { positions: 2, draws: 1 } },
    { 'channel.file': files },
    ONE_THREAD,
  );
  expect(points.map(({ capacity }) => 2 ** capacity.none.ergodic.mean - 1)).toEqual([
    expect.closeTo(1000, 1),
    expect.closeTo(10, 3),
  ]);
});

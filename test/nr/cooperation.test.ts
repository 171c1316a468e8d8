// Sectors that cooperate, on the calling thread.
import { deviation, max, range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { resolveScenario, simulate, sweep } from '../../src/index.node.js';
import { calibrationErrors, memberColumns } from '../../src/studies/nr/cooperation/members.js';
import { toSystemSetup } from '../../src/studies/nr/setup.js';
import { beginDrop, traceOf, traceUnder } from '../support/drops.js';
import { CLUSTER_CASES } from './cases.js';
import { changed, SMALL } from './small.js';

const cooperating = (cooperation, keys = {}) => changed(SMALL, { 'nr.cooperation': cooperation, ...keys });
const JOINT = cooperating({ mode: 'joint' });
const powerOf = (data) => sum(data, (part) => part * part);

test.each(['downlink', 'uplink'])('in the %s, clusters of one give the bits of no cooperation', async (direction) => {
  const keys = { 'nr.direction': direction };
  expect(await traceOf(cooperating({ mode: 'joint', cluster: 1, phaseError: 30 }, keys))).toEqual(
    await traceOf(changed(SMALL, keys)),
  );
});

test.each(['joint', 'beams'])(
  'with %s, no sector exceeds its power on any sub-band, and the busiest uses all of it',
  async (mode) => {
    const { drop, slots } = await beginDrop(cooperating({ mode, phaseError: 20 }, { 'nr.usersPerSector': 3 }));
    const { shape, layers, topology } = drop;
    const length = 2 * shape.layers * shape.memberPorts;
    let foreignPower = 0;
    for (const slot of slots) {
      const parts = range(3).map((member) => memberColumns(shape, drop.precoder.precodersOf(0), member));
      for (let subband = 0; slot > 10 && subband < shape.subbands; subband++) {
        const own = parts.map((part) => part.subarray(subband * length, (subband + 1) * length));
        expect(max(own, powerOf)).toBeCloseTo(1, 4);
        layers.usersOn(0, subband).forEach((user, layer) => {
          const rows = own.map((part) => part.subarray(8 * layer, 8 * (layer + 1)));
          foreignPower += sum(rows, powerOf) - powerOf(rows[topology.homeSector(user)]);
        });
      }
    }
    expect(foreignPower > 1e-9).toBe(mode === 'joint');
  },
);

/** Of each layer in the last slot: the power of the cluster's other layers at its user, over its own. The users stand still, and have one port. */
async function leaksWith(cooperation) {
  const keys = {
    'nr.csi': 'ideal',
    'nr.precoder': 'zf',
    'nr.channelPrbs': 4,
    'ms.antennas': 1,
    'ms.polarisation': 'vertical',
    'ms.speed': '0 km/h',
    'nr.usersPerSector': 1,
    environment: '38.901-uma',
  };
  const { drop, slots } = await beginDrop(cooperating(cooperation, keys), 'simd-f64');
  Array.from(slots);
  const { shape, layers } = drop;
  const length = 2 * shape.sectorPorts;
  const precoders = drop.precoder.precodersOf(0).slice();
  return range(shape.subbands).flatMap((subband) =>
    layers.usersOn(0, subband).map((user, own, users) => {
      const h = drop.channels.matrixOf(user, 0).subarray(subband * length);
      const gains = users.map((_, layer) => {
        const w = precoders.subarray((subband * shape.layers + layer) * length);
        const ports = range(0, length, 2);
        return (
          sum(ports, (at) => h[at] * w[at] - h[at + 1] * w[at + 1]) ** 2 +
          sum(ports, (at) => h[at] * w[at + 1] + h[at + 1] * w[at]) ** 2
        );
      });
      return (sum(gains) - gains[own]) / gains[own];
    }),
  );
}

test('with ideal reports, joint zero-forcing leaves no interference in the cluster, until the phases are wrong', async () => {
  const leaks = await leaksWith({ mode: 'joint' });
  expect(leaks.length).toBeGreaterThan(14);
  // The loading of 10⁻⁴ that keeps the inverse finite leaks about its square.
  expect(max(leaks)).toBeLessThan(1e-6);
  expect(max(await leaksWith({ mode: 'joint', phaseError: 30 }))).toBeGreaterThan(1e-3);
});

test("the sectors' errors of calibration have the given deviation", async () => {
  const { drop } = await beginDrop(cooperating({ phaseError: 10 }));
  const errorsDeg = range(0, 3000, 3).flatMap((first) => {
    const phasors = calibrationErrors(drop.system, drop.population, range(first, first + 3));
    return range(3).map((member) => (180 / Math.PI) * Math.atan2(phasors[2 * member + 1], phasors[2 * member]));
  });
  expect(Math.abs(deviation(errorsDeg) - 10)).toBeLessThan((4 * 10) / Math.sqrt(2 * 3000));
});

test('in a hall, a cell-free network gains in both directions, and less with wrong phases or late reports', async () => {
  const hall = {
    environment: '38.901-inh',
    radio: { bandwidth: '5 MHz', subbands: 4 },
    bs: { antennas: 2 },
    ms: { antennas: 1, speed: '10 km/h' },
    nr: { usersPerSector: 1, slots: 40, warmUpSlots: 40 },
    sampling: { drops: 2 },
  };
  const fresh = { csi: 'ideal', csiPeriod: '1 ms', csiDelay: '0 ms' };
  const joint = { cooperation: { mode: 'joint' } };
  const cases = [
    { ...fresh, ...joint },
    { ...fresh, cooperation: { mode: 'joint', phaseError: 30 } },
    { ...fresh, ...joint, csiDelay: '8 ms' },
    fresh,
    { direction: 'uplink', ...joint },
    { direction: 'uplink', precoder: 'rzf' },
  ];
  const { points } = await sweep(hall, { case: Object.fromEntries(cases.map((nr, name) => [`case ${name}`, { nr }])) });
  const [best, wrong, late, none, together, apart] = points.map(({ system }) => system.averageEfficiency.mean);
  expect(best).toBeGreaterThan(1.2 * Math.max(wrong, late, none));
  expect(together).toBeGreaterThan(1.2 * apart);
  // A user counts for its strongest sector, with or without cooperation.
  expect(points[0].users.sector).toEqual(points[3].users.sector);
});

test('a user pays for the reference signals of all its cluster, and reports on each', async () => {
  const elementsOf = (scenario) => toSystemSetup(resolveScenario(scenario)).formats[0].elements;
  // Eight more ports, every five slots.
  expect(elementsOf(SMALL) - elementsOf(JOINT)).toBeCloseTo(8 / 5, 9);
  const bitsOf = async (scenario) =>
    (await simulate(changed(scenario, { 'nr.csi': 'ideal', 'sampling.drops': 1 }))).system.reports.bits.mean;
  expect(await bitsOf(JOINT)).toBe(3 * (await bitsOf(SMALL)));
});

test('clusters are whole sites where they can be, and a site with fewer sectors is a smaller one', async () => {
  const clustersOf = (cluster, keys) =>
    toSystemSetup(resolveScenario(cooperating({ cluster }, { 'network.sites': 7, ...keys }))).cooperation.clusters;
  expect(clustersOf(3)).toEqual(range(7).map((site) => range(3 * site, 3 * site + 3)));
  expect(
    clustersOf(7)
      .flat()
      .sort((one, other) => one - other),
  ).toEqual(range(21));
  expect(clustersOf('all')).toEqual([range(21)]);
  const uneven = cooperating(
    { cluster: 'site' },
    {
      'network.sites': 7,
      'network.changes': { 'S0/120': { off: true } },
      'nr.csi': 'srs',
      'nr.duplex': 'DDSU',
      'sampling.drops': 1,
      'nr.usersPerSector': 2,
    },
  );
  const { system } = await simulate(uneven);
  expect(system.sectors).toHaveLength(20);
  expect(system.sectorMbps.mean).toBeGreaterThan(1);
});

test.each(Object.entries(CLUSTER_CASES))('with %s, several memories give the bits of one', async (_, scenario) => {
  const wide = changed(scenario, { 'network.sites': 7, 'nr.slots': 12 });
  const split = { districtBytes: 2.5e6 };
  expect(new Set((await beginDrop(wide, 'simd', undefined, split)).drop.keptLinks.beamDistricts).size).toBeGreaterThan(
    1,
  );
  expect(await traceOf(wide, 'simd', undefined, split)).toEqual(await traceOf(wide, 'simd'));
});

test.each([
  [{ cluster: 2 }, {}, 'nr.cooperation.cluster', '3 sectors cannot form clusters of 2'],
  [{ cluster: 6 }, {}, 'nr.cooperation.cluster', 'cannot form'],
  [{ cluster: 'all' }, { 'network.sites': 19, 'bs.antennas': 64 }, 'nr.cooperation.cluster', '3648 ports'],
  [
    { cluster: 'all' },
    {
      'network.sites': 19,
      'bs.antennas': 32,
      'radio.bandwidth': '100 MHz',
      'nr.csiPeriod': '40 ms',
      'nr.usersPerSector': 17,
      'ms.antennas': 4,
    },
    'nr.cooperation.cluster',
    'one drop needs',
  ],
  [{ cluster: 'all' }, { 'network.sites': 7, 'nr.usersPerSector': 50 }, 'nr.cooperation.cluster', '1050 users'],
  [{ mode: 'beams' }, { 'nr.direction': 'uplink' }, 'nr.cooperation.mode', 'Use joint'],
  [{ mode: 'joint' }, { 'nr.csi': 'type1' }, 'nr.cooperation.mode', 'Use etype2'],
  [{ mode: 'beams' }, { 'nr.precoder': 'single-user' }, 'nr.cooperation.mode', 'Use rzf or zf'],
  [{ mode: 'joint', size: 3 }, {}, 'nr.cooperation.size', 'Unknown key'],
])('%j with %j is refused by name', async (cooperation, keys, key, cause) => {
  await expect(simulate(cooperating(cooperation, keys))).rejects.toMatchObject({
    key,
    message: expect.stringContaining(cause),
  });
});

/** Serves the first user from one sector of its cluster, on that sector's first port. */
const from = (sectorOf, amplitude = 1) => ({
  decide({ users: [user], sectors }) {
    const data = range(2 * 7 * 4).map((at) => (at % 8 === 0 ? amplitude : 0));
    return [{ user: user.id, sectors: [sectorOf(user, sectors)], precoder: { shape: [7, 4, 1], data } }];
  },
});

test('a policy decides for its whole cluster, sees each link of it, and may name the sectors that send', async () => {
  const scenario = changed(JOINT, {
    'nr.csi': 'ideal',
    'nr.estimation': 'ideal',
    'nr.channelPrbs': 4,
    'ms.speed': '0 km/h',
  });
  let seen;
  const weakest = from(({ links }) => links[2].sector);
  const trace = await traceUnder({ decide: (input) => weakest.decide((seen = input)) }, scenario);
  expect([seen.sectors, seen.users.length, seen.users[0].channel.shape]).toEqual([[0, 1, 2], 12, [7, 2, 12]]);
  // With no other cluster and one layer, its SINR is the power of the first port's column.
  const { shape, data } = seen.users[0].links[2].channel;
  const columnPowers = range(7).map((subband) =>
    sum([0, 8], (row) => powerOf(data.subarray(16 * subband + row).subarray(0, 2))),
  );
  expect(shape).toEqual([7, 2, 4]);
  trace.at(-1).sinrs.forEach((sinr, subband) => expect(sinr / columnPowers[subband]).toBeCloseTo(1, 4));
  await expect(
    traceUnder(
      from(() => 2, 1.1),
      scenario,
    ),
  ).rejects.toThrow('a power of 1.21 on sub-band 0 from sector 2');
  await expect(
    traceUnder(
      from(() => 3),
      scenario,
    ),
  ).rejects.toThrow('which are 0, 1, 2');
  await expect(traceUnder(weakest, cooperating({ mode: 'beams' }))).rejects.toThrow('needs nr.cooperation.mode joint');
});

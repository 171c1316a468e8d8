// What surrounds a link of TR 38.901: a suburb's buildings, the legacy indoor loss, oxygen, and the lengths in a hall.
import { expect, test } from 'vitest';
import { backendOf } from '../../src/kernel/backend.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { oxygenDbPerMetre } from '../../src/radio/model/oxygen.js';
import { Stream } from '../../src/math/random.js';
import { drawGeometry, drawUser } from '../../src/radio/reference/tr38901-loss.js';
import { batchOf, runOn, setupOf, worstGap } from '../support/engine.js';

const COUNT = 20_000;
const streams = Array.from({ length: COUNT }, (_, index) => new Stream(1, 2).fork(index));
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Within four standard errors. */
function expectMean(values, expected) {
  const found = mean(values);
  const error = Math.sqrt(mean(values.map((value) => (value - found) ** 2)) / values.length);
  expect(Math.abs(found - expected)).toBeLessThanOrEqual(4 * error);
}

const at = (places, draws = 1) => ({
  ...batchOf({ draws }),
  positions: places.map(([x, y], index) => ({ x, y, index })),
});
const ONE_PORT = { bs: { antennas: 1, pattern: 'isotropic' }, ms: { antennas: 1 }, csit: 'none' };

test('nine in ten indoor users of a suburb are in homes of two floors, and the rest in buildings of five', () => {
  const { users } = setupOf({ environment: '38.901-sma', ms: { indoorShare: 1 } }).propagation;
  const drawn = streams.map((random) => drawUser(users, random));
  [0.47, 0.47, 0.02, 0.02, 0.02].forEach((share, floor) =>
    expectMean(
      drawn.map(({ heightMetres }) => Number(heightMetres === 1.5 + 3 * floor)),
      share,
    ),
  );
  // The lesser of two uniform draws has a third of their range as its mean.
  expectMean(
    drawn.map(({ depthMetres }) => depthMetres),
    (0.9 * 10 + 0.1 * 25) / 3,
  );
});

test.each([
  ['38.901-uma', 20, 25, 7],
  ['38.901-umi', 20, 25, 7],
  ['38.901-rma', 10, 10, 8],
])(
  'the legacy wall of %s is %i dB, and each link has its own depth of up to %i m',
  (environment, wallDb, most, shadowingDb) => {
    const model = setupOf({ environment, channel: { indoorLoss: 'legacy' }, ms: { indoorShare: 1 } }).propagation;
    const users = streams.map((random) => drawUser(model.users, random));
    const [first, second] = [0, 1].map((site) =>
      users.map(
        (user, index) =>
          500 - drawGeometry(model, user, { random: streams[index].fork(site), distanceMetres: 500 }).d2DOut,
      ),
    );
    expect([...new Set(users.map(({ penetrationDb }) => penetrationDb)), model.states.indoor.deviations[0]]).toEqual([
      wallDb,
      shadowingDb,
    ]);
    expectMean(first, most / 2);
    expectMean(
      first.map((depth, index) => (depth - second[index]) ** 2),
      most ** 2 / 6,
    );
  },
);

test.each([
  [28, 0],
  [52, 0],
  [52.5, 0.5],
  [57, 9.7],
  [60, 15],
  [62.5, 12.4],
  [67.75, 0.25],
  [68, 0],
])('at %d GHz oxygen absorbs %d dB a kilometre', (ghz, db) =>
  expect(1000 * oxygenDbPerMetre(ghz * 1e9)).toBeCloseTo(db, 9),
);

test.each(['simd', 'reference'])(
  'on %s, oxygen takes 15 dB a kilometre from the whole way of each cluster',
  async (kernel) => {
    const inspect = await backendOf(await loadKernel(kernel)).createInspector();
    const [clear, absorbed] = [false, true].map((oxygen) => {
      const setup = setupOf({
        ...ONE_PORT,
        environment: '38.901-umi',
        channel: { oxygen },
        network: { sites: 1, sectors: 1 },
        radio: { carrier: '60 GHz', subbands: 1 },
        ms: { antennas: 1, indoorShare: 0 },
      });
      return [...inspect(setup, at([[60, 0]], 20))].map(({ links }) => links[0]);
    });
    const states = clear.map(({ lossDb, rays, delaysSeconds }, index) => {
      expect(absorbed[index].lossDb - lossDb).toBeCloseTo(0.015 * Math.hypot(60, 8.5), 9);
      // Rays from 40 on are of clusters that are not split. What is left over is the loss over the first cluster's delay.
      const leftOverDb = rays.flatMap(({ power, tap }, ray) =>
        ray >= 40 && power > 0
          ? 10 * Math.log10(power / absorbed[index].rays[ray].power) - 0.015 * 3e8 * delaysSeconds[tap]
          : [],
      );
      const isLos = rays.at(-1).power > 0;
      for (const db of leftOverDb) expect(db).toBeCloseTo(isLos ? 0 : leftOverDb[0], 9);
      if (!isLos) expect(leftOverDb[0]).toBeGreaterThan(1e-6);
      return isLos;
    });
    expect(new Set(states).size).toBe(2);
  },
);

test.each(['simd', 'reference'])('on %s, a mobile at a site of its own height has the loss of 1 m', async (kernel) => {
  const setup = setupOf({
    ...ONE_PORT,
    environment: '38.901-inf',
    channel: { factory: 'hh' },
    network: { sites: 1, minDistance: 0 },
    radio: { carrier: '10 GHz', subbands: 1 },
  });
  const inspect = await backendOf(await loadKernel(kernel)).createInspector();
  const batch = { ...at([[0, 0]], 200), stratified: false };
  expectMean(
    [...inspect(setup, batch)].map(({ links }) => links[0].lossDb),
    31.84 + 19,
  );
  expect((await runOn(kernel, [setup], at([[0, 0]], 4)))[0].capacity[0].every(Number.isFinite)).toBe(true);
});

test.each(['simd', 'reference'])(
  'on %s, a mobile right under an antenna that faces the floor gets its peak gain',
  async (kernel) => {
    const lossesDb = async (bs) => {
      const setup = setupOf({
        environment: '38.901-inh',
        channel: { fastFading: false },
        network: { siteDistance: 120 },
        bs: { antennas: 1, ...bs },
        ms: { polarisation: 'vh' },
      });
      return (await runOn(kernel, [setup], at([[0, 0]])))[0].couplingLossDb[0];
    };
    expect((await lossesDb({ pattern: 'isotropic' })) - (await lossesDb({}))).toBeCloseTo(5, 2);
  },
);

// The conformance cases have few snapshots, none of them near a site. These reach every piece of each formula.
test.each([
  ['38.901-inh', { office: 'open' }],
  ['38.901-inh', { office: 'mixed' }],
  ...['sl', 'dl', 'sh', 'dh', 'hh'].map((factory) => ['38.901-inf', { factory }]),
  ['38.901-sma', { vegetation: 0.2 }, { commercialShare: 0.7 }],
  ['38.901-rma', { indoorLoss: 'legacy' }],
])("in %s with %j, the kernel's loss is the reference's at every distance", async (environment, channel, ms = {}) => {
  const setup = setupOf({
    environment,
    channel: { ...channel, fastFading: false },
    network: { sites: 1, sectors: 1 },
    radio: { carrier: '0.7 GHz', subbands: 1 },
    bs: { ...ONE_PORT.bs, tilt: 0 },
    ms: { antennas: 1, ...ms },
    csit: 'none',
  });
  const batch = at([[0, 0], ...Array.from({ length: 150 }, (_, step) => [0.5 * 1.06 ** step, 0])], 4);
  const [[found], [expected]] = [await runOn('simd', [setup], batch), await runOn('reference', [setup], batch)];
  expect(worstGap(found.couplingLossDb, expected.couplingLossDb)).toBeLessThan(1e-3);
});

import { expect, test } from 'vitest';
import { compare, simulate, sweep } from '../../src/index.node.js';
import { beginDrop } from '../support/drops.js';
import { PLAIN, changed } from './small.js';

const URBAN = {
  preset: 'imt2020-dense-urban',
  network: { sites: 7, strongestInterferers: 4 },
  bs: { antennas: 16 },
  ms: { antennas: 2 },
  radio: { subbands: 8 },
  nr: { usersPerSector: 5, slots: 100, warmUpSlots: 150 },
  sampling: { drops: 1 },
};

const gainOf = (one, other) => compare(one.system.averageEfficiency, other.system.averageEfficiency).gain;

test('ideal reports beat enhanced Type II, which beats Type I, and first attempts fail 8 to 12 % of the time', async () => {
  const { points } = await sweep(changed(URBAN, { 'nr.maxRank': 2 }), { 'nr.csi': ['ideal', 'etype2', 'type1'] });
  for (const { mean, halfWidth } of [gainOf(points[0], points[1]), gainOf(points[1], points[2])])
    expect(mean).toBeGreaterThan(halfWidth);
  for (const { system } of points) expect(Math.abs(system.bler.mean - 0.1)).toBeLessThan(0.02);
});

test('round robin carries less than the greatest rate does, and keeps most of the edge rate of proportional fairness', async () => {
  const axes = { 'nr.scheduler': ['round-robin', 'proportional-fair', 'max-rate'] };
  const [inTurn, fair, greatest] = (await sweep(URBAN, axes)).points;
  expect(gainOf(greatest, inTurn).mean).toBeGreaterThan(gainOf(greatest, inTurn).halfWidth);
  expect(inTurn.system.userMbps.fifthPercentile.mean).toBeGreaterThan(fair.system.userMbps.fifthPercentile.mean / 2);
});

test('120 km/h loses to 3 km/h', async () => {
  const [slow, fast] = (await sweep(URBAN, { 'ms.speed': ['3 km/h', '120 km/h'] })).points;
  expect(gainOf(fast, slow).mean).toBeLessThan(-gainOf(fast, slow).halfWidth);
});

test("in the open loop at Shannon's rate, a served user gets what the snapshot engine's LMMSE receiver does", async () => {
  const shared = { environment: '38.901-uma', network: { sites: 7 }, radio: { subbands: 4 } };
  const snapshots = await simulate({
    ...shared,
    csit: ['none'],
    link: { receiver: 'lmmse' },
    sampling: { positions: 8000, draws: 1 },
  });
  const nr = { csi: 'none', rate: 'shannon', scheduler: 'round-robin', usersPerSector: 16, slots: 8, warmUpSlots: 0 };
  const means = [];
  for (let seed = 1; seed <= 12; seed++) {
    const { drop, slots } = await beginDrop({
      ...shared,
      network: { sites: 7, strongestInterferers: 'all' },
      nr: { ...nr, estimation: 'ideal' },
      sampling: { seed },
    });
    const rates = Array.from({ length: drop.shape.users }, () => []);
    while (!slots.next().done) {
      const { users: layerUsers, sinrs } = drop.layers;
      // Each sub-band of each sector has one user, with two layers. Each layer's first point stands for it.
      const sinrOf = (layer) => sinrs[layer * drop.shape.pointsPerRbg];
      for (let layer = 0; layer < layerUsers.length; layer += 2)
        rates[layerUsers[layer]].push(Math.log2((1 + sinrOf(layer)) * (1 + sinrOf(layer + 1))));
    }
    const served = rates.filter(({ length }) => length > 0).map((own) => own.reduce((a, b) => a + b) / own.length);
    means.push(served.reduce((a, b) => a + b) / served.length);
  }
  const mean = means.reduce((a, b) => a + b) / means.length;
  const halfWidth = 2.2 * Math.sqrt(means.reduce((total, own) => total + (own - mean) ** 2, 0) / (11 * 12));
  const { ergodic } = snapshots.capacity.none;
  expect(Math.abs(mean - ergodic.mean / 3)).toBeLessThan(Math.hypot(halfWidth, ergodic.halfWidth / 3));
  expect(halfWidth / mean).toBeLessThan(0.05);
});

test.each([
  { 'nr.csi': 'none', 'nr.controlDrops': 4 },
  {
    'nr.direction': 'uplink',
    'nr.controlDrops': 4,
    'nr.csiDelay': '0 ms',
    'nr.csiPeriod': '1 ms',
    'nr.channelPrbs': 3,
  },
])('with %j and the default number of drops, the intervals hold the truth 90 to 99 %% of the time', async (keys) => {
  const scenario = changed(PLAIN, keys);
  const { points } = await sweep(scenario, { 'sampling.seed': '1..200' });
  const plain = changed(scenario, { 'nr.controlDrops': 0, sampling: { seed: 0, drops: 1000 } });
  const { system: truth } = await simulate(plain);
  for (const name of ['averageEfficiency', 'fifthPercentileEfficiency']) {
    const held = points.filter(({ system: { [name]: own } }) => Math.abs(own.mean - truth[name].mean) <= own.halfWidth);
    expect(held.length / 200).toBeGreaterThanOrEqual(0.9);
    expect(held.length / 200).toBeLessThanOrEqual(0.99);
  }
});

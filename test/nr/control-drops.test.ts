import { mean, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { resolveScenario, simulate } from '../../src/index.node.js';
import { PLAIN, changed } from './small.js';

const NETWORK = changed(PLAIN, { 'nr.csi': 'none', 'nr.controlDrops': 6, 'sampling.drops': 6 });

const [plain, controlled] = [await simulate(changed(NETWORK, { 'nr.controlDrops': 0 })), await simulate(NETWORK)];

test("control drops narrow the average's interval, and leave the users' percentiles as they are", () => {
  const [before, after] = [plain, controlled].map(({ system }) => system.averageEfficiency);
  expect(after.halfWidth).toBeLessThan(0.7 * before.halfWidth);
  expect(Math.abs(after.mean - before.mean)).toBeLessThan(2 * before.halfWidth);
  expect(controlled.system.userMbps.median).toEqual(plain.system.userMbps.median);
});

test("with control drops, the sectors' rates and the users' mean still add up to the sector average", () => {
  const { sectors, sectorMbps, userMbps } = controlled.system;
  expect(mean(sectors, ({ mbps }) => mbps.mean)).toBeCloseTo(sectorMbps.mean, 9);
  expect(userMbps.mean.mean * sum(sectors, ({ users }) => users)).toBeCloseTo(sectors.length * sectorMbps.mean, 9);
});

test('control drops give the same bits on one thread and on two', async () => {
  expect((await simulate(NETWORK, { threads: 2 })).system).toEqual((await simulate(NETWORK, { threads: 1 })).system);
});

test.each([
  [{}, 10],
  [{ 'nr.slots': 20, 'nr.warmUpSlots': 20 }, 0],
  [{ 'network.sites': 1, 'sampling.drops': 4 }, 0],
  [{ 'nr.traffic': 'ftp3' }, undefined],
])('with %j, Dense Urban has %s control drops', (keys, count) => {
  expect(resolveScenario(changed({ preset: 'imt2020-dense-urban' }, keys)).nr.controlDrops).toBe(count);
});

test("the uplink's interval comes from whole drops, once there are three", async () => {
  const uplink = changed(NETWORK, { 'nr.direction': 'uplink', 'nr.csi': undefined, 'nr.controlDrops': 0 });
  const replicatesWith = async (drops) =>
    (await simulate(changed(uplink, { 'sampling.drops': drops }))).system.averageEfficiency.replicates.length;
  expect([await replicatesWith(2), await replicatesWith(3)]).toEqual([14, 3]);
});

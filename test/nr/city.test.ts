// Large networks: far sites as a floor, and a drop that spans several memories.
import { deviation, mean } from 'd3-array';
import { expect, test } from 'vitest';
import { mapMemory } from '../../src/runtime/executors/memory-map.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { footprint } from '../../src/studies/nr/engine.js';
import { toSystemSetup } from '../../src/studies/nr/setup.js';
import { beginDrop, slotOf, traceOf, traceUnder } from '../support/drops.js';
import { onCity } from './city.js';
import { changed, SMALL } from './small.js';

const SEVEN = changed(SMALL, { 'network.sites': 7, 'nr.usersPerSector': 3, 'nr.slots': 15, 'nr.csiDelay': '1 ms' });
const SPLIT = { districtBytes: 2e6 };

test.each([
  {},
  { 'nr.csi': 'srs', 'nr.duplex': 'DDSU', 'nr.channelPrbs': 1 },
  { 'nr.traffic': 'ftp3', 'nr.fileSize': '5 kB' },
  { 'nr.direction': 'uplink', 'nr.precoder': 'rzf' },
])('with %j, a drop in several memories has the bits of a drop in one', async (keys) => {
  const scenario = changed(SEVEN, keys);
  const { drop, slots } = await beginDrop(scenario, 'simd', undefined, SPLIT);
  expect(new Set(drop.keptLinks.beamDistricts).size).toBeGreaterThan(1);
  const trace = Array.from(slots, () => slotOf(drop));
  expect(trace.flatMap(({ sinrs }) => sinrs).length).toBeGreaterThan(1000);
  expect(trace).toEqual(await traceOf(scenario, 'simd'));
});

test.each(['downlink', 'uplink'])(
  'a policy reads and sends the same in several memories as in one, in the %s',
  async (direction) => {
    async function traceWith(own) {
      const seen = [];
      const report = ({ modes }) => (seen.push([...modes.data]), { modes, bits: 10 });
      function decide({ users, builtIn }) {
        seen.push([...users[0].modes.data]);
        return builtIn().slice(1);
      }
      const trace = await traceUnder({ report, decide }, changed(SEVEN, { 'nr.direction': direction }), 'simd', own);
      expect(Math.max(...trace.at(-1).bits)).toBeGreaterThan(0);
      return JSON.stringify([seen, trace]);
    }
    expect((await traceWith(SPLIT)) === (await traceWith({}))).toBe(true);
  },
);

const PLAIN = { bs: { antennas: 1 }, ms: { antennas: 1 }, channel: { fastFading: false }, radio: { subbands: 1 } };

test.each([
  ['38.901-uma', 200],
  ['38.901-umi', 200],
  ['38.901-rma', 1000],
])('in %s, the floor has the power of the far sites that it stands for', async (environment, spacing) => {
  async function totalPowers(nearbySites, change) {
    const scenario = { ...PLAIN, environment, nr: { usersPerSector: 1, csi: 'none', nearbySites } };
    const { topology, shape } = (await beginDrop(onCity(scenario, 150, spacing), 'simd', change)).drop;
    return Array.from(
      { length: shape.users },
      (_, user) => topology.interferenceAt(user) + topology.servingPower(user),
    );
  }
  const near = await totalPowers(60, (drop) => (drop.farSites.addFloors = () => {}));
  const beyond = (totals) => totals.map((total, user) => total - near[user]);
  const drawn = beyond(await totalPowers(150));
  const floors = beyond(await totalPowers(60));
  const errors = floors.map((floor, user) => (floor - drawn[user]) / mean(drawn));
  const standardError = deviation(errors) / Math.sqrt(errors.length);
  expect(standardError).toBeLessThan(0.2);
  expect(Math.abs(mean(errors))).toBeLessThan(3 * standardError);
});

test('users on upper floors keep the far sites that are in their line of sight, and so their geometry', async () => {
  async function geometriesDb(nearbySites) {
    const nr = { usersPerSector: 1, csi: 'none', nearbySites };
    return (await beginDrop(onCity({ ...PLAIN, environment: '38.901-uma', nr }, 200, 450), 'simd')).drop.linkBudget
      .geometriesDb;
  }
  const whole = [...(await geometriesDb(200))];
  const errorsDb = (await geometriesDb(60)).map((db, user) => Math.abs(db - whole[user]));
  // A tenth of a dB is about 1 % of a weak user's rate.
  expect(mean(errorsDb)).toBeGreaterThan(0);
  expect(mean(errorsDb)).toBeLessThan(0.1);
});

test('a user that has links to all the sectors near it still meets the floor', async () => {
  async function levels(strongestInterferers) {
    const nr = { usersPerSector: 1, csi: 'none', nearbySites: 60 };
    const { drop } = await beginDrop(onCity({ ...PLAIN, network: { strongestInterferers }, nr }, 64), 'simd');
    return Array.from(drop.linkBudget.geometriesDb, (db) => db.toFixed(6));
  }
  expect(await levels('all')).toEqual(await levels(2));
});

async function usedBytes(sites, keys, freeBytes) {
  const scenario = onCity(changed({ preset: 'imt2020-dense-urban' }, keys), sites);
  const system = toSystemSetup(resolveScenario(scenario));
  return mapMemory({ batches: 1, ...(await footprint(await loadKernel('simd'), [{ system }])) }, 1, freeBytes)
    .usedBytes;
}

test("a city's memory grows with its users, and not with its users times its sectors", async () => {
  const ratio = (await usedBytes(3333, {}, Infinity)) / (await usedBytes(333, {}, Infinity));
  expect(Math.abs(ratio / 10 - 1)).toBeLessThan(0.15);
});

test('a city that the machine has no room for is refused before any work', async () => {
  await expect(usedBytes(333, {}, 2e9)).rejects.toThrow(/One drop needs \d+ MB of memory.*room for 2000 MB/);
});

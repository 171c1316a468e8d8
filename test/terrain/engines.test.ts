// One route from terrain and tuning into predictions, maps, snapshots and drops.
import { deviation, mean, median } from 'd3-array';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { coverageMap, predict, simulate } from '../../src/index.node.js';
import { loadTerrains } from '../../src/runtime/executors/node/host.node.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { centreOf, toGround } from '../../src/studies/map/grid.js';
import { toSystemSetup } from '../../src/studies/nr/setup.js';
import { onCity } from '../nr/city.js';
import { PLAIN } from '../nr/small.js';
import { gapDb, traceOf } from '../support/drops.js';
import { batchOf, capacityGap, runOn, setupOf } from '../support/engine.js';
import { square } from '../support/planning.js';
import { FLAT, HILLS, onGround, RIDGE, THREE_SITES } from './ground.js';

const LONE = 'site,x,y,azimuth\nA,0,0,90\n';
const TUNING = { offset: '-5 dB', slope: '8 dB', sites: { B: '3 dB' } };
const lossesOf = async (scenario, points) => (await predict(scenario, points)).points.map(({ lossDb }) => lossDb);
const without = (scenario, section) => ({ ...scenario, [section]: undefined });

test('from a raster to a loss, predictions are those of an independent program', async () => {
  const { profiles, cases } = JSON.parse(readFileSync('test/fixtures/p1812.json', 'utf8'));
  // The others leave the raster, or have a mast under its clutter, whose first step is cleared.
  const near = cases.filter(({ points, mastMetres, clutterMetres }) => points <= 141 && mastMetres > clutterMetres);
  expect(near.length).toBeGreaterThan(8);
  for (const { profile, points, GHz, mastMetres, clutterMetres, lossDb } of near) {
    const scenario = await onGround((x) => profiles[profile][(x + 2100) / 30] ?? 0, 'x,y\n-2100,0\n', {
      radio: { carrier: `${GHz} GHz` },
      bs: { height: mastMetres },
      terrain: { clutter: clutterMetres, unit: 'm' },
    });
    const [found] = await lossesOf(scenario, [{ x: 30 * (points - 1) - 2100, y: 0 }]);
    expect(Math.abs(found - lossDb), `${profile} at ${GHz} GHz`).toBeLessThan(0.01);
  }
});

test('near a site the loss is the environment’s, and it passes into the terrain’s without a step', async () => {
  const scenario = await onGround(FLAT, LONE, { terrain: { clutter: 0 } });
  const points = Array.from({ length: 200 }, (_, step) => ({ x: 100 + step, y: 0 }));
  const [over, plain] = [await lossesOf(scenario, points), await lossesOf(without(scenario, 'terrain'), points)];
  expect(over.slice(0, 25)).toEqual(plain.slice(0, 25));
  expect(plain.at(-1)! - over.at(-1)!).toBeGreaterThan(10);
  expect(Math.max(...over.slice(1).map((loss, at) => Math.abs(loss - over[at])))).toBeLessThan(1);
});

test.each(['with', 'without'])(
  '%s terrain, a tuning adds its offsets, and its slope for each decade from 1 km',
  async (word) => {
    const given = await onGround(HILLS, 'site,x,y\nB,0,0\n');
    const scenario = word === 'with' ? given : without(given, 'terrain');
    const points = [100, 1000, 2000].map((x) => ({ x, y: 0 }));
    const [before, after] = [await lossesOf(scenario, points), await lossesOf({ ...scenario, tuning: TUNING }, points)];
    expect(after.map((loss, at) => loss - before[at])).toEqual(
      [-10, -2, 0.408].map((added) => expect.closeTo(added, 2)),
    );
  },
);

test('a pattern is read at the true angle to a place on a slope', async () => {
  async function gainDbOn(slope: number) {
    const bs = { antennas: 1, height: '31.5 m', tilt: 5, verticalBeamwidth: 10 };
    const scenario = await onGround((x) => 500 + slope * x, LONE, { bs });
    const [{ rsrpDbm, lossDb }] = (await predict(scenario, [{ x: 1000, y: 0 }])).points;
    return rsrpDbm + lossDb;
  }
  const offBeamDb = (dropMetres: number): number =>
    12 * (((Math.atan(dropMetres / 1000) * 180) / Math.PI - 5) / 10) ** 2;
  expect((await gainDbOn(-0.06)) - (await gainDbOn(0.1))).toBeCloseTo(offBeamDb(-70) - offBeamDb(90), 1);
});

test('in a city, whose far sites are a floor, an offset of 20 dB does what 20 dB less power does', async () => {
  async function meanSinrsDb(power: string, tuning?: object) {
    const given = { ...PLAIN, bs: { antennas: 1, power }, network: {}, tuning };
    const nr = { usersPerSector: 1, csi: 'none', slots: 1, warmUpSlots: 0, nearbySites: 60 };
    const { network } = await coverageMap(onCity(without(given, 'nr'), 90), { step: '300 m', threads: 1 });
    const { users } = await simulate(onCity({ ...given, nr, sampling: { drops: 1 } }, 90), { threads: 1 });
    return [network.sinrDb.mean, mean(users.geometryDb)];
  }
  const weak = await meanSinrsDb('16 dBm');
  expect(await meanSinrsDb('36 dBm', { offset: '20 dB' })).toEqual(weak.map((own) => expect.closeTo(own, 3)));
});

test('a map has the predictions at its pixels, on any number of threads', async () => {
  const scenario = await onGround(HILLS, THREE_SITES, { tuning: TUNING });
  const [map, again] = [
    await coverageMap(scenario, { step: '40 m', threads: 1 }),
    await coverageMap(scenario, { step: '40 m', threads: 2 }),
  ];
  expect(again.layers).toEqual(map.layers);
  const pixels = Array.from({ length: 40 }, (_, at) => [5 + ((7 * at) % 50), 5 + at]);
  const places = pixels.map(([column, row]) => toGround(centreOf(map.grid, column, row)));
  const { points } = await predict(scenario, places);
  const at = (layer) => pixels.map(([column, row]) => layer[row * map.grid.columns + column]);
  expect(at(map.layers.sinr)).toEqual(points.map(({ sinrDb }) => expect.closeTo(sinrDb, 2)));
  at(map.layers.ground).forEach((metres, pixel) =>
    expect(Math.abs(metres - HILLS(places[pixel].x, places[pixel].y))).toBeLessThan(1.5),
  );
});

test.each([
  { environment: '38.901-uma' },
  { environment: '38.901-rma', users: { perSector: 2, slots: 2 } },
  { environment: 'suburban-macro' },
  { environment: 'urban-micro' },
  { environment: 'urban-macro', channel: { model: 'rayleigh' } },
])('with %j, the kernel’s snapshots over terrain are the reference’s', async (keys) => {
  const scenario = await onGround(HILLS, THREE_SITES, { ...keys, radio: { subbands: 2 }, tuning: TUNING });
  const setups = [scenario, without(scenario, 'tuning'), without(scenario, 'terrain')].map(setupOf);
  await loadTerrains(setups.map(({ land }) => land));
  const batch = batchOf({ positions: 6, draws: 1, reach: 1100, users: keys.users?.perSector });
  const [fast, plain] = [await runOn('simd', setups, batch), await runOn('reference', setups, batch)];
  for (const at of setups.keys()) expect(capacityGap(fast[at], plain[at])).toBeLessThan(0.01);
  for (const other of fast.slice(1)) expect(capacityGap(fast[0], other)).toBeGreaterThan(0.1);
});

test('a run has the same bits on any number of threads, and its scenario is refused once the raster changes', async () => {
  const scenario = await onGround(HILLS, THREE_SITES, {
    radio: { subbands: 2 },
    sampling: { positions: 200, draws: 2 },
  });
  const [one, two] = [await simulate(scenario, { threads: 1 }), await simulate(scenario, { threads: 2 })];
  expect(two.capacity.none).toEqual(one.capacity.none);
  const { path } = one.scenario.files['heights.asc'];
  writeFileSync(path, readFileSync(path, 'utf8').replace(/\d\n$/, '0.5\n'));
  const moved = { ...one.scenario, network: { ...one.scenario.network, area: square(0, 0, 500) } };
  await expect(simulate(moved)).rejects.toThrow(/hash differs/);
});

const VILLAGE = {
  radio: { carrier: '2 GHz', bandwidth: '5 MHz', subbands: 1 },
  channel: { fastFading: false },
  bs: { antennas: 1, power: '40 dBm', tilt: 10 },
  ms: { antennas: 1, indoorShare: 0 },
  network: { area: square(1400, 0, 400) },
  nr: { usersPerSector: 10, slots: 40, warmUpSlots: 10, subcarrierSpacing: '15 kHz' },
  sampling: { drops: 20 },
};

test('a ridge that hides a village lowers its rates, and the drops’ coupling losses are the map’s with shadowing', async () => {
  async function usersOver(heights) {
    const scenario = await onGround(heights, LONE, VILLAGE);
    const { x, y, couplingLossDb, mbps } = (await simulate(scenario, { threads: 1 })).users;
    const { points } = await predict(
      scenario,
      x.map((_, user) => ({ x: x[user], y: y[user] })),
    );
    const mapDb = points.map(({ rsrpDbm }) => 40 - 10 * Math.log10(25 * 12) - rsrpDbm);
    return { mbps, mapDb, shadowingDb: couplingLossDb.map((loss, user) => loss - mapDb[user]) };
  }
  const [open, hidden] = [await usersOver(FLAT), await usersOver((x, y) => RIDGE(x, y) - Math.max(x - 900, 0) / 20)];
  expect(mean(hidden.mapDb) - mean(open.mapDb)).toBeGreaterThan(10);
  expect(median(hidden.mbps)).toBeLessThan(median(open.mbps) / 2);
  // Both runs draw the same shadowing, of TR 38.901's 6 dB without line of sight.
  expect(hidden.shadowingDb).toEqual(open.shadowingDb.map((own) => expect.closeTo(own, 1)));
  const { length } = hidden.shadowingDb;
  expect(Math.abs(mean(hidden.shadowingDb))).toBeLessThan((3 * 6) / Math.sqrt(length));
  expect(Math.abs(deviation(hidden.shadowingDb) - 6)).toBeLessThan((3 * 6) / Math.sqrt(2 * length));
});

test.each(['downlink', 'uplink'])('in the %s, the kernel’s drop over terrain is the reference’s', async (direction) => {
  const scenario = await onGround(HILLS, THREE_SITES, {
    radio: { carrier: '2 GHz', bandwidth: '5 MHz', subbands: 2 },
    nr: { direction, usersPerSector: 1, slots: 4, warmUpSlots: 6, csiDelay: '1 ms' },
    tuning: TUNING,
  });
  const { setup } = toSystemSetup(resolveScenario(scenario));
  await loadTerrains([setup.land]);
  const sinrsOn = async (kernel) =>
    (await traceOf(scenario, kernel, undefined, { setup })).flatMap(({ sinrs }) => sinrs);
  const [fast, plain] = [await sinrsOn('simd'), await sinrsOn('reference')];
  expect(plain.length).toBeGreaterThan(4);
  expect(gapDb(fast, plain)).toBeLessThan(0.05);
});

test('the sites that a user draws are the strongest over the terrain, and not the nearest', async () => {
  const hiddenSites = Array.from(
    { length: 64 },
    (_, site) => `H${site},${300 - 60 * (site % 8)},${60 * Math.floor(site / 8) - 200},90`,
  );
  const sites = ['site,x,y,azimuth', ...hiddenSites, 'Open,2090,0,270'].join('\n');
  const given = {
    ...VILLAGE,
    network: { area: square(900, 0, 50) },
    nr: { usersPerSector: 1, slots: 1, nearbySites: 60 },
    sampling: { drops: 1 },
  };
  const { users } = await simulate(await onGround(RIDGE, sites, { ...given, terrain: { clutter: 0 } }), { threads: 1 });
  expect(median(users.sector)).toBe(64);
});

test.each([
  [{ radio: { carrier: '28 GHz' } }, /only up to 6 GHz/],
  [{ tuning: { sites: { Z: '1 dB' } } }, /No site has that name/],
  [{ terrain: { classes: { 50: '5 m' } } }, /needs a raster of land cover/],
  [{ terrain: { clutter: '-3 m' } }, /terrain.clutter .* from 0 m to 250 m/],
  [{ tuning: { sites: { A: '500 dB' } } }, /tuning.sites.A .* to 100 dB/],
])('%j is refused', async (keys, message) =>
  expect(onGround(FLAT, THREE_SITES, keys).then((scenario) => predict(scenario, [{ x: 1, y: 300 }]))).rejects.toThrow(
    message,
  ),
);

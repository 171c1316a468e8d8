import { expect, test } from 'vitest';
import { sectorsCsv } from '../../src/studies/map/output/sector-tables.js';
import { coverageMap, simulate } from '../../src/index.node.js';
import { changed, SMALL } from '../nr/small.js';

test("with nr, a map's sectors have their loads, by name, and the others take the load of one that is off", async () => {
  const before = changed(SMALL, {
    'nr.traffic': 'ftp3',
    'nr.fileSize': '1 kB',
    'nr.offeredLoad': '2 Mb/s',
    'nr.slots': 100,
  });
  const after = { ...before, network: { ...before.network, changes: { 'S0/120': { off: true } } } };
  const [map, { system }] = [
    await coverageMap(after, { step: 200, against: before }),
    await simulate(changed(after, { 'ms.indoorShare': 0, 'ms.carShare': 0 })),
  ];
  expect(map.sectors.map(({ name, load }) => ({ name, ...load }))).toEqual(system.sectors);
  const totalOf = ({ sectors }, figure) => sectors.reduce((total, { load }) => total + figure(load), 0);
  // The same 12 users offer the same 6 Mb/s. Their 225 files give a standard error of 0.4 Mb/s.
  for (const network of [map, map.against]) {
    expect(totalOf(network, ({ users }) => users)).toBeCloseTo(12);
    expect(Math.abs(totalOf(network, ({ mbps }) => mbps.mean) - 6)).toBeLessThan(1.2);
  }
  expect(sectorsCsv(map).split('\n')[0]).toMatch(/users,carried_mbps,resource_use,.*resource_use_before/);
});

test("a map of an uplink scenario says that its layers are the downlink's", async () => {
  const { warnings } = await coverageMap(changed(SMALL, { 'nr.direction': 'uplink', 'nr.slots': 1 }), { step: 500 });
  expect(warnings.join()).toMatch(/layers.*are the downlink's/);
});

test('the run for the loads does not call the targets idle', async () => {
  const scenario = changed(SMALL, { 'nr.slots': 1, 'targets.rsrp': '-100 dBm', 'bs.ssbGain': '3 dB' });
  expect((await coverageMap(scenario, { step: 500 })).warnings.join()).not.toMatch(/no effect/);
  expect((await simulate(scenario)).warnings.join()).toMatch(/targets has no effect/);
});

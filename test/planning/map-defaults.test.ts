import { expect, test } from 'vitest';
import { coverageMap } from '../../src/index.node.js';
import { attachFile } from '../../src/scenario/readers/attach.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { computeMap } from '../../src/studies/map/map.js';
import { assumptionsText } from '../../src/studies/map/output/assumptions.js';
import { NODE } from '../../src/studies/platform.node.js';

const UMA = { environment: '38.901-uma' };
/** Without the system-level run that gives the sectors' loads. */
const layersOnly = (scenario, options) => computeMap(NODE, scenario, options, false);

test('a weak site that serves a few pixels adds under 1 % to the total capacity', async () => {
  const before = { ...UMA, network: { sites: 7 } };
  const changes = { Weak: { x: 250, y: 140, power: '1 W' } };
  const { sectors, change, against } = await coverageMap(
    { ...UMA, network: { sites: 7, changes } },
    { step: 20, against: before },
  );
  const served = sectors.filter(({ site, areaKm2 }) => site === 'Weak' && areaKm2 > 0);
  expect(served.length).toBeGreaterThan(0);
  expect(change.network.totalMbps.mean).toBeLessThan(0.01 * against.network.totalMbps.mean);
});

test("DDDSU leaves the downlink (3 + 11/14) / 5 of FDD's rate", async () => {
  const [fdd, tdd] = await Promise.all(
    ['fdd', 'DDDSU'].map((duplex) => layersOnly({ ...UMA, network: { sites: 1 }, nr: { duplex } }, { step: 100 })),
  );
  expect(tdd.layers.rate[0] / fdd.layers.rate[0]).toBeCloseTo((3 + 11 / 14) / 5, 5);
  expect(tdd.network.totalMbps.mean / fdd.network.totalMbps.mean).toBeCloseTo((3 + 11 / 14) / 5, 5);
  expect(assumptionsText(tdd)).toMatch(/75.7 % of the time \(TDD DDDSU\)/);
});

test.each([UMA, { environment: '38.901-rma' }, { preset: 'imt2020-dense-urban' }])(
  'a map of %j is of the street, and so is that of the scenario that it echoes',
  async (keys) => {
    const mapOf = (more) => layersOnly({ ...keys, network: { sites: 1 }, ...more }, { step: 100 });
    const [usual, indoors] = await Promise.all([mapOf({}), mapOf({ ms: { indoorShare: 1 } })]);
    expect(usual.layers).toEqual((await mapOf({ ms: { indoorShare: 0, carShare: 0 } })).layers);
    expect(usual.layers).toEqual((await mapOf(usual.scenario)).layers);
    expect(indoors.layers.power[0]).toBeLessThan(usual.layers.power[0] - 10);
    expect(assumptionsText(usual)).toMatch(/^The map is of the street, 1.5 m above/);
    expect(assumptionsText(indoors)).toMatch(/^The map is of indoors/);
  },
);

test('two masts 2 m apart are mapped as far as one is', async () => {
  const list = Buffer.from('site,lat,lon\nA,50,8\nB,50.000018,8');
  const { grid } = await coverageMap(attachFile(UMA, 'f', list), { step: 100 });
  expect([grid.columns, grid.rows]).toEqual([10, 11]);
});

test('a map and a run say where they use the path loss beyond its 5 km', async () => {
  const spaced = (siteDistance) => ({ ...UMA, network: { sites: 1, siteDistance } });
  expect((await coverageMap(spaced('30 km'), { step: '5 km' })).warnings).toEqual([
    // The corner pixel's centre is 12.5 km east and north.
    expect.stringMatching(/holds to 5 km.*up to 17.7 km/),
  ]);
  expect(remarksOf(resolveScenario(spaced('30 km')))).toEqual([expect.stringMatching(/holds to 5 km.*up to 17.3 km/)]);
  expect(remarksOf(resolveScenario(spaced('8 km')))).toEqual([]);
});

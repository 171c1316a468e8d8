import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { channels, coverageMap, readScenario, simulate, sweep } from '../../src/index.node.js';
import { toCsv } from '../../src/studies/output/synchronous.js';
import { sectorNames } from '../../src/radio/model/sectors.js';
import { attachFile } from '../../src/scenario/readers/attach.js';
import { inspectReference } from '../../src/radio/reference/engine.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';
import { applySettings } from '../../src/scenario/text.js';
import { batchOf, runOn } from '../support/engine.js';
import { scratchFolder } from '../support/folder.js';
import { beamDb, panelMsi, square, UMA } from '../support/planning.js';

const listed = (text, scenario) => attachFile(scenario, 'sites.csv', Buffer.from(text));
const BRIEF = { radio: { subbands: 2 }, sampling: { positions: 10, draws: 4 }, csit: 'none', outage: [] };

test.each([
  ['38.901-rma', { interferers: 'beamforming' }, {}],
  ['38.901-umi', { strongestInterferers: 2 }, { subarrayRows: 4 }],
])(
  'in %s, a list whose sectors all have one height and tilt gives the result of those keys',
  async (environment, network, bs) => {
    const rows = ['0,0,30', '0,0,200', '400,100,270', '-100,350,150'];
    const common = { ...BRIEF, environment, network: { ...network, area: square(100, 100, 200) }, bs };
    const own = await simulate(
      listed(`x,y,azimuth,height,tilt,etilt\n${rows.map((row) => `${row},18,5,3`).join('\n')}`, common),
    );
    const keyed = await simulate(
      listed(`x,y,azimuth\n${rows.join('\n')}`, { ...common, bs: { ...bs, height: 18, tilt: 5, electricalTilt: 3 } }),
    );
    const plain = await simulate(listed(`x,y,azimuth\n${rows.join('\n')}`, common));
    expect(own.capacity).toEqual(keyed.capacity);
    expect(own.capacity).not.toEqual(plain.capacity);
  },
);

test('a mast of 18 m in UMa runs with a remark', () => {
  const scenario = resolveScenario(listed('x,y,height\n0,0,18', { ...UMA, network: { area: square(0, 0, 200) } }));
  expect(remarksOf(scenario)).toEqual([expect.stringMatching(/22.5 to 150 m.*at 18 m, for 3 sectors/)]);
});

test("one sector's gain towards a point is that of its antenna, turned to its bearing and tilted by matrices", async () => {
  const [bearing, mechanical, electrical, height, [east, north]] = [70, 9, 3, 40, [150, 190]];
  const [cos, sin] = [Math.cos, Math.sin].map((of) => (deg) => of((deg * Math.PI) / 180));
  // The antenna's own axes, in east, north and up.
  const ahead = [sin(bearing) * cos(mechanical), cos(bearing) * cos(mechanical), -sin(mechanical)];
  const right = [cos(bearing), -sin(bearing), 0];
  const up = [sin(bearing) * sin(mechanical), cos(bearing) * sin(mechanical), cos(mechanical)];
  const [a, r, u] = [ahead, right, up].map(([x, y, z]) => x * east + y * north + z * (1.5 - height));
  const [rightDeg, downDeg] = [Math.atan2(r, a), Math.atan2(-u, Math.hypot(a, r))].map(
    (angle) => (angle * 180) / Math.PI,
  );
  const gainDbi = 17 - beamDb(rightDeg - 10, 65, 28) - beamDb(downDeg - electrical, 8, 20);

  // The mobile has both polarisations, so it gets the whole field, which the tilt has turned, and half of that on each.
  const base = {
    ...UMA,
    ms: { indoorShare: 0, polarisation: 'vh' },
    channel: { fastFading: false },
    network: { area: square(east, north, 0.5) },
  };
  const sites = `x,y,azimuth,height,tilt,electrical tilt\n0,0,${bearing + 180},25,0,0\n0,0,${bearing},${height},${mechanical},${electrical}`;
  const scenario = attachFile(listed(sites, base), 'panel.msi', Buffer.from(panelMsi({ rightDeg: 10, downDeg: 6 })));
  const setup = toSetup(resolveScenario(scenario));
  const batch = batchOf({ positions: 1, draws: 1 });
  batch.positions[0] = { ...batch.positions[0], x: east, y: north };
  const [{ links }] = inspectReference(setup, batch);
  for (const kernel of ['simd', 'reference']) {
    const [{ couplingLossDb, serving }] = await runOn(kernel, [setup], batch);
    expect([serving[0], links[1].lossDb - couplingLossDb[0] + 10 * Math.log10(2)]).toEqual([
      1,
      expect.closeTo(gainDbi, 1),
    ]);
  }
  const powerWith = async (own) => (await coverageMap(own, { step: 1 })).layers.power[0];
  const isotropic = listed(`x,y,azimuth,height\n0,0,0,${height}`, { ...base, bs: { pattern: 'isotropic' } });
  expect((await powerWith(scenario)) - (await powerWith(isotropic))).toBeCloseTo(gainDbi, 1);
});

describe('changes', () => {
  const LIST = 'site,lat,lon,azimuth\nA,60,10,30\nA,60,10,150\nSt. B,60.004,10,200\nC,60,10.01,270';
  const area = [
    [59.999, 9.999],
    [59.999, 10.008],
    [60.003, 10.004],
  ];
  const changed = (changes, rest = UMA) => listed(LIST, { ...BRIEF, ...rest, network: { area, changes } });
  const setupWith = (...given) => toSetup(resolveScenario(changed(...given)));

  test("a value replaces the list's, a sector's wins over its site's, and a turned sector keeps its name", () => {
    const { network } = setupWith({
      'A/150': { tilt: 7, azimuth: 180, height: '40 m' },
      A: { tilt: 2 },
      'C/90': { add: true, power: '1 W' },
    });
    expect(sectorNames(network)).toEqual(['A/30', 'A/150', 'St. B/200', 'C/270', 'C/90']);
    expect(network.sites).toMatchObject([
      { stream: 0, sectors: [{ antenna: { downtiltDeg: 2 } }] },
      { stream: 0, heightMetres: 40, sectors: [{ boresightDeg: expect.closeTo(270, 1), antenna: { downtiltDeg: 7 } }] },
      { stream: 1 },
      { stream: 2, sectors: [{ powerDbm: 49 }, { powerDbm: 30 }] },
    ]);
  });

  test.each(['simd', 'reference'])(
    "on %s, adding and switching off moves neither the origin nor the others' channels",
    async (kernel) => {
      const before = setupWith(undefined);
      const after = setupWith({
        New: { latitude: 60.01, longitude: 10.03, azimuth: 0 },
        'A/30': { off: true },
        'St. B': { off: true },
      });
      expect(after.network.sites.slice(0, 2).map(({ x, y }) => [x, y])).toEqual(
        [0, 2].map((at) => [before.network.sites[at].x, before.network.sites[at].y]),
      );
      const places = [
        [-100, -350],
        [50, -150],
        [200, -120],
        [-150, -300],
      ];
      const batch = batchOf({ positions: 4, draws: 2 });
      batch.positions.forEach((position, at) => ([position.x, position.y] = places[at]));
      const [was, is] = await runOn(kernel, [before, after], batch);
      const [oldNames, newNames] = [before, after].map(({ network }) => sectorNames(network));
      const kept = [...was.serving.keys()].filter((at) => oldNames[was.serving[at]] === newNames[is.serving[at]]);
      expect(kept.length).toBeGreaterThan(2);
      expect(kept.map((at) => is.couplingLossDb[at])).toEqual(kept.map((at) => was.couplingLossDb[at]));
    },
  );

  test('sweeps and settings reach them, and a result names its sectors and runs again', async () => {
    const { points, axes } = await sweep(changed({}), { 'network.changes.St. B/200.tilt': '0..20:20' });
    expect(axes[0]).toMatchObject({ label: 'Tilt of St. B/200', numbers: [0, 20], unit: '°' });
    expect(points[1].capacity).not.toEqual(points[0].capacity);
    expect((await simulate(applySettings(changed({}), ['network.changes.St. B/200.tilt=20']))).capacity).toEqual(
      points[1].capacity,
    );
    expect((await simulate(points[1].scenario)).capacity).toEqual(points[1].capacity);
    expect(toCsv(points[1], 'serving')).toMatch(/,St. B\/200,200\n/);
    const whole = await sweep(changed(undefined), { 'network.changes': [{}, { 'St. B/200': { tilt: 20 } }] });
    expect(whole.points.map(({ capacity }) => capacity)).toEqual(points.map(({ capacity }) => capacity));
  });

  test('channels are exported from a mast with two heights', async () => {
    for await (const { serving } of channels(changed({ 'A/30': { height: 40 } }), { snapshots: 1 }))
      expect(serving).toBeLessThan(4);
    expect.assertions(1);
  });

  test.each([
    [{ 'A/31': { tilt: 2 } }, /sectors of that site are \["A\/30", "A\/150"\].*add: true/],
    [{ D: { tilt: 2 } }, /No site or sector has that name.*of another band.*needs its place/],
    [{ D: { x: 0, y: 0 } }, /latitude and longitude/],
    [{ D: { latitude: -73.6, longitude: 45.5 } }, /mistyped coordinate, first at "D"/],
    [{ A: { tlit: 2 } }, /A change has off/],
    [{ A: { tilt: 100 } }, /A.tilt is 100.*-90° to 90°/],
    [{ A: { power: 40 } }, /needs its unit/],
    [{ A: { azimuth: 10 } }, /azimuth for each of its sectors/],
    [{ A: { antenna: 'X' } }, /no pattern for that model/],
    [{ A: { off: true }, 'St. B': { off: true }, C: { off: true } }, /every sector/],
    [{ A: { tilt: 2 } }, /no elevation/, {}],
  ])('%j is refused', (changes, message, rest = UMA) => expect(() => setupWith(changes, rest)).toThrow(message));
});

test('a stored result that is longer than a scenario may be still stands for its scenario', async () => {
  const [path, scenario] = [scratchFolder()('result.json'), listed('x,y\n0,0', {})];
  writeFileSync(path, JSON.stringify({ format: 1, scenario, map: new Array(600_000).fill(0) }));
  expect(await readScenario(path)).toEqual(scenario);
});

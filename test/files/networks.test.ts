import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { areaMapping } from '../../src/radio/geometry/area.js';
import { project } from '../../src/radio/geometry/earth.js';
import { POINT_SETS } from '../../src/math/point-sets.js';
import { readScenario, simulate, sweep } from '../../src/index.node.js';
import { attachFile } from '../../src/scenario/readers/attach.js';
import { toGround } from '../../src/scenario/network.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const INPUTS = 'test/fixtures/inputs';
const withSites = (text, network = {}) => attachFile({ network }, 'sites.csv', Buffer.from(text));
const groundOf = (text, network) => toGround(resolveScenario(withSites(text, network)));
const SQUARE_GRID = `x,y,azimuth,study\n${[-1, 0, 1, 2].flatMap((x) => [-1, 0, 1].map((y) => `${400 * x},${400 * y},0,`)).join('\n')}`;

function places(area, count = 8000) {
  const placeAt = areaMapping(area);
  return Array.from({ length: count }, (_, index) => placeAt(...POINT_SETS.stratified([5, 6], index)));
}

/** Four standard errors of independent points. */
function expectShare(points, holds, share) {
  const found = points.filter(holds).length / points.length;
  expect(Math.abs(found - share)).toBeLessThan(4 * Math.sqrt((share * (1 - share)) / points.length));
}

describe('the studied area', () => {
  test("is the marked sites' cells, less a disc round each, and a cell counts their mean of sectors", () => {
    const text = `${SQUARE_GRID}\n0,0,90,yes\n400,0,90,yes\n400,0,180,`;
    const { area, sectorsPerCell } = groundOf(text, { minDistance: 100 });
    const points = places(area);
    const fromSite = ({ x, y }) => Math.min(Math.hypot(x, y), Math.hypot(x - 400, y));
    expect(sectorsPerCell).toBe(2.5);
    expect(points.every((p) => p.x > -200 && p.x < 600 && Math.abs(p.y) < 200 && fromSite(p) >= 100)).toBe(true);
    expectShare(points, ({ x }) => x > 200, 0.5);
    expectShare(
      points,
      (point) => fromSite(point) < 150,
      (Math.PI * (150 ** 2 - 100 ** 2)) / (400 ** 2 - Math.PI * 100 ** 2),
    );
  });

  test('may be a polygon that is not convex, closed or not', () => {
    const area = [
      [100, 0],
      [400, 0],
      [400, 100],
      [200, 100],
      [200, 200],
      [100, 200],
      [100, 0],
    ];
    const points = places(groundOf('x,y\n0,0', { area }).area);
    expect(points.filter(({ x, y }) => x > 200 && y > 100)).toEqual([]);
    expectShare(points, ({ y }) => y > 100, 1 / 4);
  });

  test.each([
    ['x,y\n0,0\n500,0\n0,500', {}, /unbounded.*network\.area/],
    [SQUARE_GRID, { minDistance: 290 }, /no room/],
    [
      SQUARE_GRID,
      {
        area: [
          [0, 0],
          [100, 100],
          [100, 0],
          [0, 100],
        ],
      },
      /edges cross/,
    ],
    [SQUARE_GRID, { wrapAround: true }, /file places the sites/],
    [SQUARE_GRID, { sectors: 6 }, /file gives every site its sectors/],
    [
      'lat,lon\n45.5,-73.6',
      {
        area: [
          [-73.6, 45.5],
          [-73.5, 45.5],
          [-73.5, 45.6],
        ],
      },
      /latitude, longitude/,
    ],
    ['lat,lon\n45.5,-73.6\n45.5,73.6', {}, /mistyped/],
    [`x,y\n${Array.from({ length: 3334 }, (_, at) => `${100 * at},0`).join('\n')}`, {}, /10002 sectors/],
  ])('bad network %# is refused', (text, network, message) => expect(() => groundOf(text, network)).toThrow(message));
});

test('at 45°, a hundredth of a degree is 1111.3 m north and 788.5 m east, across the 180th meridian too', () => {
  const origin = { latitude: 45, longitude: 179.995 };
  expect(project({ ...origin, latitude: 45.01 }, origin).y).toBeCloseTo(1111.32, 1);
  expect(project({ ...origin, longitude: -179.995 }, origin).x).toBeCloseTo(788.47, 1);
});

test('a sector on a compass bearing of 90°, whose beam lies 90° clockwise of that, serves the south', async () => {
  const beam = Buffer.from('angle,attenuation\n0,20\n90,0\n180,20\n270,40');
  const lossAt = async (x, y) => {
    const sited = withSites('x,y,azimuth\n0,0,90', {
      area: [
        [x, y],
        [x + 2, y],
        [x, y + 2],
      ],
    });
    const scenario = {
      ...attachFile(sited, 'beam.csv', beam),
      channel: { aodRange: 0 },
      sampling: { positions: 10, draws: 10 },
    };
    const { probabilities, couplingLossDb } = (await simulate(scenario)).distributions;
    return couplingLossDb[probabilities.indexOf(0.5)];
  };
  const [south, east, north] = [await lossAt(0, -300), await lossAt(300, 0), await lossAt(0, 300)];
  // The rays' spread of 5° blunts the peak and the null by 0.8 dB each.
  expect([east - south, north - south]).toEqual([expect.closeTo(19.2, -0.1), expect.closeTo(38.2, -0.1)]);
});

test('each sample file gives the base case, 8.65 b/s/Hz', async () => {
  const base = { csit: 'none', radio: { subbands: 8 }, sampling: { positions: 640, draws: 20 } };
  const cases = Object.fromEntries([
    ...['sector.msi', 'sector-vendor.pln'].map((name) => [name, { bs: { pattern: `${INPUTS}/${name}` } }]),
    ...['sites.csv', 'sites-spreadsheet.csv'].map((name) => [name, { network: { sites: `${INPUTS}/${name}` } }]),
  ]);
  for (const { capacity } of (await sweep(base, { case: cases })).points) {
    const { mean, halfWidth } = capacity.none.ergodic;
    expect(halfWidth).toBeLessThan(0.2);
    expect(Math.abs(mean - 8.65)).toBeLessThan(1.8 * halfWidth);
  }
});

test("files are found from the scenario's folder, and the result runs again without them", async () => {
  const at = scratchFolder();
  for (const name of ['sector-vendor.pln', 'sites-spreadsheet.csv']) copyFileSync(`${INPUTS}/${name}`, at(name));
  const keys = 'bs: { pattern: sector-vendor.pln }\nnetwork: { sites: sites-spreadsheet.csv }';
  writeFileSync(at('cell.yaml'), `${keys}\nsampling: { positions: 10, draws: 10 }`);
  const result = JSON.parse((await mimocell('run', at('cell.yaml'), '--json')).stdout);
  expect((await simulate(await readScenario(at('cell.yaml')))).capacity).toEqual(result.capacity);

  writeFileSync(at('sector-vendor.pln'), readFileSync(`${INPUTS}/sector-cut-short.msi`));
  const refusal = await mimocell('run', at('cell.yaml'));
  expect(refusal).toMatchObject({ status: 2, stderr: expect.stringMatching(/line 1: bs.pattern.*360.*200/) });
  rmSync(at('sites-spreadsheet.csv'));
  expect((await simulate(result.scenario)).capacity).toEqual(result.capacity);
});

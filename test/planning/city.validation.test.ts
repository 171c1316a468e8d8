import { mean, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { figuresOf } from '../../src/figures.js';
import { coverageMap, resolveScenario, simulate } from '../../src/index.node.js';
import { createOwnEngine } from '../../src/kernel/engine.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { cellFinder } from '../../src/radio/geometry/cells.js';
import { boxAround, contains } from '../../src/radio/geometry/polygon.js';
import { runSpec } from '../../src/runtime/coordinator.js';
import { mapMemory } from '../../src/runtime/executors/memory-map.js';
import { buildNetwork } from '../../src/scenario/built-network.js';
import { toParsed } from '../../src/scenario/parsed.js';
import { attachFile } from '../../src/scenario/readers/attach.js';
import { toSetup } from '../../src/scenario/setup.js';
import { localSetups } from '../../src/studies/capacity/local-network.js';
import { ENGINE } from '../../src/studies/map/engine.js';
import { layOut, mapJob } from '../../src/studies/map/layout.js';
import { Pixel } from '../../src/studies/map/pixel.js';
import { loadLoops } from '../../src/studies/map/received.js';
import { mapSpec } from '../../src/studies/map/study.js';
import { linearFloor, logarithmicFloor } from '../../src/studies/map/tiles.js';
import { withLayers } from '../../src/studies/output/files.node.js';
import { NODE } from '../../src/studies/platform.node.js';
import { NODE_HOST } from '../../src/runtime/executors/node/host.node.js';
import { beamDb } from '../support/planning.js';

/** A square of sites, each somewhat off its place on the grid. */
const town = (count, spacing, west = 0) =>
  range(count).map((at) => {
    const side = Math.ceil(Math.sqrt(count));
    const x = west + spacing * ((at % side) + 0.3 * Math.sin(7 * at));
    return { x: Math.round(x), y: Math.round(spacing * (Math.floor(at / side) + 0.3 * Math.cos(5 * at))) };
  });

const AZIMUTHS = [0, 120, 240];

function listed(sites, scenario) {
  const rows = sites.flatMap(({ x, y }) => AZIMUTHS.map((azimuth) => [x, y, azimuth].join()));
  return attachFile(scenario, 'sites.csv', Buffer.from(`x,y,azimuth\n${rows.join('\n')}`));
}

const withEverySite = (scenario, step) =>
  runSpec(NODE, mapSpec(layOut({ ...mapJob(scenario, { step }), keepsEverySite: true })), { threads: 1 });

const MACRO = { environment: 'urban-macro', bs: { gain: '14 dBi' } };
const CITY = town(3333, 1000);

/** Of each sector without shadowing, in mW, by TR 25.996's pattern and its loss for urban macrocells. */
const powersAt = (sites, east, north) =>
  sites.flatMap(({ x, y }) => {
    const lossDb = 34.5 + 35 * Math.log10(Math.max(Math.hypot(east - x, north - y), 35));
    const bearingDeg = (180 / Math.PI) * Math.atan2(east - x, north - y);
    return AZIMUTHS.map((azimuth) => 10 ** ((40 + 14 - beamDb(bearingDeg - azimuth, 70, 20) - lossDb) / 10));
  });

test("a map of 9,999 sectors has the server, and the worst interferer's share, of the sum over all of them", async () => {
  const map = await coverageMap(listed(CITY, MACRO), { step: 7000, threads: 1 });
  const { west, north, columns } = map.grid;
  const noise = 10 ** -16.5 * 5e6;
  map.layers.server.forEach((server, at) => {
    const powers = powersAt(
      CITY,
      west + 7000 * ((at % columns) + 0.5),
      north - 7000 * (Math.floor(at / columns) + 0.5),
    );
    const [best, second] = new Float64Array(powers).sort().reverse();
    expect(powers[server] / best).toBeCloseTo(1, 3);
    const { areaKm2, interferers } = map.sectors[server];
    if (areaKm2 === 49) expect(interferers[0].share / (second / (sum(powers) - best + noise))).toBeCloseTo(1, 2);
  });
  expect(map.sectors.filter(({ areaKm2 }) => areaKm2 === 49).length).toBeGreaterThan(50);

  const svg = figuresOf(map)[0].picture({ title: '' }, () => '');
  expect(svg.match(/h0\.01/g)).toHaveLength(CITY.length);
  expect(svg).not.toContain('S1000');
});

test('a place keeps no more sectors in a city than in a town, and its floor is the mean power of the others', async () => {
  const loops = await loadLoops(NODE_HOST);
  // The mean gain of log-normal shadowing with a deviation of 8 dB.
  const meanShadowing = Math.exp((0.8 * Math.LN10) ** 2 / 2);
  const [inTown, inCity] = [town(225, 1000), town(900, 1000)].map((sites) => {
    const scenario = toParsed(mapJob(listed(sites, MACRO), {}).scenarios[0]);
    const pixel = new Pixel(loops, { scenario, built: buildNetwork(scenario), thresholds: { sinrDb: 0 } });
    return mean(range(20), (at) => {
      const point = { x: 6000 + 100 * at, y: 7000 };
      pixel.moveTo(point);
      const kept = new Set(pixel.tile.sectors);
      const others = sum(powersAt(sites, point.x, point.y), (power, index) => (kept.has(index) ? 0 : power));
      expect(logarithmicFloor(pixel.tile, 0, point) / others).toBeCloseTo(1, 2);
      // The map takes its mean of the shadowing from 512 draws.
      expect(linearFloor(pixel.tile, 0, point) / (meanShadowing * others)).toBeCloseTo(1, 1);
      return kept.size;
    });
  });
  expect(inCity).toBeLessThan(1.2 * inTown);
  expect(inCity).toBeLessThan(2700 / 10);
});

test.each([
  ['a town with three bands', town(150, 1000), { environment: 'urban-macro', network: { reuse: 3 } }, 1100],
  // Out there, the server is whichever of many far sites happens to have line of sight.
  [
    'the empty land between two towns',
    [...town(100, 400), ...town(100, 400, 20_000)],
    { environment: '38.901-uma' },
    900,
  ],
])('the floor moves no mean of %s by one part in 10,000, and no pixel by 0.05 dB', async (_, sites, keys, step) => {
  const scenario = listed(sites, keys);
  const [map, whole] = [await coverageMap(scenario, { step, threads: 1 }), await withEverySite(scenario, step)];
  expect(map.layers.sinr).not.toEqual(whole.layers.sinr);
  expect(map.layers.server).toEqual(whole.layers.server);
  map.layers.sinr.forEach((sinrDb, at) => expect(Math.abs(sinrDb - whole.layers.sinr[at])).toBeLessThan(0.05));
  for (const name of ['rateMbps', 'totalMbps'])
    expect(Math.abs(map.network[name].mean / whole.network[name].mean - 1)).toBeLessThan(1e-4);
});

test('a large map of release 0.1, which had no floor, gets its own layers again', async () => {
  const { layers, ...stored } = await withEverySite(listed(town(100, 500), { environment: '38.901-uma' }), 500);
  expect((await withLayers({ ...stored, version: '0.1.0' }, { threads: 1 })).layers).toEqual(layers);
});

test("a map whose sites' draws do not fit in the machine is refused before any work", async () => {
  const [{ plan }] = mapSpec(layOut(mapJob(listed(CITY, MACRO), {}))).stages();
  const footprint = { batches: 100, ...(await ENGINE.footprint(undefined, plan.groups)) };
  expect(() => mapMemory(footprint, 1, 50e6)).toThrow(/This map needs \d+ MB .* room for 50 MB. Take fewer sites/);
  expect(mapMemory(footprint, 64, 1e9).shares.length).toBeLessThan(20);
});

test('the cell of a site far from a town is cut by every site that is nearer somewhere', () => {
  // The 64 sites nearest to the first all lie to its west.
  const sites = [{ x: 5000, y: 0 }, ...town(100, 100), { x: 20_000, y: 0 }];
  const cell = cellFinder(sites, boxAround(sites, 1000))(sites[0]);
  expect([12_400, 12_600].map((x) => contains(cell, { x, y: 0 }))).toEqual([true, false]);
});

describe('snapshots in a large network', () => {
  const ONE_PORT = { csit: ['none'], outage: [], radio: { subbands: 1 }, bs: { antennas: 1 }, ms: { antennas: 1 } };
  const setupOf = (sites, keys) => toSetup(resolveScenario(listed(sites, { ...ONE_PORT, ...keys })));
  const key = [1, 2] as const;

  test('keep as few sites in a city as in a town, and those have the mean power of all the far ones', () => {
    const place = { x: 9400, y: 9300 };
    const [inTown, inCity] = [town(400, 1000), CITY].map((sites) => {
      const whole = setupOf(sites, { environment: 'urban-macro' });
      const localAt = localSetups(whole);
      const networks = range(40).map((index) => localAt(key, { ...place, index }).setup.network);
      const farPower = ({ sites }) =>
        sum(sites, ({ x, y, sectors }) => {
          const metres = Math.hypot(x - place.x, y - place.y);
          return metres > 5000 ? 10 ** (sectors[0].powerDbm / 10) * metres ** -3.5 : 0;
        });
      // About 2,000 sampled sites give a standard error of 2 %.
      expect(Math.abs(mean(networks, farPower) / farPower(whole.network) - 1)).toBeLessThan(0.07);
      return mean(networks, (network) => network.sites.length);
    });
    expect(inCity).toBeLessThan(1.3 * inTown);
    expect(inTown).toBeLessThan(400 / 2);
  });

  test.each([
    ['urban-macro', 1000],
    // Upper floors have line of sight from afar, so most sites must be kept.
    ['38.901-uma', 500],
  ])('in %s have the capacity of the whole network within 0.5 per cent', async (environment, spacing) => {
    const whole = setupOf(town(340, spacing), { environment, network: { strongestInterferers: 2 } });
    const [kernel, localAt] = [await loadKernel('simd'), localSetups(whole)];
    const totals = [0, 0];
    for (const index of range(12)) {
      const position = { index, x: spacing * (9 + Math.sin(index)), y: spacing * (9 + Math.cos(2 * index)) };
      const { setup } = localAt(key, position);
      for (const [at, own] of [setup, whole].entries()) {
        const engine = await createOwnEngine(kernel, [own], 4);
        totals[at] += sum(engine.run({ key, positions: [position], draws: 4, stratified: true })[0].capacity[0]);
      }
    }
    expect(Math.abs(totals[0] / totals[1] - 1)).toBeLessThan(0.005);
  });

  test('are served by sectors near them, which a result names as the whole list does', async () => {
    const sites = town(400, 1000);
    const { layout, servingShares } = await simulate(
      listed(sites, { ...ONE_PORT, environment: 'urban-macro', sampling: { positions: 10, draws: 4 } }),
      { threads: 1 },
    );
    const [corner] = layout.area;
    const isNear = (sector) =>
      Math.hypot(sites[(sector / 3) | 0].x - corner.x, sites[(sector / 3) | 0].y - corner.y) < 3000;
    expect(servingShares).toHaveLength(1200);
    expect(sum(servingShares, (share, sector) => (isNear(sector) ? share : 0))).toBeGreaterThan(0.95);
  });
});

// A map's layers in a planner's units, its targets, and the demand that it serves.
import { deviation, mean, range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { coverageMap, simulate } from '../../src/index.node.js';
import { toParsed } from '../../src/scenario/parsed.js';
import { resolveKeys } from '../../src/scenario/resolve.js';
import { loneRates } from '../../src/studies/map/lone-user.js';
import { demandCsv } from '../../src/studies/map/output/service.js';
import { rsrpOffsetDb } from '../../src/studies/map/rsrp.js';
import { square, withOwnFiles, zipped } from '../support/planning.js';
import { asciiGrid } from '../terrain/ground.js';

const { log10 } = Math;
/** The suburban macro cell of TR 25.996 at 1900 MHz loses 31.5 + 35 lg d, with 8 dB of shadowing. */
const lossDb = (metres) => 31.5 + 35 * log10(metres);
const LONE = {
  environment: 'suburban-macro',
  network: { sites: 1, sectors: 1 },
  bs: { pattern: 'isotropic', gain: '10 dBi', power: '43 dBm' },
  radio: { bandwidth: '10 MHz' },
};
/** Ten MHz of LTE have 600 subcarriers. */
const rsrpDbm = (metres) => 43 + 10 - lossDb(metres) - 10 * log10(600);
const metresAt = (dbm) => 10 ** ((rsrpDbm(1) - dbm) / 35);
const homesAt = (places) => `x,y\n${places.map((x) => `${x},0`).join('\n')}`;
const mapOf = async (scenario, files = {}, options = {}) =>
  coverageMap(await withOwnFiles(scenario, files), { step: 200, threads: 1, ...options });
const withHomes = (scenario, text, name = 'homes.csv') => mapOf({ ...scenario, demand: name }, { [name]: text });

describe('the layers', () => {
  test('loss and RSRP follow the link budget, with the gain of the SSB', async () => {
    const places = [100, 700, 3000];
    const { layers } = (await withHomes({ ...LONE, bs: { ...LONE.bs, ssbGain: '4 dB' } }, homesAt(places))).demand;
    expect([...layers.loss]).toEqual(places.map((x) => expect.closeTo(lossDb(x), 1)));
    expect([...layers.rsrp]).toEqual(places.map((x) => expect.closeTo(rsrpDbm(x) + 4, 1)));
  });

  // TS 38.101 gives these bands 216, 273 and 132 PRBs at the least spacing that has them.
  test.each([
    ['3.5 GHz', '40 MHz', 216],
    ['3.5 GHz', '100 MHz', 273],
    ['28 GHz', '100 MHz', 132],
  ])('at %s, RSRP in %s is the same with and without a section nr', (carrier, bandwidth, prbs) => {
    for (const nr of [undefined, { duplex: 'DDDSU' }]) {
      const scenario = toParsed(resolveKeys({ environment: '38.901-uma', radio: { carrier, bandwidth }, nr }));
      expect(rsrpOffsetDb(scenario)).toBeCloseTo(-10 * log10(12 * prbs), 6);
    }
  });

  const rates = (nr, rest = {}) =>
    loneRates(toParsed(resolveKeys({ radio: { bandwidth: '20 MHz' }, bs: { antennas: 4 }, nr, ...rest })));

  test('the highest rates are those of two layers of the highest MCS, for the share of the slots that each direction has', () => {
    const top = (elements) => (106 * elements * 2 * 8 * (948 / 1024)) / 1000;
    const [fdd, tdd] = ['fdd', 'DDDSU'].map((duplex) => rates({ duplex, overhead: 'none' }));
    expect([fdd.downlink(1e9), fdd.uplink(1e-3)]).toEqual([168, 168].map((own) => expect.closeTo(top(own), 6)));
    expect(tdd.downlink(1e9)).toBeCloseTo(top((3 * 168 + 120) / 5), 6);
    expect(tdd.uplink(1e-3)).toBeCloseTo(top(168 / 5), 6);
  });

  test('rates never fall as the signal grows, stay under Shannon’s bound, and grow with the ports', () => {
    const [few, many] = [4, 64].map((antennas) => rates({}, { bs: { antennas } }));
    for (const levelDb of range(-30, 50, 0.7)) {
      const [sinr, gain] = [levelDb, levelDb - 140].map((own) => 10 ** (own / 10));
      expect(few.downlink(1.1 * sinr)).toBeGreaterThanOrEqual(few.downlink(sinr));
      expect(few.uplink(1.1 * gain)).toBeGreaterThanOrEqual(few.uplink(gain));
      expect(few.downlink(sinr)).toBeLessThanOrEqual(20 * 2 * Math.log2(1 + 4 * sinr));
    }
    expect(many.downlink(0.1)).toBeGreaterThan(3 * few.downlink(0.1));
    expect(many.uplink(1e-14)).toBeGreaterThan(3 * few.uplink(1e-14));
  });

  test('at its power limit a mobile with twice the power has the rate of half the loss', () => {
    const [usual, strong] = ['23 dBm', '26 dBm'].map((mobilePower) =>
      rates({ mobilePower }, { targets: { uplink: '1 Mb/s' } }),
    );
    expect(strong.uplink(1e-14) / usual.uplink(1e-14 * 10 ** 0.3)).toBeCloseTo(1, 6);
    expect(strong.uplink(1e-14)).toBeGreaterThan(1.5 * usual.uplink(1e-14));
  });

  test('the uplink does not depend on what a sector sends', async () => {
    const [weak, strong] = await Promise.all(
      ['30 dBm', '46 dBm'].map((power) => withHomes({ ...LONE, bs: { ...LONE.bs, power } }, homesAt([900, 1800]))),
    );
    const uplink = [...weak.demand.layers.uplink];
    expect([...strong.demand.layers.uplink].map((own, at) => own / uplink[at])).toEqual(
      uplink.map(() => expect.closeTo(1, 1)),
    );
    expect(strong.demand.layers.downlink[1]).toBeGreaterThan(2 * weak.demand.layers.downlink[1]);
  });
});

describe('targets', () => {
  test.each([
    [0.5, 0],
    [0.9, 1.2816],
    [0.95, 1.6449],
  ])(
    'one that holds with a chance of %d needs %d deviations of shadowing as its margin',
    async (probability, margin) => {
      const places = [0.4, -0.4].map((spareDb) => metresAt(-110 + 8 * margin + spareDb));
      const map = await withHomes({ ...LONE, targets: { rsrp: '-110 dBm', probability } }, homesAt(places));
      expect([...map.demand.layers.targets]).toEqual([0, 1]);
      // The normal distribution is nowhere steeper than 0.4, so 0.4 dB of 8 move the chance by at most 0.02, and the strata by 1/64.
      const [inside, outside] = map.demand.layers.chance.map((own) => own - probability);
      expect(Math.min(inside, -outside)).toBeGreaterThanOrEqual(0);
      expect(Math.max(inside, -outside)).toBeLessThan(0.02 + 1 / 64);
    },
  );

  test('the area that is served is the disc of the link budget, within its interval, on coarse grids and with any seed', async () => {
    const truth = (Math.PI * metresAt(-105 + 8 * 1.2816) ** 2) / 6000 ** 2;
    const served = [];
    for (const seed of range(1, 21)) {
      const network = { ...LONE.network, area: square(17 * seed, -9 * seed, 3000) };
      const scenario = { ...LONE, network, targets: { rsrp: '-105 dBm' }, sampling: { seed } };
      served.push((await coverageMap(scenario, { step: 300, threads: 1 })).served);
    }
    expect(served.filter((own) => Math.abs(own.mean - truth) <= own.halfWidth).length).toBeGreaterThanOrEqual(17);
    const means = served.map((own) => own.mean);
    expect(Math.abs(mean(means) - truth)).toBeLessThan((3 * deviation(means)) / Math.sqrt(20));
    expect(mean(served, (own) => own.halfWidth)).toBeLessThan(8 * deviation(means));
  });

  test('the intervals of a coarse map hold the figures of a fine one', async () => {
    const scenario = { environment: '38.901-uma', network: { sites: 7, area: square(0, 0, 600) } };
    const [fine, ...coarse] = await Promise.all(
      [10, 60, 75, 100].map((step) => coverageMap(scenario, { step, threads: 1 })),
    );
    for (const { network } of coarse) {
      for (const name of ['coverage', 'sinrDb', 'rateMbps', 'totalMbps'])
        expect(Math.abs(network[name].mean - fine.network[name].mean)).toBeLessThan(network[name].halfWidth);
      expect(network.rateMbps.halfWidth).toBeGreaterThan(fine.network.rateMbps.halfWidth);
    }
  });

  test('a place names each target that it fails, and the uplink fails first', async () => {
    const targets = { rsrp: '-125 dBm', downlink: '2 Mb/s', uplink: '2 Mb/s' };
    const map = await withHomes({ ...LONE, targets }, homesAt([100, 1100, 9000]));
    const rows = demandCsv(map).trim().split(/\r?\n/);
    expect(rows.map((row) => row.split(',').slice(-2).join())).toEqual([
      'served,fails',
      '1,',
      '0,uplink',
      '0,rsrp downlink uplink',
    ]);
    expect(map.demand.met).toEqual({ rsrp: 2 / 3, downlink: 2 / 3, uplink: 1 / 3 });
  });

  test.each([
    [{ downlink: '1 Gb/s' }, /targets.downlink.*No place can meet it.*at most [\d.]+ Mb\/s/],
    [{ uplink: '900 Mb/s' }, /targets.uplink.*No place can meet it/],
    [{ rsrp: '110 dBm' }, /targets.rsrp/],
    [{ probability: 90 }, /0.9 for 90 %/],
  ])('%j is refused', (targets, message) => expect(coverageMap({ ...LONE, targets })).rejects.toThrow(message));

  test('an RSRP that is given as the least power draws a remark, and so do targets in a run', async () => {
    const { warnings } = await mapOf(LONE, {}, { minPower: '-110 dBm' });
    expect(warnings.join()).toMatch(/is an RSRP of −138 dBm.*targets.rsrp/);
    const run = await simulate({
      targets: { rsrp: '-110 dBm' },
      radio: { subbands: 1 },
      sampling: { positions: 8, draws: 2 },
    });
    expect(run.warnings).toContain('targets has no effect: only maps and plans use it.');
  });
});

describe('demand', () => {
  const TARGETED = { ...LONE, targets: { rsrp: '-110 dBm', downlink: '1 Mb/s' } };
  const geoJson = (geometries, rest = {}) =>
    JSON.stringify({
      type: 'FeatureCollection',
      ...rest,
      features: geometries.map(([geometry, properties = {}]) => ({ type: 'Feature', geometry, properties })),
    });

  test.each([
    ['homes.csv', 'name,x,y,weight\nA,200,0,2.5\nB,0,-300,4\nC,8000,0,3.5'],
    ['homes.csv', '\uFEFFAddress;X;Y;Households\r\nA;200;0;2,5\r\nB;0;-300;4\r\nC;8000;0;3,5\r\n;;;\r\n'],
    ['homes.txt', '# Homes\nid\tx\ty\tNumber of homes\nA\t200\t0\t2.5\nB\t0\t-300\t4\nC\t8000\t0\t3.5\n'],
    [
      'homes.geojson',
      geoJson(
        [
          [200, 0, 2.5],
          [0, -300, 4],
          [8000, 0, 3.5],
        ].map(([x, y, weight]) => [{ type: 'Point', coordinates: [x, y] }, { weight }]),
        { crs: { type: 'name', properties: { name: 'LOCAL_CS["m"]' } } },
      ),
    ],
  ])('%s is counted by its weights, and the map takes it in', async (name, text) => {
    const { served, demand, sectors, grid } = await withHomes(TARGETED, text, name);
    expect([served.mean, demand.total, demand.served, demand.unit]).toEqual([0.65, 10, 6.5, 'homes']);
    // Six and a half homes ask for 1 Mb/s each, which is less than the sector could carry.
    expect(sectors[0].demand).toMatchObject({ share: 1, served: 6.5, carriedMbps: 6.5 });
    expect(grid.west + grid.columns * grid.pixelWidth).toBeGreaterThan(8000);
  });

  test('a raster counts its people, without its voids', async () => {
    const people = (x, y) => (x === 300 && y === 0 ? 70 : x === 3900 && y === 0 ? 30 : y > 0 ? -9999 : 0);
    const text = asciiGrid(people, { west: -4200, south: -4200, step: 300, side: 29 });
    const { demand, served } = await withHomes(TARGETED, text, 'people.asc');
    expect([demand.unit, demand.total, served.mean]).toEqual(['people', 100, 0.7]);
  });

  test('that outside the area is left out with a remark', async () => {
    const map = await withHomes(
      { ...LONE, network: { ...LONE.network, area: square(0, 0, 500) } },
      homesAt([100, 900, 5e6]),
    );
    expect(map.demand.total).toBe(1);
    expect(map.warnings.join()).toMatch(/2 points of 3 outside network.area/);
  });

  test.each([
    ['x,y\n100,0\n900000,0', {}, /1 point over 100 km from every site.*point 2/],
    ['x,y\n900,0', { area: square(0, 0, 500) }, /All of it lies outside network.area/],
    ['x,y,weight\n100,0,-1', {}, /line 2.*its weight is "-1"/],
    ['x,y,weight\n100,0,3\n200,0,', {}, /line 3.*its weight/],
    ['x;y;people\n100;0;1.200', {}, /thousands/],
    ['x,y,weight\n100,0,0', {}, /Every weight/],
    ['latitude,longitude\n45,7', {}, /the sites are in metres/],
  ])('%j is refused', (text, network, message) =>
    expect(withHomes({ ...LONE, network: { ...LONE.network, ...network } }, text)).rejects.toThrow(message),
  );

  test('the users of a drop stand where it is, in proportion to its weights', async () => {
    const nr = { usersPerSector: 100, warmUpSlots: 0, slots: 1, controlDrops: 0 };
    const scenario = { network: { sites: 1 }, radio: { subbands: 1 }, nr, sampling: { drops: 2 }, demand: 'homes.csv' };
    const homes = 'x,y,weight\n300,0,3\n-2000,150,1\n0,400,0';
    const { users } = await simulate(await withOwnFiles(scenario, { 'homes.csv': homes }), { threads: 1 });
    expect(new Set(users.x)).toEqual(new Set([300, -2000]));
    const share = sum(users.x, (x) => Number(x === 300)) / 600;
    expect(Math.abs(share - 0.75)).toBeLessThan(4 * Math.sqrt((0.75 * 0.25) / 600));
  });

  describe('network.area', () => {
    const ring = [
      [7, 45],
      [7.02, 45],
      [7.02, 45.01],
      [7, 45],
    ];
    const kml = `<kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>${ring.map((own) => `${own},0`).join(' ')}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>`;
    const polygon = (coordinates) => [{ type: 'Polygon', coordinates }];
    const inArea = (area, content) =>
      mapOf(
        { network: { sites: 'sites.csv', area } },
        { 'sites.csv': 'latitude,longitude\n45.003,7.012', ...(content && { [area]: content }) },
      );

    test.each([
      ['area.geojson', geoJson([polygon([ring]), [{ type: 'Point', coordinates: [7, 45] }]])],
      ['area.json', JSON.stringify({ type: 'MultiPolygon', coordinates: [[ring]] })],
      ['area.kml', kml],
      ['area.kmz', zipped({ 'doc.kml': kml })],
    ])('%s gives the map of its corners', async (name, content) => {
      const [read, listed] = [await inArea(name, content), await inArea(ring.map((own) => own.toReversed()))];
      expect([read.outline, read.network]).toEqual([listed.outline, listed.network]);
    });

    test('a hole is no part of it', async () => {
      const box = (half) => square(0, 0, half).map(([x, y]) => [7.012 + x, 45.003 + y]);
      const [whole, holed] = await Promise.all(
        [[box(0.02)], [box(0.02), box(0.01)]].map((rings) => inArea('area.geojson', geoJson([polygon(rings)]))),
      );
      expect(holed.areaKm2 / whole.areaKm2).toBeCloseTo(0.75, 1);
    });

    test('a boundary of many corners is thinned, and keeps its area', async () => {
      const circle = range(5001).map((at) => [
        7.01 + 0.0127 * Math.cos(at / 795.775),
        45 + 0.009 * Math.sin(at / 795.775),
      ]);
      const { areaKm2, outline } = await inArea('area.geojson', geoJson([polygon([circle])]));
      expect([outline.length <= 1000, Math.abs(areaKm2 / Math.PI - 1) < 0.05]).toEqual([true, true]);
    });

    test.each([
      ['two.geojson', geoJson([polygon([ring]), polygon([ring])]), /has 2 polygons, and the area must be one/],
      ['none.geojson', geoJson([[{ type: 'Point', coordinates: [7, 45] }]]), /has no polygons/],
      ['list.csv', 'latitude,longitude\n45,7', /is not GeoJSON, KML/],
    ])('%s is refused', (name, content, message) => expect(inArea(name, content)).rejects.toThrow(message));
  });
});

import { describe, expect, test } from 'vitest';
import { coverageMap, simulate } from '../../src/index.node.js';
import { ergodicRate } from '../../src/studies/map/link-rate.js';
import { attachFile } from '../../src/scenario/readers/attach.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { beamDb, square, UMA } from '../support/planning.js';

const listed = (text, scenario) => attachFile(scenario, 'sites.csv', Buffer.from(text));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const centreOf = ({ west, north, pixelWidth, pixelHeight, columns }, at) => [
  west + ((at % columns) + 0.5) * pixelWidth,
  north - (Math.floor(at / columns) + 0.5) * pixelHeight,
];

test('a link has e^0.1 E1(0.1) / ln 2 = 2.9065 b/s/Hz at 10 dB, and the closed forms with more antennas', () => {
  expect(ergodicRate(1, 1)(10)).toBeCloseTo(2.9065, 3);
  // In nats, two antennas at one end give 1 + (1 − a) eᵃ E1(a), where 1/a is the SINR of each.
  expect([ergodicRate(1, 2)(1), ergodicRate(2, 1)(10)].map((bits) => bits * Math.LN2)).toEqual([
    expect.closeTo(1, 3),
    expect.closeTo(2.1947, 3),
  ]);
  expect(ergodicRate(256, 4)(100)).toBeCloseTo(4 * Math.log2(101), 1);
});

describe('a lone sector', () => {
  test("in UMa has the standard's loss, weighted by its probability of line of sight, and the mean wall of those indoors", async () => {
    const scenario = listed('x,y,azimuth,height,power\n0,0,90,30,43 dBm', UMA);
    const { grid, layers } = await coverageMap(scenario, { step: 40 });
    expect(grid).toMatchObject({ columns: 25, rows: 25, west: -500, north: 500, unit: 'metres' });
    layers.power.forEach((dbm, at) => {
      const [x, y] = centreOf(grid, at);
      const [d, log] = [Math.hypot(x, y), Math.log10];
      if (d < 35) return;
      const [slant, breakpoint] = [Math.hypot(d, 28.5), (4 * 29 * 0.5 * 3.5e9) / 3e8];
      const los =
        28 +
        20 * log(3.5) +
        (d <= breakpoint ? 22 * log(slant) : 40 * log(slant) - 9 * log(breakpoint ** 2 + 28.5 ** 2));
      const nlos = Math.max(los, 13.54 + 39.08 * log(slant) + 20 * log(3.5));
      const chance = 18 / d + Math.exp(-d / 63) * (1 - 18 / d);
      const [across, down] = [Math.atan2(y, x), Math.atan2(28.5, d)].map((angle) =>
        beamDb((angle * 180) / Math.PI, 65, 30),
      );
      expect(Math.abs(dbm - (43 + 8 - Math.min(across + down, 30) - chance * los - (1 - chance) * nlos))).toBeLessThan(
        0.02,
      );
    });
    const indoors = await coverageMap({ ...scenario, ms: { indoorShare: 1, highLossShare: 0 } }, { step: 40 });
    const wallDb = 5 - 10 * Math.log10(0.3 * 10 ** -0.27 + 0.7 * 10 ** -1.9);
    expect(layers.power[0] - indoors.layers.power[0]).toBeCloseTo(wallDb + 25 / 6, 3);
    expect(layers.sinr[0] - indoors.layers.sinr[0]).toBeCloseTo(wallDb + 25 / 6, 0.5);
  });

  test('has its power over the noise as its SINR, and is covered 84 % of the time one deviation above the threshold', async () => {
    const scenario = listed('x,y,azimuth\n0,0,0', {
      environment: 'urban-macro',
      bs: { gain: '14 dBi' },
      network: { area: square(0, 800, 1) },
    });
    const powerDbm = 40 + 14 - 34.5 - 35 * Math.log10(800);
    const sinrDb = powerDbm + 165 - 10 * Math.log10(5e6);
    for (const threshold of [{ minSinr: sinrDb - 8 }, { minSinr: -50, minPower: `${powerDbm - 8} dBm` }]) {
      const { layers } = await coverageMap(scenario, { step: 2, ...threshold });
      expect([layers.power[0], layers.sinr[0], layers.coverage[0]]).toEqual([
        expect.closeTo(powerDbm, 2),
        expect.closeTo(sinrDb, 0.5),
        expect.closeTo(0.8413, 1.5),
      ]);
    }
  });
});

// Without fast fading, or with one path straight to the mobile, a run's snapshots are the draws that a map averages.
test.each([
  [
    'UMa with wrap-around',
    { ...UMA, channel: { fastFading: false }, network: { sites: 7 }, bs: { subarrayRows: 4, electricalTilt: 8 } },
  ],
  [
    'RMa with walls and cars',
    {
      environment: '38.901-rma',
      channel: { fastFading: false },
      network: { sites: 7, reuse: 3 },
      bs: { power: '20 dBm' },
    },
  ],
  ['urban-micro', { channel: { model: 'rayleigh', paths: 1, aodRange: 0 }, network: { shadowingCorrelation: 0.5 } }],
])("in %s, a pixel's SINR and coverage are those of a run's snapshots there", async (_, given) => {
  const scenario = { ...given, network: { ...given.network, area: square(130, 170, 1) } };
  const [snapshots, { network }] = [4000, await coverageMap(resolveScenario(scenario), { step: 2, minSinr: 5 })];
  const run = await simulate({
    ...scenario,
    csit: 'none',
    outage: [],
    radio: { subbands: 1 },
    sampling: { positions: 40, draws: snapshots / 40 },
  });
  const percentiles = run.distributions.sinrDb.slice(3, -3);
  const deviationDb = (percentiles[83] - percentiles[15]) / 2;
  // Four standard errors of the run, and the map's own interval.
  const sinrDb = run.map.sinrDb.reduce((total, own, at) => total + (own * run.map.positions[at]) / run.positions, 0);
  expect(Math.abs(network.sinrDb.mean - sinrDb)).toBeLessThan(
    (4 * deviationDb) / Math.sqrt(snapshots) + network.sinrDb.halfWidth,
  );
  expect(Math.abs(network.coverage.mean - mean(percentiles.map((db) => Number(db >= 5))))).toBeLessThan(
    2 / Math.sqrt(snapshots) + network.coverage.halfWidth,
  );
});

describe('a network', () => {
  const LIST = 'site,x,y,azimuth\nA,0,0,90\nA,0,0,270\nB,600,0,270\nC,300,500,180';
  const [scenario, step] = [listed(LIST, UMA), 30];

  test("each sector's area and capacity are those of the pixels that it serves, and the total counts a small one in proportion", async () => {
    const { layers, sectors, network } = await coverageMap(scenario, { step });
    for (const { index, areaKm2, capacityMbps } of sectors) {
      const rates = layers.rate.filter((_, at) => layers.server[at] === index);
      expect([areaKm2, capacityMbps.mean]).toEqual([
        expect.closeTo(rates.length * 0.03 ** 2, 9),
        expect.closeTo(mean([...rates]), 3),
      ]);
    }
    const areas = sectors.map(({ areaKm2 }) => areaKm2).sort((a, b) => a - b);
    const weights = sectors.map(({ areaKm2 }) => Math.min(areaKm2 / mean(areas.slice(1, 3)), 1));
    const total = 4 * mean(sectors.map(({ capacityMbps }, at) => weights[at] * capacityMbps.mean));
    expect(network.totalMbps.mean).toBeCloseTo(total, 6);
    expect(network.sectorMbps.mean).toBeCloseTo(total / (4 * mean(weights)), 6);
    // B faces A, whose other sector faces away from it.
    expect(sectors[2].interferers.at(-1).name).toBe('A/270');
  });

  test('the map has the same bits on one thread and on two, and previews come from coarse to fine', async () => {
    const steps = [];
    const alone = await coverageMap(scenario, {
      step: 15,
      threads: 1,
      onPreview: ({ grid }) => steps.push(grid.stepMetres),
    });
    expect(await coverageMap(scenario, { step: 15, threads: 2 })).toEqual(alone);
    expect(steps).toEqual([120, 60, 30]);
  });

  test('the same sites in another order are no change, and a new site is a gain over the same area', async () => {
    const [header, ...rows] = LIST.split('\n');
    const same = await coverageMap(listed([header, ...rows.reverse()].join('\n'), UMA), { step, against: scenario });
    expect(Math.max(...same.change.layers.sinr.map(Math.abs), ...same.change.layers.server)).toBeLessThan(0.001);
    const more = await coverageMap(listed(LIST, { ...UMA, network: { changes: { D: { x: 1200, y: 500 } } } }), {
      step,
      against: scenario,
    });
    expect(more.change.network.totalMbps.mean).toBeGreaterThan(more.change.network.totalMbps.halfWidth);
    expect(Math.min(...more.change.layers.power)).toBe(0);
    expect([...more.change.layers.server]).toEqual([...more.layers.server].map((index) => Number(index > 3)));
  });

  test('keys that a map cannot use draw a remark', async () => {
    const { warnings } = await coverageMap(
      { ...scenario, csit: 'full', bs: { antennas: 4, spacing: 2, tilt: 3 }, ms: { tilt: 5 } },
      { step: 500 },
    );
    expect(warnings).toEqual([expect.stringMatching(/^bs.spacing, ms.tilt, csit have no effect/)]);
  });

  test.each([
    [{ step: '1 cm' }, /from 0.1 m/],
    [{ step: 0.1 }, /limit is 16000000. Take a step of 0.5 m/],
    [{ minPower: -90 }, /needs its unit/],
    [{ origin: [100, 0] }, /latitude and a longitude/],
    [{ stpe: 20 }, /Unknown option/],
    [{ against: listed('lat,lon\n50,10', {}) }, /origin/],
    [{ against: { bs: { power: 1 } } }, /In the other scenario: bs.power/],
  ])('%j is refused', (options, message) => expect(coverageMap(scenario, options)).rejects.toThrow(message));
});

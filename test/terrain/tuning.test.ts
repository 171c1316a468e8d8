import { shuffler } from 'd3-array';
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { coverageMap, predict, readScenario, tune } from '../../src/index.node.js';
import { Stream } from '../../src/math/random.js';
import { assumptionsText } from '../../src/studies/map/output/assumptions.js';
import { predictionDrawing } from '../../src/studies/prediction/output/drawing.js';
import { predictionSentences } from '../../src/studies/prediction/output/tables.js';
import { scratchFolder } from '../support/folder.js';
import { withOwnFiles } from '../support/planning.js';
import { HILLS, onGround, THREE_SITES } from './ground.js';

const [OFFSET_DB, SLOPE_DB, NOISE_DB] = [-9, 7, 6];

/** One sample in each of 900 squares, of the untuned prediction's server. */
async function driveOver(scenario) {
  const places = Array.from({ length: 900 }, (_, at) => ({
    x: 90 * (at % 30) - 1305,
    y: 90 * Math.floor(at / 30) - 1005,
  }));
  const { points } = await predict(scenario, places);
  return (seed: number) => {
    const noise = new Stream(seed, 0);
    return points.map(({ x, y, server, rsrpDbm, distanceMetres }, at) => ({
      x,
      y,
      cell: server,
      rsrp: rsrpDbm - OFFSET_DB - SLOPE_DB * Math.log10(distanceMetres / 1000) + NOISE_DB * noise.normal(at),
    }));
  };
}

const holds = ({ mean, halfWidth }, truth: number): boolean => Math.abs(mean - truth) <= halfWidth;

test('a known offset and slope are found within their intervals, and the held-out error is the noise', async () => {
  const scenario = await onGround(HILLS, THREE_SITES);
  const drive = await driveOver(scenario);
  const results = [];
  for (let seed = 1; seed <= 20; seed++) results.push(await tune(scenario, drive(seed)));
  // Of twenty 95 % intervals, more than four miss once in 400 times.
  expect(results.filter(({ fit }) => holds(fit.offset, OFFSET_DB)).length).toBeGreaterThanOrEqual(16);
  expect(results.filter(({ fit }) => holds(fit.slope, SLOPE_DB)).length).toBeGreaterThanOrEqual(16);
  for (const { fit, heldOut, before, warnings } of results) {
    expect(Math.max(fit.offset.halfWidth, fit.slope.halfWidth / 3)).toBeLessThan(1.5);
    expect(Math.abs(heldOut.rmsDb / NOISE_DB - 1)).toBeLessThan(0.1);
    expect(before.meanDb).toBeGreaterThan(8);
    expect(warnings.join()).not.toMatch(/gains nothing/);
  }
});

test('a tuned scenario meets its drive test, and tuning it again changes nothing', async () => {
  const scenario = await onGround(HILLS, THREE_SITES);
  const samples = (await driveOver(scenario))(1).map((own) => ({
    ...own,
    rsrp: own.rsrp - (own.cell.startsWith('B') ? 6 : 0),
  }));
  const { tuning, fit } = await tune(scenario, samples);
  expect(Math.abs(fit.sites.B.mean - fit.sites.A.mean - 6)).toBeLessThan(fit.sites.A.halfWidth + fit.sites.B.halfWidth);
  const again = await tune({ ...scenario, tuning }, samples);
  expect(again.tuning).toEqual(tuning);
  expect(again.before.meanDb).toBeCloseTo(0, 1);
  // A fit is always nearer to what it has seen.
  expect(again.before.rmsDb).toBeLessThan(again.heldOut.rmsDb);
});

test('a map claims the error of its tuning only in the band and with the model that it was fitted for', async () => {
  const scenario = await onGround(HILLS, THREE_SITES);
  const tuned = { ...scenario, tuning: (await tune(scenario, (await driveOver(scenario))(1))).tuning };
  async function textsOf(changes) {
    const map = await coverageMap({ ...tuned, ...changes }, { step: 1000, threads: 1 });
    return { assumed: assumptionsText(map), remarks: map.warnings.join() };
  }
  expect(await textsOf({})).toEqual({
    assumed: expect.stringContaining('and erred by'),
    remarks: expect.not.stringContaining('was fitted'),
  });
  for (const changes of [{ radio: { carrier: '700 MHz' } }, { terrain: undefined }]) {
    const { assumed, remarks } = await textsOf(changes);
    expect(assumed).not.toContain('and erred by');
    expect(remarks).toContain('The tuning was fitted to P.1812 at');
  }
});

test('shuffled measurements gain nothing, and a warning says so', async () => {
  const scenario = await onGround(HILLS, THREE_SITES);
  const samples = (await driveOver(scenario))(1);
  let draw = 0;
  const shuffled = shuffler(() => new Stream(9, 0).uniform(draw++))(samples.map(({ rsrp }) => rsrp));
  const { heldOut, spreadDb, warnings } = await tune(
    scenario,
    samples.map((own, at) => ({ ...own, rsrp: shuffled[at] })),
  );
  expect(heldOut.rmsDb).toBeGreaterThan(spreadDb);
  expect(warnings.join()).toMatch(/gains nothing/);
});

test('a parked car counts as one square', async () => {
  const scenario = await onGround(HILLS, THREE_SITES);
  const samples = (await driveOver(scenario))(1);
  const parked = [...samples, ...Array.from({ length: 3000 }, () => samples[0])];
  expect((await tune(scenario, parked)).tuning).toEqual((await tune(scenario, samples)).tuning);
});

describe('a drive test is of the street', () => {
  const rural = (ms: object) => onGround(HILLS, THREE_SITES).then((own) => ({ ...own, environment: '38.901-rma', ms }));

  test.each([{ indoorShare: 1 }, { indoorShare: 0.8 }, { indoorShare: 0 }, { carShare: 0.5 }])(
    'so mobiles with %o leave its tuning as it is',
    async (ms) => {
      const samples = (await driveOver(await rural({})))(1);
      const { tuning, warnings } = await tune(await rural(ms), samples);
      expect(tuning).toEqual((await tune(await rural({}), samples)).tuning);
      expect(warnings.join()).toMatch(/in the open street/);
    },
  );

  test('or of a car, whose 9 dB (TR 38.901, 7.4.3.2) are then no part of the offset', async () => {
    const samples = (await driveOver(await rural({})))(1);
    const street = await tune(await rural({}), samples);
    const car = await tune(await rural({ carShare: 1 }), samples);
    expect(street.fit.offset.mean - car.fit.offset.mean).toBeCloseTo(9, 1);
  });
});

test.each([
  [{}, /37 dB\.$/],
  [{ indoorShare: 1 }, /for 100 % of the mobiles indoors\./],
  [{ indoorShare: 0.8, carShare: 0.5 }, /80 % of the mobiles indoors and 10 % of the mobiles in cars/],
])('a prediction for mobiles with %o says what is round them', async (ms, sentence) => {
  const result = await predict(await onGround(HILLS, THREE_SITES, { ms }), [{ x: 400, y: 0 }]);
  expect(predictionSentences(result).join(' ')).toMatch(sentence);
});

test('a place at the foot of its mast gets no empty profile', async () => {
  const scenario = await readScenario('examples/hilly-town/town.yaml');
  const result = await predict(scenario, [
    { name: 'Foot', latitude: 45.0072, longitude: -30.014 },
    { name: 'Village', latitude: 45.0171, longitude: -29.981 },
  ]);
  const [{ panels }] = await predictionDrawing.figures(result);
  expect(panels.map(({ title }) => title)).toEqual([expect.stringMatching(/to Village$/)]);
});

test('the hilly town’s drive test gives back the numbers that it was made with', async () => {
  const { fit, before, heldOut } = await tune(
    await readScenario('examples/hilly-town/town.yaml'),
    'examples/hilly-town/drive.csv',
  );
  expect([holds(fit.slope, 4), heldOut.rmsDb < before.rmsDb - 2]).toEqual([true, true]);
  expect(Math.abs(fit.offset.mean + fit.sites.Mill.mean + 3)).toBeLessThan(
    fit.offset.halfWidth + fit.sites.Mill.halfWidth,
  );
});

describe('drive tests as loggers write them', () => {
  const SITES = 'site,sector,lat,lon,azimuth,pci\nA,North,47,11,0,101\nA,South,47,11,180,102\n';
  const ROWS = Array.from({ length: 40 }, (_, at) => ({ lat: 47.002 + 0.0004 * at, lon: 11.001, rsrp: -70 - at }));
  async function tuned(header: string, lineOf: (row: (typeof ROWS)[0]) => string, more = '', columns = undefined) {
    const path = scratchFolder()('drive.csv');
    writeFileSync(path, `${header}\n${ROWS.map(lineOf).join('\n')}\n${more}`);
    const scenario = { environment: '38.901-uma', radio: { carrier: '1850 MHz' }, network: { sites: 'sites.csv' } };
    return tune(await withOwnFiles(scenario, { 'sites.csv': SITES }), path, { columns });
  }
  const plain = (cell: string, more = '') =>
    tuned('latitude,longitude,rsrp,cell', ({ lat, lon, rsrp }) => `${lat},${lon},${rsrp},${cell}`, more);

  test.each<[string, string, Parameters<typeof tuned>[1], string]>([
    [
      'G-NetTrack',
      'Timestamp\tLongitude\tLatitude\tNetworkTech\tLevel\tQual\tSNR\tCellID',
      ({ lat, lon, rsrp }) => `2019.12.16_12.27.05\t${lon}\t${lat}\t4G\t${rsrp}\t-9\t-\t-`,
      'North',
    ],
    [
      'Network Survey',
      '# Created by Network Survey\ndeviceTime,latitude,longitude,eci,earfcn,pci,rsrp,servingCell',
      ({ lat, lon, rsrp }) => `2024-01-01T10:00:00Z,${lat},${lon},5,1650,102,${rsrp},true`,
      'South',
    ],
    [
      'Nemo',
      'Time;Lon.;Lat.;RSRP (pcell);Physical cell identity (pcell)',
      ({ lat, lon, rsrp }) => `10:00;${lon};${lat};${rsrp};102`.replaceAll('.', ','),
      'South',
    ],
    [
      'TEMS',
      'Latitude,Longitude,Serving Cell RSRP (dBm),Serving Cell RS SINR (dB),Cell Identity (Cell Part)',
      ({ lat, lon, rsrp }) => `${lat},${lon},${rsrp},12,7`,
      'North',
    ],
  ])('%s', async (_, header, lineOf, cell) => {
    const [found, expected] = [await tuned(header, lineOf), await plain(cell)];
    expect(found.tuning).toEqual(expected.tuning);
    expect(found.warnings.some((own) => own.includes('best server'))).toBe(cell === 'North');
  });

  test('a sample is of the sector that it names, though another is stronger', async () =>
    expect((await plain('North')).fit.offset.mean - (await plain('South')).fit.offset.mean).toBeGreaterThan(20));

  test.each(['"1,650"', '1.650'])('EARFCN %s is 1650, which is 1850 MHz', async (channel) => {
    const { samples } = await tuned('lat,lon,rsrp,earfcn', ({ lat, lon, rsrp }) => `${lat},${lon},${rsrp},${channel}`);
    expect([samples.used, samples.otherBand]).toEqual([ROWS.length, 0]);
  });

  test('3GPP is not 3G', async () => {
    const { samples } = await tuned('lat,lon,rsrp,rat', ({ lat, lon, rsrp }) => `${lat},${lon},${rsrp},3GPP LTE`);
    expect(samples.used).toBe(ROWS.length);
  });

  describe('sectors that are numbered', () => {
    async function tuningOf(sites: string, cells: object) {
      const scenario = { environment: '38.901-uma', radio: { carrier: '1850 MHz' }, network: { sites: 'sites.csv' } };
      const samples = ROWS.map((row) => ({ ...row, ...cells }));
      return (await tune(await withOwnFiles(scenario, { 'sites.csv': sites }), samples)).tuning;
    }
    const NUMBERED = SITES.replace('North', '1').replace('South', '2');

    test('a 1 that marks the serving cell names no sector', async () =>
      expect(await tuningOf(NUMBERED, { pci: 102, serving: 1 })).toEqual((await plain('South')).tuning));

    test('a site and a number name one sector, where each site has its own 1', async () => {
      const sites = `${NUMBERED}B,1,47.1,11,0,103\n`;
      expect(await tuningOf(sites, { site: 'A', sector: 2 })).toEqual(await tuningOf(sites, { pci: 102 }));
    });
  });

  test('NTIA’s basic losses are met without antennas', async () => {
    const { fit, measure } = await tuned('RxLat,RxLon,L_meas__db', ({ lat, lon }) => {
      // TR 38.901's UMa by its chance of line of sight, 10 dB lower. Its breakpoint is at 296 m.
      const ground = Math.hypot((lat - 47) * 111_170, (lon - 11) * 76_056);
      const [decades, carrierDb] = [Math.log10(Math.hypot(ground, 23.5)), 20 * Math.log10(1.85)];
      const clearDb = 28 + Math.max(22 * decades, 40 * decades - 18 * Math.log10(Math.hypot(296, 23.5)));
      const chance = 18 / ground + Math.exp(-ground / 63) * (1 - 18 / ground);
      return `${lat},${lon},${chance * clearDb + (1 - chance) * (13.54 + 39.08 * decades) + carrierDb - 10}`;
    });
    expect([measure, fit.offset.mean, fit.slope.mean]).toEqual(['loss', expect.closeTo(-10, 1), expect.closeTo(0, 1)]);
  });

  test('other bands, other places and empty rows are counted and left out', async () => {
    const more =
      '47.01,11,-60,6300\n52,13,-60,1650\n52,13,-60,1650\n47.01,11,-,1650\n,,-80,1650\n47.01,11,2147483647,1650\n';
    const { samples, tuning } = await tuned(
      'lat,lon,rsrp,earfcn',
      ({ lat, lon, rsrp }) => `${lat},${lon},${rsrp},1650`,
      more,
    );
    expect(samples).toMatchObject({ used: 40, otherBand: 1, otherPlace: 2, unreadable: 3 });
    expect(tuning).toEqual((await plain('North')).tuning);
  });

  test('a heading that is not understood is refused until it is named', async () => {
    const lineOf = ({ lat, lon, rsrp }) => `${lat},${lon},${rsrp}`;
    await expect(tuned('lat,lon,Pegel', lineOf)).rejects.toThrow(/no column of RSRP.*Pegel/);
    expect((await tuned('lat,lon,Pegel', lineOf, '', { rsrp: 'Pegel' })).samples.used).toBe(40);
  });

  test('a drive test of one street corner is refused', () =>
    expect(tuned('lat,lon,rsrp', ({ rsrp }) => `47.01,11,${rsrp}`)).rejects.toThrow(/at least 4 blocks/));
});

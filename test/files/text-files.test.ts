import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { attachFile, parseFile } from '../../src/scenario/readers/attach.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';
import { parseScenario } from '../../src/scenario/text.js';
import { mangled } from '../support/mangle.js';

const sample = (name) => readFileSync(`test/fixtures/inputs/${name}`);
const pattern = (text) => parseFile('bs.pattern', Buffer.from(text), 'f');
const sites = (text) => parseFile('network.sites', Buffer.from(text), 'f').sites;
const setupWith = (text, scenario = {}) => toSetup(resolveScenario(attachFile(scenario, 'f', Buffer.from(text))));
const msi = (header, rows = '0 0\n90 3\n180 20\n270 9') => `${header}\nHORIZONTAL 4\n${rows}\n`;

describe('antenna patterns', () => {
  test('the sample is the built-in 70° pattern, however a vendor saves it', () => {
    const clean = pattern(sample('sector.msi'));
    const expected = (deg) => expect.closeTo(Math.min(12 * (Math.min(deg, 360 - deg) / 70) ** 2, 20), 1.9);
    expect(clean.horizontalDb).toEqual(Array.from({ length: 360 }, (_, deg) => expected(deg)));
    expect(clean.gainDbi).toBe(0);
    expect(pattern(sample('sector-vendor.pln'))).toEqual({
      ...clean,
      frequenciesMHz: [1850, 1990],
      notes: [expect.stringMatching(/not Unicode.*a guess/)],
    });
    expect(pattern(Buffer.from(`\ufeff${sample('sector.msi')}`, 'utf16le'))).toEqual(clean);
  });

  test("a file's angles run clockwise and downwards, and the model's the other way", () => {
    const file = `${msi('GAIN 10 dBi')}VERTICAL 4\n0 1\n90 5\n180 30\n270 25`;
    expect(setupWith(file, { environment: '38.901-uma' }).bs).toMatchObject({
      gainDbi: 10,
      pattern: { kind: 'table', gainsDb: [0, -9, -20, -3], elevationGainsDb: [-1, -25, -30, -5] },
    });
    expect(setupWith(file, { bs: { gain: '3 dBi' } }).bs.gainDbi).toBe(3);
  });

  test.each([
    ['GAIN 15 dBi', 15],
    ['gain\t15,5dbd', 17.65],
    ['GAIN (dBi) 15', 15],
    ['Gain: 15 (dBi)', 15],
    ['GAIN;15;dBi', 15],
    ['GAIN 15', 17.15],
  ])('%j is %d dBi', (header, gainDbi) => expect(pattern(msi(header)).gainDbi).toBe(gainDbi));

  test('a gain without a unit says how it was read', () => expect(pattern(msi('GAIN 15')).notes[0]).toMatch(/dBd/));

  test.each([
    ['angle,gain (dBi)\n0,12\n90,9\n180,-8\n270,3', 12],
    ['Antenna 7\n\nGain_dBd;Azimuth [°]\n3,5;-90\n12,5;0\n9,5;90\n-7,5;180\n-7,5;-180', 14.65],
    ['angle\tattenuation\n0\t0\n90\t3\n180\t20\n270\t9\n360\t0', undefined],
    ['Winkel,Realized Gain (dBd)\n0,12\n90,9\n180,-8\n270,3', 14.15],
    ['angle (counter-clockwise),gain (dBi)\n0,12\n90,3\n180,-8\n270,9', 12],
    ['# deg dB\n0 0\n90 -3\n180 -20\n270 -9', undefined],
    ['0,0\n90,-3\n180,-20\n270,-9', undefined],
    [msi('NAME x', '0 0\n90 -3\n180 -20\n270 -9'), undefined],
  ])('%j is the same pattern', (text, gainDbi) => {
    expect([pattern(text).gainDbi, pattern(text).horizontalDb]).toEqual([gainDbi, [0, 3, 20, 9]]);
  });

  test('uneven angles are interpolated in dB, across 0° too', () => {
    const { horizontalDb } = pattern('angle,loss\n10,0\n50,8\n130,20\n210,20\n290,16');
    expect([0, 10, 30, 330].map((deg) => horizontalDb[deg])).toEqual([2, 0, 4, 8]);
  });

  test.each([
    [sample('sector-cut-short.msi').toString(), /360 rows, but has 200/],
    [msi('GAIN high'), /line 1: GAIN is "high"/],
    [msi('', '0 0\n90 3\n180 x\n270 9'), /line 5/],
    [msi('', '0 12\n90 3\n180 -8\n270 9'), /attenuation below the peak/],
    ['0,0\n90,3\n180,20\n270,9', /could hold attenuations/],
    ['angle,gain\n0,0\n45,-3\n90,-9', /no row between -270° and 0°/],
    ['angle,gain\n0,0\n90,-3\n180,-9\n270,-3\n0,-6', /also on line 2/],
    ['angle,gain\n0,0\n90,-3,5', /line 3.*more cells/],
    ['elevation,gain (dBd)\n0,0\n90,-3\n180,-9\n270,-3', /vertical cut/],
    ['angle,gain (linear)\n0,1\n90,0.5\n180,0.1\n270,0.5', /"linear" in the heading/],
    ['PK\x03\x04\0\0', /not text|neither/],
  ])('bad pattern %# is refused', (text, message) => expect(() => pattern(text)).toThrow(message));
});

describe('sites', () => {
  test.each(['sites.csv', 'sites-spreadsheet.csv'])("%s is the thesis's network", (name) => {
    const near = ({ x, y, sectors }) => ({
      x: expect.closeTo(x, 0),
      y: expect.closeTo(y, 0),
      sectors: sectors.map(({ boresightDeg }) => ({ boresightDeg: expect.closeTo(boresightDeg, 1), powerDbm: 40 })),
    });
    const grid = toSetup(resolveScenario({})).network.sites;
    const clockwise = grid.map((site) => ({ ...site, sectors: [0, 2, 1].map((at) => site.sectors[at]) }));
    expect(setupWith(sample(name)).network.sites).toMatchObject(clockwise.map(near));
  });

  const EXPECTED = [
    {
      x: 1250.5,
      y: -20,
      study: true,
      sectors: [
        { azimuthDeg: 10, powerDbm: 40 },
        { azimuthDeg: 130, powerDbm: 30 },
      ],
    },
    { x: 0, y: 300, sectors: [{ azimuthDeg: 270, powerDbm: 40 }] },
  ];

  test.each([
    'x,y,azimuth,power (dBm),study\n1250.5,-20,10,40,yes\n1250.5,-20,130,30,\n0,300,270,40,no',
    'sep=;\r\nStudy;X [m];Y [m];Bearing;Tx_Power_W\r\nx;1.250,5;−20;10°;10\r\n;;;130°;1\r\n;0;300;270°;10\r\n;;;;',
    'Easting (km)\tNorthing (km)\tAz\tPower\tstudy\r1.2505\t-0.02\t10\t10 W\tTRUE\r1.2505\t-.02\t130\t0 dBW\tTRUE\r0\t0.3\t270\t40dBm\tFALSE',
    '# x y azimuth power study\n1250.5 -20 10 40dBm 1\n1250.5  -20 130 30dBm 1\n# north\n0 300 270 40dBm 0',
    'x, y, azimuth, power, study, notes\n(m),(m),(deg),(dBm),,\n"1,250.5", -20, 10, 40, 1, "two\nlines"\n"1,250.5",-20,130,30\n0,300,270,40\nTotal,,,110',
  ])('%j is the same list', (text) => expect(sites(text)).toEqual(EXPECTED));

  test('a row that is commented out is left out, but not a numbered site or an error', () => {
    expect(sites('site,x,y\n#1,0,0\n#old,5,500\n# 3,900,0')).toEqual([{ name: '#1', x: 0, y: 0 }]);
    expect(sites('x,y\n0,0\n#900,0')).toHaveLength(1);
    expect(() => sites('x,y\n0,0\n#REF!,0')).toThrow(/line 3/);
  });

  test('a heading may give the hemisphere', () =>
    expect(sites('lat (°S),lon (W)\n33.9,73.6\n1 N,2')).toEqual([
      { latitude: -33.9, longitude: -73.6 },
      { latitude: 1, longitude: -2 },
    ]));

  test('coordinates may be in degrees, minutes and seconds', () => {
    expect(sites(`lat;lon\n45°30'36"N;73° 36' W\nS 12.5;E100`)).toEqual([
      { latitude: 45.51, longitude: -73.6 },
      { latitude: -12.5, longitude: 100 },
    ]);
  });

  test.each([
    ['x;y\n1.250;0\n0;500', /line 2: x is "1.250".*1250 or 1.2500/],
    ['x,y\n"1,250",0\n0,500', /ambiguous/],
    ['x,y\n866,03,500', /line 2.*more cells/],
    ['x,y,power\n0,0,40', /power \(dBm\).*power \(W\)/],
    ['x,y,azimuth\n0,0,0\n0,0,360', /line 3.*line 2/],
    ['x,y,note\n0,0,"a\nb"\nfar,0,', /line 4: x is "far"/],
    ['x,y\n-73.6,45.5\n-73.5,45.6', /within 10 m/],
    ['lat,lon\n95,0', /-90 to 90/],
    ['x,y,power (dBm/RE)\n0,0,15', /"re" in the heading.*whole power/],
    ['x,y,azimuth (ccw from east)\n0,0,15', /compass bearing/],
    ['x (mi),y (mi)\n0,0', /"mi" in the heading/],
    ['lat (S),lon\n-33,18', /both give a side/],
    ['x,y,azimuth1,azimuth2\n0,0,10,130', /each sector a row/],
    ['x,y,X\n0,0,0', /mean the same/],
    ['0,0\n1,1', /no header/],
    [`x,y\n${Array.from({ length: 3334 }, (_, at) => `${100 * at},0`).join('\n')}`, /3334 rows.*limit is 10000/],
  ])('bad list %# is refused', (text, message) => expect(() => sites(text)).toThrow(message));
});

test('a result stands for its scenario', () =>
  expect(parseScenario('{ "format": 1, "scenario": { "csit": "full" }, "snapshots": 4 }').scenario).toEqual({
    csit: 'full',
  }));

test('a scenario may quote its numbers, and keep its comments and fences', () => {
  const text = '```json\n// Four ports\n{ "bs": { "antennas": "4" }, "network": { "sites": "19" } }\n```';
  expect(resolveScenario(parseScenario(text).scenario)).toMatchObject({ bs: { antennas: 4 }, network: { sites: 19 } });
});

test.each([
  ['sites.csv', sample('sites.csv')],
  ['sites-spreadsheet.csv', sample('sites-spreadsheet.csv')],
  ['a list with powers', readFileSync('examples/own-network/sites.csv')],
  ['a pattern table', readFileSync('examples/own-network/panel.csv')],
  ['an MSI file', Buffer.from(`${msi('NAME a\nGAIN 3 dBd')}VERTICAL 4\n0 1\n90 5\n180 30\n270 25`)],
])('%s, mangled, gives finite numbers or an InputError', (_, bytes) => {
  const pieces = [
    '"',
    ',',
    ';',
    '\n',
    '\t',
    '-',
    '1e999',
    '1e30',
    '.',
    '°',
    'NaN',
    'HORIZONTAL',
    ' dBi',
    'constructor',
  ];
  const property = fc.property(mangled(bytes, pieces), (file) => {
    let setup;
    try {
      setup = setupWith(file);
    } catch (error) {
      return void expect(error).toBeInstanceOf(InputError);
    }
    expect(JSON.stringify(setup)).not.toContain('null');
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

// Lists as other systems and other languages save them.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { megahertzOf } from '../../src/scenario/readers/bands.js';
import { parseCoordinate } from '../../src/scenario/readers/numerals.js';
import { buildNetwork } from '../../src/scenario/built-network.js';
import { toParsed } from '../../src/scenario/parsed.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { resolveKeys } from '../../src/scenario/resolve.js';
import { FIXTURES, UMA, withOwnFiles, workbookParts, zipped } from '../support/planning.js';

const fixture = (name) => readFileSync(`${FIXTURES}/${name}`);
const scenarioOf = async (file, network = {}, keys = {}) =>
  resolveKeys(await withOwnFiles({ ...UMA, ...keys, network: { sites: 'f', ...network } }, { f: file }));
const read = async (...input) => Object.values((await scenarioOf(...input)).files)[0];
const sectorsOf = ({ sites }) => sites.flatMap(({ sectors }) => sectors);
const valuesOf = (list, name) => sectorsOf(list).map((sector) => sector[name]);
const placesOf = ({ sites }) => sites.map(({ latitude, longitude }) => [latitude, longitude]);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe('encodings', () => {
  test('a list in GBK is read as it is in UTF-8, and a remark names the guess', async () => {
    const list = await read(fixture('gbk.csv'));
    expect(valuesOf(list, 'name')).toEqual(['东湖公园-1', '东湖公园-2', '西桥市场-1']);
    expect(list.warnings[0]).toMatch(/gb18030.*guess.*network.encoding/);
  });

  test.each(['windows-1250', 'cp1250', 1250])('network.encoding %s overrules the guess', async (encoding) => {
    const list = await read(Buffer.from('site,x,y\n\xa3\xf3d\x9f,0,0', 'latin1'), { encoding });
    expect([list.sites[0].name, list.warnings]).toEqual(['Łódź', undefined]);
  });

  test('an encoding that is not known is refused, and a stored list does not serve another', async () => {
    await expect(read('x,y\n0,0', { encoding: 'klingon' })).rejects.toThrow(/"klingon" is not known/);
    const stored = await scenarioOf('x,y\n0,0');
    expect(() => resolveKeys({ ...stored, network: { ...stored.network, encoding: 'gbk' } })).toThrow(/Open the file/);
  });

  test('Unicode is no guess, in either byte order, and however late its first accent comes', async () => {
    const utf16 = () => Buffer.from('\ufeff站名,经度,纬度\n东湖,108,30', 'utf16le');
    for (const bytes of [utf16(), utf16().swap16()])
      expect(await read(bytes)).toEqual({ sites: [{ name: '东湖', latitude: 30, longitude: 108 }] });
    expect((await read(`site,x,y\n${'\n'.repeat(250_000)}Église,0,0`)).sites[0].name).toBe('Église');
  });
});

describe('headings', () => {
  test.each([
    '基站名称,经度,纬度,天线方位角,天线挂高(米),机械下倾角,电下倾角,小区功率(W),水平半功率角',
    '站名,經度,緯度,方位角（度）,掛高,機械下傾角,電子下傾角,發射功率(W),水平波束寬度',
    'Название БС,Долгота,Широта,"Азимут антенны, град","Высота подвеса антенны, м",Угол наклона механический,Электрический наклон,"Мощность передатчика, Вт",Ширина ДН гор.',
    '基地局名,経度,緯度,アンテナ方位角,アンテナ高,機械チルト,電気チルト角,送信出力(W),水平ビーム幅',
    '기지국명,경도,위도,방위각,안테나 높이,기계적 틸트,전기적 틸트,송신 출력(W),수평 빔폭',
    'Site名称,经度 Longitude,Latitude(纬度),天线Azimuth,Height/高度,机械Tilt,电子Tilt,小区Power(W),HBW',
    'Nazwa,Długość geograficzna,Szerokość geograficzna,Azymut,Wysokość anteny,Pochylenie mechaniczne,Pochylenie elektryczne,Moc (W),HBW',
  ])('%s are all understood', async (header) => {
    const sector = {
      azimuthDeg: 20,
      heightMetres: 35,
      tiltDeg: 2,
      electricalTiltDeg: 6,
      powerDbm: 40,
      beamwidthDeg: 33,
    };
    expect(await read(`${header}\nA,108.9,30.5,20,35,2,6,10,33`)).toEqual({
      sites: [{ name: 'A', longitude: 108.9, latitude: 30.5, sectors: [sector] }],
    });
  });

  test("a cell's power, its beamwidth and an antenna's azimuth are read in Chinese", async () => {
    const list = await read(fixture('local-power.csv'));
    expect(valuesOf(list, 'powerDbm')).toEqual(near([46.02, 46.02, 43.01], 2));
    expect(valuesOf(list, 'beamwidthDeg')).toEqual([33, 33, 90]);
    expect(valuesOf(await read(fixture('local-azimuth.csv')), 'azimuthDeg')).toEqual([20, 140, 250]);
  });

  test("a reference signal's power is not the sector's, and a cell's number does not name its site", async () => {
    const { sites, warnings } = await read(fixture('mixed-heading.csv'));
    expect(sites.map(({ name, sectors }) => [name, sectors[0].powerDbm])).toEqual(
      Array(2).fill([undefined, undefined]),
    );
    expect(warnings).toEqual([expect.stringMatching(/may change the answer.*参考信号Power/)]);
    await expect(read('x,y,Power(参考信号)(dBm)\n0,0,15')).rejects.toThrow(/whole power/);
  });

  test('numbers under a heading that is not understood draw a warning, and bearings a refusal', async () => {
    expect((await read('x,y,azimuth,ऊंचाई\n0,0,10,30')).warnings).toEqual([expect.stringMatching(/may change.*ऊंचाई/)]);
    await expect(read('x,y,दिगंश\n0,0,10\n0,0,130')).rejects.toThrow(/no column azimuth.*दिगंश/);
  });

  test('an angle of elevation is a tilt with the other sign', async () =>
    expect(valuesOf(await read(fixture('elevation-angle.csv')), 'tiltDeg')).toEqual([4, 8, 6]));
});

describe('places', () => {
  test.each([
    ...[
      '35-10-30',
      '35-10-30.0N',
      'N35-10-30',
      '35_10_30',
      '35.10.30',
      '35:10:30 n',
      '+35 10 30',
      '351030N',
      '35N1030',
    ],
    ...[
      '35d10m30s',
      `35 deg 10' 30" N`,
      '35˚10´30´´',
      '35°10.5′',
      '北纬35度10分30秒',
      `35°10'30" с.ш.`,
      '35.175 North',
    ],
  ])('%s is 35.175° north', (text) => expect(parseCoordinate(text, 'NS')).toBeCloseTo(35.175, 12));

  test.each(['35-70-30', '-35 10 30 N', '35 10 30 E'])('%s is no latitude', (text) =>
    expect(parseCoordinate(text, 'NS')).toBeNaN(),
  );

  test.each([
    fixture('dashed-degrees.csv').toString(),
    'Lat Deg,Lat Min,Lat Sec,Lat Dir,Lon Deg,Lon Min,Lon Sec,Lon Dir\n35,10,30,N,101,50,15,W',
    'Latitude,Min,Sec,Longitude,Min,Sec\n35,10,30,-101,50,15',
    'lat,N/S,lon,E/W\n35.175,N,101.8375,W',
    'lat (DDMMSS),lon (DDDMMSS)\n351030,-1015015',
    '"name,lat,lon"\n"A,35.175,-101.8375"',
    'WKT,name\nPOINT (-101.8375 35.175),A',
    'name,geometry\nA,"{""type"": ""Point"", ""coordinates"": [-101.8375, 35.175]}"',
    'name;Lat/Lon\nA;35.175, -101.8375',
  ])('%j begins at one place', async (text) => expect(placesOf(await read(text))[0]).toEqual([35.175, -101.8375]));

  test('a point in one cell is read, and two numbers in no stated order are refused with the true headings', async () => {
    expect(placesOf(await read(fixture('point-in-cell.csv'))).flat()).toEqual([
      45.701, 4.801, 45.706, 4.809, 45.708, 4.795,
    ]);
    await expect(read('code,place\nA,"45.7, 4.8"')).rejects.toThrow(/headings are \["code", "place"\]/);
  });

  test("OpenCelliD's rows need no header", async () =>
    expect(placesOf(await read(fixture('opencellid-no-header.csv'))).flat()).toEqual([
      56.901, 24.101, 56.906, 24.109, 56.908, 24.095,
    ]));
});

describe('broken rows', () => {
  test.each([
    [fixture('stray-quote.csv'), {}, /line 5: a quote/],
    [fixture('short-row.csv'), { where: { band: 'L1800' } }, /line 5: it has 6 cells/],
    ['x,y,note\n0,0,"mast\n500,0,roof\n0,500,pole"\n900,0,', {}, /line 2: a quote/],
    ['x,y,height,tilt,note\n0,0,30,4,\n500,0,30,5,4,\n0,500,30,4,\n', {}, /line 3: it has more cells/],
    ['site,x,y\nMill,0,0\nQuay Side;500;0', {}, /line 3/],
  ])('bad list %# is refused with its line', (file, network, message) =>
    expect(read(file, network)).rejects.toThrow(message),
  );

  test('a list that loses any one comma, or gains a quote at the start of any cell, is refused at that line', () => {
    const lines = fixture('stray-quote.csv').toString().replace('"', '').trim().split('\n');
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 9 }),
      fc.nat(5),
      fc.boolean(),
      (line, cell, isQuote) => {
        const cells = lines[line].split(',');
        const broken = isQuote
          ? cells.with(cell + 1, `"${cells[cell + 1]}`)
          : cells.toSpliced(cell, 2, cells[cell] + cells[cell + 1]);
        const text = lines.with(line, broken.join()).join('\n');
        return expect(read(text, { where: { band: 'L1800' } }))
          .rejects.toThrow(`line ${line + 1}:`)
          .then(() => true);
      },
    );
    return fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('a row may leave out a last remark, and a last site may be named like a total', async () => {
    const { sites } = await read('site,x,y,note\nA,0,0,roof\nB,500,0\nC,0,500,pole\nMean Hill,500,500,mast');
    expect(sites.map(({ name }) => name)).toEqual(['A', 'B', 'C', 'Mean Hill']);
    expect((await read('site,x,y\nA,0,0\nMean,0,500')).notes).toEqual([expect.stringMatching(/line 3.*summary/)]);
  });

  test('rows that network.where or a comment sign leaves out are counted', async () => {
    const { notes, warnings } = await read('site,x,y,on\nA,0,0,1\nB,500,0,0\n#3 Mill,0,500,1', { where: { on: 1 } });
    expect([notes, warnings]).toEqual([
      [expect.stringMatching(/keeps 1 of its 2/)],
      [expect.stringMatching(/lines \[4\]/)],
    ]);
  });
});

describe('workbooks', () => {
  const SITES = [
    ['Name', 'Latitude', 'Longitude', 'Height'],
    ['Mill', 50.1, 8.6, 30],
    ['Quay', 50.11, 8.61, 42],
  ];
  const CELLS = [
    ['Site', 'Transmitter', 'Azimuth'],
    ['MILL', 'M1', 35],
    ['', 'M2', 170],
    ['Quay', 'Q1', 280],
  ];
  const OTHER_CELLS = [CELLS[0], ['Quay', 'Q9', 90]];
  const workbook = (sheets) => zipped(workbookParts(sheets));

  test('the sheet of cells is read, and the path may name another', async () => {
    expect(valuesOf(await read(fixture('two-sheets.xlsx')), 'azimuthDeg')).toEqual([35, 170, 280]);
    expect((await read(fixture('two-sheets.xlsx'), { sites: 'f#sites' })).sites[0].sectors).toBeUndefined();
    await expect(read(fixture('two-sheets.xlsx'), { sites: 'f#5G' })).rejects.toThrow(
      /sheets are \["Sites", "Cells"\]/,
    );
  });

  test("cells without coordinates take their site's place and height", async () => {
    const list = await read(workbook({ SITES, CELLS }));
    expect(placesOf(list).flat()).toEqual([50.1, 8.6, 50.11, 8.61]);
    expect(sectorsOf(list).map(Object.values)).toEqual([
      [35, 30, 'M1'],
      [170, 30, 'M2'],
      [280, 42, 'Q1'],
    ]);
    await expect(read(workbook({ SITES, CELLS: [...CELLS, ['Park', 'P1', 0]] }))).rejects.toThrow(/row 5.*"Park"/);
  });

  test('rows that a spreadsheet left whole in its first column are split', async () =>
    expect((await read(workbook({ A: [['x;y'], ['0;1,5']] }))).sites).toEqual([{ x: 0, y: 1.5 }]));

  test('of two sheets of cells one must be named, unless the other is hidden', async () => {
    const parts = workbookParts({ SITES, LTE: CELLS, NR: OTHER_CELLS });
    await expect(read(zipped(parts))).rejects.toThrow(/\["LTE", "NR"\].*"f#LTE"/);
    expect(valuesOf(await read(zipped(parts), { sites: 'f#NR' }), 'azimuthDeg')).toEqual([90]);
    const hidden = parts['xl/workbook.xml'].replace('name="LTE"', 'name="LTE" state="hidden"');
    expect(valuesOf(await read(zipped({ ...parts, 'xl/workbook.xml': hidden })), 'azimuthDeg')).toEqual([90]);
  });

  test("a pattern's two cuts may have a sheet each, in any order, and other sheets must be named", async () => {
    const cut = (...gains) => [['angle', 'gain (dBi)'], ...gains.map((gain, at) => [90 * at, gain])];
    const [across, up] = [cut(12, 9, -8, 3), cut(12, -3, -8, -13)];
    const pattern = async (name, sheets) =>
      (await withOwnFiles({ ...UMA, bs: { pattern: name } }, { p: workbook(sheets) })).files[name];
    expect(await pattern('p', { Vertical: up, Horizontal: across })).toMatchObject({
      horizontalDb: [0, 3, 20, 9],
      verticalDb: [0, 15, 20, 25],
    });
    await expect(pattern('p', { Low: up, High: across })).rejects.toThrow(/\["Low", "High"\]/);
    expect((await pattern('p#High', { Low: up, High: across })).horizontalDb).toEqual([0, 3, 20, 9]);
  });
});

describe('names and bands', () => {
  test.each(['Mill', 'MILL', 'mill.'])('%s switches off a site whose rows differ in case', async (name) => {
    const scenario = await scenarioOf(fixture('site-case.csv'), { changes: { [name]: { off: true } } });
    const { sites } = buildNetwork(toParsed(scenario));
    expect(sites.flatMap(({ sectors }) => sectors.map((sector) => sector.name))).toEqual(['Quay/280']);
  });

  test('n46 is the band for 5.5 GHz, and a band that is not known is not passed over for a far one', async () => {
    const keys = { radio: { carrier: '5.5 GHz' } };
    expect(valuesOf(await read(fixture('unknown-band.csv'), {}, keys), 'azimuthDeg')).toEqual([35, 170]);
    await expect(read('x,y,band\n0,0,n199\n500,0,n78', {}, keys)).rejects.toThrow(/\["n199"\], whose frequency is not/);
  });

  test.each([
    ['B11', 'band', 1485.9],
    ['n259', 'band', 41_500],
    ['9820', 'channel', 2355],
    ['47090', 'channel', 5180],
  ])('%s as a %s is %d MHz', (cell, kind, megahertz) => expect(megahertzOf(cell, kind)).toBe(megahertz));

  test('patterns that share a name, a band and a tilt, but differ, draw a warning that says which is used', async () => {
    const scenario = await withOwnFiles({ ...UMA, bs: { pattern: 'p' } }, { p: fixture('same-name-beams.csv') });
    expect(scenario.files.p.gainDbi).toBe(20);
    expect(remarksOf(resolveKeys(scenario)).join()).toMatch(
      /3 patterns of "AAU-1".*differ.*20, 16, 14.5 dBi. The first/,
    );
  });
});

describe('headings with a step', () => {
  test.each([
    ['tilt (0.1 deg)', '40', 'tiltDeg', 4],
    ['tilt [0,5°]', '7', 'tiltDeg', 3.5],
    ['tilt (tenths of a degree)', '-25', 'tiltDeg', -2.5],
    ['RET (0.1°)', '40', 'electricalTiltDeg', 4],
    ['电子下倾角(0.1度)', '40', 'electricalTiltDeg', 4],
    ['height (0.1m)', '125', 'heightMetres', 12.5],
    ['power (1/10 dBm)', '430', 'powerDbm', 43],
    ['tilt (0.5-12)', '4', 'tiltDeg', 4],
  ])('%s over %s', async (heading, cell, name, value) => {
    expect(valuesOf(await read(`x;y;azimuth;${heading}\n0,5;0;10;${cell}`), name)).toEqual([value]);
  });

  test('places may be counted in millionths of a degree', async () => {
    expect(placesOf(await read('lat (0.000001°),lon (0.000001°)\n48856600,-2352200'))).toEqual([[48.8566, -2.3522]]);
  });

  test.each([
    ['tilt (0.1°)', '4.5', /no count of steps/],
    ['tilt (×10)', '40', /does not say whether its factor/],
  ])('%s over %s is refused', (heading, cell, message) =>
    expect(read(`x,y,azimuth,${heading}\n0,0,10,${cell}`)).rejects.toThrow(message),
  );
});

test("Windows-1252's own letters and dashes are read", async () => {
  const list = await read(Buffer.from('site,lat,lon\nC\x9cur,48\xb051\x9200\x94N,\x9673.6', 'latin1'), {
    encoding: 1252,
  });
  expect(list.sites).toMatchObject([{ name: 'Cœur', latitude: 48.85, longitude: -73.6 }]);
});

test.each(['le', 'be'])('UTF-16%s without a mark is read in its own byte order', async (order) => {
  const bytes = Buffer.from('site,lat,lon,azimuth\nNorth Hill,48.85,2.35,10\nMarket,48.86,2.36,130\n', 'utf16le');
  expect((await read(order === 'be' ? bytes.swap16() : bytes)).sites.map(({ name }) => name)).toEqual([
    'North Hill',
    'Market',
  ]);
});

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { megahertzOf } from '../../src/scenario/readers/bands.js';
import { openContents } from '../../src/scenario/readers/contents.js';
import { parseSites } from '../../src/scenario/readers/sites-file.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { resolveKeys, resolveScenario } from '../../src/scenario/resolve.js';
import { expandSweep } from '../../src/scenario/sweep.js';
import { toSetup } from '../../src/scenario/setup.js';
import { mangled } from '../support/mangle.js';
import { FIXTURES, square, UMA, withOwnFiles, workbookParts, zipped } from '../support/planning.js';

const read = async (file, options) => parseSites(await openContents(Buffer.from(file), 'f'), 'f', options);
const fixture = (name) => readFileSync(`${FIXTURES}/${name}`);
const listed = (file, scenario = {}, axes = undefined) =>
  withOwnFiles({ ...scenario, network: { sites: 'f', ...scenario.network } }, { f: file }, axes);
const counts = ({ network: { sites } }) => [sites.length, sites.flatMap(({ sectors }) => sectors).length];

test.each([
  ['azimuth-heading.csv', [7, 7]],
  ['headings.csv', [7, 21]],
  ['bands.csv', [7, 21]],
  ['site-format.geojson', [7, 21]],
])('%s has these sites and sectors: %j', async (name, expected) =>
  expect(counts(toSetup(resolveScenario(await listed(fixture(name)))))).toEqual(expected),
);

test('each sector has its height, both tilts and its antenna, and every unused column is named', async () => {
  const { sites, notes } = await read(fixture('sector-columns.csv'));
  expect(sites[0].sectors[1]).toEqual({
    azimuthDeg: 150,
    heightMetres: 45,
    tiltDeg: 6,
    electricalTiltDeg: 4,
    antenna: 'EX-65',
    pci: 1,
  });
  expect(notes.join()).toMatch(/"region".*"status"/);
  const remarks = async (scenario) =>
    remarksOf(resolveScenario(await listed(fixture('sector-columns.csv'), scenario))).join('\n');
  expect(await remarks({})).toMatch(/no elevation.*heights, mechanical tilts, electrical tilts/);
  expect(await remarks({ ...UMA, bs: { tilt: 3 } })).toMatch(
    /no pattern for the antenna models \["EX-65"\][^]*bs.tilt has no effect/,
  );
});

describe('formats', () => {
  const ROWS = [
    ['Site', 'Latitude', 'Longitude', 'Azimuth', 'Antenna height (ft)', 'Tilt (M)', 'Tilt (E)'],
    ['A & <B>', 48.2, 11.3, 30, 100, 2, 4],
    ['A & <B>', 48.2, 11.3, 150, 100, 0, 6],
    ['C', -33.875, 151.205, 270, 50, 1, 3],
  ];
  const sector = (azimuthDeg, heightMetres, tiltDeg, electricalTiltDeg) => ({
    azimuthDeg,
    heightMetres,
    tiltDeg,
    electricalTiltDeg,
  });
  const EXPECTED = [
    { name: 'A & <B>', latitude: 48.2, longitude: 11.3, sectors: [sector(30, 30.48, 2, 4), sector(150, 30.48, 0, 6)] },
    { name: 'C', latitude: -33.875, longitude: 151.205, sectors: [sector(270, 15.24, 1, 3)] },
  ];
  const [header, ...data] = ROWS;
  const features = data.map(([name, latitude, longitude, ...rest]) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [longitude, latitude, 520] },
    properties: { name, ...Object.fromEntries(rest.map((value, at) => [header[3 + at], value])) },
  }));
  const placemarks = features.map(({ geometry, properties: { name, ...rest } }) => {
    const values = Object.entries(rest).map(([key, value]) => `<Data name="${key}"><value>${value}</value></Data>`);
    return `<Placemark><name><![CDATA[${name}]]></name><styleUrl>#a</styleUrl><ExtendedData>${values.join('')}</ExtendedData><Point><coordinates> ${geometry.coordinates} </coordinates></Point></Placemark>`;
  });
  const KML = `<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document><gx:x/><Folder>${placemarks.join('\n')}<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></Folder></Document></kml>`;
  const merged = [['Radio plan'], [], header, data[0], ['', '', '', 150, '', 0, 6], data[2]];
  const WORKBOOK = workbookParts({ Cover: [['Issued', 2024]], Cells: merged });
  const GEOJSON = JSON.stringify({ type: 'FeatureCollection', features });

  test.each([
    ['CSV', ROWS.join('\n')],
    ['a workbook with a cover sheet, a title and merged cells', zipped(WORKBOOK)],
    ['GeoJSON', GEOJSON],
    ['GeoJSON in UTF-16', Buffer.from(`\ufeff${GEOJSON}`, 'utf16le')],
    ['GeoJSON in fences, with a comment', `\`\`\`json\n// Sites\n${GEOJSON}\n\`\`\``],
    ['KML', KML],
    ['KML with a byte-order mark and CRLF', `\ufeff${KML.replaceAll('\n', '\r\n')}`],
    ['KMZ', zipped({ 'files/icon.png': '', 'doc.kml': KML })],
  ])('%s gives the same list', async (_, file) => expect((await read(file)).sites).toEqual(EXPECTED));

  test('GeoJSON in web Mercator is read as degrees', async () => {
    const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::3857' } };
    const point = { geometry: { type: 'Point', coordinates: [1113194.908, 8399737.89] } };
    expect((await read(JSON.stringify({ crs, features: [point] }))).sites).toEqual([
      { latitude: expect.closeTo(60, 6), longitude: expect.closeTo(10, 6) },
    ]);
  });

  test('an archive that says it unpacks past the limit is refused, and so is a sheet with one far cell', async () => {
    const bomb = Buffer.from(zipSync({ 'doc.kml': [new Uint8Array(1e6), { level: 0 }] }));
    bomb.writeUInt32LE(1e9, bomb.indexOf('PK\x01\x02', 0, 'latin1') + 24);
    await expect(read(bomb)).rejects.toThrow(/unpacks to 1000000000 bytes. The limit is 268435456/);
    const sheet = 'xl/worksheets/sheet2.xml';
    await expect(
      read(zipped({ ...WORKBOOK, [sheet]: WORKBOOK[sheet].replace('r="G6"', 'r="XFD1048576"') })),
    ).rejects.toThrow(/limit is 20000000 cells/);
  });

  const inWorkbook = (bytes) => zipped({ ...WORKBOOK, 'xl/worksheets/sheet2.xml': String(bytes) });
  test.each([
    ['CSV', fixture('sector-columns.csv').subarray(0, 400)],
    ['GeoJSON', Buffer.from(GEOJSON)],
    ['KML', Buffer.from(KML)],
    ['KMZ', zipped({ 'doc.kml': KML })],
    ['a workbook', zipped(WORKBOOK)],
    ["a workbook's sheet", Buffer.from(WORKBOOK['xl/worksheets/sheet2.xml']), inWorkbook],
  ])('%s, mangled, gives finite numbers or an InputError', (_, bytes, pack = (same) => same) => {
    const property = fc.asyncProperty(
      mangled(bytes, ['"', ',', '<', '>', '[', 'null', '1e999', '\n', '__proto__']),
      (file) =>
        read(pack(file)).then(
          ({ sites }) => void expect(JSON.stringify(sites)).not.toMatch(/:null/),
          (error) => void expect(error).toBeInstanceOf(InputError),
        ),
    );
    return fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe('columns', () => {
  test('network.columns names a heading, adds its unit, or leaves it out', async () => {
    const columns = { latitude: 'φ', longitude: 'Λ', azimuth: 'kierunek', power: 'P (W)', height: false };
    expect((await read('φ,λ,Kierunek,P,height\n50,20,90,10,tall', { columns })).sites).toEqual([
      { latitude: 50, longitude: 20, sectors: [{ azimuthDeg: 90, powerDbm: 40 }] },
    ]);
  });

  test.each([
    ['Title\nφ;λ;Kierunek\n50;20;90', {}, /headings are \["φ", "λ", "Kierunek"\].*network.columns/],
    ['x,y,main lobe az\n0,0,90', {}, /"main lobe az".*network.columns/],
    ['x,y\n0,0', { columns: { azimuth: 'dir' } }, /no column "dir".*\["x", "y"\]/],
    ['x,y,height\n0,0,tall', {}, /line 2: height is "tall".*height: false/],
    ['x,y,band\n0,0,low\n0,0,high', {}, /name no frequency.*network.where/],
    ['x,y,band\n0,0,L800', { where: { band: 'L900' } }, /"L900".*\["L800"\]/],
    ['x,y,azimuth,mno\n0,0,0,A\n0,0,0,B', {}, /differ in \["mno"\].*network.where/],
  ])('%j is refused', (text, options, message) => expect(read(text, options)).rejects.toThrow(message));

  test('a column that may change the answer draws a warning', async () => {
    const { warnings, sites } = await read(
      'x,y,height (AMSL),cable loss,status,pci\n0,0,540,2,on,1\n500,0,560,3,planned,2',
    );
    expect(sites[0]).toEqual({ x: 0, y: 0 });
    expect(warnings).toEqual([
      expect.stringContaining('["height (AMSL)", "cable loss"]'),
      expect.stringContaining('"status" is ["on", "planned"]'),
    ]);
  });

  test('sectors are named by their own column, after their site if those names repeat', async () => {
    const names = async (text) =>
      (await read(`site,x,y,azimuth,sector\n${text}`)).sites.flatMap(({ sectors }) => sectors.map(({ name }) => name));
    expect(await names('A,0,0,0,north\nB,500,0,0,south')).toEqual(['north', 'south']);
    expect(await names('A,0,0,0,1\nB,500,0,0,1')).toEqual(['A-1', 'B-1']);
  });
});

describe('rows', () => {
  test.each([
    ['L1900', 'band', 1900],
    ['4G 800', 'band', 800],
    ['B3', 'band', 1842.5],
    ['n78', 'band', 3550],
    ['3.5 GHz', 'band', 3500],
    ['1842500000', 'frequency', 1842.5],
    ['1300', 'channel', 1815],
    ['632628', 'channel', 3489.42],
    ['L18', 'band', NaN],
  ])('%s as a %s is %d MHz', (cell, kind, megahertz) => expect(megahertzOf(cell, kind)).toBe(megahertz));

  const BANDS = 'x,y,azimuth,band,mnc\n0,0,10,L800,01\n0,0,20,L1900,01\n0,0,30,L1900,02\n0,0,40,L1900,01';
  const azimuths = (scenario) => scenario.files.f.sites[0].sectors.map(({ azimuthDeg }) => azimuthDeg);
  const network = { area: square(0, 0, 200) };

  test('the band nearest the carrier is kept with a remark, at each point of a sweep, and where chooses others', async () => {
    const axes = { 'radio.carrier': ['850 MHz', '1900 MHz'], 'network.where.operator': [1, [1, 2]] };
    const { points } = expandSweep(await listed(BANDS, { network }, axes), axes);
    expect(points.map(({ scenario }) => azimuths(scenario))).toEqual([[10], [10], [20, 40], [20, 30, 40]]);
    expect(remarksOf(points[2].scenario).join()).toMatch(/2 rows of the band nearest the carrier.*"L1900"/);
    const low = resolveScenario(await listed(BANDS, { network: { ...network, where: { Band: '800 MHz' } } }));
    expect([azimuths(low), remarksOf(low)]).toEqual([[10], [expect.stringMatching(/at 800 MHz.*1900 MHz/)]]);
    expect(() => resolveScenario({ ...low, network: { ...low.network, where: { band: 'L1900' } } })).toThrow(
      /Open the file again/,
    );
  });

  test('indoor cells and rows that only repeat a place add no sector', async () => {
    const { sites, warnings } = await read('x,y,azimuth,type\n0,0,0,Macro\n0,0,0,Indoor\n0,0,,Macro\n500,0,,\n500,0,,');
    expect(sites).toEqual([
      { x: 0, y: 0, sectors: [{ azimuthDeg: 0 }] },
      { x: 500, y: 0 },
    ]);
    expect(warnings).toHaveLength(2);
  });

  test('a long list is cut to the rings round its area, past a row without a place', async () => {
    const rows = Array.from(
      { length: 35 * 35 },
      (_, at) => `${500 * ((at % 35) - 17)},${500 * (Math.floor(at / 35) - 17)}`,
    );
    const text = `x,y\n${rows.join('\n')}\nunknown,0`;
    const scenario = resolveKeys(await listed(text, { network }));
    const kept = new Set(scenario.files.f.sites.map(({ x, y }) => `${x},${y}`));
    // Seen from the middle of the area, with loss that grows by 38 dB a decade.
    const power = (places) =>
      places
        .map((place) => Math.hypot(...place.split(',')) ** -3.8)
        .filter(Number.isFinite)
        .reduce((a, b) => a + b);
    expect(power([...kept]) / power(rows)).toBeGreaterThan(0.97);
    expect(kept.size).toBeLessThan(120);
    expect(remarksOf(scenario).join()).toMatch(/place cannot be read.*Of its 1225 sites/);
    expect(resolveKeys(await listed(text)).files.f.sites).toHaveLength(1225);
    await expect(
      listed(
        `x,y\n${range(3334)
          .map((at) => `${100 * at},0`)
          .join('\n')}`,
      ),
    ).rejects.toThrow(/10002 sectors. The limit is 10000 sectors. Give network.area/);
  });
});

describe('slips in a list', () => {
  const HEAD = 'site,x,y,azimuth,band,power (dBm)\n';
  const warningsOf = async (rows, options) => (await read(HEAD + rows, options)).warnings.join('\n');

  test('a sector far from the others of its site, and a blank power, are pointed out', async () => {
    const warnings = await warningsOf('A,0,0,0,L1800,46\nA,0,9000,120,L1800,46\nB,500,0,0,L1800,\n');
    expect(warnings).toMatch(/Rows named \["A"\].*mistyped coordinate, first on the lines \[2, 3\]/);
    expect(warnings).toMatch(/lines \[4\] have no power/);
  });

  test('a lost minus sign names its row, also near Greenwich, and a network across that meridian draws no warning', async () => {
    const ofLongitudes = async (...longitudes) =>
      (await read(`lat,lon\n${longitudes.map((own) => `51.45,${own}`).join('\n')}`, { isNetwork: true })).warnings;
    // At that latitude a degree of longitude is 69.5 km.
    expect(await ofLongitudes(-0.3, 0.3, -0.29, -0.31, -0.32)).toEqual([
      expect.stringMatching(/^On line 3,.* 41 km.*minus sign/),
    ]);
    await expect(ofLongitudes(-9.1, -9.11, 9.12)).rejects.toThrow(/line 4: .*minus sign/);
    expect(await ofLongitudes(-0.5, -0.45, -0.1, 0.45, 0.5)).toBeUndefined();
  });

  test('a band is the same however it is spaced, and rows without one are counted', async () => {
    const rows = 'A,0,0,0,LTE1800,46\nB,500,0,0,lte 1800,46\nC,0,500,0,LTE800,46\nD,500,500,0,,46\n';
    for (const options of [{ carrierHz: 1.8e9 }, { where: { band: 'LTE_1800' } }])
      expect((await read(HEAD + rows, options)).sites.map(({ name }) => name)).toEqual(['A', 'B']);
    expect(await warningsOf(rows, { carrierHz: 1.8e9 })).toMatch(/The 2 rows of \["LTE800"\] or of no band/);
    expect(await warningsOf(rows, { where: { band: 'LTE800' } })).toMatch(/no "band" are left out by network.where: 1/);
  });

  test('French headings are read, or warned of', async () => {
    const { sites, warnings } = await read(
      'Site;x;y;Azimut;Cellule;Tilt méca;Modèle antenne;PIRE (dBm);État\nA;0;0;0;A1;2;K;62;En service\nB;500;0;0;B1;3;K;62;Hors service\n',
    );
    expect(sites[1].sectors).toEqual([{ azimuthDeg: 0, name: 'B1', tiltDeg: 3, antenna: 'K' }]);
    expect(warnings.join()).toMatch(/may change the answer.*PIRE.*"État"/);
  });
});

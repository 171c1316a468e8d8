// Places in other systems than WGS 84. The grid coordinates and the shapefile are GDAL's, from the expected degrees.
import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { FIXTURES, UMA, withOwnFiles } from '../support/planning.js';

async function read(files, network = {}) {
  const named = typeof files === 'string' ? { f: files } : files;
  const [sites] = Object.keys(named);
  return (await withOwnFiles({ ...UMA, network: { sites, ...network } }, named)).files[sites];
}

/** Within about 5 m. */
const at = (longitude, latitude) => ({
  longitude: expect.closeTo(longitude, 4),
  latitude: expect.closeTo(latitude, 4),
});

const geoJson = (name, coordinates) =>
  JSON.stringify({
    crs: { type: 'name', properties: { name } },
    features: [{ geometry: { type: 'Point', coordinates } }],
  });

test.each([
  [32633, 537153.31, 5338650.63, 15.5, 48.2],
  ['UTM 56 south', 333568.94, 6247473.34, 151.2, -33.9],
  ['EPSG:7856', 333568.94, 6247473.34, 151.2, -33.9],
  ['EPSG:27700', 434039.46, 289239.28, -1.5, 52.5],
  ['EPSG:27572', 791837.23, 2080745.49, 4.8, 45.7],
  ['EPSG:2263', 998103.64, 212525.84, -73.95, 40.75],
  ['EPSG:26717', 572895.65, 3884215.63, -80.2, 35.1],
  ['+proj=utm +zone=32 +ellps=GRS80', 471392.72, 5549825.86, 8.6, 50.1],
  ['EPSG:4326', 8.6, 50.1, 8.6, 50.1],
])('network.crs %s puts %d, %d on the Earth', async (crs, x, y, ...place) => {
  for (const header of ['x,y', 'longitude,latitude'])
    expect((await read(`${header}\n${x},${y}`, { crs })).sites).toEqual([at(...place)]);
});

test.each([
  ['GeoJSON in US survey feet', geoJson('urn:ogc:def:crs:EPSG::2263', [998103.64, 212525.84]), -73.95, 40.75],
  ["GeoJSON in ESRI's web Mercator", geoJson('urn:ogc:def:crs:ESRI::102100', [1113194.91, 8399737.89]), 10, 60],
  ['GeoJSON that names a grid and holds degrees', geoJson('EPSG:3857', [10, 60]), 10, 60],
  ['GeoJSON in westings and southings', geoJson('EPSG:2053', [95000, 2899000]), 28.04955, -26.19693],
  ['GeoJSON in grads from Paris', geoJson('EPSG:4807', [0.01, 54.28]), 2.3455, 48.85193],
  ['headings with a code', 'X (EPSG:2154),Y (EPSG:2154)\n840054.62,6512755.07', 4.8, 45.7],
  ['a column with a code, and kilometres', 'x (km),y (km),EPSG\n840.05462,6512.75507,2154', 4.8, 45.7],
  // The example of gcoord's manual.
  ['Baidu’s degrees', '百度经度,百度纬度\n116.4166156,39.9219658', 116.403988, 39.914266],
  // By the formulas that define BD-09 from GCJ-02, from that example.
  ['GCJ-02', '经度(GCJ02),纬度(GCJ02)\n116.410232,39.915670', 116.403988, 39.914266],
  ['GCJ-02 beside WGS 84', '经度(GCJ02),纬度(GCJ02),经度(WGS84),纬度(WGS84)\n116.41,39.92,116.4,39.9', 116.4, 39.9],
  ['GCJ-02 beside plain degrees', '经度(GCJ02),纬度(GCJ02),经度,纬度\n116.41,39.92,116.4,39.9', 116.4, 39.9],
])('%s is converted', async (_, text, ...place) => expect((await read(text)).sites).toEqual([at(...place)]));

test("a bearing from a grid's north is turned by the convergence, Δλ sin φ", async () => {
  const { sites } = await read('x,y,azimuth (grid)\n537153.31,5338650.63,90', { crs: 32633 });
  expect(sites[0].sectors[0].azimuthDeg).toBeCloseTo(90 + 0.5 * Math.sin((48.2 * Math.PI) / 180), 1);
});

test.each([
  [geoJson('EPSG:999999', [5e5, 5e6]), {}, /EPSG:999999, which is not known/],
  ['x,y\n8.6,50.1', { crs: 32632 }, /hold degrees/],
  ['x,y\n5e8,5e6', { crs: 32632 }, /line 2.*outside the reach/],
  ['x,y,srid\n5e5,5e6,32632\n5e5,5e6,32633', {}, /mixes/],
  ['lon,lat\n537153,5338650', {}, /set network.crs/],
])('%j is refused', (text, network, message) => expect(read(text, network)).rejects.toThrow(message));

describe('a shapefile', () => {
  const PARTS = Object.fromEntries(
    ['shp', 'dbf', 'prj', 'cpg'].map((end) => [`grid.${end}`, readFileSync(`${FIXTURES}/grid.${end}`)]),
  );
  const without = (name) => Object.fromEntries(Object.entries(PARTS).filter(([own]) => own !== name));
  const MILL = {
    name: 'Mühle',
    ...at(-1.5, 52.5),
    sectors: [{ azimuthDeg: 35, heightMetres: 30 }, { azimuthDeg: 170 }],
  };
  const QUAY = { name: 'Quay', ...at(-1.49, 52.505), sectors: [{ azimuthDeg: 280, heightMetres: 42 }] };

  test.each([
    ['loose', PARTS, {}],
    ['in an archive', { 'sites.zip': zipSync({ folder: PARTS }) }, {}],
    ['with network.crs in place of its .prj', without('grid.prj'), { crs: 27700 }],
    ['with network.encoding in place of its .cpg', without('grid.cpg'), { encoding: 'latin1' }],
  ])('is read %s', async (_, files, network) => expect((await read(files, network)).sites).toEqual([MILL, QUAY]));

  test('leaves out a row that is marked as deleted', async () => {
    const dbf = Buffer.from(PARTS['grid.dbf']);
    dbf.write('*', dbf.indexOf('Quay') - 1);
    expect((await read({ ...PARTS, 'grid.dbf': dbf })).sites).toEqual([MILL]);
  });

  test.each([
    [without('grid.dbf'), /no .dbf file/],
    [{ ...PARTS, 'grid.shp': PARTS['grid.shp'].subarray(0, 160) }, /2 shapes, but 3 rows/],
    [{ ...PARTS, 'grid.dbf': PARTS['grid.dbf'].subarray(0, 300) }, /cut short/],
  ])('that lacks a part is refused (%#)', (files, message) => expect(read(files)).rejects.toThrow(message));

  test("takes the shift of a datum that ESRI's WKT only names", async () => {
    const crs = `PROJCS["GK3",GEOGCS["GCS_DHDN",DATUM["D_Deutsches_Hauptdreiecksnetz",SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Gauss_Kruger"],PARAMETER["False_Easting",3500000.0],PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]`;
    expect((await read('x,y\n3471456.21,5551606.65', { crs })).sites).toEqual([at(8.6, 50.1)]);
  });
});

test.each([
  ['x,y,EPSG\n-95000,-2899000,2053', /outside the reach of EPSG:2053/],
  ['site,zone,easting,northing\nA,31N,719900,5411000\nB,32N,280300,5411500', /mixes the UTM zones/],
])('%j is refused, and not put in the wrong place', (text, message) => expect(read(text)).rejects.toThrow(message));

test("a planner's zones of a town are no UTM zones", async () => {
  expect((await read('site,zone,x,y\nA,1,0,0\nB,2,500,0')).sites).toHaveLength(2);
});

// A map's files, as Debian's GDAL reads them.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { DOMParser } from '@xmldom/xmldom';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { beamDb } from '../support/planning.js';

const gdal = (program, args, input) =>
  execFileSync(program, args.map(String), { input, encoding: 'utf8', stdio: 'pipe' });
const valueAt = (file, [longitude, latitude]) =>
  Number(gdal('gdallocationinfo', ['-valonly', '-wgs84', file, longitude, latitude]));

/** By PROJ: the longitudes and latitudes that lie these metres east and north of a place, or the other way round. */
function around([longitude, latitude], points, isInverse = false) {
  const systems = [`+proj=aeqd +datum=WGS84 +lon_0=${longitude} +lat_0=${latitude}`, '+proj=longlat +datum=WGS84'];
  const [from, to] = isInverse ? systems.reverse() : systems;
  const lines = gdal(
    'gdaltransform',
    ['-s_srs', from, '-t_srs', to, '-output_xy'],
    points.map((point) => `${point.join(' ')}\n`).join(''),
  );
  return lines
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
}

async function mapOf(list, scenario, ...flags) {
  const at = scratchFolder();
  writeFileSync(at('sites.csv'), list);
  writeFileSync(at('a.json'), JSON.stringify({ ...scenario, network: { sites: 'sites.csv', ...scenario.network } }));
  const { status, stderr } = await mimocell(
    'map',
    at('a.json'),
    '--out',
    at('map'),
    ...flags.map((flag) => flag.replace('SELF', at('a.json'))),
  );
  expect(status, stderr).toBe(0);
  return (...name) => at('map', ...name);
}

test.each([
  ['at 60° N', [10.75, 60]],
  ['south of the equator', [-70.65, -33.45]],
])('%s, a place reads its server, and a lone site its link budget', async (_, place) => {
  const [other, ...probes] = around(place, [
    [900, 300],
    [200, 0],
    [-100, 170],
    [-100, -170],
    [800, 250],
  ]);
  const row = (name, [longitude, latitude], azimuth) => `${name},${latitude},${longitude},${azimuth}`;
  const list = [
    'site,lat,lon,azimuth',
    ...[90, 330, 210].map((azimuth) => row('A', place, azimuth)),
    row('B', other, 250),
  ];
  const at = await mapOf(list.join('\n'), {}, '--step', '40 m');
  const { data } = Papa.parse(readFileSync(at('sectors.csv'), 'utf8').trim(), { header: true });
  expect(
    probes.map((probe) => data.find(({ index }) => Number(index) === valueAt(at('server.tif'), probe)).name),
  ).toEqual(['A/90', 'A/330', 'A/210', 'B/250']);

  const lone = await mapOf(
    [list[0], row('A', place, 60)].join('\n'),
    { environment: 'urban-macro', bs: { gain: '14 dBi' } },
    '--step',
    '20 m',
  );
  const [west, width, , top, , height] = JSON.parse(gdal('gdalinfo', ['-json', lone('power.tif')])).geoTransform;
  const centres = [
    [40, 16],
    [22, 2],
    [47, 39],
  ].map(([column, row]) => [west + (column + 0.5) * width, top + (row + 0.5) * height]);
  around(place, centres, true).forEach(([east, north], index) => {
    const gainDbi = 14 - beamDb((Math.atan2(east, north) * 180) / Math.PI - 60, 70, 20);
    expect(
      Math.abs(
        valueAt(lone('power.tif'), centres[index]) - (40 + gainDbi - 34.5 - 35 * Math.log10(Math.hypot(east, north))),
      ),
    ).toBeLessThan(0.02);
  });
});

test('GDAL opens every file of a comparison, and names stay text in each', async () => {
  const name = '=1+1 <script>&"]]>';
  const list = `site,lat,lon\n"${name.replaceAll('"', '""')}",48.2,11.3\nB,48.204,11.305`;
  const at = await mapOf(
    list,
    { title: name },
    '--step',
    '25 m',
    '--set',
    'network.changes.B/0.off=true',
    '--against',
    'SELF',
  );
  const rasters = readdirSync(at()).filter((file) => file.endsWith('.tif'));
  expect(rasters).toHaveLength(18);
  for (const file of [...rasters, 'map.kmz'])
    expect(JSON.parse(gdal('gdalinfo', ['-json', '-checksum', at(file)])).coordinateSystem.wkt).toContain('WGS 84');
  expect(valueAt(at('power-difference.tif'), [11.305, 48.2055])).toBeLessThan(-10);
  for (const file of ['sectors.geojson', 'map.kmz'])
    expect(gdal('ogrinfo', ['-al', at(file)])).toContain(`(String) = ${name}/120`);
  expect(Papa.parse(readFileSync(at('sectors.csv'), 'utf8')).data[1][1]).toBe(`'${name}/0`);
  const picture = new DOMParser().parseFromString(readFileSync(at('server.svg'), 'utf8'), 'image/svg+xml');
  expect([...picture.getElementsByTagName('text')].map(({ textContent }) => textContent)).toContain(name);
  expect(readFileSync(at('report.html'), 'utf8')).not.toContain('<script');
});

test('sites in metres give files in metres, or with an origin files on the Earth', async () => {
  const list = 'x,y,azimuth\n0,0,0\n1000,0,0';
  const plain = await mapOf(list, {}, '--step', '50');
  expect(JSON.parse(gdal('gdalinfo', ['-json', plain('server.tif')])).geoTransform).toEqual([-500, 50, 0, 500, 0, -50]);
  expect(gdal('gdallocationinfo', ['-valonly', '-geoloc', plain('server.tif'), 1000, 200]).trim()).toBe('1');
  expect(gdal('ogrinfo', ['-al', plain('sectors.geojson')])).toMatch(/Sites in metres[^]*POINT \(1000 0\)/);
  expect(existsSync(plain('map.kmz'))).toBe(false);
  const placed = await mapOf(list, {}, '--step', '50', '--origin', '-33.9,151.2');
  const [[longitude, latitude]] = around([151.2, -33.9], [[1000, 0]]);
  expect(JSON.parse(readFileSync(placed('sectors.geojson'), 'utf8')).features[1].geometry.coordinates).toEqual([
    expect.closeTo(longitude, 7),
    expect.closeTo(latitude, 7),
  ]);
});

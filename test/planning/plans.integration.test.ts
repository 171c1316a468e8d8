// The commands `map` and `plan` on the hilly town, and their files as GDAL reads them.
import { execFileSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { coverageMap } from '../../src/index.node.js';
import { toGeoTiff } from '../../src/output/geotiff.js';
import { mimocell, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { square } from '../support/planning.js';

const TOWN = 'examples/hilly-town';
const TARGETS = ['targets.rsrp=-105 dBm', 'targets.uplink=2 Mb/s'].flatMap((own) => ['--set', own]);
const SCENARIO = [`${TOWN}/town.yaml`, ...TARGETS, '--step', '60 m'];
const HOMES = ['--set', `demand=${TOWN}/households.csv`];
const gdal = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });
const jsonAt = (path) => JSON.parse(readFileSync(path, 'utf8'));

test('each layer has its name and unit, and the polygons have the area that is served', async () => {
  const at = scratchFolder();
  gdal('gdaldem', 'hillshade', '-s', '111120', `${TOWN}/heights.tif`, at('shade.tif'));
  gdal('gdal_translate', '-b', '1', '-b', '1', '-b', '1', '-co', 'PHOTOMETRIC=RGB', at('shade.tif'), at('photo.tif'));
  const ended = await mimocell('map', ...SCENARIO, '--backdrop', at('photo.tif'), '--out', at('map'));
  expect(ended.status, ended.stderr).toBe(0);
  for (const [name, unit] of Object.entries({ loss: 'dB', rsrp: 'dBm', downlink: 'Mb/s', uplink: 'Mb/s' }))
    expect(JSON.parse(gdal('gdalinfo', '-json', at('map', `${name}.tif`))).bands[0]).toMatchObject({
      description: name,
      unit,
    });
  gdal('ogr2ogr', '-t_srs', 'EPSG:32626', at('utm.gpkg'), at('map', 'targets.geojson'));
  const sql = "SELECT ST_Area(geom) / 1e6 AS km2 FROM targets WHERE target = 'all'";
  const km2 = Number(/km2 \(Real\) = (.*)/.exec(gdal('ogrinfo', at('utm.gpkg'), '-sql', sql))[1]);
  expect(km2 / jsonAt(at('map', 'map.json')).demand.served).toBeCloseTo(1, 1);
  expect((await mimocell('map', ...SCENARIO, '--out', at('plain'))).status).toBe(0);
  expect(readFileSync(at('plain', 'rsrp.svg'), 'utf8')).not.toBe(readFileSync(at('map', 'rsrp.svg'), 'utf8'));
});

test('a backdrop lies where its coordinates say, and one of another place is refused', async () => {
  const at = scratchFolder();
  const grid = { unit: 'metres', columns: 4, rows: 4, west: -1000, north: 1000, pixelWidth: 500, pixelHeight: 500 };
  const northEast = new Uint16Array(16).map((_, pixel) => Number(pixel % 4 >= 2 && pixel < 8));
  writeFileSync(at('near.tif'), Buffer.concat(toGeoTiff(grid, northEast)));
  writeFileSync(at('far.tif'), Buffer.concat(toGeoTiff({ ...grid, west: 90_000 }, northEast)));
  const mapOver = (name) => coverageMap({ network: { area: square(0, 0, 800) } }, { step: 800, backdrop: at(name) });
  expect([...(await mapOver('near.tif')).layers.backdrop]).toEqual([0, 1, 0, 0]);
  await expect(mapOver('far.tif')).rejects.toThrow(/does not reach the map/);
});

test('a map of planned.yaml serves what the plan says, its folder can be drawn again, and an edit is not lost', async () => {
  const at = scratchFolder();
  const args = [
    'plan',
    ...SCENARIO,
    ...HOMES,
    '--vary',
    'tilt=0..8:4',
    '--candidates',
    `${TOWN}/roofs.csv`,
    '--choose',
    '1',
    '--out',
    at('plan'),
  ];
  const ended = await mimocell(...args);
  expect(ended.status, ended.stderr).toBe(0);
  const result = jsonAt(at('plan', 'plan.json'));
  expect(result.changes.filter(({ isNewSite }) => isNewSite).length).toBe(1);
  const map = JSON.parse((await mimocell('map', at('plan', 'planned.yaml'), '--step', '200 m', '--json')).stdout);
  expect(map.served).toEqual(result.after.served);
  const rows = Papa.parse(readFileSync(at('plan', 'demand.csv'), 'utf8').trim(), { header: true }).data;
  expect(rows.reduce((total, row) => total + row.weight * row.served, 0)).toBe(map.demand.served);
  const report = readFileSync(at('plan', 'report.html'), 'utf8');
  expect(report.slice(0, report.indexOf('<h2>Maps'))).toMatch(
    /of 3,398 homes[^]*Build it: azimuth[^]*The map is of the street/,
  );

  expect((await mimocell('plot', at('plan', 'plan.json'), '--out', at('again'))).status).toBe(0);
  expect(readFileSync(at('again', 'rsrp-after.tif')).equals(readFileSync(at('plan', 'rsrp-after.tif')))).toBe(true);
  appendFileSync(at('plan', 'planned.yaml'), '# mine\n');
  expect((await mimocell(...args)).stderr).toMatch(/would overwrite .*planned.yaml/);
});

test('Ctrl-C writes the best plan so far', async () => {
  const at = scratchFolder();
  const vary = ['tilt=0..12', 'azimuth=-60..60', 'height=20..40', 'power=40..49 dBm'].flatMap((own) => ['--vary', own]);
  const { child, ended } = startMimocell('plan', ...SCENARIO, ...vary, '--out', at('plan'));
  // The command says how long it expects to take once its search is under way.
  child.stderr.once('data', () => child.kill('SIGINT'));
  expect((await ended).status).toBe(130);
  expect(jsonAt(at('plan', 'plan.json')).complete).toBe(false);
  expect(readFileSync(at('plan', 'planned.yaml'), 'utf8')).toContain('Hilly town');
});

test('an archive with one layer of a polygon is an area, and one with two such layers is refused', async () => {
  const at = scratchFolder();
  const areaOf = async (area) =>
    (await coverageMap({ network: { sites: `${TOWN}/sites.csv`, area } }, { step: 500, threads: 1 })).areaKm2;
  const boundary = `${TOWN}/boundary.geojson`;
  gdal('ogr2ogr', '-nln', 'town', at('area.shp.zip'), boundary);
  expect(await areaOf(at('area.shp.zip'))).toBe(await areaOf(boundary));
  gdal('ogr2ogr', '-update', '-nln', 'again', at('area.shp.zip'), boundary);
  await expect(areaOf(at('area.shp.zip'))).rejects.toThrow(/has 2 polygons/);
});

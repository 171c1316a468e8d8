// Rasters as GDAL writes them, the commands, and the explorer.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { predict, readScenario, simulate } from '../../src/index.node.js';
import { heightAt } from '../../src/radio/terrain/grid.js';
import { MAIN, start } from '../support/command.js';
import { explorerInChromium, resultOf, showTab } from '../support/explorer.js';
import { scratchFolder } from '../support/folder.js';
import { withOwnFiles } from '../support/planning.js';
import { landFor } from './ground.js';

const TOWN = resolve('examples/hilly-town');
const { open } = await explorerInChromium();
const gdal = (program: string, args: string[], input?: string) =>
  execFileSync(program, args, { input, encoding: 'utf8', stdio: 'pipe' });
const rowsOf = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));

test.each([
  ['a.tif', '-t_srs EPSG:32626 -ot Float32 -of COG -co COMPRESS=ZSTD -co PREDICTOR=YES -co BLOCKSIZE=128'],
  ['a.tif', '-t_srs EPSG:3857 -co COMPRESS=LZW -co BIGTIFF=YES'],
  ['a.tif', '-t_srs EPSG:3035 -ot Float64 -co COMPRESS=LERC -co TILED=YES'],
  ['a.tif', '-t_srs EPSG:32626 -co ENDIANNESS=BIG -co BLOCKYSIZE=50'],
  ['a.asc', '-t_srs EPSG:32625 -of AAIGrid'],
])('%s from gdalwarp %s has GDAL’s heights', async (name, flags) => {
  const path = scratchFolder()(name);
  gdal('gdalwarp', [...flags.split(' '), '-dstnodata', '-9999', `${TOWN}/heights.tif`, path]);
  const pixels = Array.from({ length: 30 }, (_, at) => `${90.5 + 2 * at} ${80.5 + ((17 * at) % 60)}\n`).join('');
  const places = rowsOf(gdal('gdaltransform', ['-t_srs', 'EPSG:4326', '-output_xy', path], pixels));
  const expected = rowsOf(gdal('gdallocationinfo', ['-valonly', path], pixels)).flat();
  const sites = `lon,lat\n${places.join('\n')}\n`;
  const { relief, built } = await landFor(
    await withOwnFiles({ network: { sites: 'a.csv' }, terrain: { elevation: path } }, { 'a.csv': sites }),
    [],
  );
  expect(built.sites.map((site) => heightAt(relief.heights, site))).toEqual(
    expected.map((metres) => expect.closeTo(metres, 1)),
  );
});

test('tune writes a scenario that works from another folder, and whose map states its error', async () => {
  const at = scratchFolder();
  const mimocell = async (line: string) => {
    const { status, stdout, stderr } = await start(process.execPath, [MAIN, ...line.split(' ')], at()).ended;
    expect(status, stderr).toBe(0);
    return stdout;
  };
  for (const folder of ['hilly-town', 'planning']) cpSync(`examples/${folder}`, at(folder), { recursive: true });
  const { tuning } = JSON.parse(
    await mimocell('tune hilly-town/town.yaml hilly-town/drive.csv --json --out tuned.yaml --out report/'),
  );
  expect(readdirSync(at('report'))).toEqual(
    expect.arrayContaining(['report.html', 'errors.svg', 'error-map.svg', 'sites.csv']),
  );
  const { points } = JSON.parse(await mimocell('predict tuned.yaml hilly-town/homes.csv --json'));
  expect(points).toEqual(
    (await predict({ ...(await readScenario(`${TOWN}/town.yaml`)), tuning }, `${TOWN}/homes.csv`)).points,
  );
  await mimocell('map tuned.yaml --step 200 --out map');
  expect(readFileSync(at('map', 'report.html'), 'utf8')).toMatch(
    new RegExp(`P.1812[^]*${parseFloat(tuning.error).toFixed(1)}\\sdB`),
  );
});

test('the explorer takes dropped rasters, shows a spot’s profile, and runs drops as Node does', async () => {
  const at = scratchFolder();
  const network = {
    sites: 'sites.csv',
    area: [
      [44.99, -30.02],
      [44.99, -29.98],
      [45.02, -29.98],
    ],
  };
  const nr = { usersPerSector: 1, slots: 5, warmUpSlots: 10 };
  const given = { environment: '38.901-uma', network, radio: { subbands: 2 }, nr, sampling: { drops: 1 } };
  cpSync(TOWN, at(), { recursive: true });
  writeFileSync(at('town.yaml'), JSON.stringify(given));
  const page = await open('view=map&map.step=200+m&map.spot=-29.981,45.0171');
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles([at('town.yaml'), at('sites.csv')]);
  await page.getByText('sites.csv is in use').waitFor();
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles([at('heights.tif'), at('land-cover.tif')]);
  await page.getByText('land-cover.tif is in use').waitFor();
  await showTab(page, 'Map');
  await page
    .getByText(/^The ground from .* to the spot$/)
    .filter({ visible: true })
    .first()
    .waitFor();
  await showTab(page, 'System');
  const { system } = await resultOf(page);
  await page.locator('.drop .lobe').first().waitFor();
  const terrain = { elevation: at('heights.tif'), clutter: at('land-cover.tif') };
  const onNode = await simulate({ ...given, network: { ...network, sites: at('sites.csv') }, terrain });
  expect(system.sectors).toEqual(onNode.system.sectors);
});

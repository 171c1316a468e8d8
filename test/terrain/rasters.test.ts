import fc from 'fast-check';
import { gzipSync, zipSync } from 'fflate';
import { closeSync, ftruncateSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { expect, test } from 'vitest';
import { kernelTracer } from '../../src/kernel/terrain.js';
import { toGeoTiff } from '../../src/output/geotiff.js';
import { heightAt } from '../../src/radio/terrain/grid.js';
import { plainTracer, profileBetween } from '../../src/radio/terrain/profile.js';
import { rasterFilesAt } from '../../src/scenario/rasters/disk.node.js';
import { openGeoTiff } from '../../src/scenario/rasters/geotiff.js';
import { withFiles } from '../../src/scenario/readers/read.node.js';
import { scratchFolder } from '../support/folder.js';
import { withOwnFiles } from '../support/planning.js';
import { asciiGrid, FLAT, HILLS, landFor, onGround, THREE_SITES } from './ground.js';

const LONE = 'x,y\n0,0\n';
const CORNERS = [
  { x: -1500, y: -1500 },
  { x: 1500, y: 1500 },
];
const plane = (x: number, y: number): number => 500 + x / 30 + y / 15;
const landWith = async (terrain, files, sites = LONE) =>
  landFor(
    await withOwnFiles(
      { environment: '38.901-uma', network: { sites: 'sites.csv' }, terrain },
      { 'sites.csv': sites, ...files },
    ),
    CORNERS,
  );

const GRID = {
  unit: 'metres',
  columns: 141,
  rows: 141,
  west: -2115,
  north: 2115,
  pixelWidth: 30,
  pixelHeight: 30,
} as const;
const planeTiff = () =>
  Buffer.concat(
    toGeoTiff(
      GRID,
      new Float32Array(141 * 141).map((_, at) => plane(30 * (at % 141) - 2100, 2100 - 30 * Math.floor(at / 141))),
    ),
  );
const tile = (west: number, south: number) => asciiGrid(plane, { west, south, side: 70 });

test.each([
  ['an ASCII grid', 'a.asc', { 'a.asc': asciiGrid(plane) }],
  [
    'one by its corner, with CRLF and capitals',
    'A.TXT',
    { 'A.TXT': asciiGrid(plane).replaceAll('llcenter -2100', 'LLCORNER -2115').replaceAll('\n', '\r\n') },
  ],
  ['a GeoTIFF', 'a.tif', { 'a.tif': planeTiff() }],
  ['a gzipped one', 'a.tif.gz', { 'a.tif.gz': gzipSync(planeTiff()) }],
  ['a zipped one', 'a.zip', { 'a.zip': zipSync({ 'dem/a.tif': planeTiff(), 'readme.txt': Buffer.from('Hello') }) }],
  [
    'a folder of tiles',
    'tiles',
    {
      'tiles/a.asc': tile(-2100, -2100),
      'tiles/b.asc': tile(0, -2100),
      'tiles/north/c.asc': tile(-2100, 0),
      'tiles/north/d.asc': tile(0, 0),
      'tiles/readme.md': 'Hello',
    },
  ],
  [
    'a list, where one fills the voids of another',
    ['a.asc', 'b.tif'],
    { 'a.asc': asciiGrid((x, y) => (x > 0 ? -9999 : plane(x, y))), 'b.tif': planeTiff() },
  ],
])('%s gives a sloping plane its heights, between pixels too', async (_, elevation, files) => {
  const { relief, remarks } = await landWith({ elevation }, files);
  const metres = fc.integer({ min: -1500, max: 1500 });
  fc.assert(
    fc.property(metres, metres, (x, y) => void expect(heightAt(relief.heights, { x, y })).toBeCloseTo(plane(x, y), 2)),
    { seed: 29, examples: [[-15, -15]] },
  );
  expect(remarks).toEqual([]);
});

test('an .hgt file lies where its name says, with its first row to the north', async () => {
  const bytes = Buffer.alloc(2 * 1201 * 1201);
  for (let at = 0; at < 1201 * 1201; at++) bytes.writeInt16BE((at % 1201) + 2 * Math.floor(at / 1201), 2 * at);
  const { relief, built } = await landWith(
    { elevation: 'S34W071.hgt' },
    { 'S34W071.hgt': bytes },
    'lat,lon\n-33.25,-70.5\n',
  );
  expect(heightAt(relief.heights, built.sites[0])).toBeCloseTo(600 + 2 * 300, 1);
  expect(relief.latitudeDeg).toBe(-33);
});

test('of a file of 2 GB, only the window round the sites is read', async () => {
  const [side, at] = [32_000, scratchFolder()];
  const grid = { ...GRID, columns: side, rows: side, west: -15 * side, north: 15 * side };
  const [header] = toGeoTiff(grid, new Uint16Array(side * side));
  const file = openSync(at('a.tif'), 'w');
  writeSync(file, header);
  ftruncateSync(file, header.length + 2 * side * side);
  for (const row of [side / 2 - 1, side / 2])
    writeSync(file, Uint16Array.of(321, 321), 0, 4, header.length + 2 * (row * side + side / 2 - 1));
  closeSync(file);
  writeFileSync(at('sites.csv'), LONE);
  const { relief } = await landFor(
    await withFiles({ network: { sites: at('sites.csv') }, terrain: { elevation: at('a.tif') } }),
    CORNERS,
  );
  expect([heightAt(relief.heights, { x: 0, y: 0 }), heightAt(relief.heights, { x: 90, y: 0 })]).toEqual([321, 0]);
  expect(relief.heights.values.length).toBeLessThan(200 * 200);

  const [stored] = await rasterFilesAt(at('a.tif'), 'a.tif');
  let bytesRead = 0;
  const counted = { ...stored, read: (offset, length) => ((bytesRead += length), stored.read(offset, length)) };
  await (await openGeoTiff(counted)).read({ left: side / 2, top: side / 2, columns: 100, rows: 100 }, 1);
  expect(bytesRead).toBeLessThan(1e6);
});

test('feet are converted', async () => {
  const { relief } = await landWith({ elevation: 'a.asc', unit: 'ft' }, { 'a.asc': asciiGrid(() => 10_000) });
  expect(heightAt(relief.heights, { x: 0, y: 0 })).toBeCloseTo(3048, 2);
});

test('a void is bridged and told of, and is no pit', async () => {
  const { relief, remarks } = await landWith(
    { elevation: 'a.asc' },
    { 'a.asc': asciiGrid((x, y) => (x > 300 && x < 600 ? -9999 : plane(x, y))) },
  );
  const { groundMetres, hasGap } = profileBetween(relief, { x: 0, y: 0, heightMetres: 30 }, { x: 900, y: 0 });
  expect(groundMetres).toEqual(groundMetres.map((_, point) => expect.closeTo(500 + point, 2)));
  expect([hasGap, remarks.join()]).toEqual([true, expect.stringMatching(/leaves 10 % .* voids/)]);
});

const cover = (x: number): number => (x < 0 ? 10 : x < 600 ? 40 : 50);

test('land cover gives each class its height, unless terrain.classes gives another', async () => {
  const files = { 'a.asc': asciiGrid(FLAT), 'c.asc': asciiGrid(cover) };
  const { relief } = await landWith({ elevation: 'a.asc', clutter: 'c.asc', classes: { 50: '22 m' } }, files);
  const { clutterMetres } = profileBetween(relief, { x: -300, y: 0, heightMetres: 30 }, { x: 900, y: 0 });
  expect([5, 20, 35].map((point) => clutterMetres[point])).toEqual([15, 0, 22]);
});

test.each([
  [/a.asc looks like land cover.*ESA WorldCover/, {}, asciiGrid(cover)],
  [/a.asc holds heights/, { clutter: 'a.asc' }, asciiGrid((x, y) => plane(x, y) + 0.5)],
  [/a.asc is of another place.*x = 500/, {}, asciiGrid(FLAT, { west: 498_000 })],
  [/only voids at the sites/, {}, asciiGrid(() => -9999)],
  [/above any land.*feet/, {}, asciiGrid(() => 12_000)],
  [
    /in latitudes and longitudes, but the sites are in metres/,
    {},
    asciiGrid(FLAT, { west: 11, south: 47, step: 0.001 }),
  ],
  [/EPSG:99999/, { crs: 'EPSG:99999' }, asciiGrid(FLAT)],
  [/a.asc is no GeoTIFF/, {}, 'x,y,z\n1,2,3\n'],
  [/a.asc/, {}, asciiGrid(FLAT).slice(0, 20_000)],
  [/a.asc/, {}, planeTiff().subarray(0, 20_000)],
])('a refusal says %s', (message, terrain, content) =>
  expect(landWith({ elevation: 'a.asc', ...terrain }, { 'a.asc': content })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  }),
);

test('a raster without a coordinate system is refused for sites on the Earth, until terrain.crs names it', async () => {
  const files = { 'a.asc': asciiGrid((x) => 100 + (x - 500_000) / 30, { west: 497_900, south: -2100 }) };
  const sites = 'lat,lon\n0,15\n';
  await expect(landWith({ elevation: 'a.asc' }, files, sites)).rejects.toThrow(/names no coordinate system/);
  const { relief } = await landWith({ elevation: 'a.asc', crs: 'EPSG:32633' }, files, sites);
  // On its central meridian, UTM's scale is 0.9996.
  expect(heightAt(relief.heights, { x: 1500, y: 0 })).toBeCloseTo(100 + 50 * 0.9996, 2);
});

test('the kernel follows the reference on any path over hills, land cover, voids and the raster’s edge', async () => {
  const heights = (x: number, y: number): number => (Math.hypot(x - 500, y + 500) < 150 ? -9999 : HILLS(x, y));
  const scenario = await onGround(
    heights,
    THREE_SITES,
    { terrain: { clutter: 'c.asc' } },
    { 'c.asc': asciiGrid((x, y) => cover(900 * Math.sin(x / 170 + y / 230))) },
  );
  const { relief, kernel } = await landFor(scenario, [
    { x: -2500, y: -2500 },
    { x: 2500, y: 2500 },
  ]);
  const [plain, fast] = [plainTracer(relief, 2e9), kernelTracer(kernel, relief, 2e9)];
  const metres = fc.noBias(fc.integer({ min: -25_000, max: 25_000 })).map((tenths) => tenths / 10);
  const terminal = (heightMetres: number) =>
    fc.record({ x: metres, y: metres, heightMetres: fc.constant(heightMetres) });
  const gaps = new Set();
  const property = fc.property(terminal(30), terminal(1.5), (mast, mobile) => {
    const [expected, found] = [plain(mast, mobile), fast(mast, mobile)];
    expect(found.lossDb).toBeCloseTo(expected.lossDb, 1);
    expect(found.mobileGroundMetres).toBeCloseTo(expected.mobileGroundMetres, 2);
    expect([found.hasGap, found.isClear]).toEqual([expected.hasGap, expected.isClear]);
    gaps.add(found.hasGap);
  });
  fc.assert(property, { seed: 29, numRuns: 500 });
  expect(gaps.size).toBe(2);
});

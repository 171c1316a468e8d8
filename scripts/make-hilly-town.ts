// Invents examples/hilly-town: its heights, its land cover, its households and a drive test. It needs GDAL, and a build of the kernels.
// Usage: npx tsx scripts/make-hilly-town.ts
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { predict, readScenario } from '../src/index.node.js';
import { Stream } from '../src/math/random.js';
import { csvText } from '../src/output/csv.js';
import { toGeoTiff } from '../src/output/geotiff.js';
import { metresPerDegree } from '../src/radio/geometry/earth.js';
import { gaussianField } from '../src/studies/nr/channel/fields.js';

process.chdir(fileURLToPath(new URL('../examples/hilly-town', import.meta.url)));

/** The middle of the Atlantic, where no one will take it for a real place. x and y are km from there. */
const [LATITUDE, LONGITUDE] = [45, -30];
const KM_PER_DEGREE = { east: metresPerDegree(LATITUDE).east / 1000, north: metresPerDegree(LATITUDE).north / 1000 };
/** What the drive test differs by from the untuned prediction. */
const TRUTH = { offset: '-7 dB', slope: '4 dB', sites: { Mill: '4 dB' } };

const bell = (km: number, widthKm: number): number => Math.exp(-((km / widthKm) ** 2));
const roughness = gaussianField(new Stream(1, 0), 4);
const woods = gaussianField(new Stream(2, 0), 1.5);

/** A valley from west to east, a castle's hill, and a ridge that hides the village to the north-east. */
function heightAt(x: number, y: number): number {
  const valley = 18 * Math.abs(y + 0.25 * Math.sin(1.3 * x));
  const hill = 90 * bell(Math.hypot(x + 1.1, y - 0.8), 0.55);
  const ridge = 130 * bell(0.6 * x + 0.8 * y - 1.65, 0.35) * bell(0.8 * x - 0.6 * y, 1.7);
  const south = 70 * bell(Math.hypot(x - 0.3, y + 1.9), 0.9);
  return (
    300 +
    valley +
    hill +
    ridge +
    south +
    8 * Math.sin(3.1 * x + 2 * Math.sin(2.3 * y)) * Math.cos(2.7 * y) +
    2 * roughness({ x, y })
  );
}

/** ESA WorldCover's classes: built-up land, trees, grass and crops. */
function classAt(x: number, y: number): number {
  if (Math.hypot(x / 1.9, (y + 0.1) / 0.7) < 1 + 0.1 * woods({ x, y }) || Math.hypot(x - 1.5, y - 1.9) < 0.35)
    return 50;
  return heightAt(x, y) + 15 * woods({ x, y }) > 395 ? 10 : woods({ x, y }) > 0 ? 30 : 40;
}

function writeRaster(name: string, type: string, valueAt: typeof heightAt): void {
  const grid = {
    columns: 216,
    rows: 216,
    west: LONGITUDE - 0.045,
    north: LATITUDE + 0.03,
    pixelWidth: 1.5 / 3600,
    pixelHeight: 1 / 3600,
  };
  const values = new Float32Array(grid.columns * grid.rows).map((_, at) => {
    const longitude = grid.west + ((at % grid.columns) + 0.5) * grid.pixelWidth;
    const latitude = grid.north - (Math.floor(at / grid.columns) + 0.5) * grid.pixelHeight;
    return valueAt((longitude - LONGITUDE) * KM_PER_DEGREE.east, (latitude - LATITUDE) * KM_PER_DEGREE.north);
  });
  writeFileSync('plain.tif', Buffer.concat(toGeoTiff({ ...grid, unit: 'degrees' }, values)));
  const label = 'TIFFTAG_IMAGEDESCRIPTION=Invented for mimocell. It is of no real place.';
  execFileSync('gdal_translate', [
    '-ot',
    type,
    '-co',
    'COMPRESS=DEFLATE',
    '-co',
    'PREDICTOR=2',
    '-mo',
    label,
    'plain.tif',
    name,
  ]);
  rmSync('plain.tif');
}

writeRaster('heights.tif', 'Int16', heightAt);
writeRaster('land-cover.tif', 'Byte', classAt);

/** Most stand on the built-up land, and a few farms elsewhere. */
const lots = new Stream(5, 0);
const households = Array.from({ length: 3000 }, (_, lot) => lots.fork(lot)).flatMap((lot) => {
  const [x, y] = [5.2 * lot.uniform(0) - 2.6, 4.4 * lot.uniform(1) - 2];
  const isInTown = classAt(x, y) === 50;
  if (!isInTown && lot.uniform(2) > 0.03) return [];
  const place = [LATITUDE + y / KM_PER_DEGREE.north, LONGITUDE + x / KM_PER_DEGREE.east];
  return [[...place.map((degrees) => degrees.toFixed(5)), isInTown ? Math.ceil(12 * lot.uniform(3)) : 1]];
});
writeFileSync(
  'households.csv',
  `# Invented households\n${csvText([['latitude', 'longitude', 'households'], ...households], 'program')}`,
);

/** The corners of the drive, in km. */
// prettier-ignore
const ROUTE = [[-2.4, -0.2], [2.4, -0.1], [2.2, -0.8], [0.9, -0.5], [-1.9, -0.6], [-1.7, 0.3], [1.6, 0.35], [2.3, 1], [1.5, 1.9], [0.2, 1.9], [-0.2, 0.6], [-0.1, -1.2], [-1.5, -1.4]];
const SAMPLE_KM = 0.03;
const points = ROUTE.slice(1).flatMap(([x, y], leg) => {
  const [fromX, fromY] = ROUTE[leg];
  const count = Math.round(Math.hypot(x - fromX, y - fromY) / SAMPLE_KM);
  return Array.from({ length: count }, (_, at) => ({
    x: fromX + ((x - fromX) * at) / count,
    y: fromY + ((y - fromY) * at) / count,
  }));
});
const places = points.map(({ x, y }) => ({
  latitude: (LATITUDE + y / KM_PER_DEGREE.north).toFixed(5),
  longitude: (LONGITUDE + x / KM_PER_DEGREE.east).toFixed(5),
}));
const truth = await predict({ ...(await readScenario('town.yaml')), tuning: TRUTH }, places);
const [shadowing, noise] = [gaussianField(new Stream(3, 0), 0.05), new Stream(4, 0)];
const rows = truth.points.map(({ server, rsrpDbm }, at) => [
  places[at].latitude,
  places[at].longitude,
  server,
  Math.round(rsrpDbm + 5 * shadowing(points[at]) + 3 * noise.normal(at)),
]);
const label =
  '# An invented drive test: the prediction with another offset and slope, plus noise. Nothing here was measured.\n';
writeFileSync('drive.csv', label + csvText([['latitude', 'longitude', 'cell', 'rsrp (dBm)'], ...rows], 'program'));

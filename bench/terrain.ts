// What a map over terrain costs, beside the plain reference of P.1812 path by path. Times are CPU times on one thread.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { coverageMap, readScenario } from '../src/index.node.js';
import { toGeoTiff } from '../src/output/geotiff.js';
import { landLinks } from '../src/radio/terrain/land.js';
import { loadTerrains } from '../src/runtime/executors/node/host.node.js';
import { centreOf, toGround } from '../src/studies/map/grid.js';
import { layOut, mapJob } from '../src/studies/map/layout.js';
import { runCommand } from './command.js';
import type { Figure } from './figure.js';

const [PIXELS, STEP_METRES, POWER_DBM] = [667, 30, 46];
const HALF_METRES = (PIXELS * STEP_METRES) / 2;
const STEP = `${STEP_METRES} m`;
/** From here on the loss is P.1812's alone. */
const FAR_METRES = 250;

/** Hills of up to 200 m, and patches of ESA WorldCover's trees, crops and buildings. */
export function writeRasters(folder: string): void {
  const side = PIXELS + 20;
  const west = (-side * STEP_METRES) / 2;
  const grid = {
    unit: 'metres',
    columns: side,
    rows: side,
    west,
    north: -west,
    pixelWidth: STEP_METRES,
    pixelHeight: STEP_METRES,
  } as const;
  const waves = (at: number, scale: number, x = (at % side) / scale, y = Math.floor(at / side) / scale) =>
    Math.sin(x + 2 * Math.sin(0.7 * y)) * Math.cos(1.3 * y + Math.sin(0.4 * x));
  const heights = new Float32Array(side * side).map((_, at) => 400 + 80 * waves(at, 40) + 20 * waves(at, 7));
  const classes = new Uint16Array(side * side).map((_, at) =>
    waves(at, 23) > 0.4 ? 50 : waves(at, 11) > 0.3 ? 10 : 40,
  );
  writeFileSync(join(folder, 'heights.tif'), Buffer.concat(toGeoTiff(grid, heights)));
  writeFileSync(join(folder, 'cover.tif'), Buffer.concat(toGeoTiff(grid, classes)));
}

/** So many sites a side, spread evenly. Their antennas are isotropic, so that a pixel's power gives its loss. */
function writeScenario(folder: string, across: number): string {
  const placeOf = (at: number): number => HALF_METRES * ((2 * at + 1) / across - 1);
  const rows = Array.from({ length: across * across }, (_, site) => [
    placeOf(site % across),
    placeOf(Math.floor(site / across)),
  ]);
  writeFileSync(join(folder, `${across}.csv`), `x,y\n${rows.join('\n')}\n`);
  const area = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ].map((corner) => corner.map((side) => side * HALF_METRES));
  const scenario = {
    environment: '38.901-uma',
    radio: { carrier: '3.5 GHz' },
    bs: { pattern: 'isotropic', gain: '0 dBi', power: `${POWER_DBM} dBm`, height: '30 m' },
    network: { sites: `${across}.csv`, area },
    terrain: { elevation: 'heights.tif', clutter: 'cover.tif' },
  };
  writeFileSync(join(folder, `${across}.json`), JSON.stringify(scenario));
  return join(folder, `${across}.json`);
}

export async function timed<Value>(work: () => Value | Promise<Value>) {
  const start = process.cpuUsage();
  const value = await work();
  const { user, system } = process.cpuUsage(start);
  return { value, seconds: (user + system) / 1e6 };
}

/** The map's time includes reading its rasters, and all its layers. The reference's is of its losses alone. */
async function loneSiteFigures(path: string): Promise<Figure[]> {
  const scenario = await readScenario(path);
  const map = await timed(() => coverageMap(scenario, { step: STEP, threads: 1 }));
  const { grid, lands } = layOut(mapJob(scenario, { step: STEP }));
  await loadTerrains(lands);
  const linkTo = landLinks(lands[0]!)({ x: 0, y: 0 });
  const places = Array.from({ length: PIXELS * PIXELS }, (_, at) =>
    toGround(centreOf(grid, at % PIXELS, Math.floor(at / PIXELS))),
  );
  const plain = await timed(() => places.map((place) => linkTo(place).addedDb));
  const errors = places.flatMap(({ x, y }, at) =>
    Math.hypot(x, y) < FAR_METRES ? [] : POWER_DBM - map.value.layers.power[at] - plain.value[at],
  );
  const name = `One site's map over terrain, of ${PIXELS} × ${PIXELS} pixels`;
  return [
    { name: `${name}: CPU time`, value: map.seconds, unit: 's' },
    { name: `${name}: speed`, value: plain.seconds / map.seconds, unit: '× the plain reference', atLeast: 3 },
    {
      name: `${name}: difference from the plain reference`,
      value: Math.sqrt(errors.reduce((total, error) => total + error * error, 0) / errors.length),
      unit: 'dB RMS',
      atMost: 0.5,
    },
  ];
}

function manySitesFigures(folder: string): Figure[] {
  const [few, many] = [3, 10].map((across) => {
    const outcome = runCommand(
      'map',
      writeScenario(folder, across),
      '--step',
      STEP,
      '--out',
      join(folder, 'map'),
      '--threads',
      '1',
    );
    if (outcome.status !== 0) throw new Error('A map over terrain failed.');
    return { ...outcome, siteSeconds: outcome.seconds / (across * across) };
  });
  const name = 'The same map of 100 sites, with all its files';
  return [
    { name: `${name}: CPU time`, value: many.seconds, unit: 's' },
    {
      name: `${name}: time for each site`,
      value: many.siteSeconds / few.siteSeconds,
      unit: '× that of 9 sites',
      atMost: 1,
    },
    { name: `${name}: peak memory`, value: many.megabytes, unit: 'MB', atMost: 1000 },
  ];
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-terrain-'));
  try {
    writeRasters(folder);
    return [...(await loneSiteFigures(writeScenario(folder, 1))), ...manySitesFigures(folder)];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

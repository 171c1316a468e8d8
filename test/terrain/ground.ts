// Invented ground, as files in a folder of the test's own.
import { readFile } from 'node:fs/promises';
import { landOf } from '../../src/scenario/land.js';
import { terrainLoader } from '../../src/runtime/terrain.js';
import { findOnDisk } from '../../src/scenario/rasters/disk.node.js';
import { networkOf } from '../../src/studies/prediction/predictor.js';
import { square, withOwnFiles } from '../support/planning.js';

type Heights = (x: number, y: number) => number;

/** An ESRI ASCII grid whose pixels have their centres from (west, south) on. */
export function asciiGrid(valueAt: Heights, { west = -2100, south = -2100, step = 30, side = 141 } = {}) {
  const along = (valueOf: (at: number) => unknown, between: string) =>
    Array.from({ length: side }, (_, at) => valueOf(at)).join(between);
  const rows = along(
    (row) => along((column) => valueAt(west + column * step, south + (side - 1 - row) * step), ' '),
    '\n',
  );
  return `ncols ${side}\nnrows ${side}\nxllcenter ${west}\nyllcenter ${south}\ncellsize ${step}\nNODATA_value -9999\n${rows}\n`;
}

export const FLAT: Heights = () => 200;
/** It runs from south to north, 600 m east of the origin. */
export const RIDGE: Heights = (x) => Math.round(200 + 80 * Math.exp(-(((x - 600) / 150) ** 2)));
export const HILLS: Heights = (x, y) =>
  Math.round(300 + 50 * Math.sin(x / 330) * Math.cos(y / 410) + 12 * Math.sin((x + y) / 90));

export const THREE_SITES = 'site,x,y\nA,0,0\nB,900,500\nC,-700,800\n';

/** A scenario on these sites and heights. `terrain` and `network` add to its sections, and `files` to its folder. */
export const onGround = (
  heights: Heights,
  sites: string,
  { terrain = {}, network = {}, ...rest }: Record<string, object | string> = {},
  files = {},
) =>
  withOwnFiles(
    {
      environment: '38.901-uma',
      ...rest,
      network: { sites: 'sites.csv', area: square(0, 300, 1200), ...network },
      terrain: { elevation: 'heights.asc', ...terrain },
    },
    { 'sites.csv': sites, 'heights.asc': asciiGrid(heights), ...files },
  );

/** With the terrain round these places loaded. */
export async function landFor(given, places) {
  const { scenario, built } = networkOf(given);
  const land = landOf(scenario, built, places)!;
  await terrainLoader(readFile, async () => findOnDisk)([land]);
  return { land, built, ...land.terrain!.loaded! };
}

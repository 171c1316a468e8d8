// Reads what a terrain's box needs of its rasters, and says what is missing there.
import { cross, mean, range } from 'd3-array';
import { InputError, underKey } from '../../errors.js';
import { percent } from '../../math/numbers.js';
import { unproject } from '../../radio/geometry/earth.js';
import type { Point } from '../../radio/model/setup.js';
import { heightAt, nearest, pixelOf, type Grid } from '../../radio/terrain/grid.js';
import type { Box, NamedFile, Terrain } from '../../radio/terrain/land.js';
import type { Relief } from '../../radio/terrain/profile.js';
import { quote } from '../tree.js';
import { toMetres } from './heights.js';
import { toClutter } from './land-cover.js';
import { readMosaic, type Mosaic, type Reading } from './mosaic.js';
import { openRasters } from './open.js';
import {
  checkFrame,
  degreesText,
  isInDegrees,
  metresText,
  middleText,
  placer,
  type Frame,
  type Placed,
} from './placing.js';
import type { LargeFile } from './raster.js';

/** Gives the files of a file or a folder that a scenario names, unless they have changed. */
export type LargeFileFinder = (named: NamedFile) => Promise<LargeFile[]>;

/** Where the sites have no place on the Earth. The latitude only weighs ducts, which hardly count at half of the time. */
const USUAL_LATITUDE_DEG = 45;
const PROBES = 200;

/** The share of a box for which this holds. */
function shareOf({ west, south, east, north }: Box, holds: (point: Point) => boolean): number {
  const along = (from: number, to: number) => range(PROBES).map((at) => from + ((to - from) * (at + 0.5)) / PROBES);
  return mean(cross(along(west, east), along(south, north), (x, y) => Number(holds({ x, y }))))!;
}

/** Threads share it, where they can. */
const sharedBuffer = (bytes: number): ArrayBufferLike =>
  typeof SharedArrayBuffer === 'undefined' ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);

function gapRemarks({ box, sites }: Terrain, heights: Grid): string[] {
  const lacksHeight = (point: Point): boolean => Number.isNaN(heightAt(heights, point));
  const share = shareOf(box, lacksHeight);
  const lost = sites.filter(lacksHeight).map(({ name }) => name);
  if (share === 0 && lost.length === 0) return [];
  const where = `${share > 0 ? percent(share, 2) : 'a little'} of the ground round the sites and the studied places`;
  const under = lost.length > 0 ? ` That includes the sites ${quote(lost)}.` : '';
  return [
    `terrain.elevation leaves ${where} without a height: it has voids there, or does not reach so far.${under} A path bridges such a gap with a straight line, and beyond the last known height it is level.`,
  ];
}

/** What `readRelief` works with. */
interface Context {
  terrain: Terrain;
  frame: Frame;
  remarks: Set<string>;
}

/** Refuses rasters that have no value at any site, as those of another place. */
async function mosaicOf(
  tiles: Placed[],
  names: string,
  { terrain, frame, remarks }: Context,
  reading: Reading,
): Promise<Mosaic> {
  const { box, sites, hasLatitudes } = terrain;
  for (const tile of tiles) checkFrame(tile, frame, hasLatitudes);
  const mosaic = await readMosaic(tiles, frame, box, reading);
  const hasValue = ({ x, y }: Point) => !Number.isNaN(nearest(mosaic!, pixelOf(mosaic!.mesh, x, y)));
  if (mosaic?.coarsenedMetres)
    remarks.add(`The area is so large that ${names} is read in pixels of ${Math.round(mosaic.coarsenedMetres)} m.`);
  if (mosaic && (sites.some(hasValue) || shareOf(box, hasValue) > 0.5)) return mosaic;
  const place = frame.origin ? degreesText(unproject(sites[0], frame.origin)) : metresText(sites[0]);
  const cause = mosaic ? 'has only voids at the sites, or does not reach them' : 'is of another place';
  throw new InputError(
    `${names} ${cause}. The middle of ${tiles[0].raster.name} is at ${middleText(tiles[0], frame)}, and the site ${quote(sites[0].name)} is at ${place}.`,
  );
}

async function readClutter(tiles: Placed[], name: string, context: Context): Promise<Grid<Uint8Array>> {
  const { box, clutterMetres, classMetres } = context.terrain;
  const convert: Reading['convert'] = (values, { raster }) => toClutter(values, raster.name, classMetres);
  const cover = await mosaicOf(tiles, name, context, { hasClasses: true, convert });
  const share = shareOf(box, ({ x, y }) => Number.isNaN(nearest(cover, pixelOf(cover.mesh, x, y))));
  if (share > 0) {
    context.remarks.add(
      `terrain.clutter has no class for ${percent(share, 2)} of the ground round the sites and the studied places. That ground has the environment’s clutter of ${clutterMetres} m.`,
    );
  }
  const values = new Uint8Array(sharedBuffer(cover.values.length));
  for (let at = 0; at < values.length; at++)
    values[at] = Math.round(Number.isNaN(cover.values[at]) ? clutterMetres : cover.values[at]);
  return { columns: cover.columns, rows: cover.rows, mesh: cover.mesh, values };
}

export async function readRelief(
  terrain: Terrain,
  find: LargeFileFinder,
): Promise<{ relief: Relief; remarks: string[] }> {
  const { elevation, landCover, origin, sites, unit, crs } = terrain;
  const remarks = new Set<string>();
  const place = placer(crs, remarks);
  async function tilesOf(files: NamedFile[]): Promise<Placed[]> {
    const tiles: Placed[] = [];
    for (const file of files) tiles.push(...(await openRasters(file.name, await find(file))).map(place));
    return tiles;
  }
  const tiles = await underKey('terrain.elevation', () => tilesOf(elevation));
  const covers = await underKey('terrain.clutter', () => tilesOf(landCover ? [landCover] : []));
  if (crs !== undefined && ![...tiles, ...covers].some(({ raster }) => raster.crs === crs))
    remarks.add('terrain.crs has no effect: every raster names a coordinate system of its own.');

  // Sites in metres are on the grid of the heights.
  const frame = { origin, crs: isInDegrees(tiles[0]) ? undefined : tiles[0].crs };
  const context = { terrain, frame, remarks };
  const convert: Reading['convert'] = (values, tile) => toMetres(values, tile, unit, remarks);
  const names = elevation.map(({ name }) => name).join(', ');
  const { columns, rows, mesh, values } = await underKey('terrain.elevation', () =>
    mosaicOf(tiles, names, context, { hasClasses: false, convert }),
  );
  const heights = { columns, rows, mesh, values: new Float32Array(sharedBuffer(values.byteLength)) };
  heights.values.set(values);
  const clutter = landCover
    ? await underKey('terrain.clutter', () => readClutter(covers, landCover.name, context))
    : terrain.clutterMetres;
  const { latitude } = origin ?? frame.crs?.toWgs84(sites[0].x, sites[0].y) ?? { latitude: NaN };
  return {
    relief: { heights, clutter, latitudeDeg: Number.isNaN(latitude) ? USUAL_LATITUDE_DEG : Math.round(latitude) },
    remarks: [...remarks, ...gapRemarks(terrain, heights)],
  };
}

// Reads the window that a box of the ground needs from some tiles, into one grid. The grid keeps the pixels of the finest
// tile, so that a profile is interpolated once, and has the same heights whatever the window is.
import { cross, extent, least, range } from 'd3-array';
import type { Point } from '../../radio/model/setup.js';
import { interpolated, nearest, type Grid, type Mesh, type PixelPlace, type Pixels } from '../../radio/terrain/grid.js';
import type { Box } from '../../radio/terrain/land.js';
import { LIMITS } from '../limits.js';
import { locator, pixelOfPixel, type Frame, type Placed } from './placing.js';
import { thinned, type Window } from './raster.js';

/** A profile's steps are three times as long, so finer pixels are thinned out to no more than this. */
const FINEST_METRES = 10;
const LEAST_MESH_METRES = 1000;
const MOST_MESH_STEPS = 128;
/** Projections differ between JavaScript engines in their last bits, which this rounding hides. */
const PIXEL_PARTS = 4096;
/** A window reaches so far beyond its box, and so far beyond its tiles: the last pixel is repeated once, and then comes a rim of voids. */
const [BOX_MARGIN, TILE_MARGIN] = [3, 2];
/** Between two systems, the places of so many pixels in a row are interpolated. */
const RUN_PIXELS = 32;

/** The nodes lie on multiples of the step, so that every box has the same ones. */
function nodesOver({ west, south, east, north }: Box) {
  let stepMetres = LEAST_MESH_METRES;
  while (Math.max(east - west, north - south) > MOST_MESH_STEPS * stepMetres) stepMetres *= 2;
  const along = (from: number, to: number): number[] =>
    range(Math.floor(from / stepMetres), Math.floor(to / stepMetres) + 2).map((step) => step * stepMetres);
  const [xs, ys] = [along(west, east), along(south, north)];
  return {
    west: xs[0],
    south: ys[0],
    stepMetres,
    columns: xs.length,
    nodes: cross(ys, xs, (y, x): Point => ({ x, y })),
  };
}

const PROBE_STEPS = 8;
const probesOver = (west: number, south: number, east: number, north: number): Point[] =>
  cross(range(PROBE_STEPS + 1), range(PROBE_STEPS + 1), (up, across) => ({
    x: west + ((east - west) * across) / PROBE_STEPS,
    y: south + ((north - south) * up) / PROBE_STEPS,
  }));

/** The pixels round some places, as far as they lie within another window. It may have none. */
function windowRound(places: PixelPlace[], margin: number, within?: Window): Window {
  const span = (axis: keyof PixelPlace, first = -Infinity, count = Infinity): [number, number] => {
    const [low = NaN, high = NaN] = extent(places, (place) => (Number.isFinite(place[axis]) ? place[axis] : undefined));
    const start = Math.max(Math.floor(low) - margin, first);
    return [start, Math.min(Math.ceil(high) + margin + 1, within ? first + count : Infinity) - start];
  };
  const [[left, columns], [top, rows]] = [
    span('column', within?.left, within?.columns),
    span('row', within?.top, within?.rows),
  ];
  return { left, top, columns, rows };
}

const isEmpty = ({ columns, rows }: Window): boolean => !(columns > 0 && rows > 0);

const placesOver = ({ left, top, columns, rows }: Window): PixelPlace[] =>
  probesOver(left, top, left + columns - 1, top + rows - 1).map(({ x, y }) => ({ column: x, row: y }));

/** A tile that the box touches. */
interface Part extends Placed {
  window: Window;
  pixelMetres: number;
}

/** The part's pixels, with its last column and row repeated so that it has at least two of each. */
async function pixelsOf(part: Part, reading: Reading): Promise<Pixels> {
  const { raster, window } = part;
  const { columns, rows } = window;
  const values = await raster.read(window, 1);
  reading.convert(values, part);
  if (columns > 1 && rows > 1) return { columns, rows, values };
  const [wide, high] = [Math.max(columns, 2), Math.max(rows, 2)];
  const repeated = (at: number) =>
    Math.min(Math.floor(at / wide), rows - 1) * columns + Math.min(at % wide, columns - 1);
  return { columns: wide, rows: high, values: new Float32Array(wide * high).map((_, at) => values[repeated(at)]) };
}

export interface Reading {
  /** Whether the values are classes, which are never averaged. */
  hasClasses: boolean;
  /** Checks the values of a tile's window, and changes them in place to what the grid holds. */
  convert(values: Float32Array, tile: Placed): void;
}

/** Fills those of the grid's voids that lie within `reach` of a tile's pixels. */
function paste(
  grid: Pixels & Window,
  lattice: Placed,
  part: Part,
  pixels: Pixels,
  reach: number,
  { hasClasses }: Reading,
) {
  const inner = { left: grid.left + 1, top: grid.top + 1, columns: grid.columns - 2, rows: grid.rows - 2 };
  const covered = windowRound(
    placesOver(part.window).map((place) => pixelOfPixel(lattice, part, place)),
    TILE_MARGIN,
    inner,
  );
  const { left, top, columns, rows } = part.window;
  const place = { column: 0, row: 0 };
  for (let row = covered.top; row < covered.top + covered.rows; row++) {
    const start = (row - grid.top) * grid.columns - grid.left;
    for (let first = covered.left, end = covered.left + covered.columns; first < end; first += RUN_PIXELS) {
      const from = pixelOfPixel(part, lattice, { column: first, row });
      const to = pixelOfPixel(part, lattice, { column: first + RUN_PIXELS, row });
      for (let step = 0; step < RUN_PIXELS && first + step < end; step++) {
        if (!Number.isNaN(grid.values[start + first + step])) continue;
        place.column = from.column + ((to.column - from.column) * step) / RUN_PIXELS - left;
        place.row = from.row + ((to.row - from.row) * step) / RUN_PIXELS - top;
        if (!(Math.max(-place.column, -place.row, place.column + 1 - columns, place.row + 1 - rows) <= reach)) continue;
        const offset = Math.abs(place.column - Math.round(place.column)) + Math.abs(place.row - Math.round(place.row));
        grid.values[start + first + step] =
          hasClasses || offset < 0.001 ? nearest(pixels, place) : interpolated(pixels, place);
      }
    }
  }
}

/** With pixels of at most `metres`, from an overview if the file has one. Overviews may have averaged classes. */
async function coarsened(part: Part, metres: number, { hasClasses }: Reading): Promise<Placed> {
  const factor = (1.001 * metres) / part.pixelMetres;
  if (factor < 2) return part;
  const overviews = hasClasses ? [] : ((await part.raster.overviews?.()) ?? []);
  const fine = [part.raster, ...overviews].filter(({ columns }) => part.raster.columns / columns <= factor);
  const chosen = least(fine, ({ columns }) => columns)!;
  return { crs: part.crs, raster: thinned(chosen, Math.floor((factor * chosen.columns) / part.raster.columns)) };
}

export interface Mosaic extends Grid {
  /** Set where the pixels are coarser than they would be for a smaller box. */
  coarsenedMetres?: number;
}

/** Where tiles overlap, the first that has a value counts. It is undefined if no tile touches the box. */
export async function readMosaic(
  tiles: Placed[],
  frame: Frame,
  box: Box,
  reading: Reading,
): Promise<Mosaic | undefined> {
  const probesIn = locator(frame, probesOver(box.west, box.south, box.east, box.north));
  const { nodes, ...mesh } = nodesOver(box);
  const unitSquareIn = locator(
    frame,
    cross([0, 1], [0, 1], (up, across) => ({ x: box.west + across, y: box.south + up })),
  );
  function partOf(placed: Placed): Part[] {
    const { columns, rows } = placed.raster;
    const window = windowRound(probesIn(placed), BOX_MARGIN, { left: 0, top: 0, columns, rows });
    const [corner, east, north] = unitSquareIn(placed);
    const pixels =
      (east.column - corner.column) * (north.row - corner.row) -
      (east.row - corner.row) * (north.column - corner.column);
    return isEmpty(window) || !pixels ? [] : [{ ...placed, window, pixelMetres: 1 / Math.sqrt(Math.abs(pixels)) }];
  }

  const touching = tiles.flatMap(partOf);
  for (let metres = FINEST_METRES, isCoarsened = false; ; metres *= 2, isCoarsened = true) {
    const parts = (await Promise.all(touching.map((part) => coarsened(part, metres, reading)))).flatMap(partOf);
    if (parts.length === 0) return undefined;
    const lattice = parts.reduce((finest, part) => (part.pixelMetres < 0.99 * finest.pixelMetres ? part : finest));
    const reached = parts.flatMap((part) => placesOver(part.window).map((place) => pixelOfPixel(lattice, part, place)));
    const window = windowRound(probesIn(lattice), BOX_MARGIN + TILE_MARGIN, windowRound(reached, TILE_MARGIN));
    if (window.columns * window.rows > LIMITS.terrainPixels) continue;

    const grid = { ...window, values: new Float32Array(window.columns * window.rows).fill(NaN) };
    const read: Pixels[] = [];
    for (const part of parts) read.push(await pixelsOf(part, reading));
    for (const reach of [0.5, 1.001]) parts.forEach((part, at) => paste(grid, lattice, part, read[at], reach, reading));
    const places = locator(
      frame,
      nodes,
    )(lattice).flatMap(({ column, row }) => [
      Math.round(column * PIXEL_PARTS) / PIXEL_PARTS - window.left,
      Math.round(row * PIXEL_PARTS) / PIXEL_PARTS - window.top,
    ]);
    // Nodes that a projection cannot reach lie off the grid.
    const whole: Mesh = {
      ...mesh,
      places: Float64Array.from(places, (place) => (Number.isFinite(place) ? place : -1e6)),
    };
    const { columns, rows, values } = grid;
    return { columns, rows, values, mesh: whole, ...(isCoarsened && { coarsenedMetres: lattice.pixelMetres }) };
  }
}

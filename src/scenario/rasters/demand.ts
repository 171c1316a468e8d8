// The people of the key `demand`, from a raster that counts them in each pixel, as WorldPop's and GHS-POP's do.
import { extent } from 'd3-array';
import { InputError } from '../../errors.js';
import { rounded } from '../../math/numbers.js';
import { boxAround, distanceBetween, edgesOf } from '../../radio/geometry/polygon.js';
import type { Point } from '../../radio/model/setup.js';
import type { PixelPlace } from '../../radio/terrain/grid.js';
import type { DemandFile } from '../embedded.js';
import { LIMITS } from '../limits.js';
import type { Surroundings } from '../readers/points.js';
import { openRasters } from './open.js';
import { locator, middleText, placedByItself, pointAt, type Placed } from './placing.js';
import type { LargeFile, Window } from './raster.js';

/** A raster may hold a whole country, so only this much round the sites and the studied area is read. */
const MARGIN_METRES = 5000;
/** Pixels are summed into squares until there are no more than this. */
const MOST_CELLS = 100_000;
const PIECE_PIXELS = 1 << 22;

function windowOver(placed: Placed, { origin }: Surroundings, landmarks: Point[]): Window {
  const edge = edgesOf(boxAround(landmarks, MARGIN_METRES)).flatMap(([from, to]) => [
    from,
    { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 },
  ]);
  const pixels = locator({ origin }, edge)(placed);
  const span = (axis: keyof PixelPlace, count: number): number[] => {
    const [least = 0, most = -1] = extent(pixels, (pixel) => pixel[axis]);
    const first = Math.max(Math.round(least), 0);
    return [first, Math.min(Math.round(most), count - 1) - first + 1];
  };
  const [[left, columns], [top, rows]] = [span('column', placed.raster.columns), span('row', placed.raster.rows)];
  return { left, top, columns, rows };
}

/** For each square of `side` pixels that has people: their number, and their mean column and row. */
async function squaresIn({ raster }: Placed, window: Window, side: number) {
  const squares = new Map<number, PixelPlace & { weight: number }>();
  const { left, top, columns, rows } = window;
  const pieceRows = Math.ceil(PIECE_PIXELS / columns);
  for (let first = 0; first < rows; first += pieceRows) {
    const values = await raster.read({ left, top: top + first, columns, rows: Math.min(pieceRows, rows - first) }, 1);
    values.forEach((weight, at) => {
      // A void is NaN, or in a file that declares none a negative number.
      if (!(weight > 0 && weight < Infinity)) return;
      const [column, row] = [at % columns, first + Math.floor(at / columns)];
      const key = Math.floor(row / side) * columns + Math.floor(column / side);
      const square = squares.get(key) ?? squares.set(key, { weight: 0, column: 0, row: 0 }).get(key)!;
      square.weight += weight;
      square.column += ((left + column - square.column) * weight) / square.weight;
      square.row += ((top + row - square.row) * weight) / square.weight;
    });
  }
  return [...squares.values()];
}

/** @param landmarks The sites, and the corners of the studied area. */
export async function readDemandRaster(
  files: LargeFile[],
  source: string,
  around: Surroundings,
  landmarks: Point[],
): Promise<DemandFile> {
  const { origin, locate } = around;
  const [raster] = await openRasters(source, files);
  if (raster.hasPalette) throw new InputError(`${source} holds classes with colours, and not numbers of people.`);
  const placed = placedByItself(raster, origin);
  const window = windowOver(placed, around, landmarks);
  const pixels = window.columns > 0 && window.rows > 0 ? window.columns * window.rows : 0;
  if (pixels > LIMITS.demandPixels)
    throw new InputError(`${source} has ${pixels} pixels round the sites. The limit is ${LIMITS.demandPixels}.`);
  const side = Math.ceil(Math.sqrt(pixels / MOST_CELLS));
  const squares = pixels > 0 ? await squaresIn(placed, window, side) : [];
  const near = `within ${MARGIN_METRES / 1000} km of the sites and of network.area`;
  if (squares.length === 0)
    throw new InputError(`${source} has no people ${near}. Its middle is at ${middleText(placed, { origin })}.`);
  function placeOf(pixel: PixelPlace): number[] {
    const point = pointAt(placed, pixel);
    const onEarth = origin && placed.crs!.toWgs84(...point);
    return (onEarth ? [onEarth.latitude, onEarth.longitude] : point).map((value) => rounded(value, 10));
  }
  const [{ column, row }] = squares;
  const stepMetres = (other: PixelPlace) => distanceBetween(locate(placeOf(squares[0])), locate(placeOf(other)));
  const pixelMetres = Math.sqrt(stepMetres({ column: column + 1, row }) * stepMetres({ column, row: row + 1 }));
  return {
    noun: 'people',
    places: squares.flatMap(placeOf),
    weights: squares.map(({ weight }) => rounded(weight, 6)),
    cellMetres: rounded(side * pixelMetres, 4),
    ...(pixels < raster.columns * raster.rows && { notes: [`Only its part ${near} is read.`] }),
  };
}

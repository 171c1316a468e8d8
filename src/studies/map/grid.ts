// The grid of a map, and the way between its coordinates and a network's ground.
import { extent } from 'd3-array';
import { InputError } from '../../errors.js';
import { tidy } from '../../math/numbers.js';
import { log10, pow10 } from '../../math/portable-math.js';
import { metresPerDegree, project, unproject, type LatLon } from '../../radio/geometry/earth.js';
import { hallWalls } from '../../radio/geometry/hall.js';
import { boxAround } from '../../radio/geometry/polygon.js';
import type { Point } from '../../radio/model/setup.js';
import type { BuiltNetwork } from '../../scenario/built-network.js';
import { LIMITS } from '../../scenario/limits.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import type { MapGrid } from './result.js';

/** In a grid's unit. */
export type Position = [east: number, north: number];

/** By default a map has at most this many pixels along its longer side, and over 0.4 times as many. */
const USUAL_PIXELS = 500;
/** A grid of latitudes and longitudes has no room for a pole. */
const MOST_LATITUDE = 89;

export const toGround = ([east, north]: Position, origin?: LatLon): Point =>
  origin ? project({ latitude: north, longitude: east }, origin) : { x: east, y: north };

/** @param nearDeg Of the longitudes that are a whole turn apart, the one nearest to this is given. */
export function toPosition(point: Point, origin?: LatLon, nearDeg = origin?.longitude ?? 0): Position {
  if (!origin) return [point.x, point.y];
  const { latitude, longitude } = unproject(point, origin);
  return [longitude + 360 * Math.round((nearDeg - longitude) / 360), latitude].map(
    (degrees) => Math.round(degrees * 1e9) / 1e9,
  ) as Position;
}

/** What a map covers without `network.area`: a hall's floor, or the sites' box and half their spacing round it. */
export function usualExtent({ network }: ParsedScenario, { listed, sites, spacingMetres }: BuiltNetwork): Point[] {
  if (network.sites === 'hall') return hallWalls(network.hallLengthMetres!, network.hallWidthMetres!);
  const margin = spacingMetres() / 2;
  return [...listed, ...sites].flatMap((site) => boxAround([site], margin));
}

/** The least of 1, 2 and 5 times a power of ten that is at least this length. */
export function roundLength(metres: number): number {
  const decade = pow10(Math.floor(log10(metres)));
  return tidy(decade * [1, 2, 5, 10].find((factor) => factor * decade >= metres * (1 - 1e-9))!);
}

/** The metres in one of a grid's units. */
export const metresPerUnit = (unit: MapGrid['unit'], north: number) =>
  unit === 'degrees' ? metresPerDegree(north) : { east: 1, north: 1 };

/** The smallest grid of whole pixels that has the positions' box in its middle. */
export function gridOver(positions: Position[], unit: MapGrid['unit'], step?: number): MapGrid {
  const [[west, east], [south, north]] = [0, 1].map((axis) => extent(positions, (own) => own[axis]) as number[]);
  if (unit === 'degrees' && !(Math.max(north, -south) < MOST_LATITUDE))
    throw new InputError(`A map must lie within ${MOST_LATITUDE}° of the equator.`);
  const metres = metresPerUnit(unit, (south + north) / 2);
  const sides = [(east - west) * metres.east, (north - south) * metres.north];
  const stepMetres = step ?? Math.max(roundLength(Math.max(...sides) / USUAL_PIXELS), LIMITS.mapStepMetres[0]);
  // A side that is a whole number of steps must not gain a pixel by rounding.
  const [columns, rows] = sides.map((side) => Math.max(1, Math.ceil(side / stepMetres - 1e-3)));
  if (!(columns * rows <= LIMITS.mapPixels)) {
    const least = roundLength(Math.sqrt((sides[0] * sides[1]) / LIMITS.mapPixels));
    const advice = `Take a step of ${least} m or more, or a smaller network.area.`;
    throw new InputError(
      `A step of ${stepMetres} m makes ${columns} × ${rows} pixels. The limit is ${LIMITS.mapPixels}. ${advice}`,
      'step',
    );
  }
  const [pixelWidth, pixelHeight] = [stepMetres / metres.east, stepMetres / metres.north];
  return {
    columns,
    rows,
    stepMetres,
    unit,
    west: (west + east - columns * pixelWidth) / 2,
    north: (south + north + rows * pixelHeight) / 2,
    pixelWidth,
    pixelHeight,
  };
}

export const centreOf = (grid: MapGrid, column: number, row: number): Position => [
  grid.west + (column + 0.5) * grid.pixelWidth,
  grid.north - (row + 0.5) * grid.pixelHeight,
];

export function pixelKm2(grid: MapGrid, row: number): number {
  const { east, north } = metresPerUnit(grid.unit, centreOf(grid, 0, row)[1]);
  return (grid.pixelWidth * east * grid.pixelHeight * north) / 1e6;
}

export function cornersOf({ west, north, columns, rows, pixelWidth, pixelHeight }: MapGrid): Position[] {
  const [east, south] = [west + columns * pixelWidth, north - rows * pixelHeight];
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ];
}

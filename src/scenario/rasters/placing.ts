// Where a raster lies: its coordinate system, and the way from a network's ground to its pixels.
import { InputError } from '../../errors.js';
import { rounded } from '../../math/numbers.js';
import { unproject, type LatLon } from '../../radio/geometry/earth.js';
import type { Point } from '../../radio/model/setup.js';
import type { PixelPlace } from '../../radio/terrain/grid.js';
import { crsNamed, type ReversibleCrs } from '../readers/crs.js';
import { coordinatesOf, placeIn, type Coordinates, type Raster } from './raster.js';

export interface Placed {
  raster: Raster;
  /** Without one, its coordinates are metres on the sites' own plane. */
  crs?: ReversibleCrs;
}

/** What a network's x and y are: metres from a place on the Earth, or else those of a grid, or of no known system. */
export interface Frame {
  origin?: LatLon;
  crs?: ReversibleCrs;
}

const middleOf = (raster: Raster): Coordinates =>
  coordinatesOf(raster, { column: (raster.columns - 1) / 2, row: (raster.rows - 1) / 2 });

/** No grid in metres has pixels of under 5 cm that all lie within 360 m of its origin. */
const holdsDegrees = (raster: Raster, [east, north] = middleOf(raster)): boolean =>
  Math.abs(raster.across[0]) < 0.05 && Math.abs(east) <= 360 && Math.abs(north) <= 90;

/**
 * Gives each raster its system. Rasters of one system get the same object.
 * @param given That of `terrain.crs`, for a raster that names none, or one that is not known.
 */
export function placer(given: string | undefined, remarks: Set<string>) {
  const systems = new Map<string, ReversibleCrs>();
  const named = (text: string, source: string): ReversibleCrs =>
    systems.get(text) ?? systems.set(text, crsNamed(text, source, 'terrain.crs')).get(text)!;
  function place(raster: Raster): Placed {
    try {
      if (raster.crs !== undefined) return { raster, crs: named(raster.crs, raster.name) };
    } catch (error) {
      if (given === undefined) throw error;
    }
    if (given !== undefined) return { raster: { ...raster, crs: given, unitScale: 1 }, crs: named(given, raster.name) };
    if (!holdsDegrees(raster)) return { raster };
    remarks.add('A raster of the terrain names no coordinate system, and is taken to be in degrees of WGS 84.');
    return { raster, crs: named('EPSG:4326', raster.name) };
  }
  return (raster: Raster): Placed => {
    const placed = place(raster);
    if (placed.crs?.warning) remarks.add(placed.crs.warning);
    return placed;
  };
}

/** Metres, or degrees, in one of a raster's units. */
const scaleOf = ({ raster, crs }: Placed): number => (raster.unitScale ?? 1) * (crs?.metresPerUnit ?? 1);

export const isInDegrees = ({ crs }: Placed): boolean => crs !== undefined && crs.metresPerUnit === undefined;

export const hasFeet = (placed: Placed): boolean => !isInDegrees(placed) && Math.abs(scaleOf(placed) - 0.3048) < 0.001;

/** From metres, or degrees, of a system. Longitudes a whole turn apart are one. */
function pixelAt(placed: Placed, from: ReversibleCrs | undefined, point: Coordinates): PixelPlace {
  const { raster, crs } = placed;
  const [east, north] = from && crs && from !== crs ? crs.fromWgs84(from.toWgs84(...point)) : point;
  const scale = scaleOf(placed);
  const turns = isInDegrees(placed) ? Math.round((middleOf(raster)[0] * scale - east) / 360) : 0;
  return placeIn(raster, [(east + 360 * turns) / scale, north / scale]);
}

export function pointAt(placed: Placed, place: PixelPlace): Coordinates {
  const [east, north] = coordinatesOf(placed.raster, place);
  return [east * scaleOf(placed), north * scaleOf(placed)];
}

export const pixelOfPixel = (to: Placed, from: Placed, place: PixelPlace): PixelPlace =>
  pixelAt(to, from.crs, pointAt(from, place));

/** The pixels of some points of the ground. A folder's tiles share their system, so the points are converted once for each. */
export function locator({ origin, crs: own }: Frame, points: Point[]): (placed: Placed) => PixelPlace[] {
  const places = origin && points.map((point) => unproject(point, origin));
  const converted = new Map<ReversibleCrs, Coordinates[]>();
  return (placed) => {
    const { crs } = placed;
    if (!places || !crs) return points.map(({ x, y }) => pixelAt(placed, own, [x, y]));
    if (!converted.has(crs)) converted.set(crs, places.map(crs.fromWgs84));
    return converted.get(crs)!.map((point) => pixelAt(placed, crs, point));
  };
}

/** Refuses a raster whose place cannot be related to the sites'. `hasLatitudes` says whether their list gave those. */
export function checkFrame(
  placed: Placed,
  { origin, crs }: Frame,
  hasLatitudes: boolean,
  advice = 'Give it in terrain.crs, such as',
): void {
  const { name } = placed.raster;
  if (hasLatitudes && !placed.crs) throw new InputError(`${name} names no coordinate system. ${advice} EPSG:32633.`);
  if (!origin && !crs && isInDegrees(placed)) {
    throw new InputError(
      `${name} is in latitudes and longitudes, but the sites are in metres with no place on the Earth. Give network.sites latitudes and longitudes, or name their grid in network.crs.`,
    );
  }
}

export const degreesText = ({ latitude, longitude }: LatLon): string =>
  `${rounded(Math.abs(latitude), 4)}° ${latitude < 0 ? 'S' : 'N'}, ${rounded(Math.abs(longitude), 5)}° ${longitude < 0 ? 'W' : 'E'}`;

export const metresText = ({ x, y }: Point): string => `x = ${Math.round(x)} m, y = ${Math.round(y)} m`;

/** Where its middle is, in the terms that the sites have. */
export function middleText(placed: Placed, { origin }: Frame): string {
  const { raster, crs } = placed;
  const [x, y] = pointAt(placed, { column: (raster.columns - 1) / 2, row: (raster.rows - 1) / 2 });
  const place = origin && crs?.toWgs84(x, y);
  return place && Number.isFinite(place.latitude) ? degreesText(place) : metresText({ x, y });
}

/** For a raster that `terrain.crs` does not apply to. */
export function placedByItself(raster: Raster, origin: Frame['origin']): Placed {
  const placed = placer(undefined, new Set())(raster);
  checkFrame(placed, { origin }, origin !== undefined, 'Give it one with gdal_translate -a_srs');
  return placed;
}

// The polygon of `network.area`, from a GeoJSON, KML or KMZ file, or a shapefile.
import { cross, least, range, sum } from 'd3-array';
import { polygonArea } from 'd3-polygon';
import { InputError } from '../../errors.js';
import type { AreaFile } from '../embedded.js';
import { LIMITS } from '../limits.js';
import { isTree } from '../tree.js';
import type { Contents } from './contents.js';
import { crsNamed } from './crs.js';
import { isLocalCrs } from './features.js';

type Ring = number[][];

const isRing = (ring: unknown): ring is Ring =>
  Array.isArray(ring) && ring.length >= 3 && ring.every((pair) => [pair?.[0], pair?.[1]].every(Number.isFinite));

/** Each is its outer ring, and then its holes. A line that ends where it began counts too, as people draw one in Google Earth. */
function polygonsOf(geometry: unknown): unknown[][] {
  if (!isTree(geometry)) return [];
  const { type, coordinates, geometries } = geometry;
  if (Array.isArray(geometries)) return geometries.flatMap(polygonsOf);
  if (!Array.isArray(coordinates)) return [];
  if (type === 'LineString') return String(coordinates[0]) === String(coordinates.at(-1)) ? [[coordinates]] : [];
  return type === 'Polygon' ? [coordinates] : type === 'MultiPolygon' ? coordinates.filter(Array.isArray) : [];
}

/** Takes out the corners that span the least area with their neighbours (Visvalingam and Whyatt, 1993), many at a time. */
function simplified(ring: Ring, most: number): Ring {
  if (ring.length <= most) return ring;
  const areaAt = (at: number): number => {
    const [[ax, ay], [bx, by], [cx, cy]] = [-1, 0, 1].map((step) => ring.at((at + step) % ring.length)!);
    return Math.abs((bx - ax) * (cy - ay) - (cx - ax) * (by - ay));
  };
  // Of each three corners at most one goes, so that few neighbours go together.
  const flattest = range(0, ring.length - 2, 3).map((at) => least([at, at + 1, at + 2], areaAt)!);
  const count = Math.min(ring.length - most, Math.ceil(flattest.length / 2));
  const gone = new Set(flattest.sort((one, other) => areaAt(one) - areaAt(other)).slice(0, count));
  return simplified(
    ring.filter((_, at) => !gone.has(at)),
    most,
  );
}

const MOST_RINGS = 50;
/** A ring keeps at least four corners, and its slit takes two more. */
const SPARE_CORNERS = 6;

/** One ring that goes in to the hole along a slit of no width, round it the other way, and out again. */
function withHole(ring: Ring, given: Ring): Ring {
  const turnOf = (own: Ring): number => Math.sign(polygonArea(own as [number, number][]));
  const hole = turnOf(given) === turnOf(ring) ? given.toReversed() : given;
  const [from, to] = least(cross(range(ring.length), range(hole.length)), ([outer, inner]) =>
    sum([0, 1], (axis) => (ring[outer][axis] - hole[inner][axis]) * (ring[outer][axis] - hole[inner][axis])),
  )!;
  return [...ring.slice(0, from + 1), ...hole.slice(to), ...hole.slice(0, to + 1), ...ring.slice(from)];
}

const polygonsIn = (features: unknown[]): unknown[][] =>
  features.flatMap((own) => polygonsOf(isTree(own) && (own.geometry ?? own)));

/** Whether a GIS file has polygons and nothing else. Beside points, they may be the wedges of a list's sectors. */
export const hasPolygons = ({ shapes }: Contents): boolean =>
  Boolean(shapes?.features.length && shapes.features.every((own) => polygonsIn([own]).length > 0));

export function parseArea({ shapes }: Contents, source: string): AreaFile {
  if (!shapes) throw new InputError(`${source} is not GeoJSON, KML, KMZ or a shapefile, so it holds no polygon.`);
  const polygons = polygonsIn(shapes.features);
  if (polygons.length !== 1) {
    throw new InputError(
      `${source} has ${polygons.length || 'no'} polygons, and the area must be one. ${polygons.length > 0 ? 'Save one of them, or dissolve them into one.' : 'Draw it as a polygon.'}`,
    );
  }
  const [rings] = polygons;
  if (rings.length === 0 || !rings.every(isRing))
    throw new InputError(`The polygon of ${source} needs three or more corners with two numbers each.`);
  if (rings.length > MOST_RINGS) throw new InputError(`The polygon of ${source} has over ${MOST_RINGS - 1} holes.`);
  const count = sum(rings, ({ length }) => length);
  const share = (LIMITS.areaCorners[1] - SPARE_CORNERS * rings.length) / count;
  const outer = rings.map((ring) => simplified(ring, Math.max(Math.floor(share * ring.length), 4))).reduce(withHole);
  const isInMetres = isLocalCrs(shapes.crs) || (!shapes.crs && outer.some(([east]) => Math.abs(east) > 360));
  const crs = shapes.crs && !isInMetres ? crsNamed(shapes.crs, source) : undefined;
  const corners = outer.map(([east, north]) => {
    const { latitude, longitude } = crs?.toWgs84(east, north) ?? { latitude: north, longitude: east };
    return isInMetres ? [east, north] : [latitude, longitude];
  });
  const notes = share < 1 ? [`Its ${count} corners are thinned to ${corners.length}.`] : [];
  return { corners, isInMetres, ...(notes.length > 0 && { notes }) };
}

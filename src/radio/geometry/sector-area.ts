// The studied sector: the pentagon of the central cell on bearings 30° to 150°, and its nine regions.
import { cosDeg, sinDeg } from '../../math/portable-math.js';
import type { Point } from '../model/setup.js';
import { edgeDistance, polar } from './hexagon.js';

/** In metres. */
export interface SectorArea {
  siteDistance: number;
  minDistance: number;
}

export interface Place extends Point {
  /** An index into `REGION_NAMES`. */
  region: number;
}

/** Ring by ring from the site outwards, and in each from left to right as seen along the boresight. */
export const REGION_NAMES = [...'ABCDEFGHI'];

const [RIGHT_DEG, LEFT_DEG, WEDGE_DEG] = [30, 150, 40];
const CORNERS_DEG = [120, 60];
const RADIANS = Math.PI / 180;

/**
 * Maps the unit square onto the area, keeping ratios of areas, so that evenly spread points stay evenly spread:
 * `across` sets the bearing and `outwards` the distance.
 */
export function sectorMapping({ siteDistance, minDistance }: SectorArea): (across: number, outwards: number) => Place {
  // The pentagon is four right triangles of 30°. In units of the distance to the middle of an edge, twice the area
  // outside the minimum distance, up to an angle θ off the edge's normal, is tan θ − hole · θ.
  const hole = ((2 * minDistance) / siteDistance) * ((2 * minDistance) / siteDistance);
  const swept = (deg: number): number => sinDeg(deg) / cosDeg(deg) - hole * deg * RADIANS;
  const slope = (deg: number): number => (1 / (cosDeg(deg) * cosDeg(deg)) - hole) * RADIANS;

  // A minimum distance past the middle of the edges leaves only the corners.
  let firstDeg = 0;
  for (let step = 15; hole > 1 && step > 1e-14; step /= 2) if (slope(firstDeg + step) < 0) firstDeg += step;
  const [least, most] = [swept(firstDeg), swept(30)];

  // `swept` is convex, so Newton's method from 30° converges monotonically.
  function angleAt(share: number): number {
    for (let deg = 30; ;) {
      const next = deg - (swept(deg) - least - share * (most - least)) / slope(deg);
      if (!(next < deg - 1e-12 && next >= firstDeg)) return deg;
      deg = next;
    }
  }

  return (across, outwards) => {
    const triangle = Math.floor(4 * across);
    const share = 4 * across - triangle;
    const bearingDeg = RIGHT_DEG + 30 * triangle + (triangle % 2 === 0 ? angleAt(share) : 30 - angleAt(1 - share));
    const edge = edgeDistance(siteDistance, bearingDeg);
    const distance = Math.sqrt((1 - outwards) * minDistance * minDistance + outwards * edge * edge);
    const ring = Math.min(Math.floor((3 * distance) / edge), 2);
    const wedge = Math.min(Math.floor((LEFT_DEG - bearingDeg) / WEDGE_DEG), 2);
    const { x, y } = polar(distance, bearingDeg);
    return { x, y, region: 3 * ring + wedge };
  };
}

/** The part of the sector between two bearings, and between two shares of the way to the cell's edge. */
function outline(siteDistance: number, leftDeg: number, rightDeg: number, inner: number, outer: number): Point[] {
  const bearings = [leftDeg, ...CORNERS_DEG.filter((deg) => deg < leftDeg && deg > rightDeg), rightDeg];
  const along = (share: number): Point[] => bearings.map((deg) => polar(share * edgeDistance(siteDistance, deg), deg));
  return [...(inner > 0 ? along(inner) : [{ x: 0, y: 0 }]), ...along(outer).reverse()];
}

export const sectorOutline = (siteDistance: number): Point[] => outline(siteDistance, LEFT_DEG, RIGHT_DEG, 0, 1);

export function sectorRegions(siteDistance: number): { name: string; outline: Point[] }[] {
  return REGION_NAMES.map((name, index) => {
    const [ring, leftDeg] = [Math.floor(index / 3), LEFT_DEG - WEDGE_DEG * (index % 3)];
    return { name, outline: outline(siteDistance, leftDeg, leftDeg - WEDGE_DEG, ring / 3, (ring + 1) / 3) };
  });
}

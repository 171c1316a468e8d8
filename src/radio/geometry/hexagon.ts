// The hexagonal grid. Angles are in degrees, counter-clockwise from the x axis, here and everywhere.
import { cosDeg, sinDeg } from '../../math/portable-math.js';
import type { Point, Site } from '../model/setup.js';

/** Boresights at equal steps from north. On the grid each faces a neighbouring site, and the first is the studied one. */
export function evenBoresightsDeg(sectors: number): number[] {
  return Array.from({ length: sectors }, (_, sector) => (90 + (360 * sector) / sectors) % 360);
}

export function polar(distance: number, bearingDeg: number): Point {
  return { x: distance * cosDeg(bearingDeg) + 0, y: distance * sinDeg(bearingDeg) + 0 };
}

/** From a site to a corner of its cell. */
export const cornerDistance = (siteDistance: number): number => siteDistance / Math.sqrt(3);

function sixAround(distance: number, firstBearingDeg: number): Point[] {
  return Array.from({ length: 6 }, (_, index) => polar(distance, firstBearingDeg + 60 * index));
}

/** The central site, then its neighbours by distance and bearing, so that a site keeps its number in a larger grid. */
export function hexagonalSites(count: 1 | 7 | 19, siteDistance: number, powerDbm: number, sectors = 3): Site[] {
  const places = [
    { x: 0, y: 0 },
    ...sixAround(siteDistance, 30),
    ...sixAround(Math.sqrt(3) * siteDistance, 0),
    ...sixAround(2 * siteDistance, 30),
  ];
  return places.slice(0, count).map((place) => ({
    ...place,
    sectors: evenBoresightsDeg(sectors).map((boresightDeg) => ({ boresightDeg, powerDbm })),
  }));
}

/** The six shifts by which copies of a grid of 7 or 19 sites tile the plane. */
export function wrapShifts(count: 7 | 19, siteDistance: number): Point[] {
  const [x, y] = [Math.sqrt(3) * siteDistance, (count === 7 ? -2 : 4) * siteDistance];
  return sixAround(1, 0).map((turn) => ({ x: x * turn.x - y * turn.y, y: x * turn.y + y * turn.x }));
}

export function cellOutline(site: Point, siteDistance: number): Point[] {
  return sixAround(cornerDistance(siteDistance), 0).map(({ x, y }) => ({ x: site.x + x, y: site.y + y }));
}

/** From the central site to the edge of its cell, along a bearing. */
export function edgeDistance(siteDistance: number, bearingDeg: number): number {
  const offNormalDeg = bearingDeg - 60 * Math.floor(bearingDeg / 60) - 30;
  return siteDistance / 2 / cosDeg(offNormalDeg);
}

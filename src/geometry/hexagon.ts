// The hexagonal grid. Angles are in degrees, counter-clockwise from the x axis, here and everywhere.
import { cosDeg, sinDeg } from '../model/portable-math.js';
import type { Point, Site } from '../model/setup.js';

/** Each faces a neighbouring site. The first is the studied sector's. */
export const BORESIGHTS_DEG = [90, 210, 330];

export function polar(distance: number, bearingDeg: number): Point {
  return { x: distance * cosDeg(bearingDeg) + 0, y: distance * sinDeg(bearingDeg) + 0 };
}

/** From a site to a corner of its cell. */
export const cornerDistance = (siteDistance: number): number => siteDistance / Math.sqrt(3);

function sixAround(distance: number, firstBearingDeg: number): Point[] {
  return Array.from({ length: 6 }, (_, index) => polar(distance, firstBearingDeg + 60 * index));
}

/** The central site, then its neighbours by distance and bearing, so that a site keeps its number in a larger grid. */
export function hexagonalSites(count: 1 | 7 | 19, siteDistance: number, powerDbm: number): Site[] {
  const places = [
    { x: 0, y: 0 },
    ...sixAround(siteDistance, 30),
    ...sixAround(Math.sqrt(3) * siteDistance, 0),
    ...sixAround(2 * siteDistance, 30),
  ];
  return places
    .slice(0, count)
    .map((place) => ({ ...place, sectors: BORESIGHTS_DEG.map((boresightDeg) => ({ boresightDeg, powerDbm })) }));
}

export function cellOutline(site: Point, siteDistance: number): Point[] {
  return sixAround(cornerDistance(siteDistance), 0).map(({ x, y }) => ({ x: site.x + x, y: site.y + y }));
}

/** From the central site to the edge of its cell, along a bearing. */
export function edgeDistance(siteDistance: number, bearingDeg: number): number {
  const offNormalDeg = bearingDeg - 60 * Math.floor(bearingDeg / 60) - 30;
  return siteDistance / 2 / cosDeg(offNormalDeg);
}

// Where mobiles are: one sector of the hexagonal grid, or polygons.
import { groups } from 'd3-array';
import { sectorsOf } from '../model/sectors.js';
import type { Point, Site } from '../model/setup.js';
import { cellFinder } from './cells.js';
import type { Hall } from './hall.js';
import { cellOutline } from './hexagon.js';
import type { Layout } from './layout.js';
import { polygonMapping, type PolygonArea } from './polygon-area.js';
import { areaOf, boxAround, distanceBetween } from './polygon.js';
import { sectorMapping, sectorOutline, sectorRegions, type Place, type SectorArea } from './sector-area.js';

export { REGION_NAMES, type Place } from './sector-area.js';

/** Polygons have a `siteDistance` where they lie on the grid. */
export type Area = SectorArea | (PolygonArea & Partial<SectorArea>);

/** Maps the unit square onto the area, so that evenly spread points stay evenly spread. Polygons are one region. */
export function areaMapping(area: Area): (across: number, outwards: number) => Place {
  if (!('polygons' in area)) return sectorMapping(area);
  const pointAt = polygonMapping(area);
  return (across, outwards) => ({ ...pointAt(across, outwards), region: 0 });
}

/** One site for each place, with what a drawing or a table needs of its sectors. */
function masts(sites: readonly Site[]): Omit<Layout['sites'][number], 'cell'>[] {
  return groups(sites, ({ x, y }) => `${x} ${y}`).map(([, parts]) => ({
    x: parts[0].x,
    y: parts[0].y,
    ...(parts[0].name !== undefined && { name: parts[0].name }),
    sectors: sectorsOf({ sites: parts }).map(({ boresightDeg, powerDbm, band, name, azimuthDeg }) => ({
      boresightDeg,
      powerDbm,
      ...(band !== undefined && { band }),
      ...(name !== undefined && { name, azimuthDeg }),
    })),
  }));
}

export function layoutOf(network: readonly Site[], area: Area, hall?: Hall): Layout {
  const sites = masts(network);
  const { siteDistance, minDistance } = area;
  const parts = 'polygons' in area ? area.polygons.map(({ outline }) => outline) : [sectorOutline(area.siteDistance)];
  const landmarks = [...sites, ...parts.flat()];
  const [corner, , opposite] = boxAround(landmarks, 0);
  const frame = hall?.walls ?? boxAround(landmarks, distanceBetween(corner, opposite) / 10);
  const cellOf = siteDistance ? (site: Point) => cellOutline(site, siteDistance) : cellFinder(sites, frame);
  return {
    sites: sites.map((site) => ({ ...site, cell: cellOf(site) })),
    area: parts.length === 1 ? parts[0] : boxAround(parts.flat(), 0),
    ...(parts.length > 1 && { parts }),
    minDistance,
    regions: 'polygons' in area ? [] : sectorRegions(area.siteDistance),
    ...(hall && { hall }),
  };
}

/** The side of a map's squares, such that each holds about five of `positions`. */
export function mapStep(area: Area, positions: number): number {
  const sectorShareOfSquare = Math.sqrt(3) / 6;
  const squares = Math.round(Math.sqrt(positions / 5 / sectorShareOfSquare));
  const width =
    'polygons' in area
      ? Math.sqrt(area.polygons.reduce((sum, { outline }) => sum + areaOf(outline), 0) / sectorShareOfSquare)
      : area.siteDistance;
  return width / Math.min(Math.max(squares, 4), 48);
}

// A studied area of any shape: polygons, less a disc round each site.
import { bisectRight, cumsum } from 'd3-array';
import earcut from 'earcut';
import { POINT_SETS, scrambleOf } from '../../math/point-sets.js';
import type { Point } from '../model/setup.js';
import { SiteIndex } from './nearby-sites.js';
import { areaOf, distanceBetween, edgesOf } from './polygon.js';

/** So many homes or people at one place. */
export interface DemandPoint extends Point {
  weight: number;
}

/** In metres. */
export interface PolygonArea {
  /** They do not overlap. A convex one may name a `centre` inside it, from which positions then fan out. */
  polygons: { outline: Point[]; centre?: Point }[];
  sites: Point[];
  minDistance: number;
  /** The hash of a file of paths. Mobiles then stand at its places, and the one polygon is only a frame round those. */
  pathsHash?: string;
  /** Mobiles then stand in the squares of this side round its points, in proportion to their weights. */
  demand?: { points: DemandPoint[]; cellMetres: number };
}

type Mapping = (across: number, outwards: number) => Point;

function trianglesOf({ outline, centre }: PolygonArea['polygons'][number]): Point[][] {
  if (centre) return edgesOf(outline).map((edge) => [centre, ...edge]);
  const corners = earcut(outline.flatMap(({ x, y }) => [x, y])).map((corner) => outline[corner]);
  return Array.from({ length: corners.length / 3 }, (_, index) => corners.slice(3 * index, 3 * index + 3));
}

function demandMapping({ points, cellMetres }: NonNullable<PolygonArea['demand']>): Mapping {
  const ends = cumsum(points, ({ weight }) => weight);
  return (across, outwards) => {
    const swept = across * ends.at(-1)!;
    const index = bisectRight(ends, swept, 0, points.length - 1);
    const { x, y, weight } = points[index];
    return { x: x + cellMetres * (0.5 - (ends[index] - swept) / (weight || 1)), y: y + cellMetres * (outwards - 0.5) };
  };
}

/** Maps the unit square onto the polygons, including the discs round the sites, keeping ratios of areas or of demand. */
export function wholeMapping({ polygons, demand }: Pick<PolygonArea, 'polygons' | 'demand'>): Mapping {
  if (demand) return demandMapping(demand);
  const triangles = polygons.flatMap(trianglesOf).filter((triangle) => areaOf(triangle) > 0);
  const starts = [0];
  for (const triangle of triangles) starts.push(starts.at(-1)! + areaOf(triangle));
  return (across, outwards) => {
    const swept = across * starts.at(-1)!;
    const index = bisectRight(starts, swept, 0, triangles.length) - 1;
    const [apex, from, to] = triangles[index];
    const [along, out] = [(swept - starts[index]) / (starts[index + 1] - starts[index]), Math.sqrt(outwards)];
    const at = (axis: 'x' | 'y') => apex[axis] + out * (from[axis] + along * (to[axis] - from[axis]) - apex[axis]);
    return { x: at('x'), y: at('y') };
  };
}

/** Returns the test of whether a point is outside every disc. */
function clearance({ sites, minDistance }: PolygonArea): (point: Point) => boolean {
  const index = new SiteIndex(sites);
  return (point) =>
    index.within(point, minDistance).every((site) => distanceBetween(sites[site], point) >= minDistance);
}

/** Whether at least a hundredth of the polygons lies outside the discs. Otherwise `polygonMapping` would reject too many points. */
export function hasRoom(area: PolygonArea): boolean {
  const pointAt = wholeMapping(area);
  const isClear = clearance(area);
  for (let index = 0, clear = 0; index < 1000; index++) {
    if (isClear(pointAt(...POINT_SETS.stratified([1, 2], index))) && ++clear === 10) return true;
  }
  return false;
}

/** A point that falls in a disc is drawn again independently, which leaves the rest of the area evenly covered. */
export function polygonMapping(area: PolygonArea): Mapping {
  const pointAt = wholeMapping(area);
  const isClear = clearance(area);
  return (across, outwards) => {
    let point = pointAt(across, outwards);
    for (let attempt = 0; !isClear(point); attempt++) {
      point = pointAt(...POINT_SETS.random(scrambleOf([across, outwards]), attempt));
    }
    return point;
  };
}

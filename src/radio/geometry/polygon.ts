// Plane figures, as outlines that do not repeat their first point.
import { max, min } from 'd3-array';
import { polygonContains, polygonHull } from 'd3-polygon';
import type { Point } from './point.js';

export const distanceBetween = (a: Point, b: Point): number =>
  Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));

/** Twice the area of a triangle: positive where its corners run counter-clockwise. */
const turn = (a: Point, b: Point, c: Point): number => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);

export const edgesOf = (outline: readonly Point[]): [Point, Point][] =>
  outline.map((from, index) => [from, outline[(index + 1) % outline.length]]);

/** Summed about the first corner, so that a small polygon far from the origin keeps its digits. d3-polygon's does not. */
export function areaOf(outline: readonly Point[]): number {
  return Math.abs(edgesOf(outline).reduce((sum, [from, to]) => sum + turn(outline[0], from, to), 0)) / 2;
}

export function meanOf(points: readonly Point[]): Point {
  const mean = (axis: 'x' | 'y'): number => points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return { x: mean('x'), y: mean('y') };
}

/** The corners go to d3 in reverse, which decides how a point that lies on an edge is rounded. */
export const contains = (outline: readonly Point[], point: Point): boolean =>
  polygonContains(outline.map(({ x, y }): [number, number] => [x, y]).reverse(), [point.x, point.y]);

export function crossesItself(outline: readonly Point[]): boolean {
  const edges = edgesOf(outline);
  const parts = ([a, b]: Point[], [c, d]: Point[]): boolean => turn(a, b, c) * turn(a, b, d) < 0;
  return edges.some((edge, index) => edges.slice(0, index).some((other) => parts(edge, other) && parts(other, edge)));
}

/** The rectangle that holds the points, with a margin. */
export function boxAround(points: readonly Point[], margin: number): Point[] {
  const span = (axis: 'x' | 'y'): number[] => [
    min(points, (point) => point[axis])! - margin,
    max(points, (point) => point[axis])! + margin,
  ];
  const [[left, right], [bottom, top]] = [span('x'), span('y')];
  return [
    { x: left, y: bottom },
    { x: right, y: bottom },
    { x: right, y: top },
    { x: left, y: top },
  ];
}

/** The least convex outline that holds the points, which must not lie on one line. It runs as `boxAround`'s does. */
export const hullOf = (points: readonly Point[]): Point[] =>
  polygonHull(points.map(({ x, y }) => [x, y]))!
    .map(([x, y]) => ({ x, y }))
    .reverse();

/** The part of a convex `frame` that is nearer to `site` than to any other of `sites`. */
export function voronoiCell(site: Point, sites: readonly Point[], frame: Point[]): Point[] {
  let cell = frame;
  for (const other of sites) {
    const [dx, dy] = [other.x - site.x, other.y - site.y];
    const beyond = ({ x, y }: Point): number => (x - site.x - dx / 2) * dx + (y - site.y - dy / 2) * dy;
    if (cell.every((corner) => beyond(corner) <= 0)) continue;
    cell = edgesOf(cell).flatMap(([from, to]) => {
      const share = beyond(from) / (beyond(from) - beyond(to));
      const crossing = { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
      return [...(beyond(from) <= 0 ? [from] : []), ...(beyond(from) * beyond(to) < 0 ? [crossing] : [])];
    });
  }
  return cell;
}

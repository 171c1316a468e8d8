// What every map shares: equal scales in x and y, and polygons.
import * as Plot from '@observablehq/plot';
import { signed } from '../../math/numbers.js';
import type { Point } from '../../radio/model/setup.js';
import { labelled, MARGINS } from './axes.js';
import type { Panel } from './figure.js';
import { extent } from './palette.js';

export const MAP_ASPECT = 0.92;

/** The usual margin holds a tick of this many characters, and each further one takes about so many pixels. */
const [TICK_DIGITS, DIGIT_PIXELS] = [4, 8];

export type Size = Parameters<Panel['plot']>[0];

/** The frame in pixels that holds the points, and the scale that makes a metre as long in x as in y. */
export function groundScale(points: Point[], { width, height }: Size) {
  const spans = [extent(points.map(({ x }) => x)), extent(points.map(({ y }) => y))];
  // The axis may reach past the points, as far as they spread in x.
  const reach = Math.max(...spans[1].map(Math.abs), spans[0][1] - spans[0][0]);
  const left = MARGINS.marginLeft + DIGIT_PIXELS * Math.max(signed(-Math.round(reach)).length - TICK_DIGITS, 0);
  const [top, right, bottom] = [MARGINS.marginTop, width - MARGINS.marginRight, height - MARGINS.marginBottom];
  const pixels = [right - left, bottom - top];
  const metresPerPixel = 1.06 * Math.max(...spans.map(([least, most], side) => (most - least) / pixels[side]));
  const domains = spans.map(([least, most], side) =>
    [-1, 1].map((sign) => (least + most + sign * metresPerPixel * pixels[side]) / 2),
  );
  const [[west], [, north]] = domains;
  return {
    frame: [left, top, right, bottom],
    pixels,
    domains,
    toPixels: ({ x, y }: Point): Point => ({
      x: left + (x - west) / metresPerPixel,
      y: top + (north - y) / metresPerPixel,
    }),
    toMetres: ({ x, y }: Point): Point => ({
      x: west + (x - left) * metresPerPixel,
      y: north - (y - top) * metresPerPixel,
    }),
  };
}

/** Axes that hold the points. */
export function groundAxes(points: Point[], size: Size): Plot.PlotOptions {
  const { frame, pixels, domains } = groundScale(points, size);
  const [marginLeft] = frame;
  const [x, y] = domains.map((domain, side) => ({
    domain,
    ticks: pixels[side] / 65,
    tickFormat: (metres: number) => signed(metres),
  }));
  return {
    ...MARGINS,
    marginLeft,
    x: { ...labelled('x (m)', 'x'), ...x },
    y: { ...labelled('y (m)', 'y', marginLeft - MARGINS.marginLeft), ...y },
    color: { type: 'identity' },
  };
}

/** One mark for many polygons, each with its own fill. */
export function polygons(shapes: { outline: Point[]; fill?: string }[], options: Plot.LineOptions = {}): Plot.Markish {
  const corners = shapes.flatMap(({ outline, fill = 'none' }, z) => outline.map(({ x, y }) => ({ x, y, z, fill })));
  const style = { stroke: 'currentColor', strokeWidth: 0.8, ...options };
  return Plot.line(corners, { x: 'x', y: 'y', z: 'z', fill: 'fill', curve: 'linear-closed', ...style });
}

export function towards({ x, y }: Point, bearingDeg: number, distance: number): Point {
  const bearing = (bearingDeg * Math.PI) / 180;
  return { x: x + distance * Math.cos(bearing), y: y + distance * Math.sin(bearing) };
}

/** The centre of a polygon's area. */
export function centroid(outline: Point[]): Point {
  let [x, y, weight] = [0, 0, 0];
  outline.forEach((from, index) => {
    const to = outline[(index + 1) % outline.length];
    const cross = from.x * to.y - to.x * from.y;
    [x, y, weight] = [x + (from.x + to.x) * cross, y + (from.y + to.y) * cross, weight + 3 * cross];
  });
  return weight === 0 ? outline[0] : { x: x / weight, y: y / weight };
}

/** The part of a polygon inside a square (Sutherland and Hodgman). */
export function withinSquare(outline: Point[], centre: Point, side: number): Point[] {
  let kept = outline;
  for (const axis of ['x', 'y'] as const) {
    for (const sign of [-1, 1]) {
      const depth = (point: Point): number => side / 2 - sign * (point[axis] - centre[axis]);
      kept = kept.flatMap((from, index, all) => {
        const to = all[(index + 1) % all.length];
        const share = depth(from) / (depth(from) - depth(to));
        const crossing = { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
        return [...(depth(from) >= 0 ? [from] : []), ...(depth(from) * depth(to) < 0 ? [crossing] : [])];
      });
    }
  }
  return kept;
}

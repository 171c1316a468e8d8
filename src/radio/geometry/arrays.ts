// Where the ports of an array stand, in wavelengths. The first is at the origin.
import { cosDeg, sinDeg } from '../../math/portable-math.js';
import type { Offset } from '../model/antenna.js';

/** An upright panel that faces the boresight, row by row from the bottom. */
export function planarPositions(count: number, rows: number, spacing: number, rowSpacing: number): Offset[] {
  const columns = count / rows;
  return Array.from({ length: count }, (_, at) => [0, (at % columns) * spacing, Math.floor(at / columns) * rowSpacing]);
}

/** A level ring, counter-clockwise from its front, whose neighbours are `spacing` apart in a straight line. */
export function circularPositions(count: number, spacing: number): Offset[] {
  const radius = count > 1 ? spacing / (2 * sinDeg(180 / count)) : 0;
  return Array.from({ length: count }, (_, at) => {
    const angleDeg = (360 * at) / count;
    return [radius * cosDeg(angleDeg) - radius, radius * sinDeg(angleDeg) + 0, 0];
  });
}

/** Points of two or three coordinates, in units of `spacing`. */
export function listedPositions(points: readonly (readonly number[])[], spacing: number): Offset[] {
  const along = (point: readonly number[], axis: number) => ((point[axis] ?? 0) - (points[0][axis] ?? 0)) * spacing + 0;
  return points.map((point) => [along(point, 0), along(point, 1), along(point, 2)]);
}

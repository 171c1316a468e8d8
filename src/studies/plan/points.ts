// The points on which a plan is chosen, and others on which it is checked.
import { range, sum } from 'd3-array';
import { POINT_SETS } from '../../math/point-sets.js';
import { Stream } from '../../math/random.js';
import { wholeMapping } from '../../radio/geometry/polygon-area.js';
import { REPLICATES } from '../map/draws.js';
import { toGround, type Position } from '../map/grid.js';
import type { MapLayout } from '../map/layout.js';
import type { MapGrid } from '../map/result.js';
import type { TrialPoint } from './trials.js';

export function cornersOf({ west, north, columns, rows, pixelWidth, pixelHeight }: MapGrid): Position[] {
  const [east, south] = [west + columns * pixelWidth, north - rows * pixelHeight];
  return [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
  ];
}

/** All of the demand's points if they are no more than `count`, and otherwise an even sample of the demand or the area. */
export function samplePoints({ plans, demands: [demand], grid, outline }: MapLayout, count: number, seed: number) {
  if (demand && demand.points.length <= count) {
    const total = sum(demand.points, ({ weight }) => weight);
    const points = demand.points.map(({ x, y, weight }): TrialPoint => ({
      x,
      y,
      weight: weight / total,
      replicate: 0,
    }));
    return { points, isWhole: true };
  }
  const pointAt = wholeMapping({
    polygons: [{ outline: (outline ?? cornersOf(grid)).map((corner) => toGround(corner, plans[0].origin)) }],
    demand: demand && { points: demand.points, cellMetres: 0 },
  });
  const [random, each] = [new Stream(seed >>> 0, 0), Math.ceil(count / REPLICATES)];
  const points = range(REPLICATES).flatMap((replicate) =>
    range(each).map((index): TrialPoint => {
      const place = POINT_SETS.stratified([random.bits(2 * replicate), random.bits(2 * replicate + 1)], index);
      return { ...pointAt(...place), weight: 1 / (REPLICATES * each), replicate };
    }),
  );
  return { points, isWhole: false };
}

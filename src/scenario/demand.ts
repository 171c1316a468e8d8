// A scenario's demand, on its network's ground.
import { counted, grouped } from '../math/numbers.js';
import { SiteIndex } from '../radio/geometry/nearby-sites.js';
import type { DemandPoint } from '../radio/geometry/polygon-area.js';
import { contains, distanceBetween } from '../radio/geometry/polygon.js';
import type { Point } from '../radio/model/setup.js';
import type { BuiltNetwork } from './built-network.js';
import { LIMITS } from './limits.js';
import type { ParsedScenario } from './parsed.js';
import { quote, refuse } from './tree.js';

export interface Demand {
  /** Those in the studied area, each with its number in the file. */
  points: (DemandPoint & { index: number })[];
  /** The side of the square that each point of a raster stands for. */
  cellMetres?: number;
  remarks: string[];
}

const SWAPPED = 'Look for a mistyped coordinate, or two that are swapped';

/** @param outline Of `network.area`. The demand outside it is left out. */
export function demandOn(scenario: ParsedScenario, built: BuiltNetwork, outline?: Point[]): Demand | undefined {
  if (!scenario.demandFile) return undefined;
  const { places, weights, names, cellMetres } = scenario.demandFile;
  const all = weights.map((weight, index) => {
    const { x, y } = built.locate([places[2 * index], places[2 * index + 1]]);
    return { x, y, weight, index };
  });
  const points = outline ? all.filter((point) => Number.isFinite(point.x) && contains(outline, point)) : all;
  const fault = (advice: string) => refuse(scenario.written, 'demand', advice);
  if (!points.some(({ weight }) => weight > 0))
    throw fault(`All of it lies outside network.area. ${SWAPPED}, or widen the area.`);
  const sites = new SiteIndex(built.listed);
  const isNear = (point: Point): boolean =>
    Number.isFinite(point.x) &&
    distanceBetween(point, built.listed[sites.nearest(point, 1)[0]]) <= LIMITS.demandReachMetres;
  const far = outline ? [] : points.filter((point) => !isNear(point));
  if (far.length > 0) {
    const [{ index }] = far;
    const first = `${names?.[index] ? quote(names[index]) : `point ${index + 1}`}, at ${places.slice(2 * index, 2 * index + 2).join(', ')}`;
    throw fault(
      `It has ${counted(far.length, 'point')} over ${LIMITS.demandReachMetres / 1000} km from every site. The first is ${first}. ${SWAPPED}, or give network.area to leave them out.`,
    );
  }
  const outside = all.length - points.length;
  const leftOut = `The demand has ${counted(outside, 'point')} of ${grouped(all.length)} outside network.area, which no figure counts.`;
  return { points, cellMetres, remarks: outside > 0 && !cellMetres ? [leftOut] : [] };
}

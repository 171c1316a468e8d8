// A remark where mobiles are farther from every site than the environment's path loss holds.
import { max, min } from 'd3-array';
import { cornerDistance } from '../radio/geometry/hexagon.js';
import { distanceBetween } from '../radio/geometry/polygon.js';
import type { Point } from '../radio/model/setup.js';
import type { Context } from './context.js';
import { toGround } from './network.js';
import type { AnyResolved } from './schema.js';
import { getKey } from './tree.js';

/** Report ITU-R M.2412 takes RMa's path loss this far, for its large cells. */
const LARGE_CELL_METRES = 21_000;

/** The greatest distance from one of these places to its nearest site. */
export const farthestFrom = (sites: readonly Point[], places: readonly Point[]): number =>
  max(places, (place) => min(sites, (site) => distanceBetween(site, place))) ?? 0;

function farthestMobile(scenario: AnyResolved): number {
  const { area, sites } = toGround(scenario);
  if (!('polygons' in area)) return cornerDistance(area.siteDistance);
  const corners = area.polygons.flatMap(({ outline }) => outline);
  return farthestFrom(sites, corners);
}

/** @param farthestMetres From a site, where the places are not those of the studied area. */
export function reachRemarks(scenario: AnyResolved, { profile, isGiven }: Context, farthestMetres?: number): string[] {
  // The least distance of a mobile may be any at which the path loss holds.
  const [, usualMetres] = profile.ranges['network.minDistance'] ?? [];
  if (usualMetres === undefined || isGiven('terrain.elevation')) return [];
  const reachMetres = getKey(scenario, 'channel.lmlc') ? LARGE_CELL_METRES : usualMetres;
  const metres = farthestMetres ?? farthestMobile(scenario);
  if (metres <= reachMetres) return [];
  const [reach, farthest] = [reachMetres, metres].map((own) =>
    own < 1000 ? `${Math.round(own)} m` : `${Number((own / 1000).toPrecision(3))} km`,
  );
  return [
    `The path loss of ${scenario.environment} holds to ${reach}. It is used beyond that, for places up to ${farthest} from their nearest site.`,
  ];
}

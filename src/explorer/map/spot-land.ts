// The terrain and the tuning round one spot, for the workers that explain it.
import type { LatLon } from '../../radio/geometry/earth.js';
import type { Point } from '../../radio/model/setup.js';
import type { Land } from '../../radio/terrain/land.js';
import { buildNetwork } from '../../scenario/built-network.js';
import { landOf, putOnEarth } from '../../scenario/land.js';
import { toParsed } from '../../scenario/parsed.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { PAGE_HOST } from './page-host.js';

/** The ground is read in squares of this side, so that the next spot mostly finds it loaded. */
const SQUARE_METRES = 5000;

/** @param origin Where the map puts sites that are in metres. */
export async function landRound(resolved: AnyResolved, { x, y }: Point, origin?: LatLon): Promise<Land | undefined> {
  if (!resolved.terrain && !resolved.tuning) return undefined;
  const scenario = toParsed(resolved);
  const corners = [Math.floor, Math.ceil].map((round) => ({
    x: SQUARE_METRES * round(x / SQUARE_METRES),
    y: SQUARE_METRES * round(y / SQUARE_METRES),
  }));
  const land = landOf(scenario, buildNetwork(scenario), corners);
  putOnEarth(land, origin);
  await PAGE_HOST.loadTerrains!([land]);
  return land;
}

// What a mobile's paths over terrain take, in the units of a plan's `itemCost`.
import type { Land } from './land.js';
import { stepsOver } from './profile.js';

const [PATH_COST, STEP_COST] = [3000, 12];

/** Of the paths from every site. In a box, the mean distance is about a quarter of the sum of its sides. */
export function terrainCost(land?: Land): number {
  if (!land?.terrain) return 0;
  const { sites, box } = land.terrain;
  return sites.length * (PATH_COST + STEP_COST * stepsOver((box.east - box.west + box.north - box.south) / 4));
}

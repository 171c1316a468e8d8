// What TR 38.901's environments share about users in buildings (section 7.4.3, and table 7.5-6).
import { fromDecibels, toDecibels } from '../../../math/portable-math.js';
import type { StateTable } from '../../model/tr38901-state.js';
import type { Surroundings, Tr38901Conditions } from '../../model/tr38901.js';

type BuildingLosses = Pick<Surroundings, 'lowLoss' | 'highLoss' | 'hasDepthPerLink'>;

/**
 * Tables 7.4.3-1 and 7.4.3-2: the loss through an outer wall of glass and concrete, or of glass and plywood.
 * @param legacyWallDb The fixed loss that takes their place in table 7.4.3-3, and in model A of ITU-R M.2412.
 */
export function buildingLosses({ carrierHz, release, options }: Tr38901Conditions, legacyWallDb = 20): BuildingLosses {
  if (options.indoorLoss === 'legacy')
    return { lowLoss: [legacyWallDb, 0], highLoss: [legacyWallDb, 0], hasDepthPerLink: true };
  const fc = carrierHz / 1e9;
  const glassDb = 2 + 0.2 * fc;
  const coatedGlassDb = release === 19 ? 25.4 + 0.11 * fc : 23 + 0.3 * fc;
  const concreteDb = 5 + 4 * fc;
  const plywoodDb = 1.03 + 0.17 * fc;
  const wallDb = (windowShare: number, windowDb: number, restDb: number): number =>
    5 - toDecibels(windowShare * fromDecibels(-windowDb) + (1 - windowShare) * fromDecibels(-restDb));
  return {
    lowLoss: [wallDb(0.3, glassDb, options.indoorLoss === 'low-loss-a' ? plywoodDb : concreteDb), 4.4],
    highLoss: [wallDb(0.7, coatedGlassDb, concreteDb), 6.5],
  };
}

/** The O2I column of table 7.5-6, which is the same in UMa and UMi. */
export const URBAN_INDOOR: StateTable = {
  delay: [-6.62, 0, 0.32, 0],
  asd: [1.25, 0, 0.42, 0],
  asa: [1.76, 0, 0.16, 0],
  zsa: [1.01, 0, 0.43, 0],
  shadowingDb: 7,
  xprDb: [9, 5],
  delayScaling: 2.2,
  clusters: 12,
  clusterShadowingDb: 4,
  clusterSpreadsDeg: [5, 8, 3],
  clusterDelayNs: [11, 0],
  scaling: [1.146, 1.104],
  // prettier-ignore
  correlation: [[0], [-0.5, 0], [0.2, 0, 0.4], [0, 0, 0.4, 0], [0, 0, -0.6, -0.2, 0], [0, 0, -0.2, 0, 0.5, 0.5]],
};

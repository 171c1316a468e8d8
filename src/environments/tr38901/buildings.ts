// What TR 38.901's environments share about users in buildings (section 7.4.3, and table 7.5-6).
import { fromDecibels, toDecibels } from '../../model/portable-math.js';
import type { StateTable } from '../../model/tr38901-state.js';
import type { Penetration, Tr38901Conditions } from '../../model/tr38901.js';

/** Tables 7.4.3-1 and 7.4.3-2: the loss through an outer wall of glass and concrete. */
export function buildingLosses({ carrierHz, release }: Tr38901Conditions): Record<'lowLoss' | 'highLoss', Penetration> {
  const fc = carrierHz / 1e9;
  const glassDb = 2 + 0.2 * fc;
  const coatedGlassDb = release === 19 ? 25.4 + 0.11 * fc : 23 + 0.3 * fc;
  const concreteDb = 5 + 4 * fc;
  const wallDb = (windowShare: number, windowDb: number): number =>
    5 - toDecibels(windowShare * fromDecibels(-windowDb) + (1 - windowShare) * fromDecibels(-concreteDb));
  return { lowLoss: [wallDb(0.3, glassDb), 4.4], highLoss: [wallDb(0.7, coatedGlassDb), 6.5] };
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

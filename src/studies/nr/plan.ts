// How a system-level run is cut into batches: one for each drop. Points that share a seed share their drops.
import type { PolygonArea } from '../../radio/geometry/polygon-area.js';
import type { Work } from '../../runtime/plan/plan.js';
import type { PolicySource } from './policy/choices.js';
import type { SystemPoint } from './setup.js';
import { shapeOf, type SystemSetup } from './system-setup.js';

/** One point of a run. Its items are drops. */
export interface DropWork extends Work {
  system: SystemSetup;
  point: number;
  area: PolygonArea;
  policy?: PolicySource;
}

/** Of one user in one slot: renewing its server's link at every point, and passing the precoders through them all. */
export function userSlotCost(system: SystemSetup): number {
  const { links, subbands, points, groups, layers, sectorPorts, mobilePorts } = shapeOf(system);
  return 2e4 + sectorPorts * mobilePorts * (600 + subbands * (groups * (links - 1) * layers + points * (layers + 24)));
}

export function dropWorkOf({ scenario, system, ground }: SystemPoint, point = 0, policy?: PolicySource): DropWork {
  const { seed, drops } = scenario.sampling;
  const userSlots = system.userCount * (system.warmUpSlots + system.slots);
  return {
    ...(policy ? { policy, system: { ...system, policySteps: policy.steps } } : { system }),
    point,
    area: ground.area as PolygonArea,
    seed,
    items: drops,
    replicates: drops,
    batchItems: 1,
    itemSize: userSlots,
    itemCost: userSlots * userSlotCost(system),
  };
}

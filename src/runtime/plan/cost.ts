// A rough model of what a run costs. It is good to a factor of ten, which is enough to tell brief runs from large ones.
import { portCount } from '../../radio/model/antenna.js';
import { raysByTap } from '../../radio/model/propagation.js';
import { keptInterferers, type Setup } from '../../radio/model/setup.js';
import { shapeOf, type SystemSetup } from '../../studies/nr/system-setup.js';
import { isDropGroup, type Group, type Plan } from './plan.js';

/** Some work that is planned. */
export interface Workload {
  plan: Plan;
  /** Still to be computed. It may be part of a round, or several rounds. */
  snapshots: number;
}

export const total = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** A rough count of one snapshot's multiplications. */
function snapshotCost(setup: Setup): number {
  const { network, bs, ms, radio, users, modes } = setup;
  const [tx, rx] = [portCount(bs), portCount(ms)];
  const taps = network.sites.length * raysByTap(setup).length;
  const ratings = modes.includes('codebook') ? 20 * tx : 1;
  // Every link's rays are drawn, but only those of the server and the kept interferers become matrices.
  const sectors = total(network.sites.map((site) => site.sectors.length));
  const keptTaps = taps * Math.min((1 + (keptInterferers(setup) ?? Infinity)) / sectors, 1);
  const link = 60 * (8 * taps + keptTaps * tx * rx) + radio.subbands * rx * rx * (keptTaps + 10 * (tx + rx) * ratings);
  return users ? link * users.count * users.slots : link;
}

/** Of one snapshot of each. */
export const setupsCost = (setups: readonly Setup[]): number => total(setups.map(snapshotCost));

/** Of one drop, with its warm-up. */
export const userSlotsOf = ({ userCount, warmUpSlots, slots }: SystemSetup): number =>
  userCount * (warmUpSlots + slots);

/** Of one user in one slot: renewing a few of its links, and passing the precoders through them all. */
export function userSlotCost(system: SystemSetup): number {
  const { links, subbands, layers, sectorPorts, mobilePorts } = shapeOf(system);
  return 2e4 + sectorPorts * mobilePorts * (600 + links * subbands * layers);
}

const groupSnapshots = (group: Group): number =>
  isDropGroup(group)
    ? group.replicates * userSlotsOf(group.system)
    : group.setups.length * group.sampling.positions * group.sampling.draws;

/** Of one round. */
export const groupCost = (group: Group): number =>
  isDropGroup(group)
    ? groupSnapshots(group) * userSlotCost(group.system)
    : group.sampling.positions * group.sampling.draws * setupsCost(group.setups);

/** A system-level run counts user-slots as its snapshots. */
export const roundSnapshots = ({ groups }: Plan): number => total(groups.map(groupSnapshots));

export const roundsIn = ({ plan, snapshots }: Workload): number => snapshots / roundSnapshots(plan);

export const hasPrecision = ({ groups }: Plan): boolean => groups[0].sampling.precision !== undefined;

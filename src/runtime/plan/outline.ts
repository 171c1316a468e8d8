import { replicatePositions } from '../../studies/capacity/replicates.js';
import { userSlotsOf } from './cost.js';
import { isDropGroup, type Plan } from './plan.js';

/** What the plan says of a batch, which is numbered through all rounds. Its summary's header must agree. */
export function outlineOf({ groups, batchesPerRound }: Plan, batch: number) {
  const inRound = batch % batchesPerRound;
  const group = groups.find(({ endBatch }) => inRound < endBatch)!;
  const { firstBatch, replicates } = group;
  // Batches take turns among the replicates, so that an interval exists early and tightens evenly.
  const inGroup = (inRound - firstBatch) % replicates;
  const replicate = Math.floor(batch / batchesPerRound) * replicates + inGroup;
  if (isDropGroup(group))
    return { group, replicate, first: 0, positions: 0, points: 1, snapshots: userSlotsOf(group.system) };
  const { batchPositions, sampling, setups } = group;
  const first = Math.floor((inRound - firstBatch) / replicates) * batchPositions;
  const positions = Math.min(batchPositions, replicatePositions(sampling.positions, inGroup) - first);
  return {
    group,
    replicate,
    /** The number of its first position within the replicate. */
    first,
    positions,
    points: setups.length,
    /** Its work: snapshots, or a drop's user-slots. */
    snapshots: setups.length * positions * sampling.draws,
  };
}

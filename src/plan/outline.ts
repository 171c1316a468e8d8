import type { Plan } from './plan.js';
import { replicatePositions } from './replicates.js';

/** What the plan says of a batch, which is numbered through all rounds. Its summary's header must agree. */
export function outlineOf({ groups, batchesPerRound }: Plan, batch: number) {
  const inRound = batch % batchesPerRound;
  const group = groups.find(({ endBatch }) => inRound < endBatch)!;
  const { firstBatch, replicates, batchPositions, sampling, setups } = group;
  // Batches take turns among the replicates, so that an interval exists early and tightens evenly.
  const replicate = (inRound - firstBatch) % replicates;
  const first = Math.floor((inRound - firstBatch) / replicates) * batchPositions;
  const positions = Math.min(batchPositions, replicatePositions(sampling.positions, replicate) - first);
  return {
    group,
    replicate: Math.floor(batch / batchesPerRound) * replicates + replicate,
    /** The number of its first position within the replicate. */
    first,
    positions,
    points: setups.length,
    snapshots: setups.length * positions * sampling.draws,
  };
}

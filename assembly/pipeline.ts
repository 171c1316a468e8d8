// Takes a job's setups through the stages, for one vector of snapshots at a time.
import { openArena } from './arena';
import { writeCapacities, writeLinkBudget } from './columns';
import { rateSubbands } from './delivery/delivery';
import { BEYOND_DOUBLE_PRECISION, JobBlock, ResultBlock, Stage } from './generated/blocks';
import { List, exists, readInt, writeInt } from './list';
import { isDouble, lanes } from './math/lanes';
import { takeFlaggedLanes } from './math/precision';
import { hasFewRays } from './propagation/links';
import { rateBounds } from './rate/rate';
import { beginRating, createRating } from './rating';
import { Stages, assignLane, computeStages, createStages, prepareStages } from './stages';
import { computeSchedule, createSchedule, hasUsers } from './users';

/** It is the first struct in a job's scratch, and lasts from one call to the next. */
@unmanaged export class Workspace {
  stages: Stages;
  /** For each setup, a bit for each lane that must be recomputed in double precision. */
  flaggedLanes: List<i32>;
  /** How many snapshots have been recomputed so far. */
  recomputedCount: i32;
}

export function createWorkspace(job: JobBlock, scratch: i32, sizingBytes: i32): Workspace {
  const arena = openArena(scratch, sizingBytes),
    workspace = arena.create<Workspace>();
  workspace.flaggedLanes = arena.createList<i32>(job.results.length);
  workspace.stages = createStages(arena);
  return workspace;
}

/** The bytes of scratch that a job needs, which are those of its largest setup. */
export function measureJob(job: JobBlock, scratch: i32, sizingBytes: i32): i64 {
  let most: i64 = 0;
  for (let index = 0; index < job.results.length; index++) {
    const stages = createWorkspace(job, scratch, sizingBytes).stages,
      rating = createRating(stages, job.results[index]);
    if (hasUsers(rating.block)) createSchedule(stages.arena, rating);
    most = max(most, stages.arena.top - scratch);
  }
  return most;
}

/** Computes one setup for the assigned snapshots. Returns a bit for each lane whose precision was not enough. */
export function computeSetup<V>(stages: Stages, job: JobBlock, result: ResultBlock): i32 {
  const rating = createRating(stages, result);
  if (hasUsers(result)) return computeSchedule<V>(createSchedule(stages.arena, rating), job);
  const flagged = computeStages<V>(stages, job);
  if (job.lastStage < Stage.Determinants) return flagged;
  beginRating<V>(rating);
  if (exists(rating.bounds)) rateBounds<V>(rating.bounds, result.boundModes, job.lastStage);
  if (exists(rating.delivery)) rateSubbands<V>(rating.delivery);
  writeLinkBudget<V>(rating);
  writeCapacities<V>(rating);
  return flagged | takeFlaggedLanes();
}

/** Lists the batch's snapshots with few rays first, and the others from the end backwards. */
function orderSnapshots(stages: Stages, job: JobBlock): void {
  const batch = job.batch;
  prepareStages(stages, job.results[0].spectrum);
  for (let snapshot = 0, front = 0, back = batch.snapshots; snapshot < batch.snapshots; snapshot++)
    writeInt(batch.order, hasFewRays(stages.links, batch, snapshot, 0) ? front++ : --back, snapshot);
}

/** Computes the next vector of the batch's snapshots, after `first` others. Returns their number, or `BEYOND_DOUBLE_PRECISION`. */
export function computeVector<V>(workspace: Workspace, job: JobBlock, first: i32): i32 {
  const stages = workspace.stages,
    results = job.results,
    count = min(lanes<V>(), job.batch.snapshots - first);
  if (first == 0) orderSnapshots(stages, job);
  const snapshots = job.batch.order + 4 * first;
  for (let lane = 0; lane < count; lane++) assignLane(stages, lane, readInt(snapshots, lane), 0);
  for (let index = 0; index < results.length; index++)
    workspace.flaggedLanes[index] =
      results[index].needsDouble && !isDouble<V>() ? -1 : computeSetup<V>(stages, job, results[index]);
  for (let lane = 0; lane < count; lane++) {
    for (let index = 0, isAssigned = false; index < results.length; index++) {
      if (!(workspace.flaggedLanes[index] & (1 << lane))) continue;
      if (!isAssigned) assignLane(stages, 0, readInt(snapshots, lane), 0);
      isAssigned = true;
      if (computeSetup<f64>(stages, job, results[index])) return BEYOND_DOUBLE_PRECISION;
      workspace.recomputedCount++;
    }
  }
  return count;
}

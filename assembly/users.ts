// Snapshots with several users and time slots: what each user would get in each slot, and then the schedule.
import { Arena } from './arena';
import { writeColumn, writeLinkBudget } from './columns';
import { writeChannelForms } from './delivery/channel-forms';
import { rateSubbands } from './delivery/delivery';
import { writeStrongestRows } from './delivery/eigenbeams';
import { MultiUser, createMultiUser, scheduleMultiUser } from './delivery/multi-user';
import { scheduleSingleUsers } from './delivery/scheduler';
import { SchedulerState, createSchedulerState } from './delivery/scheduler-state';
import { JobBlock, ResultBlock, Stage } from './generated/blocks';
import { exists, readInt, writeInt } from './list';
import { COMPLEX_BYTES } from './math/complex';
import { VECTOR_BYTES, at, copy, set, setLane, sumOf, times } from './math/lanes';
import { takeFlaggedLanes } from './math/precision';
import { Rating, beginRating } from './rating';
import { assignLane, computeStages, recomputeFrom } from './stages';


@unmanaged export class Schedule {
  rating: Rating;
  state: SchedulerState;
  /** It exists for multi-user MIMO. */
  multiUser: MultiUser;
  /** As (mode asked for, slot, user, sub-band): candidate rates, or for multi-user MIMO channel rows. */
  candidates: i32;
  /** The bytes of one user's candidates in one slot and mode. */
  candidateBytes: i32;
  /** One user's channel rows, on their way to `candidates`. */
  channelRows: i32;
  /** The snapshot of each lane, as 32-bit words. */
  snapshots: i32;
  snapshotCount: i32;


  @inline candidatesAt(modeIndex: i32, slot: i32, user: i32): i32 {
    const users = this.state.block;
    return this.candidates + ((modeIndex * users.slots + slot) * users.count + user) * this.candidateBytes;
  }
}


@inline export function hasUsers(result: ResultBlock): bool {
  return exists(result.delivery) && exists(result.delivery.users);
}

export function createSchedule(arena: Arena, rating: Rating): Schedule {
  const schedule = arena.create<Schedule>(),
    delivery = rating.block.delivery,
    users = delivery.users,
    link = rating.link;
  schedule.rating = rating;
  schedule.state = createSchedulerState(arena, users, link.subbandCount);
  schedule.candidateBytes = link.subbandCount * (users.isMultiUser ? link.txPorts * COMPLEX_BYTES : VECTOR_BYTES);
  schedule.snapshots = arena.vectors(1);
  if (users.isMultiUser) {
    schedule.multiUser = createMultiUser(arena, schedule.state, delivery, link.txPorts);
    schedule.channelRows = arena.take(1, schedule.candidateBytes);
  }
  schedule.candidates = arena.take(<i64>rating.block.modes.length * users.slots * users.count, schedule.candidateBytes);
  return schedule;
}


@inline function keepCandidates<V, W>(to: i32, from: i32, bytes: i32, lane: i32): void {
  if (lane < 0) copy<W>(to, from, bytes / VECTOR_BYTES);
  else
    for (let offset = 0; offset < bytes; offset += VECTOR_BYTES)
      setLane<V>(to + offset, lane, load<f64>(from + offset));
}

/** Rates the assigned links in W, which is V for all lanes if `lane` is −1, and otherwise f64 for that lane. */
function writeCandidates<V, W>(schedule: Schedule, job: JobBlock, user: i32, lane: i32): i32 {
  const rating = schedule.rating,
    stages = rating.stages,
    delivery = rating.delivery,
    users = schedule.state.block,
    modes = rating.block.modes;
  let flagged = 0;
  for (let slot = 0; slot < users.slots; slot++) {
    recomputeFrom(stages, Stage.Taps);
    stages.taps.motion.isMoving = users.slots > 1 && users.turnsPerSlot > 0;
    stages.taps.motion.travelled = slot * users.turnsPerSlot;
    flagged |= computeStages<W>(stages, job);
    beginRating<W>(rating);
    if (slot == 0) writeLinkBudget<W>(rating);
    if (users.isMultiUser) {
      writeChannelForms<W>(delivery.forms);
      writeStrongestRows<W>(schedule.channelRows, delivery.eigenbeams);
      keepCandidates<V, W>(schedule.candidatesAt(0, slot, user), schedule.channelRows, schedule.candidateBytes, lane);
    } else {
      rateSubbands<W>(delivery);
      for (let index = 0; index < modes.length; index++)
        keepCandidates<V, W>(
          schedule.candidatesAt(index, slot, user),
          delivery.subbandRatesOf(modes[index].mode),
          schedule.candidateBytes,
          lane,
        );
    }
    flagged |= takeFlaggedLanes();
  }
  return flagged;
}

/** Schedules the users in each mode, and writes their rates and the sum of those. */
function writeScheduledRates<V>(schedule: Schedule): void {
  const result = schedule.rating.block,
    state = schedule.state,
    users = state.block.count,
    spare = schedule.rating.spareVector;
  for (let index = 0; index < result.modes.length; index++) {
    if (exists(schedule.multiUser)) scheduleMultiUser<V>(schedule.multiUser, schedule.candidates);
    else scheduleSingleUsers<V>(state, schedule.candidatesAt(index, 0, 0));
    for (let user = 0; user < users; user++) {
      set(spare, 0, times(at<V>(state.totals, user), result.bandShare));
      writeColumn<V>(
        result.modes[index].userRates + 8 * user,
        users,
        spare,
        schedule.snapshots,
        schedule.snapshotCount,
      );
    }
    set(spare, 0, times(sumOf<V>(state.totals, users), result.bandShare));
    writeColumn<V>(result.modes[index].capacity, 1, spare, schedule.snapshots, schedule.snapshotCount);
  }
}

function assignUser(schedule: Schedule, user: i32): void {
  for (let lane = 0; lane < schedule.snapshotCount; lane++)
    assignLane(schedule.rating.stages, lane, readInt(schedule.snapshots, lane), user);
}

/** Computes the assigned snapshots with all their users. Returns a bit for each lane whose precision was not enough. */
export function computeSchedule<V>(schedule: Schedule, job: JobBlock): i32 {
  const stages = schedule.rating.stages;
  schedule.snapshotCount = stages.assignment.count;
  for (let lane = 0; lane < LANES; lane++)
    writeInt(schedule.snapshots, lane, readInt(stages.assignment.snapshots, lane));
  let flagged = writeCandidates<V, V>(schedule, job, 0, -1);
  for (let user = 1; user < schedule.state.block.count; user++) {
    assignUser(schedule, user);
    const flaggedLinks = writeCandidates<V, V>(schedule, job, user, -1);
    // If single precision is not enough for one user's link, only that link is recomputed in double precision.
    for (let lane = 0; lane < schedule.snapshotCount; lane++) {
      if (!(flaggedLinks & (1 << lane))) continue;
      assignLane(stages, 0, readInt(schedule.snapshots, lane), user);
      if (writeCandidates<V, f64>(schedule, job, user, lane)) flagged |= 1 << lane;
    }
  }
  writeScheduledRates<V>(schedule);
  assignUser(schedule, 0);
  stages.taps.motion.isMoving = false;
  stages.taps.motion.travelled = 0;
  return flagged | takeFlaggedLanes();
}

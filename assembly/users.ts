// Snapshots with several users and time slots: what each user would get in each slot, and then the schedule. The users'
// links fill the lanes, however few the snapshots are. The schedule then has a lane for each snapshot.
import { Arena } from './arena';
import { writeColumn, writeLinkBudget } from './columns';
import { writeChannelForms } from './delivery/channel-forms';
import { rateSubbands } from './delivery/delivery';
import { writeStrongestRows } from './delivery/eigenbeams';
import { MultiUser, createMultiUser, scheduleMultiUser } from './delivery/multi-user';
import { scheduleSingleUsers } from './delivery/scheduler';
import { SchedulerState, createSchedulerState } from './delivery/scheduler-state';
import { BatchBlock, JobBlock, ResultBlock, Stage, UsersBlock } from './generated/blocks';
import { exists, readInt, writeInt } from './list';
import { COMPLEX_BYTES } from './math/complex';
import { VECTOR_BYTES, at, fill, laneAt, lanes, set, setLane, splat, sumOf, times } from './math/lanes';
import { takeFlaggedLanes } from './math/precision';
import { hasFewRays } from './propagation/links';
import { Rating, beginRating } from './rating';
import { Stages, assignLane, computeStages, recomputeFrom } from './stages';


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
  /** Every user of those snapshots, as lane · users + user, in the order in which their links are computed. */
  linkOrder: i32;
  /** For each step through the time slots, a bit for each lane that needs double precision. */
  flaggedLanes: i32;


  @inline candidatesAt(modeIndex: i32, slot: i32, user: i32): i32 {
    const users = this.state.block;
    return this.candidates + ((modeIndex * users.slots + slot) * users.count + user) * this.candidateBytes;
  }
}


@inline export function hasUsers(result: ResultBlock): bool {
  return exists(result.delivery) && exists(result.delivery.users);
}


@inline function isMoving(users: UsersBlock): bool {
  return users.slots > 1 && users.turnsPerSlot > 0;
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
  schedule.linkOrder = arena.vectors(users.count);
  schedule.flaggedLanes = arena.take(users.slots, 4);
  if (users.isMultiUser) {
    schedule.multiUser = createMultiUser(arena, schedule.state, delivery, link.txPorts);
    schedule.channelRows = arena.take(1, schedule.candidateBytes);
  }
  schedule.candidates = arena.take(<i64>rating.block.modes.length * users.slots * users.count, schedule.candidateBytes);
  return schedule;
}

/** Copies one lane of a row in the precision W to one lane of a row in the precision V. */
function copyLane<V, W>(to: i32, toLane: i32, from: i32, fromLane: i32, bytes: i32): void {
  for (let offset = 0; offset < bytes; offset += VECTOR_BYTES)
    setLane<V>(to + offset, toLane, laneAt<W>(from + offset, fromLane));
}

/** Keeps what `rateSlot` left in one lane as the candidates of a link, which is an entry of `linkOrder`. */
function keepCandidates<V, W>(schedule: Schedule, lane: i32, link: i32, slot: i32): void {
  const rating = schedule.rating,
    modes = rating.block.modes,
    users = schedule.state.block.count;
  for (let index = 0; index < modes.length; index++) {
    const from = exists(schedule.multiUser) ? schedule.channelRows : rating.delivery.subbandRatesOf(modes[index].mode);
    copyLane<V, W>(schedule.candidatesAt(index, slot, link % users), link / users, from, lane, schedule.candidateBytes);
  }
}

/** Rates the assigned links at the times in `travelled`. Returns a bit for each lane whose precision was not enough. */
function rateSlot<V>(schedule: Schedule, job: JobBlock): i32 {
  const rating = schedule.rating,
    delivery = rating.delivery;
  recomputeFrom(rating.stages, Stage.Taps);
  const flagged = computeStages<V>(rating.stages, job);
  beginRating<V>(rating);
  if (exists(schedule.multiUser)) {
    writeChannelForms<V>(delivery.forms);
    writeStrongestRows<V>(schedule.channelRows, delivery.eigenbeams);
  } else rateSubbands<V>(delivery);
  return flagged | takeFlaggedLanes();
}

function assignLink(schedule: Schedule, lane: i32, link: i32): void {
  const users = schedule.state.block.count;
  assignLane(schedule.rating.stages, lane, readInt(schedule.snapshots, link / users), link % users);
}

/** Recomputes one link in double precision, in those of its slots that one lane flagged. Returns false if that is not enough. */
function recomputeLink<V>(schedule: Schedule, job: JobBlock, link: i32, lane: i32, firstSlot: i32, steps: i32): bool {
  const users = schedule.state.block;
  assignLink(schedule, 0, link);
  for (let step = 0, slot = firstSlot; step < steps && slot < users.slots; step++, slot++) {
    if (!(readInt(schedule.flaggedLanes, step) & (1 << lane))) continue;
    set<f64>(schedule.rating.stages.taps.motion.travelled, 0, slot * users.turnsPerSlot);
    if (rateSlot<f64>(schedule, job)) return false;
    keepCandidates<V, f64>(schedule, 0, link, slot);
    if (slot == 0) writeLinkBudget<f64>(schedule.rating);
  }
  return true;
}

/**
 * Writes the candidates of `count` links of `linkOrder`, from `first` on. If they leave lanes free, each link takes several
 * lanes, and each of those a run of its time slots. Returns a bit for each snapshot that no precision is enough for.
 */
function writeCandidates<V>(schedule: Schedule, job: JobBlock, first: i32, count: i32): i32 {
  const users = schedule.state.block,
    links = schedule.linkOrder + 4 * first,
    travelled = schedule.rating.stages.taps.motion.travelled;
  const runs = min(lanes<V>() / count, users.slots),
    steps = (users.slots + runs - 1) / runs,
    used = count * runs;
  for (let lane = 0; lane < used; lane++) assignLink(schedule, lane, readInt(links, lane % count));
  for (let step = 0; step < steps; step++) {
    for (let lane = 0; lane < lanes<V>(); lane++)
      setLane<V>(travelled, lane, ((lane / count) * steps + step) * users.turnsPerSlot);
    writeInt(schedule.flaggedLanes, step, rateSlot<V>(schedule, job));
    if (step == 0) writeLinkBudget<V>(schedule.rating);
    for (let lane = 0; lane < used; lane++) {
      const slot = (lane / count) * steps + step;
      if (slot < users.slots) keepCandidates<V, V>(schedule, lane, readInt(links, lane % count), slot);
    }
  }
  let failed = 0;
  for (let lane = 0; lane < used; lane++) {
    const link = readInt(links, lane % count);
    if (!recomputeLink<V>(schedule, job, link, lane, (lane / count) * steps, steps))
      failed |= 1 << (link / users.count);
  }
  return failed;
}

/** Lists the links with few rays first, and the others from the end backwards. */
function orderLinks(schedule: Schedule, batch: BatchBlock, count: i32): void {
  const users = schedule.state.block.count,
    links = schedule.rating.stages.links;
  for (let link = 0, front = 0, back = count; link < count; link++) {
    const isCheap = hasFewRays(links, batch, readInt(schedule.snapshots, link / users), link % users);
    writeInt(schedule.linkOrder, isCheap ? front++ : --back, link);
  }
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

/** Computes the assigned snapshots with all their users. Returns a bit for each lane whose precision was not enough. */
export function computeSchedule<V>(schedule: Schedule, job: JobBlock): i32 {
  const stages = schedule.rating.stages,
    users = schedule.state.block,
    snapshots = stages.assignment.count,
    links = snapshots * users.count;
  schedule.snapshotCount = snapshots;
  for (let lane = 0; lane < snapshots; lane++)
    writeInt(schedule.snapshots, lane, readInt(stages.assignment.snapshots, lane));
  // Lanes without a snapshot are scheduled too, and stale bits there could be subnormal numbers, which are slow.
  if (snapshots < lanes<V>())
    fill(
      schedule.candidates,
      (schedule.candidatesAt(schedule.rating.block.modes.length, 0, 0) - schedule.candidates) / VECTOR_BYTES,
      splat<V>(0),
    );
  orderLinks(schedule, job.batch, links);
  stages.taps.motion.isMoving = isMoving(users);
  let flagged = 0;
  for (let first = 0; first < links; first += lanes<V>())
    flagged |= writeCandidates<V>(schedule, job, first, min(lanes<V>(), links - first));
  stages.taps.motion.isMoving = false;
  writeScheduledRates<V>(schedule);
  for (let lane = 0; lane < snapshots; lane++) assignLink(schedule, lane, lane * users.count);
  return flagged | takeFlaggedLanes();
}

/** After `computeSchedule` in double precision: brings back the stages of the first user's link in the first time slot. */
export function recomputeFirstSlot(stages: Stages, job: JobBlock, users: UsersBlock): void {
  const motion = stages.taps.motion;
  motion.isMoving = isMoving(users);
  set<f64>(motion.travelled, 0, 0);
  computeStages<f64>(stages, job);
  motion.isMoving = false;
}

// Takes one setup through the stages, for a group of snapshots, one a lane.
import { Job, Result, Stage, Users } from '../src/kernel/layout';
import { judgeLevels, placeColumns, writeColumns } from './columns';
import { placeDelivery, rateSubbands } from './delivery/delivery';
import { placeOffers, placeSchedule, recordOffer, schedule, usersOf } from './drop';
import { takeDoubts } from './math/doubt';
import { lanes } from './math/lanes';
import { real, resetTop, top, whole } from './memory';
import { placeLink, writeWhiteLevels } from './rate/link';
import { placeRate, rateLink } from './rate/rate';
import { tx } from './spectrum/subbands';
import { floorOf, forgetFrom, placeStages, runStages } from './stages';
import { setMotion } from './taps/motion';

function placeResult(result: i32): void {
  placeColumns();
  placeLink(whole(result, Result.Rx), real(result, Result.Snr), real(result, Result.Snr) / tx, 1);
  if (whole(result, Result.Modes)) placeRate();
  if (whole(result, Result.Delivery)) placeDelivery(whole(result, Result.Delivery));
}

/** The bytes of scratch that a setup needs. */
export function scratchFor(job: i32, result: i32): i64 {
  resetTop(floorOf(job));
  if (usersOf(result)) placeOffers(result);
  placeStages(result);
  placeResult(result);
  if (usersOf(result)) placeSchedule(usersOf(result));
  return top - whole(job, Job.Scratch);
}

function startLink<V>(result: i32): void {
  placeResult(result);
  judgeLevels<V>(result);
  writeWhiteLevels<V>();
}

function computeLink<V>(job: i32, result: i32, first: i32): i32 {
  setMotion(false, 0);
  const doubts = runStages<V>(job, result, first, 0),
    lastStage = whole(job, Job.LastStage);
  if (lastStage < Stage.Determinants) return doubts;
  startLink<V>(result);
  if (whole(result, Result.Modes)) rateLink<V>(whole(result, Result.Modes), lastStage);
  if (whole(result, Result.Delivery)) rateSubbands<V>(whole(result, Result.Delivery));
  writeColumns<V>(job, result, first);
  return doubts;
}

/** One user's offers, as `recordOffer` takes them. It goes backwards, and so ends with the first slot in the stages. */
function computeOffers<V, W>(job: i32, result: i32, first: i32, user: i32, lane: i32): i32 {
  const slots = whole(usersOf(result), Users.Slots),
    turnsPerSlot = real(usersOf(result), Users.TurnsPerSlot),
    floor = top;
  let doubts = 0;
  forgetFrom(job, Stage.Draw);
  for (let slot = slots - 1; slot >= 0; slot--) {
    forgetFrom(job, Stage.Taps);
    setMotion(slots > 1 && turnsPerSlot > 0, slot * turnsPerSlot);
    resetTop(floor);
    doubts |= runStages<W>(job, result, first, user);
    startLink<W>(result);
    recordOffer<V, W>(whole(result, Result.Delivery), slot, user, lane);
    doubts |= takeDoubts();
  }
  return doubts;
}

/**
 * A doubted user is computed again alone, or time would grow with the square of the users. The first comes last, since
 * the results read its stages. A drop shares no work with other setups.
 */
function computeDrop<V>(job: i32, result: i32, first: i32): i32 {
  placeOffers(result);
  const floor = top,
    count = min(lanes<V>(), whole(job, Job.Snapshots) - first);
  for (let user = whole(usersOf(result), Users.Count) - 1; user > 0; user--) {
    const doubted = computeOffers<V, V>(job, result, first, user, -1);
    for (let lane = 0; lane < count; lane++) {
      resetTop(floor);
      if (doubted & (1 << lane)) computeOffers<V, f64>(job, result, first + lane, user, lane);
    }
    resetTop(floor);
  }
  const doubts = computeOffers<V, V>(job, result, first, 0, -1);
  schedule<V>(job, result, first);
  writeColumns<V>(job, result, first);
  forgetFrom(job, Stage.Draw);
  return doubts;
}

/** Computes the snapshots from `first` on, and returns a bit for each lane that it doubts. */
export function compute<V>(job: i32, result: i32, first: i32): i32 {
  resetTop(floorOf(job));
  const doubts = usersOf(result) ? computeDrop<V>(job, result, first) : computeLink<V>(job, result, first);
  return doubts | takeDoubts();
}

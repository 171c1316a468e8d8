// What each user has had so far, and what a rate is therefore worth to the scheduler.
import { Scheduler, Users } from '../../src/kernel/layout';
import { doubtTie } from '../math/doubt';
import {
  SLOT,
  add,
  all,
  at,
  fill,
  ifLess,
  inverse,
  isLess,
  magnitude,
  plus,
  scaleRow,
  set,
  sub,
  times,
} from '../math/lanes';
import { take, whole } from '../memory';
import { subbands } from '../spectrum/subbands';

/** In a drop with no more choices than this, a single one shows in the result. */
const FEW_CHOICES = 2048;

export let userCount = 0;
export let roundRobin = false;
/** One slot a user. Sums go by way of the time slot's own, which keeps their rounding small. */
export let totals = 0;
let inSlot = 0;
let credit = 0;
let fair = false;
let fewChoices = false;

export function placeLedger(users: i32): void {
  userCount = whole(users, Users.Count);
  roundRobin = whole(users, Users.Scheduler) == Scheduler.RoundRobin;
  fair = whole(users, Users.Scheduler) == Scheduler.ProportionalFair;
  fewChoices = whole(users, Users.Slots) * subbands <= FEW_CHOICES;
  totals = take(userCount, SLOT);
  inSlot = take(userCount, SLOT);
  credit = take(userCount, SLOT);
}

/** @param alone The user's rates in the first slot, summed over the sub-bands. */
export function openAccount<V>(user: i32, alone: V): void {
  set(credit, user, plus(times(alone, 1.0 / userCount), 1e-20));
  set(totals, user, all<V>(0));
  set(inSlot, user, all<V>(0));
}


@inline export function weightOf<V>(user: i32): V {
  return fair ? inverse(add(at<V>(credit, user), at<V>(inSlot, user))) : all<V>(1);
}


@inline export function grant<V>(user: i32, rate: V): void {
  set(inSlot, user, add(at<V>(inSlot, user), rate));
}

/** The flag of a value above the best so far. Of equals, the earlier stays. */
@inline export function beats<V>(value: V, best: V): V {
  return isLess(times(best, 1 + 1e-12), value);
}


@inline export function judgeChoice<V>(best: V, runnerUp: V): void {
  if (fewChoices) doubtTie(best, runnerUp, ifLess(all<V>(0), magnitude(sub(best, runnerUp)), times(runnerUp, 1e-5)));
}

export function closeSlot<V>(): void {
  for (let user = 0; user < userCount; user++) {
    set(totals, user, add(at<V>(totals, user), at<V>(inSlot, user)));
    set(credit, user, add(at<V>(credit, user), at<V>(inSlot, user)));
  }
  fill(inSlot, userCount, all<V>(0));
}

/** Turns the totals into mean rates. */
export function closeLedger<V>(slots: i32): void {
  scaleRow(totals, totals, userCount, all<V>(1.0 / slots / subbands));
}

// What each user has received so far, and the weight that the scheduler therefore gives to that user's rate.
import { Arena } from '../arena';
import { Scheduler, UsersBlock } from '../generated/blocks';
import { add, at, fill, inverse, plus, scaleRow, set, splat, times } from '../math/lanes';
import { needsDoubleIfNearlyTied } from '../math/precision';

/** In a snapshot with no more scheduling decisions than this, a single one shows in the result. */
const FEW_DECISIONS = 2048;


@unmanaged export class SchedulerState {
  block: UsersBlock;
  subbandCount: i32;
  /** Whether users are taken in turn, and whether their rates are weighted by the inverse of what they have received. */
  takesTurns: bool;
  isFair: bool;
  /** Rows with a vector for each user. A time slot's rates are summed on their own first, which keeps rounding small. */
  slotTotals: i32;
  totals: i32;
  /** The totals, plus a start that keeps the first weights finite. */
  history: i32;
}

export function createSchedulerState(arena: Arena, block: UsersBlock, subbandCount: i32): SchedulerState {
  const state = arena.create<SchedulerState>();
  state.block = block;
  state.subbandCount = subbandCount;
  switch (block.scheduler) {
    case Scheduler.RoundRobin:
      state.takesTurns = true;
      break;
    case Scheduler.MaxRate:
      break;
    case Scheduler.ProportionalFair:
      state.isFair = true;
  }
  state.slotTotals = arena.vectors(block.count);
  state.totals = arena.vectors(block.count);
  state.history = arena.vectors(block.count);
  return state;
}

/** @param rateAlone What the user would get in the first time slot with every sub-band. */
export function startUser<V>(state: SchedulerState, user: i32, rateAlone: V): void {
  set(state.history, user, plus(times(rateAlone, 1.0 / state.block.count), 1e-20));
  set(state.totals, user, splat<V>(0));
  set(state.slotTotals, user, splat<V>(0));
}


@inline export function weightOf<V>(state: SchedulerState, user: i32): V {
  return state.isFair ? inverse(add(at<V>(state.history, user), at<V>(state.slotTotals, user))) : splat<V>(1);
}


@inline export function grant<V>(state: SchedulerState, user: i32, rate: V): void {
  set(state.slotTotals, user, add(at<V>(state.slotTotals, user), rate));
}

/** Asks for double precision if a decision is nearly tied, and would show in the result. */
@inline export function checkDecision<V>(state: SchedulerState, best: V, runnerUp: V): void {
  if (state.block.slots * state.subbandCount <= FEW_DECISIONS)
    needsDoubleIfNearlyTied(best, runnerUp, times(runnerUp, 1e-5));
}

export function endSlot<V>(state: SchedulerState): void {
  for (let user = 0; user < state.block.count; user++) {
    const received = at<V>(state.slotTotals, user);
    set(state.totals, user, add(at<V>(state.totals, user), received));
    set(state.history, user, add(at<V>(state.history, user), received));
  }
  fill(state.slotTotals, state.block.count, splat<V>(0));
}

/** Turns the totals into mean rates. */
export function endSchedule<V>(state: SchedulerState): void {
  scaleRow(state.totals, state.totals, state.block.count, splat<V>(1.0 / state.block.slots / state.subbandCount));
}

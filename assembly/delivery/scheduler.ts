// Gives each sub-band of each time slot to one user. Its twin is src/radio/reference/scheduler.ts.
import { VECTOR_BYTES, at, beats, greater, isSame, lesser, mul, splat, sumOf, where } from '../math/lanes';
import { SchedulerState, checkDecision, endSchedule, endSlot, grant, startUser, weightOf } from './scheduler-state';

/** @param candidateRates What each user would get, as (slot, user, sub-band). */
export function scheduleSingleUsers<V>(state: SchedulerState, candidateRates: i32): void {
  const subbands = state.subbandCount,
    users = state.block.count,
    stride = subbands * VECTOR_BYTES;
  for (let user = 0; user < users; user++) startUser(state, user, sumOf<V>(candidateRates + user * stride, subbands));
  for (let slot = 0, turn = 0; slot < state.block.slots; slot++, candidateRates += users * stride) {
    for (let s = 0; s < subbands; s++, turn = (turn + 1) % users) {
      let chosen = splat<V>(turn),
        best = splat<V>(-1),
        runnerUp = best;
      for (let k = 0, user = turn; k < users && !state.takesTurns; k++, user = user + 1 == users ? 0 : user + 1) {
        const metric = mul(at<V>(candidateRates + user * stride, s), weightOf<V>(state, user)),
          isBetter = beats(metric, best);
        chosen = where(isBetter, splat<V>(user), chosen);
        runnerUp = greater(runnerUp, lesser(metric, best));
        best = where(isBetter, metric, best);
      }
      checkDecision(state, best, runnerUp);
      for (let user = 0; user < users; user++)
        grant(state, user, mul(isSame(chosen, splat<V>(user)), at<V>(candidateRates + user * stride, s)));
    }
    endSlot<V>(state);
  }
  endSchedule<V>(state);
}

// Gives each sub-band of each time slot to one user. Its twin is src/reference/scheduler.ts.
import { SLOT, all, at, greater, isSame, lesser, mul, sumOf, where } from '../math/lanes';
import { subbands } from '../spectrum/subbands';
import {
  beats,
  closeLedger,
  closeSlot,
  grant,
  judgeChoice,
  openAccount,
  roundRobin,
  userCount,
  weightOf,
} from './ledger';

/** @param offers Rates, as (slot, user, sub-band). */
export function scheduleAlone<V>(offers: i32, slots: i32): void {
  const stride = subbands * SLOT;
  for (let user = 0; user < userCount; user++) openAccount(user, sumOf<V>(offers + user * stride, subbands));
  for (let slot = 0, turn = 0; slot < slots; slot++, offers += userCount * stride) {
    for (let s = 0; s < subbands; s++, turn = (turn + 1) % userCount) {
      let chosen = all<V>(turn),
        best = all<V>(-1),
        runnerUp = best;
      for (let k = 0, user = turn; k < userCount && !roundRobin; k++, user = user + 1 == userCount ? 0 : user + 1) {
        const value = mul(at<V>(offers + user * stride, s), weightOf<V>(user)),
          better = beats(value, best);
        chosen = where(better, all<V>(user), chosen);
        runnerUp = greater(runnerUp, lesser(value, best));
        best = where(better, value, best);
      }
      judgeChoice(best, runnerUp);
      for (let user = 0; user < userCount; user++)
        grant(user, mul(isSame(chosen, all<V>(user)), at<V>(offers + user * stride, s)));
    }
    closeSlot<V>();
  }
  closeLedger<V>(slots);
}

// A snapshot with several users and time slots: every user's offer in every slot, and then the schedule.
import { Delivery, Mode, Result, Spectrum, Users } from '../src/kernel/layout';
import { writeLanes } from './columns';
import { rateSubbands, subbandRatesOf } from './delivery/delivery';
import { writeStrongestRows } from './delivery/eigenbeams';
import { placeLedger, totals, userCount } from './delivery/ledger';
import { placeMultiUser, scheduleTogether } from './delivery/multi-user';
import { scheduleAlone } from './delivery/scheduler';
import { writeViews } from './delivery/views';
import { COMPLEX } from './math/complex';
import { SLOT, at, copy, set, setLane, sumOf, times } from './math/lanes';
import { real, take, whole } from './memory';
import { rates, wants } from './rate/link';
import { judgeStrain } from './rate/rate';

/** As (mode asked for, slot, user, sub-band): rates, or for multi-user MIMO rows of gains. */
let offers = 0;
let offerBytes = 0;
/** One offer, on its way there. */
let spare = 0;


@inline export function usersOf(result: i32): i32 {
  const delivery = whole(result, Result.Delivery);
  return delivery ? whole(delivery, Delivery.Users) : 0;
}

/** Below the stages, since it outlives them. */
export function placeOffers(result: i32): void {
  const users = usersOf(result),
    spectrum = whole(result, Result.Spectrum);
  const modes = popcnt(whole(whole(result, Result.Delivery), Delivery.Modes));
  offerBytes =
    whole(spectrum, Spectrum.Subbands) *
    (whole(users, Users.MultiUser) ? whole(spectrum, Spectrum.Tx) * COMPLEX : SLOT);
  offers = take(<i64>modes * whole(users, Users.Slots) * whole(users, Users.Count), offerBytes);
  spare = take(1, offerBytes);
}

export function placeSchedule(users: i32): void {
  placeLedger(users);
  placeMultiUser();
}

/** How many of the modes asked for come before this one. */
@inline function rankOf(delivery: i32, mode: i32): i32 {
  return popcnt(whole(delivery, Delivery.Modes) & ((1 << mode) - 1));
}

function offerAt(users: i32, rank: i32, slot: i32, user: i32): i32 {
  return offers + ((rank * whole(users, Users.Slots) + slot) * whole(users, Users.Count) + user) * offerBytes;
}


@inline function keepOffer<V, W>(to: i32, from: i32, lane: i32): void {
  if (lane < 0) copy<W>(to, from, offerBytes / SLOT);
  else
    for (let offset = 0; offset < offerBytes; offset += SLOT) setLane<V>(to + offset, lane, load<f64>(from + offset));
}

/** Rates the link in W, which is V for every lane, or f64 for a `lane` from 0 up. */
export function recordOffer<V, W>(delivery: i32, slot: i32, user: i32, lane: i32): void {
  const users = whole(delivery, Delivery.Users);
  if (whole(users, Users.MultiUser)) {
    judgeStrain(writeViews<W>(delivery));
    writeStrongestRows<W>(spare);
    return keepOffer<V, W>(offerAt(users, 0, slot, user), spare, lane);
  }
  rateSubbands<W>(delivery);
  for (let mode = 0; mode < Mode.Count; mode++) {
    if (wants(whole(delivery, Delivery.Modes), mode))
      keepOffer<V, W>(offerAt(users, rankOf(delivery, mode), slot, user), subbandRatesOf(mode), lane);
  }
}

/** Writes the users' rates, and sets `rates` to their sums. */
export function schedule<V>(job: i32, result: i32, first: i32): void {
  const delivery = whole(result, Result.Delivery),
    users = usersOf(result),
    slots = whole(users, Users.Slots);
  placeSchedule(users);
  for (let mode = 0; mode < Mode.Count; mode++) {
    if (!wants(whole(delivery, Delivery.Modes), mode)) continue;
    const rank = rankOf(delivery, mode),
      out = whole(result, Result.UserRates) + 8 * rank * userCount * whole(result, Result.ColumnLength);
    if (whole(users, Users.MultiUser)) scheduleTogether<V>(delivery, offers, slots);
    else scheduleAlone<V>(offerAt(users, rank, 0, 0), slots);
    for (let user = 0; user < userCount; user++)
      writeLanes(out + 8 * user, userCount, job, first, times(at<V>(totals, user), real(result, Result.BandShare)));
    set(rates, mode, sumOf<V>(totals, userCount));
  }
}

// Gives each sub-band of each time slot to several users by zero-forcing, adding them while the weighted sum rises.
// Each user's row is kept as h = Σ aⱼ hⱼ + e, with e orthogonal to the rows hⱼ chosen so far. Were it chosen too, its cost
// (H H*)⁻¹ₖₖ would be 1 / |e|², and each earlier one's would rise by |aⱼ|² / |e|². Its twin is src/reference/scheduler.ts.
import { COMPLEX, im, innerIm, innerRe, normAt, productIm, productRe, put, re, sumOfNorms } from '../math/complex';
import {
  SLOT,
  add,
  all,
  anywhere,
  at,
  copy,
  fill,
  greater,
  inverse,
  isLess,
  isSame,
  lesser,
  mul,
  mulAdd,
  set,
  sub,
  times,
  tiny,
  where,
} from '../math/lanes';
import { take } from '../memory';
import { subbands, tx } from '../spectrum/subbands';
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
import { streamRate } from './receivers';

/** The slots of a chosen user. In a lane that chose no more, the user is −1. */
enum Seat {
  User,
  Weight,
  Cost,
  Size,
}

/** For each user, and then for the one just chosen: e, and then the aⱼ. */
let rows = 0;
let seats = 0;
/** A flag for each user. */
let seated = 0;

export function placeMultiUser(): void {
  rows = take(userCount + 1, 2 * tx * COMPLEX);
  seats = take(tx, Seat.Size * SLOT);
  seated = take(userCount, SLOT);
}


@inline function rowAt(user: i32): i32 {
  return rows + user * 2 * tx * COMPLEX;
}


@inline function seatAt(index: i32): i32 {
  return seats + index * Seat.Size * SLOT;
}


@inline function costOf<V>(row: i32): V {
  return inverse(add(sumOfNorms<V>(row, tx), tiny<V>()));
}


@inline function raisedCost<V>(row: i32, index: i32, cost: V): V {
  return mulAdd(normAt<V>(row + (tx + index) * COMPLEX), cost, at<V>(seatAt(index), Seat.Cost));
}

/** The weighted sum of rates, were a user to join `count` others. */
function worthWith<V>(delivery: i32, user: i32, count: i32): V {
  const cost = costOf<V>(rowAt(user));
  let worth = mul(weightOf<V>(user), streamRate(delivery, inverse(times(cost, count + 1))));
  for (let index = 0; index < count; index++) {
    const rate = streamRate(delivery, inverse(times(raisedCost(rowAt(user), index, cost), count + 1)));
    worth = mulAdd(at<V>(seatAt(index), Seat.Weight), rate, worth);
  }
  return where(at<V>(seated, user), all<V>(-2), worth);
}

/** Takes the part along the chosen row out of a user's e. */
function project<V>(row: i32, chosen: i32, cost: V, count: i32): void {
  let real = all<V>(0),
    imaginary = real;
  for (let offset = 0; offset < tx * COMPLEX; offset += COMPLEX) {
    const aRe = re<V>(row + offset),
      aIm = im<V>(row + offset),
      bRe = re<V>(chosen + offset),
      bIm = im<V>(chosen + offset);
    real = add(real, innerRe(aRe, aIm, bRe, bIm));
    imaginary = add(imaginary, innerIm(aRe, aIm, bRe, bIm));
  }
  real = mul(real, cost);
  imaginary = mul(imaginary, cost);
  for (let offset = 0; offset < (tx + count) * COMPLEX; offset += COMPLEX) {
    const entry = row + offset,
      bRe = re<V>(chosen + offset),
      bIm = im<V>(chosen + offset);
    put(
      entry,
      sub(re<V>(entry), productRe(real, imaginary, bRe, bIm)),
      sub(im<V>(entry), productIm(real, imaginary, bRe, bIm)),
    );
  }
  put(row + (tx + count) * COMPLEX, real, imaginary);
}

function seatUser<V>(choice: V, count: i32): void {
  const chosen = rowAt(userCount),
    length = 2 * (tx + count);
  let weight = all<V>(0);
  fill(chosen, length, weight);
  for (let user = 0; user < userCount; user++) {
    const flag = isSame(choice, all<V>(user));
    if (!anywhere(flag)) continue;
    for (let index = 0; index < length; index++)
      set(chosen, index, where(flag, at<V>(rowAt(user), index), at<V>(chosen, index)));
    weight = where(flag, weightOf<V>(user), weight);
    set(seated, user, add(at<V>(seated, user), flag));
  }
  const cost = costOf<V>(chosen);
  for (let index = 0; index < count; index++) set(seatAt(index), Seat.Cost, raisedCost(chosen, index, cost));
  set(seatAt(count), Seat.User, choice);
  set(seatAt(count), Seat.Weight, weight);
  set(seatAt(count), Seat.Cost, cost);
  for (let user = 0; user < userCount; user++) project(rowAt(user), chosen, cost, count);
}

function serveSubband<V>(delivery: i32, turn: i32): void {
  let count = 0,
    sharers = all<V>(0),
    worth = all<V>(-1);
  fill(seated, userCount, sharers);
  for (; count < min(tx, userCount); count++) {
    let choice = all<V>(-1),
      runnerUp = choice;
    for (let k = roundRobin ? count : 0, end = roundRobin ? count + 1 : userCount; k < end; k++) {
      const user = (turn + k) % userCount,
        value = worthWith<V>(delivery, user, count),
        better = beats(value, worth);
      choice = where(better, all<V>(user), choice);
      runnerUp = greater(runnerUp, lesser(value, worth));
      worth = where(better, value, worth);
    }
    judgeChoice(worth, runnerUp);
    const grown = isLess(all<V>(-1), choice);
    if (!anywhere(grown)) break;
    seatUser(choice, count);
    sharers = add(sharers, grown);
    worth = where(grown, worth, all<V>(Infinity));
  }
  for (let index = 0; index < count; index++) {
    const seat = seatAt(index),
      rate = streamRate(delivery, inverse(mul(at<V>(seat, Seat.Cost), sharers)));
    for (let user = 0; user < userCount; user++) grant(user, mul(isSame(at<V>(seat, Seat.User), all<V>(user)), rate));
  }
}

/** @param offers Rows of gains, as (slot, user, sub-band). */
export function scheduleTogether<V>(delivery: i32, offers: i32, slots: i32): void {
  const bytes = tx * COMPLEX,
    stride = subbands * bytes;
  for (let user = 0; user < userCount; user++) {
    let alone = all<V>(0);
    for (let s = 0; s < subbands; s++)
      alone = add(alone, streamRate(delivery, sumOfNorms<V>(offers + user * stride + s * bytes, tx)));
    openAccount(user, alone);
  }
  for (let slot = 0, turn = 0; slot < slots; slot++, offers += userCount * stride) {
    for (let s = 0; s < subbands; s++, turn = (turn + 1) % userCount) {
      for (let user = 0; user < userCount; user++) copy<V>(rowAt(user), offers + user * stride + s * bytes, 2 * tx);
      serveSubband<V>(delivery, turn);
    }
    closeSlot<V>();
  }
  closeLedger<V>(slots);
}

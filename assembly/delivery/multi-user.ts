// Gives each sub-band of each time slot to several users by zero-forcing, adding them while the weighted sum rate rises.
// Each user's row is kept as h = Σ aⱼ hⱼ + e, with e orthogonal to the rows hⱼ chosen so far. Were it chosen too, its power
// cost (H H*)⁻¹ₖₖ would be 1 / |e|², and each earlier one's would rise by |aⱼ|² / |e|². Its twin is src/radio/reference/scheduler.ts.
import { Arena } from '../arena';
import { DeliveryBlock } from '../generated/blocks';
import {
  COMPLEX_BYTES,
  im,
  innerIm,
  innerRe,
  normAt,
  productIm,
  productRe,
  put,
  re,
  sumOfNorms,
} from '../math/complex';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  beats,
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
  splat,
  sub,
  times,
  tiny,
  where,
} from '../math/lanes';
import { streamRate } from './receivers';
import { SchedulerState, checkDecision, endSchedule, endSlot, grant, startUser, weightOf } from './scheduler-state';

/** The vectors of a layer. In a lane that has stopped adding layers, the user is −1. */
enum Layer {
  User,
  Weight,
  PowerCost,
  Size,
}


@unmanaged export class MultiUser {
  state: SchedulerState;
  delivery: DeliveryBlock;
  txPorts: i32;
  /** For each user, and then for the one who was chosen last: e, and then the aⱼ. */
  rows: i32;
  layers: i32;
  /** A flag for each user. */
  isScheduled: i32;


  @inline rowAt(user: i32): i32 {
    return this.rows + user * 2 * this.txPorts * COMPLEX_BYTES;
  }


  @inline layerAt(index: i32): i32 {
    return this.layers + index * Layer.Size * VECTOR_BYTES;
  }
}

export function createMultiUser(arena: Arena, state: SchedulerState, delivery: DeliveryBlock, txPorts: i32): MultiUser {
  const group = arena.create<MultiUser>();
  group.state = state;
  group.delivery = delivery;
  group.txPorts = txPorts;
  group.rows = arena.complexes((state.block.count + 1) * 2 * txPorts);
  group.layers = arena.vectors(txPorts * Layer.Size);
  group.isScheduled = arena.vectors(state.block.count);
  return group;
}


@inline function powerCostOf<V>(group: MultiUser, row: i32): V {
  return inverse(add(sumOfNorms<V>(row, group.txPorts), tiny<V>()));
}

/** The power cost of a layer, were the user with this row and this cost to join. */
@inline function raisedCost<V>(group: MultiUser, row: i32, index: i32, cost: V): V {
  return mulAdd(
    normAt<V>(row + (group.txPorts + index) * COMPLEX_BYTES),
    cost,
    at<V>(group.layerAt(index), Layer.PowerCost),
  );
}

/** The weighted sum of rates, were a user to join `count` others. */
function sumRateWith<V>(group: MultiUser, user: i32, count: i32): V {
  const row = group.rowAt(user),
    cost = powerCostOf<V>(group, row);
  let sumRate = mul(weightOf<V>(group.state, user), streamRate(group.delivery, inverse(times(cost, count + 1))));
  for (let index = 0; index < count; index++) {
    const rate = streamRate(group.delivery, inverse(times(raisedCost(group, row, index, cost), count + 1)));
    sumRate = mulAdd(at<V>(group.layerAt(index), Layer.Weight), rate, sumRate);
  }
  return where(at<V>(group.isScheduled, user), splat<V>(-2), sumRate);
}

/** Takes the part along the chosen row out of a user's e. */
function project<V>(row: i32, chosen: i32, cost: V, tx: i32, count: i32): void {
  let real = splat<V>(0),
    imaginary = real;
  for (let offset = 0; offset < tx * COMPLEX_BYTES; offset += COMPLEX_BYTES) {
    const aRe = re<V>(row + offset),
      aIm = im<V>(row + offset),
      bRe = re<V>(chosen + offset),
      bIm = im<V>(chosen + offset);
    real = add(real, innerRe(aRe, aIm, bRe, bIm));
    imaginary = add(imaginary, innerIm(aRe, aIm, bRe, bIm));
  }
  real = mul(real, cost);
  imaginary = mul(imaginary, cost);
  for (let offset = 0; offset < (tx + count) * COMPLEX_BYTES; offset += COMPLEX_BYTES) {
    const entry = row + offset,
      bRe = re<V>(chosen + offset),
      bIm = im<V>(chosen + offset);
    put(
      entry,
      sub(re<V>(entry), productRe(real, imaginary, bRe, bIm)),
      sub(im<V>(entry), productIm(real, imaginary, bRe, bIm)),
    );
  }
  put(row + (tx + count) * COMPLEX_BYTES, real, imaginary);
}

/** Adds each lane's chosen user to the `count` layers that there are. */
function addLayer<V>(group: MultiUser, choice: V, count: i32): void {
  const users = group.state.block.count,
    chosen = group.rowAt(users),
    length = 2 * (group.txPorts + count),
    layer = group.layerAt(count);
  let weight = splat<V>(0);
  fill(chosen, length, weight);
  for (let user = 0; user < users; user++) {
    const isChosen = isSame(choice, splat<V>(user)),
      row = group.rowAt(user);
    if (!anywhere(isChosen)) continue;
    for (let index = 0; index < length; index++)
      set(chosen, index, where(isChosen, at<V>(row, index), at<V>(chosen, index)));
    weight = where(isChosen, weightOf<V>(group.state, user), weight);
    set(group.isScheduled, user, add(at<V>(group.isScheduled, user), isChosen));
  }
  const cost = powerCostOf<V>(group, chosen);
  for (let index = 0; index < count; index++)
    set(group.layerAt(index), Layer.PowerCost, raisedCost(group, chosen, index, cost));
  set(layer, Layer.User, choice);
  set(layer, Layer.Weight, weight);
  set(layer, Layer.PowerCost, cost);
  for (let user = 0; user < users; user++) project(group.rowAt(user), chosen, cost, group.txPorts, count);
}

/** @param turn The user who is considered first. */
function scheduleSubband<V>(group: MultiUser, turn: i32): void {
  const state = group.state,
    users = state.block.count;
  let count = 0,
    ownCount = splat<V>(0),
    best = splat<V>(-1);
  fill(group.isScheduled, users, splat<V>(0));
  for (; count < min(group.txPorts, users); count++) {
    let choice = splat<V>(-1),
      runnerUp = choice;
    for (let k = state.takesTurns ? count : 0, end = state.takesTurns ? count + 1 : users; k < end; k++) {
      const user = (turn + k) % users,
        sumRate = sumRateWith<V>(group, user, count),
        isBetter = beats(sumRate, best);
      choice = where(isBetter, splat<V>(user), choice);
      runnerUp = greater(runnerUp, lesser(sumRate, best));
      best = where(isBetter, sumRate, best);
    }
    checkDecision(state, best, runnerUp);
    const hasGrown = isLess(splat<V>(-1), choice);
    if (!anywhere(hasGrown)) break;
    addLayer(group, choice, count);
    ownCount = add(ownCount, hasGrown);
    best = where(hasGrown, best, splat<V>(Infinity));
  }
  for (let index = 0; index < count; index++) {
    const layer = group.layerAt(index),
      rate = streamRate(group.delivery, inverse(mul(at<V>(layer, Layer.PowerCost), ownCount)));
    for (let user = 0; user < users; user++)
      grant(state, user, mul(isSame(at<V>(layer, Layer.User), splat<V>(user)), rate));
  }
}

/** @param channelRows Each user's channel after its combiner, as (slot, user, sub-band, tx). */
export function scheduleMultiUser<V>(group: MultiUser, channelRows: i32): void {
  const state = group.state,
    users = state.block.count,
    subbands = state.subbandCount,
    tx = group.txPorts;
  const bytes = tx * COMPLEX_BYTES,
    stride = subbands * bytes;
  for (let user = 0; user < users; user++) {
    let rateAlone = splat<V>(0);
    for (let s = 0; s < subbands; s++)
      rateAlone = add(
        rateAlone,
        streamRate(group.delivery, sumOfNorms<V>(channelRows + user * stride + s * bytes, tx)),
      );
    startUser(state, user, rateAlone);
  }
  for (let slot = 0, turn = 0; slot < state.block.slots; slot++, channelRows += users * stride) {
    for (let s = 0; s < subbands; s++, turn = (turn + 1) % users) {
      for (let user = 0; user < users; user++)
        copy<V>(group.rowAt(user), channelRows + user * stride + s * bytes, 2 * tx);
      scheduleSubband<V>(group, turn);
    }
    endSlot<V>(state);
  }
  endSchedule<V>(state);
}

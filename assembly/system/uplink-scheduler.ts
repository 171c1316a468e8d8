// A sector grants its users runs of sub-bands, from their sounding. A user has one rank and one precoder on all its run.
import { Arena } from '../arena';
import { Precoder, SINGLE_SYMBOL_LAYERS, TIE_FACTOR } from '../generated/blocks';
import { List, readDouble } from '../list';
import { VECTOR_BYTES, at, laneAt, lanes, set, setLane } from '../math/lanes';
import { Drop, subbandIn } from './drop';
import {
  Candidates,
  Selection,
  addPick,
  beginSelection,
  createCandidates,
  createSelection,
  listCandidates,
  sumRateWith,
} from './selection';

/** One layer on the sub-bands from `start` up to `end`. */
@unmanaged class Grant {
  candidate: i32;
  start: i32;
  end: i32;
  /** By how much it raises the weighted sum of rates. */
  gain: f64;
  isForced: bool;
}


@unmanaged export class UplinkScheduler {
  candidates: Candidates;
  /** One for each slice. */
  selections: List<Selection>;
  grants: List<Grant>;
  rival: Grant;
  shares: List<f64>;
  /** For each candidate, the number of its grant, or −1. */
  grantNumbers: List<i32>;
  /** For each sub-band, its layers so far, and their weighted sum of rates. */
  layers: List<i32>;
  sums: List<f64>;
  /** A vector for each slice: that sum with one more candidate. */
  trialSums: i32;
}

export function createUplinkScheduler(arena: Arena, drop: Drop): UplinkScheduler {
  const scheduler = arena.create<UplinkScheduler>(),
    block = drop.block;
  scheduler.candidates = createCandidates(arena, block);
  scheduler.selections = arena.createList<Selection>(drop.slices);
  for (let slice = 0; slice < drop.slices; slice++)
    scheduler.selections[slice] = createSelection(arena, drop, scheduler.candidates);
  scheduler.grants = arena.createList<Grant>(block.picks);
  for (let pick = 0; pick < block.picks; pick++) scheduler.grants[pick] = arena.create<Grant>();
  scheduler.rival = arena.create<Grant>();
  scheduler.shares = arena.createList<f64>(block.picks);
  scheduler.grantNumbers = arena.createList<i32>(scheduler.candidates.users.length);
  scheduler.layers = arena.createList<i32>(block.subbands);
  scheduler.sums = arena.createList<f64>(block.subbands);
  scheduler.trialSums = arena.vectors(drop.slices);
  return scheduler;
}

/** How many of the first `count` grants are a user's. */
function rankOf(scheduler: UplinkScheduler, user: i32, count: i32): i32 {
  let rank = 0;
  for (let pick = 0; pick < count; pick++)
    rank += <i32>(scheduler.candidates.users[scheduler.grants[pick].candidate] == user);
  return rank;
}

/** Fills `trialSums`. A user's layers share its power. */
function tryCandidate<V>(scheduler: UplinkScheduler, candidate: i32, count: i32): void {
  const users = scheduler.candidates.users;
  for (let pick = 0; pick <= count; pick++) {
    const user = users[pick < count ? scheduler.grants[pick].candidate : candidate];
    scheduler.shares[pick] = 1.0 / (rankOf(scheduler, user, count) + <i32>(user == users[candidate]));
  }
  for (let slice = 0; slice < scheduler.selections.length; slice++)
    set(scheduler.trialSums, slice, sumRateWith<V>(scheduler.selections[slice], candidate, scheduler.shares));
}


@inline function trialSum<V>(scheduler: UplinkScheduler, subband: i32): f64 {
  return laneAt<V>(subbandIn<V>(scheduler.trialSums, VECTOR_BYTES, subband), 0);
}

/** Makes `rival` the candidate's best run. A later layer has the run of the first, and a forced one the run that it must have. */
function findRun<V>(scheduler: UplinkScheduler, drop: Drop, candidate: i32): void {
  const block = drop.block,
    rival = scheduler.rival,
    user = scheduler.candidates.users[candidate],
    layer = scheduler.candidates.layers[candidate];
  const least = block.exchange.leastLayers + 8 * user * block.subbands,
    most = block.exchange.mostLayers + 8 * user * block.subbands;
  let fixedStart = 0,
    fixedEnd = 0;
  if (layer > 0) {
    const earlier = scheduler.grants[scheduler.grantNumbers[candidate - 1]];
    fixedStart = earlier.start;
    fixedEnd = earlier.end;
  } else {
    for (let subband = 0; subband < block.subbands; subband++) {
      if (readDouble(least, subband) == 0) continue;
      if (fixedEnd == 0) fixedStart = subband;
      fixedEnd = subband + 1;
    }
  }
  const longest = fixedEnd ? fixedEnd - fixedStart : <i32>readDouble(block.exchange.longestRuns, user),
    room = block.precoder == Precoder.SingleUser ? layer + 1 : block.layers;
  rival.candidate = candidate;
  rival.isForced = readDouble(least, fixedStart) > layer;
  rival.end = 0;
  const lastStart = fixedEnd ? fixedStart : block.subbands - 1;
  for (let start = fixedStart; start <= lastStart; start++) {
    let gain: f64 = 0;
    for (let subband = start; subband < min(start + longest, block.subbands); subband++) {
      if (scheduler.layers[subband] >= room || readDouble(most, subband) <= layer) break;
      gain += trialSum<V>(scheduler, subband) - scheduler.sums[subband];
      if (fixedEnd ? subband + 1 < fixedEnd : rival.end > 0 && gain <= rival.gain + abs(rival.gain) * (TIE_FACTOR - 1))
        continue;
      rival.start = start;
      rival.end = subband + 1;
      rival.gain = gain;
    }
  }
}

/** Makes grant number `count` the one that gains most. False if none is forced and none gains. */
function findGrant<V>(scheduler: UplinkScheduler, drop: Drop, count: i32, total: f64): bool {
  const candidates = scheduler.candidates;
  let best = scheduler.grants[count];
  best.end = 0;
  best.gain = 0;
  best.isForced = false;
  for (let candidate = 0; candidate < candidates.count; candidate++) {
    if (scheduler.grantNumbers[candidate] >= 0) continue;
    if (candidates.layers[candidate] > 0 && scheduler.grantNumbers[candidate - 1] < 0) continue;
    tryCandidate<V>(scheduler, candidate, count);
    findRun<V>(scheduler, drop, candidate);
    const rival = scheduler.rival;
    const isBetter =
      rival.isForced == best.isForced ? total + rival.gain > (total + best.gain) * TIE_FACTOR : rival.isForced;
    if (rival.end == 0 || !isBetter) continue;
    scheduler.rival = best;
    best = rival;
  }
  scheduler.grants[count] = best;
  return best.end > 0;
}

function addGrant<V>(scheduler: UplinkScheduler, drop: Drop, count: i32): void {
  const grant = scheduler.grants[count];
  tryCandidate<V>(scheduler, grant.candidate, count);
  scheduler.grantNumbers[grant.candidate] = count;
  for (let subband = grant.start; subband < grant.end; subband++) {
    scheduler.layers[subband] = scheduler.layers[subband] + 1;
    scheduler.sums[subband] = trialSum<V>(scheduler, subband);
  }
  for (let slice = 0; slice < drop.slices; slice++) {
    for (let lane = 0, subband = slice * lanes<V>(); lane < lanes<V>(); lane++, subband++)
      setLane<V>(drop.spare, lane, subband >= grant.start && subband < grant.end ? grant.candidate : -1);
    addPick(scheduler.selections[slice], at<V>(drop.spare));
  }
}

/** Sets the rank of a grant's user, and its power on each sub-band (TS 38.213, 7.1.1). */
function applyGrant<V>(scheduler: UplinkScheduler, drop: Drop, grant: Grant): void {
  const block = drop.block,
    user = scheduler.candidates.users[grant.candidate];
  let prbs: f64 = 0;
  for (let subband = grant.start; subband < grant.end; subband++) prbs += readDouble(block.subbandPrbs, subband);
  const target = readDouble(block.exchange.targetDensities, user),
    limit = block.prbs / prbs;
  for (let subband = grant.start; subband < grant.end; subband++) {
    store<i32>(drop.layerCountOf(user, subband / lanes<V>()), scheduler.candidates.layers[grant.candidate] + 1);
    setLane<V>(subbandIn<V>(drop.sentPowerOf(user, 0), VECTOR_BYTES, subband), 0, target < limit ? target : limit);
  }
}

/** After `silence`. As in the downlink, the cost of a second symbol of DM-RS decides only how many of the grants are kept. */
export function scheduleUplink<V>(scheduler: UplinkScheduler, drop: Drop, sector: i32): void {
  const block = drop.block;
  listCandidates(scheduler.candidates, drop, sector);
  for (let candidate = 0; candidate < scheduler.candidates.count; candidate++) scheduler.grantNumbers[candidate] = -1;
  for (let slice = 0; slice < drop.slices; slice++) beginSelection<V>(scheduler.selections[slice], slice);
  for (let subband = 0; subband < block.subbands; subband++) {
    scheduler.layers[subband] = 0;
    scheduler.sums[subband] = 0;
  }
  let kept = 0,
    keptValue: f64 = 0,
    total: f64 = 0;
  for (let count = 0; count < block.picks && findGrant<V>(scheduler, drop, count, total); count++) {
    addGrant<V>(scheduler, drop, count);
    total += scheduler.grants[count].gain;
    let value: f64 = 0;
    for (let subband = 0; subband < block.subbands; subband++)
      value += scheduler.sums[subband] * block.dataShares[<i32>(scheduler.layers[subband] > SINGLE_SYMBOL_LAYERS)];
    if (!scheduler.grants[count].isForced && value <= keptValue) continue;
    kept = count + 1;
    keptValue = value;
  }
  for (let count = 0; count < kept; count++) applyGrant<V>(scheduler, drop, scheduler.grants[count]);
}

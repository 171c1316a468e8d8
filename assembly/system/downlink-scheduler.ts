// A sector chooses the layers of each sub-band from its users' reports. A transport block has one rank and one pattern of DM-RS, so
// a first pass chooses freely, and settles those two. Where ranks differed between sub-bands, a second pass chooses whole users.
import { Arena } from '../arena';
import { Feedback, Precoder, TIE_FACTOR } from '../generated/blocks';
import { List, readDouble } from '../list';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  greater,
  isLess,
  isSame,
  laneAt,
  lesser,
  mul,
  not,
  plus,
  set,
  splat,
  times,
  where,
} from '../math/lanes';
import { Drop, sliceOf, subbandIn, sumOverSubbands } from './drop';
import {
  Selection,
  addPick,
  beginSelection,
  createCandidates,
  createSelection,
  expectedRate,
  listCandidates,
  sumRateWith,
  weightOf,
} from './selection';


@unmanaged export class DownlinkScheduler {
  selection: Selection;
  /** For each candidate, flags for the lanes in which it must be sent, and for those in which it may. */
  areForced: i32;
  areAllowed: i32;
  /** For each candidate: the rank that its user must have, or 0 in the first pass. */
  ranks: List<i32>;
  /** For each candidate: the sub-bands on which the first pass chose it, and those of them on which its user must be sent. */
  uses: List<i32>;
  forcedUses: List<i32>;
  /** For each slice, a vector for each layer: the number of its candidate. */
  chosen: i32;
  /** A vector for each slice: its layers, their weighted sum of rates, and that of as many as one symbol of DM-RS allows. */
  counts: i32;
  values: i32;
  singleSymbolValues: i32;
  /** Whether more layers than those are forced on any sub-band. */
  needsDoubleSymbol: bool;


  @inline chosenOn(slice: i32): i32 {
    return this.chosen + slice * this.selection.drop.block.layers * VECTOR_BYTES;
  }
}

export function createDownlinkScheduler(arena: Arena, drop: Drop): DownlinkScheduler {
  const scheduler = arena.create<DownlinkScheduler>(),
    candidates = createCandidates(arena, drop.block),
    most = candidates.users.length;
  scheduler.selection = createSelection(arena, drop, candidates);
  scheduler.areForced = arena.vectors(most);
  scheduler.areAllowed = arena.vectors(most);
  scheduler.ranks = arena.createList<i32>(most);
  scheduler.uses = arena.createList<i32>(most);
  scheduler.forcedUses = arena.createList<i32>(most);
  scheduler.chosen = arena.vectors(drop.slices * drop.block.layers);
  scheduler.counts = arena.vectors(drop.slices);
  scheduler.values = arena.vectors(drop.slices);
  scheduler.singleSymbolValues = arena.vectors(drop.slices);
  return scheduler;
}

function readLimits<V>(scheduler: DownlinkScheduler, drop: Drop, slice: i32): void {
  const candidates = scheduler.selection.candidates,
    exchange = drop.block.exchange;
  for (let candidate = 0; candidate < candidates.count; candidate++) {
    const first = candidates.users[candidate] * drop.block.subbands,
      layer = splat<V>(candidates.layers[candidate]);
    set(scheduler.areForced, candidate, isLess(layer, sliceOf<V>(drop, exchange.leastLayers, first, slice)));
    set(scheduler.areAllowed, candidate, isLess(layer, sliceOf<V>(drop, exchange.mostLayers, first, slice)));
  }
}

/** Flags where a rival takes the place of the best so far. A more urgent one wins, whatever its value. */
@inline function takesLead<V>(urgency: V, value: V, bestUrgency: V, best: V): V {
  const isBetter = mul(isSame(urgency, bestUrgency), isLess(times(best, TIE_FACTOR), value));
  return add(isBetter, isLess(bestUrgency, urgency));
}

/** Gives each sub-band to the user, and the rank, with the greatest weighted rate. */
function chooseSingleUser<V>(scheduler: DownlinkScheduler, drop: Drop, slice: i32): void {
  const selection = scheduler.selection,
    candidates = selection.candidates,
    hasFixedRank = drop.block.feedback == Feedback.None;
  let best = splat<V>(0),
    bestIsForced = best,
    bestFirst = best,
    bestRank = best;
  for (let last = 0; last < candidates.count; last++) {
    const rank = candidates.layers[last] + 1,
      first = last - rank + 1,
      hasMore = last + 1 < candidates.count && candidates.layers[last + 1] > 0;
    if (rank > drop.block.layers || (hasMore && hasFixedRank)) continue;
    if (scheduler.ranks[last] > 0 && scheduler.ranks[last] != rank) continue;
    let isAllowed = at<V>(scheduler.areAllowed, hasFixedRank ? first : last),
      rate = splat<V>(0);
    if (hasMore) isAllowed = mul(isAllowed, not(at<V>(scheduler.areForced, last + 1)));
    for (let layer = first; layer <= last; layer++)
      rate = add(rate, expectedRate(drop.block, times(at<V>(selection.gains, layer), 1.0 / rank)));
    const value = times(
      mul(rate, weightOf<V>(selection, first)),
      drop.block.dataShares[<i32>(rank > drop.block.singleSymbolLayers)],
    );
    const isForced = at<V>(scheduler.areForced, first),
      leads = mul(isAllowed, takesLead(isForced, value, bestIsForced, best));
    best = where(leads, value, best);
    bestIsForced = where(leads, isForced, bestIsForced);
    bestFirst = where(leads, splat<V>(first), bestFirst);
    bestRank = where(leads, splat<V>(rank), bestRank);
  }
  for (let layer = 0; layer < drop.block.layers; layer++) set(scheduler.chosenOn(slice), layer, plus(bestFirst, layer));
  set(scheduler.counts, slice, bestRank);
}

/**
 * Adds the layer that raises the weighted sum of rates most, for as long as one does. Where ranks are settled, a user's first layer
 * brings its others with it, and the layers are kept up to the user with which the sum is greatest.
 */
function chooseLayers<V>(scheduler: DownlinkScheduler, slice: i32, mostLayers: i32): void {
  const selection = scheduler.selection,
    candidates = selection.candidates,
    zero = splat<V>(0);
  let isOpen = splat<V>(1),
    best = zero,
    kept = zero,
    keptValue = zero;
  set(scheduler.singleSymbolValues, slice, zero);
  for (let layer = 0; layer < mostLayers; layer++) {
    let chosen = splat<V>(-1),
      bestUrgency = zero,
      isForced = zero,
      endsUser = zero;
    for (let candidate = 0; candidate < candidates.count; candidate++) {
      // `first` to `last` are the candidates that go together.
      const index = candidates.layers[candidate],
        rank = scheduler.ranks[candidate],
        first = rank > 0 ? candidate - index : candidate,
        last = rank > 0 ? first + rank - 1 : candidate;
      if (candidate > last || layer + last - candidate >= mostLayers) continue;
      let isNext = mul(mul(isOpen, at<V>(scheduler.areAllowed, last)), not(at<V>(selection.arePicked, candidate)));
      if (index > 0) isNext = mul(isNext, at<V>(selection.arePicked, candidate - 1));
      if (!anywhere(isNext)) continue;
      const value = sumRateWith<V>(selection, candidate),
        urgency = candidate > first ? splat<V>(2) : at<V>(scheduler.areForced, first),
        leads = mul(isNext, takesLead(urgency, value, bestUrgency, best));
      best = where(leads, value, best);
      bestUrgency = where(leads, urgency, bestUrgency);
      isForced = where(leads, at<V>(scheduler.areForced, first), isForced);
      endsUser = where(leads, splat<V>(candidate == last ? 1 : 0), endsUser);
      chosen = where(leads, splat<V>(candidate), chosen);
    }
    isOpen = not(isLess(chosen, zero));
    if (!anywhere(isOpen)) break;
    set(scheduler.chosenOn(slice), layer, chosen);
    const isKept = mul(endsUser, greater(isForced, isLess(keptValue, best)));
    kept = where(isKept, splat<V>(layer + 1), kept);
    keptValue = where(isKept, best, keptValue);
    if (layer < selection.drop.block.singleSymbolLayers) set(scheduler.singleSymbolValues, slice, keptValue);
    else if (anywhere(isForced)) scheduler.needsDoubleSymbol = true;
    if (layer + 1 < mostLayers) addPick(selection, chosen);
  }
  set(scheduler.counts, slice, kept);
  set(scheduler.values, slice, keptValue);
}

function chooseOnEverySlice<V>(scheduler: DownlinkScheduler, drop: Drop, mostLayers: i32): void {
  for (let slice = 0; slice < drop.slices; slice++) {
    beginSelection<V>(scheduler.selection, slice);
    readLimits<V>(scheduler, drop, slice);
    if (drop.block.precoder == Precoder.SingleUser) chooseSingleUser<V>(scheduler, drop, slice);
    else chooseLayers<V>(scheduler, slice, mostLayers);
  }
}

/** Cuts the layers to those of one symbol of DM-RS, unless the rest repay a second over the whole band. Returns the limit. */
function settleDmrs<V>(scheduler: DownlinkScheduler, drop: Drop): i32 {
  const block = drop.block;
  if (block.precoder == Precoder.SingleUser || scheduler.needsDoubleSymbol) return block.layers;
  const withTwo = block.dataShares[1] * sumOverSubbands<V>(drop, scheduler.values, VECTOR_BYTES);
  if (withTwo > TIE_FACTOR * sumOverSubbands<V>(drop, scheduler.singleSymbolValues, VECTOR_BYTES)) return block.layers;
  for (let slice = 0; slice < drop.slices; slice++)
    set(scheduler.counts, slice, lesser(at<V>(scheduler.counts, slice), splat<V>(block.singleSymbolLayers)));
  return min(block.layers, block.singleSymbolLayers);
}

function countUses<V>(scheduler: DownlinkScheduler, drop: Drop): void {
  const block = drop.block,
    candidates = scheduler.selection.candidates;
  for (let candidate = 0; candidate < candidates.count; candidate++) {
    scheduler.uses[candidate] = 0;
    scheduler.forcedUses[candidate] = 0;
  }
  for (let subband = 0; subband < block.subbands; subband++) {
    const count = <i32>laneAt<V>(subbandIn<V>(scheduler.counts, VECTOR_BYTES, subband), 0),
      chosen = subbandIn<V>(scheduler.chosen, block.layers * VECTOR_BYTES, subband);
    for (let layer = 0; layer < count; layer++) {
      const candidate = <i32>laneAt<V>(chosen + layer * VECTOR_BYTES, 0),
        isForced = readDouble(block.exchange.leastLayers, candidates.users[candidate] * block.subbands + subband) > 0;
      scheduler.uses[candidate] = scheduler.uses[candidate] + 1;
      scheduler.forcedUses[candidate] = scheduler.forcedUses[candidate] + <i32>isForced;
    }
  }
}

/**
 * Gives each user the rank nearest to its mean over its sub-bands, but no more than it had on any where it must be sent, so that
 * all those users still fit. Returns whether any user's rank differed between sub-bands.
 */
function settleRanks<V>(scheduler: DownlinkScheduler, drop: Drop): bool {
  const candidates = scheduler.selection.candidates;
  let differs = false;
  countUses<V>(scheduler, drop);
  for (let first = 0, end = 0; first < candidates.count; first = end) {
    const subbands = scheduler.uses[first];
    let layers = 0,
      most = 0;
    for (; end < candidates.count && candidates.users[end] == candidates.users[first]; end++) {
      layers += scheduler.uses[end];
      most += <i32>(scheduler.forcedUses[end] == scheduler.forcedUses[first]);
      differs = differs || (scheduler.uses[end] > 0 && scheduler.uses[end] < subbands);
    }
    const rank = subbands == 0 ? 1 : min((2 * layers + subbands) / (2 * subbands), most);
    for (let candidate = first; candidate < end; candidate++) scheduler.ranks[candidate] = rank;
  }
  return differs;
}

/** Fills `chosen` and `counts`. */
export function scheduleDownlink<V>(scheduler: DownlinkScheduler, drop: Drop, sector: i32): void {
  const candidates = scheduler.selection.candidates;
  listCandidates(candidates, drop, sector);
  for (let candidate = 0; candidate < candidates.count; candidate++) scheduler.ranks[candidate] = 0;
  scheduler.needsDoubleSymbol = false;
  chooseOnEverySlice<V>(scheduler, drop, drop.block.layers);
  const mostLayers = settleDmrs<V>(scheduler, drop);
  if (settleRanks<V>(scheduler, drop)) chooseOnEverySlice<V>(scheduler, drop, mostLayers);
}

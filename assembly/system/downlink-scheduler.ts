// A sector chooses the layers of each sub-band from its users' reports, and precodes them.
import { Arena } from '../arena';
import { Feedback, Precoder, SINGLE_SYMBOL_LAYERS, TIE_FACTOR, ZF_LOADING } from '../generated/blocks';
import { List, writeDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  copy,
  fill,
  greater,
  inverse,
  isLess,
  isSame,
  laneAt,
  lanes,
  lanesLess,
  mul,
  not,
  plus,
  root,
  set,
  splat,
  times,
  where,
} from '../math/lanes';
import { innerProducts } from '../math/products';
import { Rows, createRows, normaliseRow, regularisedInverse, sinrAmong } from './algebra';
import { Drop, lanesInUse, sliceOf } from './drop';
import {
  Selection,
  addPick,
  beginSelection,
  copyWhere,
  createCandidates,
  createSelection,
  expectedRate,
  listCandidates,
  reportedRow,
  sumRateWith,
  weightOf,
} from './selection';


@unmanaged export class DownlinkScheduler {
  selection: Selection;
  shares: List<f64>;
  /** For each candidate, flags for the lanes in which it must be sent, and for those in which it may. */
  areForced: i32;
  areAllowed: i32;
  /** For each layer, the number of its candidate, and that candidate's reported row. */
  chosen: i32;
  channels: i32;
  rows: Rows;
}

export function createDownlinkScheduler(arena: Arena, drop: Drop): DownlinkScheduler {
  const scheduler = arena.create<DownlinkScheduler>(),
    candidates = createCandidates(arena, drop.block),
    layers = drop.block.layers;
  scheduler.selection = createSelection(arena, drop, candidates);
  scheduler.shares = arena.createList<f64>(layers);
  scheduler.areForced = arena.vectors(candidates.users.length);
  scheduler.areAllowed = arena.vectors(candidates.users.length);
  scheduler.chosen = arena.vectors(layers);
  scheduler.channels = arena.take(layers, drop.rowBytes);
  scheduler.rows = createRows(arena, layers, drop.block.sectorPorts);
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

/** Flags where a rival takes the place of the best so far. A forced one beats any that is not, whatever its value. */
@inline function takesLead<V>(isForced: V, value: V, bestIsForced: V, best: V): V {
  const isBetter = mul(isSame(isForced, bestIsForced), isLess(times(best, TIE_FACTOR), value));
  return add(isBetter, isLess(bestIsForced, isForced));
}

/** Gives each sub-band to the user, and the rank, with the greatest weighted rate. Returns the number of layers. */
function chooseSingleUser<V>(scheduler: DownlinkScheduler, drop: Drop): V {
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
    let isAllowed = at<V>(scheduler.areAllowed, hasFixedRank ? first : last),
      rate = splat<V>(0);
    if (hasMore) isAllowed = mul(isAllowed, not(at<V>(scheduler.areForced, last + 1)));
    for (let layer = first; layer <= last; layer++)
      rate = add(rate, expectedRate(drop.block, times(at<V>(selection.gains, layer), 1.0 / rank)));
    const value = times(
      mul(rate, weightOf<V>(selection, first)),
      drop.block.dataShares[<i32>(rank > SINGLE_SYMBOL_LAYERS)],
    );
    const isForced = at<V>(scheduler.areForced, first),
      leads = mul(isAllowed, takesLead(isForced, value, bestIsForced, best));
    best = where(leads, value, best);
    bestIsForced = where(leads, isForced, bestIsForced);
    bestFirst = where(leads, splat<V>(first), bestFirst);
    bestRank = where(leads, splat<V>(rank), bestRank);
  }
  for (let layer = 0; layer < drop.block.layers; layer++) set(scheduler.chosen, layer, plus(bestFirst, layer));
  return bestRank;
}

/**
 * Adds the layer that raises the weighted sum of rates most, for as long as one does. The second symbol of DM-RS is a step
 * down that a few more layers may repay, so it is left out of that search, and decides only how many of them are kept.
 */
function chooseLayers<V>(scheduler: DownlinkScheduler, drop: Drop): V {
  const selection = scheduler.selection,
    candidates = selection.candidates,
    zero = splat<V>(0);
  let isOpen = splat<V>(1),
    best = zero,
    kept = zero,
    keptValue = zero;
  for (let layer = 0; layer < drop.block.layers; layer++) {
    let chosen = splat<V>(-1),
      bestIsForced = zero;
    for (let pick = 0; pick <= layer; pick++) scheduler.shares[pick] = 1.0 / (layer + 1);
    for (let candidate = 0; candidate < candidates.count; candidate++) {
      let isNext = mul(mul(isOpen, at<V>(scheduler.areAllowed, candidate)), not(at<V>(selection.arePicked, candidate)));
      if (candidates.layers[candidate] > 0) isNext = mul(isNext, at<V>(selection.arePicked, candidate - 1));
      if (!anywhere(isNext)) continue;
      const value = sumRateWith<V>(selection, candidate, scheduler.shares),
        isForced = at<V>(scheduler.areForced, candidate),
        leads = mul(isNext, takesLead(isForced, value, bestIsForced, best));
      best = where(leads, value, best);
      bestIsForced = where(leads, isForced, bestIsForced);
      chosen = where(leads, splat<V>(candidate), chosen);
    }
    isOpen = not(isLess(chosen, zero));
    if (!anywhere(isOpen)) break;
    set(scheduler.chosen, layer, chosen);
    const value = times(best, drop.block.dataShares[<i32>(layer >= SINGLE_SYMBOL_LAYERS)]),
      isKept = mul(isOpen, greater(bestIsForced, isLess(keptValue, value)));
    kept = where(isKept, splat<V>(layer + 1), kept);
    keptValue = where(isKept, value, keptValue);
    if (layer + 1 < drop.block.layers) addPick(selection, chosen);
  }
  return kept;
}

/** Gathers the reported rows of the layers that each lane keeps, and marks the others as −1. Returns the most in any lane. */
function gatherChannels<V>(scheduler: DownlinkScheduler, drop: Drop, slice: i32, layersByLane: V): i32 {
  const candidates = scheduler.selection.candidates,
    length = 2 * drop.block.sectorPorts;
  let layer = 0;
  for (; lanesLess(splat<V>(layer), layersByLane); layer++) {
    const row = scheduler.channels + layer * drop.rowBytes,
      chosen = where(isLess(splat<V>(layer), layersByLane), at<V>(scheduler.chosen, layer), splat<V>(-1));
    set(scheduler.chosen, layer, chosen);
    fill(row, length, splat<V>(0));
    for (let candidate = 0; candidate < candidates.count; candidate++) {
      const flag = isSame(chosen, splat<V>(candidate));
      if (anywhere(flag)) copyWhere(flag, row, reportedRow(candidates, drop, candidate, slice), length);
    }
  }
  return layer;
}

/** Every layer gets an equal share of its sub-band's power. */
function precode<V>(out: i32, scheduler: DownlinkScheduler, drop: Drop, layers: i32, layersByLane: V): void {
  const ports = drop.block.sectorPorts,
    channels = scheduler.channels,
    diagonal = scheduler.rows.diagonal,
    rootOfLayers = root(greater(layersByLane, splat<V>(1)));
  switch (drop.block.precoder) {
    case Precoder.SingleUser:
      copy<V>(out, channels, 2 * layers * ports);
      break;
    case Precoder.Zf:
      for (let layer = 0, row = out; layer < layers; layer++, row += drop.rowBytes)
        normaliseRow(row, channels + layer * drop.rowBytes, ports, splat<V>(1));
      fill(diagonal, layers, splat<V>(sqrt(ZF_LOADING)));
      regularisedInverse<V>(out, scheduler.rows, out, layers, ports);
      break;
    case Precoder.Rzf:
      // The rows are over the noise at full power, so the MMSE loading is the number of layers.
      fill(diagonal, layers, rootOfLayers);
      regularisedInverse<V>(out, scheduler.rows, channels, layers, ports);
  }
  for (let layer = 0, row = out; layer < layers; layer++, row += drop.rowBytes)
    normaliseRow(row, row, ports, inverse(rootOfLayers));
}

function writeLayers<V>(scheduler: DownlinkScheduler, drop: Drop, sector: i32, slice: i32, layers: i32): void {
  const exchange = drop.block.exchange,
    gains = scheduler.rows.products,
    gainBytes = layers * COMPLEX_BYTES;
  const precoders = drop.precodersOf(sector, slice);
  innerProducts<V>(
    gains,
    gainBytes,
    COMPLEX_BYTES,
    scheduler.channels,
    layers,
    precoders,
    layers,
    drop.rowBytes,
    drop.block.sectorPorts,
  );
  for (let layer = 0; layer < layers; layer++) {
    set(drop.spare, 0, sinrAmong(gains + layer * gainBytes, layers, layer, splat<V>(1)));
    for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
      const candidate = <i32>laneAt<V>(scheduler.chosen + layer * VECTOR_BYTES, lane),
        index = drop.layerIndex(sector, slice * lanes<V>() + lane, layer);
      if (candidate < 0) continue;
      writeDouble(exchange.layerUsers, index, scheduler.selection.candidates.users[candidate]);
      writeDouble(exchange.expectedSinrs, index, laneAt<V>(drop.spare, lane));
    }
  }
}

/** After `silence`. */
export function scheduleDownlink<V>(scheduler: DownlinkScheduler, drop: Drop, sector: i32): void {
  listCandidates(scheduler.selection.candidates, drop, sector);
  for (let slice = 0; slice < drop.slices; slice++) {
    beginSelection<V>(scheduler.selection, slice);
    readLimits<V>(scheduler, drop, slice);
    const isSingleUser = drop.block.precoder == Precoder.SingleUser;
    const layersByLane = isSingleUser ? chooseSingleUser<V>(scheduler, drop) : chooseLayers<V>(scheduler, drop),
      layers = gatherChannels(scheduler, drop, slice, layersByLane);
    if (layers == 0) continue;
    precode(drop.precodersOf(sector, slice), scheduler, drop, layers, layersByLane);
    store<i32>(drop.layerCountOf(sector, slice), layers);
    set(drop.sentPowerOf(sector, slice), 0, isLess(splat<V>(0), layersByLane));
    writeLayers<V>(scheduler, drop, sector, slice, layers);
  }
}

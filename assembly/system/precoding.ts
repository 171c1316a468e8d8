// Precodes the layers that a sector has chosen, for each group of each sub-band, and lists them with the SINRs that it expects.
import { Arena } from '../arena';
import { Precoder, ZF_LOADING } from '../generated/blocks';
import { writeDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import {
  VECTOR_BYTES,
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
  root,
  set,
  splat,
  where,
} from '../math/lanes';
import { innerProducts } from '../math/products';
import { Rows, copyWhere, createRows, normaliseRow, regularisedInverse, sinrAmong } from './algebra';
import { DownlinkScheduler } from './downlink-scheduler';
import { Drop, lanesInUse } from './drop';
import { Candidates, reportedRow } from './selection';


@unmanaged export class Precoding {
  /** For each layer, its candidate's reported row. */
  channels: i32;
  rows: Rows;
}

export function createPrecoding(arena: Arena, drop: Drop): Precoding {
  const precoding = arena.create<Precoding>();
  precoding.channels = arena.take(drop.block.layers, drop.rowBytes);
  precoding.rows = createRows(arena, drop.block.layers, drop.block.sectorPorts);
  return precoding;
}

/** Marks the layers that a lane does not keep as −1. Returns the most in any lane. */
function markUnused<V>(chosen: i32, layersByLane: V): i32 {
  let layer = 0;
  for (; lanesLess(splat<V>(layer), layersByLane); layer++)
    set(chosen, layer, where(isLess(splat<V>(layer), layersByLane), at<V>(chosen, layer), splat<V>(-1)));
  return layer;
}

/** Writes the reported row of each lane's candidate, or zeros. */
function gatherRow<V>(out: i32, candidates: Candidates, drop: Drop, chosen: V, slice: i32, group: i32): void {
  const length = 2 * drop.block.sectorPorts;
  fill(out, length, splat<V>(0));
  for (let candidate = 0; candidate < candidates.count; candidate++) {
    const flag = isSame(chosen, splat<V>(candidate));
    if (anywhere(flag)) copyWhere(flag, out, reportedRow(candidates, drop, candidate, slice, group), length);
  }
}

/** Every layer gets an equal share of its sub-band's power. */
function precode<V>(out: i32, precoding: Precoding, drop: Drop, layers: i32, layersByLane: V): void {
  const ports = drop.block.sectorPorts,
    channels = precoding.channels,
    diagonal = precoding.rows.diagonal,
    rootOfLayers = root(greater(layersByLane, splat<V>(1)));
  switch (drop.block.precoder) {
    case Precoder.SingleUser:
      copy<V>(out, channels, 2 * layers * ports);
      break;
    case Precoder.Zf:
      for (let layer = 0, row = out; layer < layers; layer++, row += drop.rowBytes)
        normaliseRow(row, channels + layer * drop.rowBytes, ports, splat<V>(1));
      fill(diagonal, layers, splat<V>(sqrt(ZF_LOADING)));
      regularisedInverse<V>(out, precoding.rows, out, layers, ports);
      break;
    case Precoder.Rzf:
      // The rows are over the noise at full power, so the MMSE loading is the number of layers.
      fill(diagonal, layers, rootOfLayers);
      regularisedInverse<V>(out, precoding.rows, channels, layers, ports);
  }
  for (let layer = 0, row = out; layer < layers; layer++, row += drop.rowBytes)
    normaliseRow(row, row, ports, inverse(rootOfLayers));
}

function writeLayers<V>(
  precoding: Precoding,
  scheduler: DownlinkScheduler,
  drop: Drop,
  sector: i32,
  slice: i32,
  group: i32,
): void {
  const block = drop.block,
    layers = load<i32>(drop.layerCountOf(sector, slice)),
    precoders = drop.precodersOf(sector, slice, group);
  const gains = precoding.rows.products,
    gainBytes = layers * COMPLEX_BYTES;
  innerProducts<V>(
    gains,
    gainBytes,
    COMPLEX_BYTES,
    precoding.channels,
    layers,
    precoders,
    layers,
    drop.rowBytes,
    block.sectorPorts,
  );
  for (let layer = 0; layer < layers; layer++) {
    set(drop.spare, 0, sinrAmong(gains + layer * gainBytes, layers, layer, splat<V>(1)));
    for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
      const candidate = <i32>laneAt<V>(scheduler.chosenOn(slice) + layer * VECTOR_BYTES, lane),
        index = drop.layerIndex(sector, slice * lanes<V>() + lane, layer);
      if (candidate < 0) continue;
      writeDouble(block.exchange.layerUsers, index, scheduler.selection.candidates.users[candidate]);
      writeDouble(block.exchange.expectedSinrs, index * block.groups + group, laneAt<V>(drop.spare, lane));
    }
  }
}

/** After `silence` and `scheduleDownlink`. */
export function precodeChosen<V>(precoding: Precoding, scheduler: DownlinkScheduler, drop: Drop, sector: i32): void {
  for (let slice = 0; slice < drop.slices; slice++) {
    const layersByLane = at<V>(scheduler.counts, slice),
      chosen = scheduler.chosenOn(slice),
      layers = markUnused(chosen, layersByLane);
    if (layers == 0) continue;
    store<i32>(drop.layerCountOf(sector, slice), layers);
    set(drop.sentPowerOf(sector, slice), 0, isLess(splat<V>(0), layersByLane));
    for (let group = 0; group < drop.block.groups; group++) {
      for (let layer = 0, row = precoding.channels; layer < layers; layer++, row += drop.rowBytes)
        gatherRow(row, scheduler.selection.candidates, drop, at<V>(chosen, layer), slice, group);
      precode(drop.precodersOf(sector, slice, group), precoding, drop, layers, layersByLane);
      writeLayers<V>(precoding, scheduler, drop, sector, slice, group);
    }
  }
}

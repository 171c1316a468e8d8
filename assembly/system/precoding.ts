// Precodes the layers that a sector has chosen, for each group of each sub-band, and lists them with the SINRs that it expects.
import { Arena } from '../arena';
import { Precoder, ZF_LOADING } from '../generated/blocks';
import { writeDouble } from '../list';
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
  root,
  set,
  setLane,
  splat,
  times,
  where,
} from '../math/lanes';
import { innerProducts } from '../math/products';
import { Rows, copyWhere, createRows, normaliseRow, regularisedInverse, sinrAmong } from './algebra';
import { fitMembersPowers, meanMemberPower } from './cluster-power';
import { DownlinkScheduler } from './downlink-scheduler';
import { Drop, lanesInUse } from './drop';
import { Candidates, reportedRow } from './selection';


@unmanaged export class Precoding {
  /** For each layer, its candidate's reported row. */
  channels: i32;
  rows: Rows;
  /** In a cluster: one member's part of each row, a vector for each layer with its user's home member, and one for each member. */
  memberRows: i32;
  homes: i32;
  loads: i32;
}

export function createPrecoding(arena: Arena, drop: Drop): Precoding {
  const precoding = arena.create<Precoding>();
  precoding.channels = arena.take(drop.block.layers, drop.rowBytes);
  precoding.rows = createRows(arena, drop.block.layers, drop.block.sectorPorts);
  precoding.memberRows = arena.take(drop.block.layers, drop.memberBytes);
  precoding.homes = arena.vectors(drop.block.layers);
  precoding.loads = arena.vectors(drop.block.members);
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

/** Turns some rows of `ports` entries into their precoders, of any length. */
function invert<V>(rows: i32, precoding: Precoding, drop: Drop, ports: i32, layers: i32, layersByLane: V): void {
  const diagonal = precoding.rows.diagonal;
  switch (drop.block.precoder) {
    case Precoder.SingleUser:
      return;
    case Precoder.Zf:
      fill(diagonal, layers, splat<V>(sqrt(ZF_LOADING)));
      break;
    case Precoder.Rzf:
      // The rows are over the noise at one sector's full power, so the MMSE loading is the number of layers that a sector has.
      fill(diagonal, layers, root(greater(times(layersByLane, 1.0 / drop.block.members), splat<V>(1))));
  }
  regularisedInverse<V>(rows, precoding.rows, rows, layers, ports);
}

/** Each member inverts its own part of all the layers' rows, so that it steers away from the others' users, and sends only its own users' layers. */
function invertByMember<V>(out: i32, precoding: Precoding, drop: Drop, layers: i32, layersByLane: V): void {
  const length = 2 * drop.block.memberPorts,
    part = precoding.memberRows;
  for (let member = 0; member < drop.block.members; member++) {
    const offset = member * drop.memberBytes;
    let count = splat<V>(0);
    for (let layer = 0; layer < layers; layer++) {
      copy<V>(part + layer * drop.memberBytes, out + layer * drop.rowBytes + offset, length);
      count = add(count, isSame(at<V>(precoding.homes, layer), splat<V>(member)));
    }
    if (anywhere(count)) invert(part, precoding, drop, drop.block.memberPorts, layers, layersByLane);
    const amplitude = inverse(root(greater(count, splat<V>(1))));
    for (let layer = 0; layer < layers; layer++) {
      const own = mul(amplitude, isSame(at<V>(precoding.homes, layer), splat<V>(member)));
      normaliseRow(out + layer * drop.rowBytes + offset, part + layer * drop.memberBytes, drop.block.memberPorts, own);
    }
  }
}

/** Every layer gets an equal share of its sector's power on the sub-band. */
function precode<V>(out: i32, precoding: Precoding, drop: Drop, layers: i32, layersByLane: V): void {
  const ports = drop.block.sectorPorts;
  if (drop.block.precoder != Precoder.Zf) copy<V>(out, precoding.channels, 2 * layers * ports);
  else
    for (let layer = 0; layer < layers; layer++)
      normaliseRow(out + layer * drop.rowBytes, precoding.channels + layer * drop.rowBytes, ports, splat<V>(1));
  if (drop.block.servesOwnUsers) return invertByMember(out, precoding, drop, layers, layersByLane);
  invert(out, precoding, drop, ports, layers, layersByLane);
  const amplitude = inverse(root(greater(layersByLane, splat<V>(1))));
  for (let layer = 0, row = out; layer < layers; layer++, row += drop.rowBytes)
    normaliseRow(row, row, ports, amplitude);
  if (drop.block.members > 1) fitMembersPowers<V>(out, drop, precoding.loads, layers);
}

/** Fills `homes`. A lane without the layer gets −1. */
function findHomes<V>(precoding: Precoding, candidates: Candidates, drop: Drop, chosen: i32, layers: i32): void {
  for (let layer = 0; layer < layers; layer++) {
    for (let lane = 0; lane < lanes<V>(); lane++) {
      const candidate = <i32>laneAt<V>(chosen + layer * VECTOR_BYTES, lane);
      setLane<V>(
        precoding.homes + layer * VECTOR_BYTES,
        lane,
        candidate < 0 ? -1 : drop.homeMemberOf(candidates.users[candidate]),
      );
    }
  }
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
    if (drop.block.servesOwnUsers) findHomes<V>(precoding, scheduler.selection.candidates, drop, chosen, layers);
    for (let group = 0; group < drop.block.groups; group++) {
      for (let layer = 0, row = precoding.channels; layer < layers; layer++, row += drop.rowBytes)
        gatherRow(row, scheduler.selection.candidates, drop, at<V>(chosen, layer), slice, group);
      precode(drop.precodersOf(sector, slice, group), precoding, drop, layers, layersByLane);
      writeLayers<V>(precoding, scheduler, drop, sector, slice, group);
    }
    const power = drop.block.members > 1 ? meanMemberPower<V>(drop, sector, slice) : isLess(splat<V>(0), layersByLane);
    set(drop.sentPowerOf(sector, slice), 0, power);
  }
}

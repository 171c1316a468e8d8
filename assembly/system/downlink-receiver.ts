// A mobile's LMMSE receiver, against its sector's other layers and what the neighbours send in this slot.
import { readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { solveLower } from '../math/hermitian';
import { VECTOR_BYTES, add, anywhere, at, ifLess, laneAt, lanes, mulAdd, setLane, splat } from '../math/lanes';
import { streamedProducts } from '../math/products';
import { findSinrs } from './algebra';
import { Drop, forkSubbandStreams, lanesInUse } from './drop';
import {
  Reception,
  addErrors,
  estimationError,
  factorInterference,
  meanPower,
  rememberInterference,
} from './reception';

/** Writes H W for one of a user's links, with rows `stride` apart. Returns its number of columns. */
function throughPrecoders<V>(out: i32, stride: i32, drop: Drop, user: i32, link: i32, slice: i32): i32 {
  const sector = drop.linkSector(user, link),
    layers = sector < 0 ? 0 : load<i32>(drop.layerCountOf(sector, slice));
  if (layers == 0) return 0;
  // A slice takes the interferers in turn and then the server, and the next slice follows.
  const block = drop.block,
    next = (link + 1) % block.links,
    nextSlice = slice + <i32>(link == 0);
  streamedProducts<V>(
    out,
    stride,
    drop.channelOf(user, link, slice),
    block.mobilePorts,
    drop.precodersOf(sector, slice),
    layers,
    block.sectorPorts,
    drop.channelOf(user, next, nextSlice),
    drop.precodersOf(drop.linkSector(user, next), nextSlice),
  );
  return layers;
}

/** The noise, and the power of the sectors that have no link to a user. `unlinked` has the mean power of each, or 0. */
function whitePower<V>(drop: Drop, unlinked: i32, slice: i32): V {
  let total = splat<V>(1);
  for (let sector = 0; sector < drop.block.sectors; sector++)
    total = mulAdd(splat<V>(readDouble(unlinked, sector)), at<V>(drop.sentPowerOf(sector, slice)), total);
  return total;
}

function listUnlinkedPowers(out: i32, drop: Drop, user: i32): void {
  const block = drop.block;
  for (let sector = 0; sector < block.sectors; sector++)
    writeDouble(out, sector, block.interferes ? readDouble(block.exchange.powers, user * block.sectors + sector) : 0);
  for (let link = 0; link < block.links; link++)
    if (drop.linkSector(user, link) >= 0) writeDouble(out, drop.linkSector(user, link), 0);
}

/** Each lane's number of layers if the user has one of them, and otherwise 0. */
export function layersWhereServed<V>(drop: Drop, user: i32, slice: i32): V {
  const layerUsers = drop.block.exchange.layerUsers,
    sector = drop.linkSector(user, 0);
  for (let lane = 0; lane < lanes<V>(); lane++) {
    let layers = 0,
      isServed = false;
    for (; lane < lanesInUse<V>(drop, slice) && layers < drop.block.layers; layers++) {
      const owner = readDouble(layerUsers, drop.layerIndex(sector, slice * lanes<V>() + lane, layers));
      if (owner < 0) break;
      isServed = isServed || owner == user;
    }
    setLane<V>(drop.spare, lane, isServed ? layers : 0);
  }
  return at<V>(drop.spare);
}

/** From a vector for each of its sector's layers, writes a user's own into an array that has an entry for each layer. */
export function writeOwnLayers<V>(out: i32, drop: Drop, user: i32, slice: i32, vectors: i32): void {
  const sector = drop.linkSector(user, 0),
    layers = load<i32>(drop.layerCountOf(sector, slice));
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
    for (let layer = 0; layer < layers; layer++) {
      const index = drop.layerIndex(sector, slice * lanes<V>() + lane, layer);
      if (readDouble(drop.block.exchange.layerUsers, index) == user)
        writeDouble(out, index, laneAt<V>(vectors + layer * VECTOR_BYTES, lane));
    }
  }
}

function receiveLayers<V>(reception: Reception, drop: Drop, user: i32, slot: i32, slice: i32, layersByLane: V): void {
  const block = drop.block,
    ports = block.mobilePorts,
    sector = drop.linkSector(user, 0);
  const layers = load<i32>(drop.layerCountOf(sector, slice)),
    signatures = reception.signatures;
  throughPrecoders<V>(reception.arriving, layers * COMPLEX_BYTES, drop, user, 0, slice);
  solveLower<V>(
    signatures,
    COMPLEX_BYTES,
    ports * COMPLEX_BYTES,
    reception.interferers.factor,
    reception.arriving,
    ports,
    layers,
  );
  if (block.hasNoisyEstimates) {
    const deviation = estimationError(drop, slice, layersByLane);
    forkSubbandStreams<V>(reception.stream, drop, user, false, slot, slice);
    for (let layer = 0, offset = 0; layer < layers; layer++, offset += ports * COMPLEX_BYTES) {
      const own = ifLess(splat<V>(layer), layersByLane, deviation);
      addErrors(reception, reception.estimates + offset, signatures + offset, ports, layer * ports, own);
    }
  }
  findSinrs<V>(reception.lmmse, signatures, block.hasNoisyEstimates ? reception.estimates : signatures, layers);
  writeOwnLayers<V>(block.exchange.sinrs, drop, user, slice, reception.lmmse.sinrs);
}

/** @param unlinked Scratch for a double a sector. */
export function receiveDownlink<V>(
  reception: Reception,
  unlinked: i32,
  drop: Drop,
  user: i32,
  slot: i32,
  remembers: bool,
): void {
  const interferers = reception.interferers;
  listUnlinkedPowers(unlinked, drop, user);
  for (let slice = 0; slice < drop.slices; slice++) {
    const layersByLane = layersWhereServed<V>(drop, user, slice),
      isServed = anywhere(layersByLane);
    if (!isServed && !remembers) continue;
    let columns = 0;
    for (let link = 1; link < drop.block.links; link++)
      columns += throughPrecoders<V>(
        interferers.entries + columns * COMPLEX_BYTES,
        interferers.stride,
        drop,
        user,
        link,
        slice,
      );
    const white = whitePower<V>(drop, unlinked, slice),
      power = remembers ? add(white, meanPower<V>(reception, columns)) : white;
    factorInterference(reception, columns, white);
    if (remembers) rememberInterference(reception, drop.interferenceOf(user, slice), power);
    if (isServed) receiveLayers(reception, drop, user, slot, slice, layersByLane);
  }
}

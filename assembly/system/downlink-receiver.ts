// A mobile's LMMSE receiver, against its sector's other layers and what the neighbours send in this slot.
import { readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { solveLower } from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  copy,
  ifLess,
  laneAt,
  lanes,
  mulAdd,
  set,
  setLane,
  splat,
  tiny,
} from '../math/lanes';
import { streamedProducts } from '../math/products';
import { Drop, lanesInUse } from './drop';
import { applyFilters, findFilters } from './lmmse';
import { Reception, factorInterference, findNoisyFilters, meanPower, sampleCovariance } from './reception';
import { passedPower, solveAdjoint } from './triangles';

/** Writes H W for each interferer that has a link, side by side. Returns the number of columns. */
function writeInterferers<V>(reception: Reception, drop: Drop, user: i32, slice: i32, group: i32): i32 {
  const block = drop.block;
  let columns = 0;
  for (let link = 1; link < block.links; link++) {
    const sector = drop.linkSector(user, link),
      layers = sector < 0 ? 0 : load<i32>(drop.layerCountOf(sector, slice));
    if (layers == 0) continue;
    // The server's link follows the last interferer's.
    const next = (link + 1) % block.links;
    streamedProducts<V>(
      reception.interferers.entries + columns * COMPLEX_BYTES,
      reception.interferers.stride,
      drop.channelOf(user, link, slice),
      block.mobilePorts,
      drop.precodersOf(sector, slice, group),
      layers,
      block.sectorPorts,
      drop.channelOf(user, next, slice, block.groupStarts[group]),
      drop.precodersOf(drop.linkSector(user, next), slice, group),
    );
    columns += layers;
  }
  return columns;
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

/** From a vector for each of its sector's layers, writes a user's own into an array that has `step` entries for each layer. */
export function writeOwnLayers<V>(out: i32, step: i32, drop: Drop, user: i32, slice: i32, vectors: i32): void {
  const sector = drop.linkSector(user, 0),
    layers = load<i32>(drop.layerCountOf(sector, slice));
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
    for (let layer = 0; layer < layers; layer++) {
      const index = drop.layerIndex(sector, slice * lanes<V>() + lane, layer);
      if (readDouble(drop.block.exchange.layerUsers, index) == user)
        writeDouble(out, index * step, laneAt<V>(vectors + layer * VECTOR_BYTES, lane));
    }
  }
}

/** Writes the whitened signatures of all the server's layers at one point. */
function writeSignatures<V>(reception: Reception, drop: Drop, user: i32, slice: i32, group: i32, point: i32): void {
  const ports = reception.ports,
    sector = drop.linkSector(user, 0),
    layers = load<i32>(drop.layerCountOf(sector, slice));
  const channel = drop.channelOf(user, 0, slice, point),
    precoders = drop.precodersOf(sector, slice, group);
  streamedProducts<V>(
    reception.arriving,
    layers * COMPLEX_BYTES,
    channel,
    ports,
    precoders,
    layers,
    drop.block.sectorPorts,
    channel + drop.channelBytes,
    precoders,
  );
  solveLower<V>(
    reception.signatures,
    COMPLEX_BYTES,
    ports * COMPLEX_BYTES,
    reception.assumed,
    reception.arriving,
    ports,
    layers,
  );
}

/** What each filter passes of the true noise and interference, which are not white after whitening with their sample covariance. */
function findNoises<V>(reception: Reception, layers: i32): void {
  const ports = reception.ports,
    lmmse = reception.lmmse;
  for (let layer = 0; layer < layers; layer++) {
    solveAdjoint<V>(reception.column, reception.assumed, lmmse.filters + layer * ports * COMPLEX_BYTES, ports);
    set(lmmse.noises, layer, add(passedPower<V>(reception.interferers.factor, reception.column, ports), tiny<V>()));
  }
}

function receiveGroup<V>(
  reception: Reception,
  drop: Drop,
  user: i32,
  slot: i32,
  slice: i32,
  group: i32,
  layersByLane: V,
): void {
  const block = drop.block,
    isNoisy = block.covarianceSamples > 0,
    layers = load<i32>(drop.layerCountOf(drop.linkSector(user, 0), slice));
  if (isNoisy) {
    const deviation = splat<V>(readDouble(block.exchange.estimateErrors, user));
    sampleCovariance<V>(reception, drop, user, slot, slice, group, block.covarianceSamples);
    for (let layer = 0; layer < layers; layer++)
      set(reception.deviations, layer, ifLess(splat<V>(layer), layersByLane, deviation));
  }
  for (let point = block.groupStarts[group]; point < block.groupStarts[group + 1]; point++) {
    writeSignatures<V>(reception, drop, user, slice, group, point);
    if (isNoisy) {
      findNoisyFilters<V>(reception, layers);
      findNoises<V>(reception, layers);
    } else findFilters<V>(reception.lmmse, reception.signatures, layers);
    applyFilters<V>(reception.lmmse, reception.signatures, layers);
    writeOwnLayers<V>(block.exchange.sinrs + 8 * point, block.points, drop, user, slice, reception.lmmse.sinrs);
  }
}

/** Keeps the factor of the covariance as a mobile measures it on CSI-IM, whose samples take the random numbers of a further group. */
function remember<V>(out: i32, reception: Reception, drop: Drop, user: i32, slot: i32, slice: i32): void {
  const samples = drop.block.csiImSamples;
  if (samples > 0) sampleCovariance<V>(reception, drop, user, slot, slice, drop.block.groups, samples);
  copy<V>(
    out,
    samples > 0 ? reception.samples.factor : reception.interferers.factor,
    reception.ports * reception.ports,
  );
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
  const groups = drop.block.groups;
  listUnlinkedPowers(unlinked, drop, user);
  for (let slice = 0; slice < drop.slices; slice++) {
    const layersByLane = layersWhereServed<V>(drop, user, slice),
      isServed = anywhere(layersByLane);
    if (!isServed && !remembers) continue;
    const white = whitePower<V>(drop, unlinked, slice),
      record = drop.interferenceOf(user, slice);
    for (let group = 0; group < groups; group++) {
      // The user's next report takes the interference of each sub-band's middle group.
      const isRemembered = remembers && group == groups >> 1;
      if (!isServed && !isRemembered) continue;
      const columns = writeInterferers<V>(reception, drop, user, slice, group);
      if (isRemembered) set(record, 0, add(white, meanPower<V>(reception, columns)));
      factorInterference(reception, columns, white);
      if (isRemembered) remember<V>(record + VECTOR_BYTES, reception, drop, user, slot, slice);
      if (isServed) receiveGroup(reception, drop, user, slot, slice, group, layersByLane);
    }
  }
}

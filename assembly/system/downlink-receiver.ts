// A mobile's LMMSE receiver, against its sector's other layers and what the neighbours send in this slot.
import { readDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { add, at, copy, mulAdd, set, splat } from '../math/lanes';
import { streamedProducts } from '../math/products';
import { Drop } from './drop';
import { MobileFilters, assumeEstimates, assumeTruth, filterPoint, findOwnLayers } from './mobile-filters';
import { Reception, drawSampleRoot, factorInterference, meanPower, sampleCovariance } from './reception';

/** Writes H W for each interferer that has a link, side by side. Returns the number of columns. */
function writeInterferers<V>(reception: Reception, drop: Drop, user: i32, slice: i32, group: i32): i32 {
  const block = drop.block;
  let columns = 0;
  for (let link = 1; link < block.links && drop.linkSector(user, link) >= 0; link++) {
    const sector = drop.linkSector(user, link),
      layers = load<i32>(drop.layerCountOf(sector, slice));
    if (layers == 0) continue;
    // The server's link follows the last interferer's.
    const next = link + 1 < block.links && drop.linkSector(user, link + 1) >= 0 ? link + 1 : 0;
    // A cluster's weak members have no rays, so their ports are left out where they lie at either end.
    let first = 0,
      end = block.members;
    while (!drop.hasRays(user, link, first)) first++;
    while (!drop.hasRays(user, link, end - 1)) end--;
    streamedProducts<V>(
      reception.interferers.entries + columns * COMPLEX_BYTES,
      reception.interferers.stride,
      drop.channelOf(user, link, slice) + first * drop.memberBytes,
      block.mobilePorts,
      drop.precodersOf(sector, slice, group) + first * drop.memberBytes,
      layers,
      drop.rowBytes,
      (end - first) * block.memberPorts,
      drop.channelOf(user, next, slice, block.groupStarts[group]),
      drop.precodersOf(drop.linkSector(user, next), slice, group),
    );
    columns += layers;
  }
  return columns;
}

/** The noise, and the power of the sectors near a user that have no link to it. */
function whitePower<V>(drop: Drop, user: i32, slice: i32): V {
  const block = drop.block,
    exchange = block.exchange;
  let total = splat<V>(1);
  for (
    let entry = user * block.nearbyBeams, end = entry + block.nearbyBeams;
    block.interferes && entry < end;
    entry++
  ) {
    const sector = <i32>readDouble(exchange.otherBeams, entry);
    if (sector < 0) break;
    total = mulAdd(splat<V>(readDouble(exchange.otherPowers, entry)), at<V>(drop.sentPowerOf(sector, slice)), total);
  }
  return total;
}

function receiveGroup<V>(filters: MobileFilters, drop: Drop, user: i32, slot: i32, slice: i32, group: i32): void {
  const block = drop.block,
    reception = filters.reception,
    precoders = drop.precodersOf(drop.linkSector(user, 0), slice, group);
  if (block.covarianceSamples > 0) {
    drawSampleRoot<V>(reception, drop, user, slot, slice, group, block.covarianceSamples);
    assumeEstimates<V>(filters, readDouble(block.exchange.estimateErrors, user));
  } else assumeTruth<V>(filters);
  for (let point = block.groupStarts[group]; point < block.groupStarts[group + 1]; point++) {
    streamedProducts<V>(
      reception.arriving,
      filters.layers * COMPLEX_BYTES,
      drop.channelOf(user, 0, slice, point),
      block.mobilePorts,
      precoders,
      filters.layers,
      drop.rowBytes,
      block.sectorPorts,
      drop.channelOf(user, 0, slice, point + 1),
      precoders,
    );
    filterPoint<V>(filters, block, point);
  }
}

/** Keeps the true covariance, and that which a mobile measures on CSI-IM, whose samples take the random numbers of a further group. */
function remember<V>(reception: Reception, drop: Drop, user: i32, slot: i32, slice: i32): void {
  const samples = drop.block.csiImSamples,
    exact = reception.interferers.factor,
    length = reception.ports * reception.ports;
  copy<V>(drop.factorOf(user, slice, true), exact, length);
  if (samples > 0) sampleCovariance<V>(reception, drop, user, slot, slice, drop.block.groups, samples);
  copy<V>(drop.factorOf(user, slice, false), samples > 0 ? reception.samples.factor : exact, length);
}

function receiveUser<V>(filters: MobileFilters, drop: Drop, user: i32, slot: i32, remembers: bool): void {
  const reception = filters.reception,
    groups = drop.block.groups;
  for (let slice = 0; slice < drop.slices; slice++) {
    const isServed = findOwnLayers<V>(filters, drop, user, slice);
    if (!isServed && !remembers) continue;
    const white = whitePower<V>(drop, user, slice),
      record = drop.interferenceOf(user, slice);
    for (let group = 0; group < groups; group++) {
      // The user's next report takes the interference of each sub-band's middle group.
      const isRemembered = remembers && group == groups >> 1;
      if (!isServed && !isRemembered) continue;
      const columns = writeInterferers<V>(reception, drop, user, slice, group);
      if (isRemembered) set(record, 0, add(white, meanPower<V>(reception, columns)));
      factorInterference(reception, columns, white);
      if (isRemembered) remember<V>(reception, drop, user, slot, slice);
      if (isServed) receiveGroup<V>(filters, drop, user, slot, slice, group);
    }
  }
}

export function receiveDownlink<V>(filters: MobileFilters, drop: Drop, sector: i32, slot: i32): void {
  for (let place = drop.firstUserOf(sector); place < drop.firstUserOf(sector + 1); place++) {
    const user = drop.userAt(place);
    receiveUser<V>(filters, drop, user, slot, readDouble(drop.block.exchange.remembers, user) != 0);
  }
}

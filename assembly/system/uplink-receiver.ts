// A sector's LMMSE receiver, against its other users and those whom its neighbours have scheduled in this slot. Each point of a
// sub-band is an RBG, with senders of its own. A sub-band has one sample covariance, of the mean interference over its points.
import { Arena } from '../arena';
import { readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES, im, normAt, put, re, sumOfNorms } from '../math/complex';
import { solveLower } from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  fill,
  greater,
  isLess,
  laneAt,
  mul,
  mulAdd,
  not,
  plus,
  root,
  set,
  splat,
  times,
  tiny,
} from '../math/lanes';
import { innerProducts } from '../math/products';
import { Drop, lanesInUse, sliceOf } from './drop';
import { LaneList, appendWhere, clearList, createLaneList } from './lane-list';
import { applyFilters, findFilters } from './lmmse';
import { Reception, factorInterference, findNoisyFilters, sampleCovariance } from './reception';
import { solveAdjoint } from './triangles';
import { grantedPrecoder, writeArrivals } from './uplink-reports';


@unmanaged export class UplinkReceiver {
  reception: Reception;
  /** The layers of other sectors' users that have a link here, each with a flag for each point at which it is sent. */
  others: LaneList;
  /** The sector's own layers at one point, each with the deviation of its estimate. */
  served: LaneList;
  /** A vector for each point: its RBG's number or −1, the noise with the users that have no link, its share in a covariance, and a flag. */
  rbgs: i32;
  whitePowers: i32;
  shares: i32;
  flags: i32;
  /** A complex number for each of `others`. */
  leaks: i32;
}

export function createUplinkReceiver(arena: Arena, drop: Drop, reception: Reception): UplinkReceiver {
  const receiver = arena.create<UplinkReceiver>(),
    block = drop.block;
  receiver.reception = reception;
  receiver.others = createLaneList(arena, block.mostInterferingLayers, drop.rowBytes, block.points);
  receiver.served = createLaneList(arena, block.layers, drop.rowBytes, 1);
  receiver.rbgs = arena.vectors(block.points);
  receiver.whitePowers = arena.vectors(block.points);
  receiver.shares = arena.vectors(block.points);
  receiver.flags = arena.vectors(block.points);
  receiver.leaks = arena.complexes(block.mostInterferingLayers);
  return receiver;
}

/** Flags the lanes in which a user's grant has a point. */
@inline function isGranted<V>(receiver: UplinkReceiver, drop: Drop, user: i32, point: i32): V {
  const rbgs = at<V>(receiver.rbgs, point),
    start = splat<V>(readDouble(drop.block.exchange.grantStarts, user)),
    end = splat<V>(readDouble(drop.block.exchange.grantEnds, user));
  return mul(not(isLess(rbgs, start)), isLess(rbgs, end));
}

/** The number of a user's link to a sector, or −1. */
function linkTo(drop: Drop, user: i32, sector: i32): i32 {
  for (let link = 0; link < drop.block.links; link++) if (drop.linkSector(user, link) == sector) return link;
  return -1;
}

/** Adds a user's layers to a list, as they arrive through one of its channels. */
function appendLayers<V>(list: LaneList, receiver: UplinkReceiver, drop: Drop, user: i32, channel: i32, flag: V): void {
  const exchange = drop.block.exchange,
    rank = <i32>readDouble(exchange.grantRanks, user),
    rows = receiver.reception.arriving;
  writeArrivals<V>(rows, drop, channel, grantedPrecoder(drop, user), rank, sqrt(readDouble(exchange.densities, user)));
  for (let layer = 0; layer < rank; layer++) appendWhere(list, flag, rows + layer * drop.rowBytes, receiver.flags);
}

/** Fills `others` and `whitePowers`. */
function gatherInterferers<V>(receiver: UplinkReceiver, drop: Drop, sector: i32, slice: i32): void {
  const block = drop.block,
    exchange = block.exchange;
  clearList<V>(receiver.others);
  fill(receiver.whitePowers, block.points, splat<V>(1));
  for (let user = 0; block.interferes && user < block.users; user++) {
    if (readDouble(exchange.grantEnds, user) == 0 || drop.linkSector(user, 0) == sector) continue;
    let isSent = splat<V>(0);
    for (let point = 0; point < block.points; point++) {
      set(receiver.flags, point, isGranted<V>(receiver, drop, user, point));
      isSent = greater(isSent, at<V>(receiver.flags, point));
    }
    if (!anywhere(isSent)) continue;
    const link = linkTo(drop, user, sector);
    if (link > 0) {
      appendLayers(receiver.others, receiver, drop, user, drop.channelOf(user, link, slice), isSent);
      continue;
    }
    const gain = readDouble(exchange.sectorGains, sector) * readDouble(exchange.powers, user * block.sectors + sector),
      power = splat<V>(gain * readDouble(exchange.densities, user));
    for (let point = 0; point < block.points; point++)
      set(receiver.whitePowers, point, mulAdd(power, at<V>(receiver.flags, point), at<V>(receiver.whitePowers, point)));
  }
}

/** The mean of a vector for each point, by `shares`. */
function meanOverPoints<V>(receiver: UplinkReceiver, vectors: i32): V {
  let mean = splat<V>(0);
  for (let point = 0; point < receiver.others.noteCount; point++)
    mean = mulAdd(at<V>(receiver.shares, point), at<V>(vectors, point), mean);
  return mean;
}

/** Factors the mean of the points' covariances. */
function factorMeanInterference<V>(receiver: UplinkReceiver): void {
  const others = receiver.others,
    reception = receiver.reception;
  for (let column = 0; column < others.length; column++) {
    const amplitude = root(meanOverPoints<V>(receiver, others.notesOf(column)));
    for (let port = 0, entry = others.row(column); port < reception.ports; port++, entry += COMPLEX_BYTES)
      put(
        reception.interferers.row(port) + column * COMPLEX_BYTES,
        mul(amplitude, re<V>(entry)),
        mul(amplitude, im<V>(entry)),
      );
  }
  factorInterference(reception, others.length, greater(meanOverPoints<V>(receiver, receiver.whitePowers), splat<V>(1)));
}

/** What each filter passes of the true noise and interference at a point. */
function findNoises<V>(receiver: UplinkReceiver, point: i32): void {
  const reception = receiver.reception,
    others = receiver.others,
    ports = reception.ports,
    filter = reception.column;
  for (let layer = 0; layer < receiver.served.length; layer++) {
    solveAdjoint<V>(filter, reception.assumed, reception.lmmse.filters + layer * others.rowBytes, ports);
    innerProducts<V>(receiver.leaks, COMPLEX_BYTES, 0, others.rows, others.length, filter, 1, others.rowBytes, ports);
    let noise = mulAdd(at<V>(receiver.whitePowers, point), sumOfNorms<V>(filter, ports), tiny<V>());
    for (let other = 0; other < others.length; other++)
      noise = mulAdd(at<V>(others.notesOf(other), point), normAt<V>(receiver.leaks + other * COMPLEX_BYTES), noise);
    set(reception.lmmse.noises, layer, noise);
  }
}

/** Lists the sector's own layers at a point, in the order of its users. */
function gatherServed<V>(receiver: UplinkReceiver, drop: Drop, sector: i32, slice: i32, point: i32): void {
  clearList<V>(receiver.served);
  for (let place = drop.firstUserOf(sector); place < drop.firstUserOf(sector + 1); place++) {
    const user = drop.userAt(place),
      flag = isGranted<V>(receiver, drop, user, point);
    if (!anywhere(flag)) continue;
    set(receiver.flags, 0, splat<V>(readDouble(drop.block.exchange.estimateErrors, user)));
    appendLayers(receiver.served, receiver, drop, user, drop.channelOf(user, 0, slice, point), flag);
  }
}

/** After `gatherServed`. With ideal estimates the receiver knows the point's own covariance. */
function receivePoint<V>(receiver: UplinkReceiver, drop: Drop, point: i32): void {
  const reception = receiver.reception,
    served = receiver.served,
    isNoisy = drop.block.covarianceSamples > 0;
  if (!isNoisy) {
    for (let other = 0; other < drop.block.points; other++)
      set(receiver.shares, other, splat<V>(other == point ? 1 : 0));
    factorMeanInterference<V>(receiver);
  }
  for (let layer = 0; layer < served.length; layer++) {
    const signature = reception.signatures + layer * drop.rowBytes;
    solveLower<V>(signature, COMPLEX_BYTES, 0, reception.assumed, served.row(layer), reception.ports, 1);
    set(reception.deviations, layer, at<V>(served.notesOf(layer)));
  }
  if (isNoisy) {
    findNoisyFilters<V>(reception, served.length);
    findNoises<V>(receiver, point);
  } else findFilters<V>(reception.lmmse, reception.signatures, served.length);
  applyFilters<V>(reception.lmmse, reception.signatures, served.length);
}

/** Writes the SINRs of a point's layers, and the mean power of its noise and interference at a port. */
function writePoint<V>(receiver: UplinkReceiver, drop: Drop, sector: i32, slice: i32, point: i32): void {
  const others = receiver.others,
    exchange = drop.block.exchange;
  let power = splat<V>(0);
  for (let other = 0; other < others.length; other++)
    power = mulAdd(
      at<V>(others.notesOf(other), point),
      sumOfNorms<V>(others.row(other), drop.block.sectorPorts),
      power,
    );
  set(drop.spare, 0, add(at<V>(receiver.whitePowers, point), times(power, 1.0 / drop.block.sectorPorts)));
  for (let lane = 0; lane < lanesInUse<V>(drop, slice); lane++) {
    const rbg = <i32>laneAt<V>(receiver.rbgs + point * VECTOR_BYTES, lane);
    if (rbg < 0) continue;
    writeDouble(exchange.noiseRises, sector * drop.block.rbgs + rbg, laneAt<V>(drop.spare, lane));
    for (let layer = 0; layer < <i32>laneAt<V>(receiver.served.counts, lane); layer++) {
      const sinr = laneAt<V>(receiver.reception.lmmse.sinrs + layer * VECTOR_BYTES, lane);
      writeDouble(exchange.sinrs, drop.layerIndex(sector, rbg, layer), sinr);
    }
  }
}

export function receiveUplink<V>(receiver: UplinkReceiver, drop: Drop, sector: i32, slot: i32): void {
  const block = drop.block;
  for (let slice = 0; slice < drop.slices; slice++) {
    for (let point = 0; point < block.points; point++) {
      // The table counts from 1, so that a lane without such a point gets −1.
      set(receiver.rbgs, point, plus(sliceOf<V>(drop, block.pointRbgs, point * block.subbands, slice), -1));
      set(receiver.shares, point, sliceOf<V>(drop, block.pointShares, point * block.subbands, slice));
    }
    gatherInterferers<V>(receiver, drop, sector, slice);
    let needsSamples = block.covarianceSamples > 0;
    for (let point = 0; point < block.points; point++) {
      gatherServed<V>(receiver, drop, sector, slice, point);
      if (receiver.served.length > 0) {
        if (needsSamples) {
          factorMeanInterference<V>(receiver);
          // A sector has no random numbers of its own, so it takes its first user's.
          sampleCovariance<V>(
            receiver.reception,
            drop,
            drop.userAt(drop.firstUserOf(sector)),
            slot,
            slice,
            0,
            block.covarianceSamples,
          );
          needsSamples = false;
        }
        receivePoint<V>(receiver, drop, point);
      }
      writePoint<V>(receiver, drop, sector, slice, point);
    }
  }
}

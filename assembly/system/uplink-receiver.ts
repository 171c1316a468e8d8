// A sector's LMMSE receiver, against its other users and those whom its neighbours have scheduled in this slot. Each point of a
// sub-band is an RBG, with senders of its own. A sub-band has one sample covariance, of the mean interference over its points.
import { SnapshotFork } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { List, exists, readDouble, writeDouble } from '../list';
import { COMPLEX_BYTES, im, normAt, put, re, sumOfNorms } from '../math/complex';
import { solveLower } from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  greater,
  isLess,
  laneAt,
  lanes,
  mul,
  mulAdd,
  not,
  plus,
  root,
  set,
  setLane,
  splat,
  times,
  tiny,
} from '../math/lanes';
import { innerProducts } from '../math/products';
import { Drop, forkSubbandStreams, lanesInUse, sliceOf } from './drop';
import { LaneList, appendWhere, clearList, createLaneList } from './lane-list';
import { applyFilters, findFilters } from './lmmse';
import { Reception, createReception, drawError, factorInterference, sampleCovariance } from './reception';
import { SampleSpan, createSampleSpan, drawSample, spanSamples, whitenBySpan } from './sample-span';
import { solveAdjoint } from './triangles';
import { grantedPrecoder, writeArrivals } from './uplink-reports';


@unmanaged export class UplinkReceiver {
  reception: Reception;
  /** It exists where the sector has more ports than its covariance has samples. */
  span: SampleSpan;
  /** Otherwise, the factor of the covariance that it whitens with: that of the samples, or with ideal estimates the true one. */
  assumed: i32;
  /** A whitened row for each layer: the error of its estimate, before that is scaled. Then how many have been drawn. */
  errors: i32;
  errorCount: i32;
  /** A double for each RBG: the noise, with the users that have no link here. */
  whiteByRbg: i32;
  /** The users of other sectors who have a link here and send in this slot, each as its number times `links`, plus that link's. */
  senders: List<i32>;
  senderCount: i32;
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

export function createUplinkReceiver(arena: Arena, drop: Drop): UplinkReceiver {
  const receiver = arena.create<UplinkReceiver>(),
    block = drop.block;
  const reception = createReception(arena, block, block.sectorPorts);
  receiver.reception = reception;
  receiver.assumed = block.covarianceSamples > 0 ? reception.samples.factor : reception.interferers.factor;
  receiver.errors = arena.complexes(block.layers * reception.length);
  receiver.whiteByRbg = arena.take(block.rbgs, 8);
  receiver.senders = arena.createList<i32>(block.mostInterferingUsers);
  receiver.others = createLaneList(arena, block.mostInterferingLayers, drop.rowBytes, block.points);
  if (block.spansSamples) receiver.span = createSampleSpan(arena, block, receiver.others);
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

/** Fills `senders` and `whiteByRbg`. If more users have links here than `senders` holds, the rest count as white. */
function hearUsers(receiver: UplinkReceiver, drop: Drop, sector: i32): void {
  const block = drop.block,
    exchange = block.exchange,
    gain = readDouble(exchange.sectorGains, sector),
    last = <i32>readDouble(exchange.firstHeard, sector + 1);
  receiver.senderCount = 0;
  for (let rbg = 0; rbg < block.rbgs; rbg++) writeDouble(receiver.whiteByRbg, rbg, 1);
  for (let entry = <i32>readDouble(exchange.firstHeard, sector); block.interferes && entry < last; entry++) {
    const user = <i32>readDouble(exchange.heardUsers, entry),
      end = <i32>readDouble(exchange.grantEnds, user);
    if (end == 0) continue;
    const link = linkTo(drop, user, sector);
    if (link > 0 && receiver.senderCount < receiver.senders.length) {
      receiver.senders[receiver.senderCount++] = user * block.links + link;
      continue;
    }
    const power = gain * readDouble(exchange.heardPowers, entry) * readDouble(exchange.densities, user);
    for (let rbg = <i32>readDouble(exchange.grantStarts, user); rbg < end; rbg++)
      writeDouble(receiver.whiteByRbg, rbg, readDouble(receiver.whiteByRbg, rbg) + power);
  }
}

/** After `hearUsers`: fills `others` and `whitePowers`. */
function gatherInterferers<V>(receiver: UplinkReceiver, drop: Drop, slice: i32): void {
  const block = drop.block;
  for (let point = 0; point < block.points; point++) {
    for (let lane = 0; lane < lanes<V>(); lane++) {
      const rbg = <i32>laneAt<V>(receiver.rbgs + point * VECTOR_BYTES, lane);
      setLane<V>(receiver.whitePowers + point * VECTOR_BYTES, lane, rbg < 0 ? 1 : readDouble(receiver.whiteByRbg, rbg));
    }
  }
  clearList<V>(receiver.others);
  for (let sender = 0; sender < receiver.senderCount; sender++) {
    const user = receiver.senders[sender] / block.links,
      link = receiver.senders[sender] % block.links;
    let isSent = splat<V>(0);
    for (let point = 0; point < block.points; point++) {
      set(receiver.flags, point, isGranted<V>(receiver, drop, user, point));
      isSent = greater(isSent, at<V>(receiver.flags, point));
    }
    if (anywhere(isSent))
      appendLayers(receiver.others, receiver, drop, user, drop.channelOf(user, link, slice), isSent);
  }
}

/** The mean of a vector for each point, by `shares`. */
function meanOverPoints<V>(receiver: UplinkReceiver, vectors: i32): V {
  let mean = splat<V>(0);
  for (let point = 0; point < receiver.others.noteCount; point++)
    mean = mulAdd(at<V>(receiver.shares, point), at<V>(vectors, point), mean);
  return mean;
}


@inline function meanAmplitude<V>(receiver: UplinkReceiver, other: i32): V {
  return root(meanOverPoints<V>(receiver, receiver.others.notesOf(other)));
}


@inline function meanWhitePower<V>(receiver: UplinkReceiver): V {
  return greater(meanOverPoints<V>(receiver, receiver.whitePowers), splat<V>(1));
}

/** Factors the mean of the points' covariances. */
function factorMeanInterference<V>(receiver: UplinkReceiver): void {
  const others = receiver.others,
    reception = receiver.reception;
  for (let column = 0; column < others.length; column++) {
    const amplitude = meanAmplitude<V>(receiver, column);
    for (let port = 0, entry = others.row(column); port < reception.ports; port++, entry += COMPLEX_BYTES)
      put(
        reception.interferers.row(port) + column * COMPLEX_BYTES,
        mul(amplitude, re<V>(entry)),
        mul(amplitude, im<V>(entry)),
      );
  }
  factorInterference(reception, others.length, meanWhitePower<V>(receiver));
}

/** Draws the sample covariance of each sub-band. A sector has no random numbers of its own, so it takes its first user's. */
function sampleInterference<V>(receiver: UplinkReceiver, drop: Drop, sector: i32, slot: i32, slice: i32): void {
  const user = drop.userAt(drop.firstUserOf(sector)),
    span = receiver.span;
  receiver.errorCount = 0;
  if (!exists(span)) {
    factorMeanInterference<V>(receiver);
    return sampleCovariance<V>(receiver.reception, drop, user, slot, slice, 0, drop.block.covarianceSamples);
  }
  for (let other = 0; other < receiver.others.length; other++)
    set(span.amplitudes, other, meanAmplitude<V>(receiver, other));
  set(span.whitePower, 0, meanWhitePower<V>(receiver));
  forkSubbandStreams<V>(span.stream, drop, user, SnapshotFork.Estimates, slot, slice, 0);
  spanSamples<V>(span);
}

function whiten<V>(out: i32, receiver: UplinkReceiver, row: i32): void {
  if (exists(receiver.span)) whitenBySpan<V>(out, receiver.span, row);
  else solveLower<V>(out, COMPLEX_BYTES, 0, receiver.assumed, row, receiver.reception.ports, 1);
}

/** Draws the whitened errors of as many layers' estimates as are served. They hold until the next sample covariance. */
function drawErrors<V>(receiver: UplinkReceiver): void {
  const reception = receiver.reception,
    span = receiver.span;
  for (; receiver.errorCount < receiver.served.length; receiver.errorCount++) {
    const error = receiver.errors + receiver.errorCount * reception.length * COMPLEX_BYTES;
    if (exists(span)) drawSample<V>(reception.product, span, span.samples + receiver.errorCount);
    else drawError<V>(reception, receiver.errorCount);
    whiten<V>(error, receiver, reception.product);
  }
}

/** Makes the filters from noisy estimates of the signatures. */
function findNoisyFilters<V>(receiver: UplinkReceiver): void {
  const reception = receiver.reception,
    served = receiver.served;
  drawErrors<V>(receiver);
  for (let layer = 0, offset = 0; layer < served.length; layer++) {
    const deviation = at<V>(served.notesOf(layer));
    for (let part = 0; part < 2 * reception.length; part++, offset += VECTOR_BYTES) {
      const estimate = mulAdd(deviation, at<V>(receiver.errors + offset), at<V>(reception.signatures + offset));
      set(reception.estimates + offset, 0, estimate);
    }
  }
  findFilters<V>(reception.lmmse, reception.estimates, served.length);
}

/** What each filter passes of the true noise and interference at a point. */
function findNoises<V>(receiver: UplinkReceiver, point: i32): void {
  const reception = receiver.reception,
    others = receiver.others,
    ports = reception.ports;
  for (let layer = 0; layer < receiver.served.length; layer++) {
    const whitened = reception.lmmse.filters + layer * reception.length * COMPLEX_BYTES,
      filter = exists(receiver.span) ? whitened : reception.column;
    if (!exists(receiver.span)) solveAdjoint<V>(filter, receiver.assumed, whitened, ports);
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
  for (let layer = 0; layer < served.length; layer++)
    whiten<V>(reception.signatures + layer * reception.length * COMPLEX_BYTES, receiver, served.row(layer));
  if (isNoisy) {
    findNoisyFilters<V>(receiver);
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
  hearUsers(receiver, drop, sector);
  for (let slice = 0; slice < drop.slices; slice++) {
    for (let point = 0; point < block.points; point++) {
      // The table counts from 1, so that a lane without such a point gets −1.
      set(receiver.rbgs, point, plus(sliceOf<V>(drop, block.pointRbgs, point * block.subbands, slice), -1));
      set(receiver.shares, point, sliceOf<V>(drop, block.pointShares, point * block.subbands, slice));
    }
    gatherInterferers<V>(receiver, drop, slice);
    let needsSamples = block.covarianceSamples > 0;
    for (let point = 0; point < block.points; point++) {
      gatherServed<V>(receiver, drop, sector, slice, point);
      if (receiver.served.length > 0) {
        if (needsSamples) sampleInterference<V>(receiver, drop, sector, slot, slice);
        needsSamples = false;
        receivePoint<V>(receiver, drop, point);
      }
      writePoint<V>(receiver, drop, sector, slice, point);
    }
  }
}

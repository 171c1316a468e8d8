// Draws the users' links, and brings their channels up to a slot. Here the lanes are users, in groups that keep their rays.
import { Coupling, coupleAntennas, createCoupling } from '../antennas/coupling';
import { Strongest, createStrongest } from '../antennas/strongest';
import { Arena, openArena } from '../arena';
import { DropBlock } from '../generated/blocks';
import { readDouble, readInt, writeDouble, writeInt } from '../list';
import { COMPLEX_BYTES, im, put, re } from '../math/complex';
import { putPolar, wrapped } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  at,
  copy,
  fill,
  isDouble,
  laneAt,
  lanes,
  set,
  setLane,
  splat,
  sub,
  times,
} from '../math/lanes';
import { weightedSums } from '../math/products';
import { STREAM_BYTES } from '../math/random';
import { fetchAhead } from '../native';
import { Links, createLinks, drawLinks } from '../propagation/links';
import { LaneAssignment, Mobile, createLaneAssignment, createMobile } from '../propagation/mobile';
import { Rays } from '../propagation/rays';
import { LongTermCovariance } from '../taps/long-term';
import { SiteTaps, paddedRowBytes } from '../taps/matrices';
import { Motion } from '../taps/motion';
import { RaySumScratch, createRaySumScratch, sumRays } from '../taps/ray-sum';
import { Drop, subbandIn } from './drop';


@unmanaged class Group {
  strongest: Strongest;
  mobile: Mobile;
}

/** The struct that an arena creates first lies this far from its start. */
const FIRST_STRUCT = 64;

function createGroup(arena: Arena, block: DropBlock): Group {
  const group = arena.create<Group>();
  group.strongest = createStrongest(arena, block.taps.antennas);
  group.mobile = createMobile(arena);
  return group;
}

/** The bytes that a group takes. `room` is scratch for its structs. */
export function measureGroup(block: DropBlock, room: i32, roomBytes: i32): i32 {
  const arena = openArena(room, roomBytes);
  createGroup(arena, block);
  return <i32>(arena.top - room);
}


@unmanaged export class ChannelScratch {
  assignment: LaneAssignment;
  links: Links;
  coupling: Coupling;
  raySum: RaySumScratch;
  taps: SiteTaps;
  motion: Motion;
  /** One vector: each lane's amplitude. */
  amplitudes: i32;
  /** The band's points pair up at ±f. For each pair, a row of the taps' cosines and one of their sines. */
  weights: i32;
  /** For each of those rows, the sum of the taps' rows for one port of the mobile. */
  sums: i32;
  /** One entry of the channel, at each point. */
  entries: i32;
}

export function createChannelScratch(arena: Arena, block: DropBlock): ChannelScratch {
  const scratch = arena.create<ChannelScratch>(),
    antennas = block.taps.antennas,
    tapCount = antennas.links.raysByTap.length,
    points = block.subbands * block.points;
  scratch.assignment = createLaneAssignment(arena);
  scratch.links = createLinks(arena, antennas.links);
  scratch.links.givenFields = arena.take(LANES * antennas.links.sites.length * block.fieldValues, 8);
  scratch.coupling = createCoupling(arena, antennas, scratch.links);
  scratch.raySum = createRaySumScratch(arena, block.taps);
  scratch.taps = arena.create<SiteTaps>();
  scratch.taps.rxPorts = block.taps.ms.count;
  scratch.taps.txPorts = block.sectorPorts;
  scratch.taps.entries = arena.take(tapCount * block.taps.ms.count, paddedRowBytes(block.sectorPorts));
  scratch.motion = arena.create<Motion>();
  scratch.motion.isMoving = true;
  scratch.motion.travelled = arena.vectors(1);
  scratch.amplitudes = arena.vectors(1);
  scratch.weights = arena.vectors((points + 1) * tapCount);
  scratch.sums = arena.complexes((points + 1) * block.sectorPorts);
  scratch.entries = arena.complexes(points);
  return scratch;
}

/** The host has written the group's fields to `links.givenFields`. */
export function drawGroup<V>(scratch: ChannelScratch, drop: Drop, number: i32): void {
  const block = drop.block,
    exchange = block.exchange,
    coupling = scratch.coupling;
  const first = number * lanes<V>(),
    count = min(lanes<V>(), block.users - first);
  const group = createGroup(openArena(drop.userGroups + number * drop.userGroupBytes, 0), block);
  scratch.assignment.count = count;
  for (let lane = 0; lane < lanes<V>(); lane++) {
    writeInt(scratch.assignment.snapshots, lane, first + min(lane, count - 1));
    writeInt(scratch.assignment.users, lane, 0);
  }
  drawLinks<V>(scratch.links, block.batch, scratch.assignment);
  coupling.strongest = group.strongest;
  coupleAntennas<V>(coupling);
  copy<V>(group.mobile.stream, scratch.links.mobile.stream, STREAM_BYTES / VECTOR_BYTES);
  for (let lane = 0, user = first; lane < count; lane++, user++) {
    for (let sector = 0; sector < block.sectors; sector++) {
      const power = block.snr * laneAt<V>(coupling.powers + sector * VECTOR_BYTES, lane);
      writeDouble(exchange.powers, user * block.sectors + sector, power);
    }
    for (let link = 0; link < block.links; link++) {
      const isThere = link == 0 || laneAt<V>(group.strongest.flags + link * VECTOR_BYTES, lane) > 0;
      const sector = laneAt<V>(group.strongest.sectors + link * VECTOR_BYTES, lane);
      writeDouble(exchange.linkSectors, user * block.links + link, isThere ? sector : -1);
      writeInt(drop.channelSlots, user * block.links + link, -1);
    }
    fill(drop.channelOf(user, 0, 0), drop.userChannelBytes / VECTOR_BYTES, splat<V>(0));
    if (block.isUplink)
      fill(drop.soundingOf(user, 0, 0), (drop.slices * block.groups * drop.channelBytes) / VECTOR_BYTES, splat<V>(0));
  }
}

/** Sets the time and the amplitude of each lane whose channel is out of date. Returns a bit for each of those. */
function findDueLanes<V>(scratch: ChannelScratch, drop: Drop, first: i32, link: i32, slot: i32): i32 {
  const block = drop.block,
    exchange = block.exchange;
  let due = 0;
  set(scratch.motion.travelled, 0, splat<V>(0));
  set(scratch.amplitudes, 0, splat<V>(0));
  for (let lane = 0, user = first; lane < lanes<V>() && user < block.users; lane++, user++) {
    const turnsPerSlot = readDouble(exchange.turnsPerSlot, user),
      sector = drop.linkSector(user, link);
    const held = link == 0 ? 0 : slot % <i32>readDouble(exchange.holdSlots, user),
      time = turnsPerSlot == 0 ? 0 : slot - held;
    if (sector < 0 || readDouble(exchange.isAwake, user) == 0) continue;
    if (readInt(drop.channelSlots, user * block.links + link) == time) continue;
    writeInt(drop.channelSlots, user * block.links + link, time);
    setLane<V>(scratch.motion.travelled, lane, turnsPerSlot * time);
    setLane<V>(scratch.amplitudes, lane, sqrt(block.snr * readDouble(exchange.sectorGains, sector)));
    due |= 1 << lane;
  }
  return due;
}

function writeWeights<V>(scratch: ChannelScratch, rays: Rays, points: i32): void {
  const rowBytes = rays.tapCount * VECTOR_BYTES;
  for (let point = points >> 1, row = scratch.weights; point < points; point++, row += 2 * rowBytes) {
    // Delays are in units of 1 / bandwidth.
    const frequency = (<f64>point - <f64>(points - 1) / 2) / points;
    for (let tap = 0; tap < rays.tapCount; tap++) {
      putPolar(scratch.entries, at<V>(scratch.amplitudes), wrapped(times(at<V>(rays.delays, tap), frequency)));
      set(row, tap, re<V>(scratch.entries));
      set(row + rowBytes, tap, im<V>(scratch.entries));
    }
  }
}


@inline function moveNumber<V>(to: i32, from: i32): void {
  if (isDouble<V>()) store<i64>(to, load<i64>(from));
  else store<i32>(to, load<i32>(from));
}

/** How many entries ahead of its writing a channel is fetched. */
const FETCH_ENTRIES = 4;

/** Moves one user's entry from its lane of each sub-band's vector to each sub-band's lane. */
@inline function transposeEntry<V>(to: i32, sliceBytes: i32, from: i32, fromStep: i32, subbands: i32): void {
  const step = isDouble<V>() ? 8 : 4;
  for (let left = subbands; left > 0; left -= lanes<V>(), to += sliceBytes) {
    fetchAhead(to + FETCH_ENTRIES * COMPLEX_BYTES);
    for (let lane = to, end = to + step * min(left, lanes<V>()); lane < end; lane += step, from += fromStep) {
      moveNumber<V>(lane, from);
      moveNumber<V>(lane + VECTOR_BYTES, from + VECTOR_BYTES);
    }
  }
}

/** With C and S the sums of the taps by their cosines and sines, the channel at ±f is C ∓ jS. */
@inline function writeEntries<V>(entries: i32, sums: i32, rowBytes: i32, points: i32): void {
  for (let point = points >> 1; point < points; point++, sums += 2 * rowBytes) {
    const evenRe = re<V>(sums),
      evenIm = im<V>(sums),
      oddRe = re<V>(sums + rowBytes),
      oddIm = im<V>(sums + rowBytes);
    put(entries + (points - 1 - point) * COMPLEX_BYTES, sub(evenRe, oddIm), add(evenIm, oddRe));
    put(entries + point * COMPLEX_BYTES, add(evenRe, oddIm), sub(evenIm, oddRe));
  }
}

export function renewChannels<V>(scratch: ChannelScratch, drop: Drop, number: i32, link: i32, slot: i32): void {
  const first = number * lanes<V>(),
    due = findDueLanes<V>(scratch, drop, first, link, slot);
  if (!due) return;
  const group = changetype<Group>(drop.userGroups + number * drop.userGroupBytes + FIRST_STRUCT),
    taps = scratch.taps;
  const subbands = drop.block.subbands,
    pointsEach = link == 0 ? drop.block.points : 1,
    points = subbands * pointsEach,
    rowBytes = drop.rowBytes;
  taps.site = group.strongest.links[link];
  scratch.motion.mobile = group.mobile;
  sumRays<V>(scratch.raySum, taps, scratch.motion, changetype<LongTermCovariance>(0));
  writeWeights<V>(scratch, taps.site.rays, points);
  const tapCount = taps.site.rays.tapCount;
  for (let port = 0; port < drop.block.mobilePorts; port++) {
    weightedSums<V, V>(
      scratch.sums,
      rowBytes,
      scratch.weights,
      tapCount * VECTOR_BYTES,
      (points + 1) & ~1,
      taps.entries + port * taps.rxStep,
      taps.rxPorts * taps.rxStep,
      tapCount,
      rowBytes / VECTOR_BYTES,
      false,
    );
    const row = drop.channelOf(first, link, 0) + port * rowBytes;
    for (let offset = 0; offset < rowBytes; offset += COMPLEX_BYTES) {
      writeEntries<V>(scratch.entries, scratch.sums + offset, rowBytes, points);
      for (let lane = 0; lane < lanes<V>(); lane++) {
        if (!(due & (1 << lane))) continue;
        for (let point = 0; point < pointsEach; point++)
          transposeEntry<V>(
            row + lane * drop.userChannelBytes + point * drop.channelBytes + offset,
            pointsEach * drop.channelBytes,
            subbandIn<V>(scratch.entries + point * COMPLEX_BYTES, 0, lane),
            pointsEach * COMPLEX_BYTES,
            subbands,
          );
      }
    }
  }
}

// One thread's scratch for a drop, and the steps that choose a direction or only move numbers.
import { Arena, openArena } from '../arena';
import { DropBlock } from '../generated/blocks';
import { writeDouble } from '../list';
import { VECTOR_BYTES, laneAt, lanes, set, splat } from '../math/lanes';
import { ChannelScratch, createChannelScratch, measureGroup } from './channels';
import { receiveDownlink } from './downlink-receiver';
import { DownlinkScheduler, createDownlinkScheduler, scheduleDownlink } from './downlink-scheduler';
import { Drop, createDrop, subbandIn } from './drop';
import { Precoding, createPrecoding, precodeChosen } from './precoding';
import { Reception, createReception } from './reception';
import { Reporter, createReporter, makeReport } from './reports';
import { UplinkReceiver, createUplinkReceiver, receiveUplink } from './uplink-receiver';
import { UplinkReporter, createUplinkReporter, reportUplink } from './uplink-reports';


@unmanaged export class DropWorkspace {
  drop: Drop;
  /** Only its `top` is used, to share out the drop's memory. */
  shared: Arena;
  channels: ChannelScratch;
  reception: Reception;
  /** The downlink's. `powers` has a double for each sector. */
  reporter: Reporter;
  scheduler: DownlinkScheduler;
  precoding: Precoding;
  powers: i32;
  /** The uplink's. */
  uplinkReporter: UplinkReporter;
  uplinkReceiver: UplinkReceiver;
}

/** Room for the structs of one of a group's links, while the group is measured. */
const LINK_STRUCT_BYTES = 1024;

/** @param shared Where the drop's shared memory begins. */
export function createDropWorkspace<V>(arena: Arena, block: DropBlock, shared: i32): DropWorkspace {
  const workspace = arena.create<DropWorkspace>(),
    room = arena.createList<i64>(((block.links + 1) * LINK_STRUCT_BYTES) / 8);
  workspace.shared = arena.create<Arena>();
  workspace.shared.top = shared;
  const drop = createDrop<V>(
    arena,
    workspace.shared,
    block,
    measureGroup(block, changetype<i32>(room), 8 * room.length),
  );
  workspace.drop = drop;
  workspace.channels = createChannelScratch(arena, block);
  workspace.reception = createReception(arena, block, drop.receiverPorts);
  if (block.isUplink) {
    workspace.uplinkReporter = createUplinkReporter(arena, drop);
    workspace.uplinkReceiver = createUplinkReceiver(arena, drop, workspace.reception);
  } else {
    workspace.reporter = createReporter(arena, drop);
    workspace.scheduler = createDownlinkScheduler(arena, drop);
    workspace.precoding = createPrecoding(arena, drop);
    workspace.powers = arena.take(block.sectors, 8);
  }
  return workspace;
}

/** The bytes of a thread's scratch, or with `isShared` those of the memory that a drop's threads share. */
export function measureDrop<V>(block: DropBlock, scratch: i32, room: i32, isShared: bool): i64 {
  const arena = openArena(scratch, room),
    workspace = createDropWorkspace<V>(arena, block, 0);
  return isShared ? workspace.shared.top : arena.top - scratch;
}

export function report<V>(workspace: DropWorkspace, user: i32, place: i32, slot: i32): void {
  if (workspace.drop.block.isUplink) reportUplink<V>(workspace.uplinkReporter, workspace.drop, user, place, slot);
  else makeReport<V>(workspace.reporter, user, place, slot);
}

export function silence<V>(drop: Drop, sector: i32): void {
  for (let index = drop.layerIndex(sector, 0, 0); index < drop.layerIndex(sector + 1, 0, 0); index++)
    writeDouble(drop.block.exchange.layerUsers, index, -1);
  for (let slice = 0; slice < drop.slices; slice++) {
    store<i32>(drop.layerCountOf(sector, slice), 0);
    set(drop.sentPowerOf(sector, slice), 0, splat<V>(0));
  }
}

export function schedule<V>(workspace: DropWorkspace, sector: i32): void {
  silence<V>(workspace.drop, sector);
  scheduleDownlink<V>(workspace.scheduler, workspace.drop, sector);
  precodeChosen<V>(workspace.precoding, workspace.scheduler, workspace.drop, sector);
}

export function receive<V>(workspace: DropWorkspace, receiver: i32, slot: i32, remembers: bool): void {
  const drop = workspace.drop;
  if (drop.block.isUplink) receiveUplink<V>(workspace.uplinkReceiver, drop, receiver, slot);
  else receiveDownlink<V>(workspace.reception, workspace.powers, drop, receiver, slot, remembers);
}

/** Writes a link's channel at every point as plain doubles. */
export function writeChannel<V>(out: i32, drop: Drop, user: i32, link: i32): void {
  for (let subband = 0; subband < drop.block.subbands; subband++) {
    for (let point = 0; point < drop.block.points; point++) {
      const start = subbandIn<V>(drop.channelOf(user, link, subband / lanes<V>(), point), 0, subband);
      for (let entry = start; entry < start + drop.channelBytes; entry += VECTOR_BYTES, out += 8)
        store<f64>(out, laneAt<V>(entry, 0));
    }
  }
}

/** Writes a sector's precoders as plain doubles. The kernel holds their conjugates. */
export function writePrecoders<V>(out: i32, drop: Drop, sector: i32): void {
  const block = drop.block,
    length = 2 * block.sectorPorts;
  for (let group = 0; group < block.groups; group++) {
    for (let subband = 0; subband < block.subbands; subband++) {
      const slice = subband / lanes<V>(),
        rows = subbandIn<V>(drop.precodersOf(sector, slice, group), 0, subband),
        used = load<i32>(drop.layerCountOf(sector, slice)) * length;
      for (let index = 0; index < block.layers * length; index++, out += 8) {
        const part = index < used ? laneAt<V>(rows + index * VECTOR_BYTES, 0) : 0;
        store<f64>(out, index & 1 && index < used ? -part : part);
      }
    }
  }
}

// One thread's scratch for a drop, and the steps that both directions have.
import { Arena, openArena } from '../arena';
import { DropBlock } from '../generated/blocks';
import { writeDouble } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { VECTOR_BYTES, laneAt, lanes, set, splat } from '../math/lanes';
import { ChannelScratch, createChannelScratch, measureGroup } from './channels';
import { receiveDownlink } from './downlink-receiver';
import { DownlinkScheduler, createDownlinkScheduler, scheduleDownlink } from './downlink-scheduler';
import { Drop, createDrop, subbandIn } from './drop';
import { Reception, createReception } from './reception';
import { Reporter, createReporter } from './reports';
import { expectUplink, receiveUplink } from './uplink-receiver';
import { UplinkScheduler, createUplinkScheduler, scheduleUplink } from './uplink-scheduler';


@unmanaged export class DropWorkspace {
  drop: Drop;
  /** Only its `top` is used, to share out the drop's memory. */
  shared: Arena;
  channels: ChannelScratch;
  reporter: Reporter;
  reception: Reception;
  /** The scheduler of the block's direction. */
  downlink: DownlinkScheduler;
  uplink: UplinkScheduler;
  /** A double for each sector, or a vector for each slice. */
  powers: i32;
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
  workspace.reporter = createReporter(arena, drop);
  workspace.reception = createReception(arena, block, drop.receiverPorts, block.mostInterferingLayers);
  if (block.isUplink) workspace.uplink = createUplinkScheduler(arena, drop);
  else workspace.downlink = createDownlinkScheduler(arena, drop);
  workspace.powers = arena.vectors(max(block.sectors, drop.slices));
  return workspace;
}

/** The bytes of a thread's scratch, or with `isShared` those of the memory that a drop's threads share. */
export function measureDrop<V>(block: DropBlock, scratch: i32, room: i32, isShared: bool): i64 {
  const arena = openArena(scratch, room),
    workspace = createDropWorkspace<V>(arena, block, 0);
  return isShared ? workspace.shared.top : arena.top - scratch;
}

function silenceSender<V>(drop: Drop, sender: i32): void {
  for (let slice = 0; slice < drop.slices; slice++) {
    store<i32>(drop.layerCountOf(sender, slice), 0);
    set(drop.sentPowerOf(sender, slice), 0, splat<V>(0));
  }
}

export function silence<V>(drop: Drop, sector: i32): void {
  for (let index = drop.layerIndex(sector, 0, 0); index < drop.layerIndex(sector + 1, 0, 0); index++)
    writeDouble(drop.block.exchange.layerUsers, index, -1);
  if (!drop.block.isUplink) return silenceSender<V>(drop, sector);
  for (let place = drop.firstUserOf(sector); place < drop.firstUserOf(sector + 1); place++)
    silenceSender<V>(drop, drop.userAt(place));
}

export function schedule<V>(workspace: DropWorkspace, sector: i32): void {
  const drop = workspace.drop;
  silence<V>(drop, sector);
  if (!drop.block.isUplink) return scheduleDownlink<V>(workspace.downlink, drop, sector);
  scheduleUplink<V>(workspace.uplink, drop, sector);
  expectUplink<V>(workspace.reception, drop, sector);
}

export function receive<V>(workspace: DropWorkspace, receiver: i32, slot: i32, remembers: bool): void {
  const drop = workspace.drop;
  if (drop.block.isUplink) receiveUplink<V>(workspace.reception, workspace.powers, drop, receiver, slot, remembers);
  else receiveDownlink<V>(workspace.reception, workspace.powers, drop, receiver, slot, remembers);
}

/** Writes a link's channel as plain doubles. */
export function writeChannel<V>(out: i32, drop: Drop, user: i32, link: i32): void {
  for (let subband = 0; subband < drop.block.subbands; subband++) {
    const start = subbandIn<V>(drop.channelOf(user, link, 0), drop.channelBytes, subband);
    for (let entry = start; entry < start + drop.channelBytes; entry += VECTOR_BYTES, out += 8)
      store<f64>(out, laneAt<V>(entry, 0));
  }
}

/** Writes a sender's precoders as plain doubles. The kernel holds their conjugates. */
export function writePrecoders<V>(out: i32, drop: Drop, sender: i32): void {
  const block = drop.block,
    ports = block.isUplink ? block.mobilePorts : block.sectorPorts;
  for (let subband = 0; subband < block.subbands; subband++) {
    const slice = subband / lanes<V>(),
      lane = subband % lanes<V>(),
      used = load<i32>(drop.layerCountOf(sender, slice));
    for (let layer = 0; layer < (block.isUplink ? block.maxRank : block.layers); layer++) {
      for (let port = 0; port < ports; port++, out += 16) {
        writeDouble(out, 0, 0);
        writeDouble(out, 1, 0);
        if (layer >= used) continue;
        const entry = block.isUplink
          ? drop.mobilePrecodersOf(drop.reportInForce(sender)) + (port * ports + layer) * COMPLEX_BYTES
          : drop.precodersOf(sender, slice) + (layer * ports + port) * COMPLEX_BYTES;
        const amplitude = block.isUplink ? sqrt(laneAt<V>(drop.sentPowerOf(sender, slice), lane) / used) : 1;
        writeDouble(out, 0, amplitude * laneAt<V>(entry, lane));
        writeDouble(out, 1, -amplitude * laneAt<V>(entry + VECTOR_BYTES, lane));
      }
    }
  }
}

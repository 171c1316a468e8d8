// One thread's scratch for a drop, and the steps that choose a direction or only move numbers.
import { Arena, openArena } from '../arena';
import { DropBlock, Room } from '../generated/blocks';
import { writeDouble } from '../list';
import { VECTOR_BYTES, laneAt, lanes, set, splat } from '../math/lanes';
import { Renewal, createRenewal } from './channels';
import { receiveDownlink } from './downlink-receiver';
import { DownlinkScheduler, createDownlinkScheduler, scheduleDownlink } from './downlink-scheduler';
import { Drawing, createDrawing, measureKeptRays } from './drawing';
import { Drop, createDrop, roomBytes, subbandIn } from './drop';
import { MobileFilters, createMobileFilters } from './mobile-filters';
import { Precoding, createPrecoding, precodeChosen } from './precoding';
import { Reception, createReception } from './reception';
import { Viewer, createViewer, readRows } from './report-views';
import { Reporter, createReporter, makeReport } from './reports';
import { UplinkReceiver, createUplinkReceiver, receiveUplink } from './uplink-receiver';
import { UplinkReporter, createUplinkReporter, reportEstimate, reportUplink } from './uplink-reports';


@unmanaged export class DropWorkspace {
  drop: Drop;
  keptRaysBytes: i32;
  drawing: Drawing;
  renewal: Renewal;
  viewer: Viewer;
  /** The downlink's. */
  reporter: Reporter;
  scheduler: DownlinkScheduler;
  precoding: Precoding;
  reception: Reception;
  filters: MobileFilters;
  /** The uplink's. */
  uplinkReporter: UplinkReporter;
  uplinkReceiver: UplinkReceiver;
}

export function createDropWorkspace<V>(arena: Arena, block: DropBlock): DropWorkspace {
  const workspace = arena.create<DropWorkspace>(),
    drop = createDrop<V>(arena, block);
  workspace.drop = drop;
  workspace.keptRaysBytes = measureKeptRays(arena, block.taps.antennas);
  workspace.drawing = createDrawing(arena, block);
  workspace.renewal = createRenewal<V>(arena, drop);
  workspace.viewer = createViewer(arena, drop);
  if (block.isUplink) {
    workspace.uplinkReporter = createUplinkReporter(arena, drop);
    workspace.uplinkReceiver = createUplinkReceiver(arena, drop);
  } else {
    workspace.reporter = createReporter(arena, drop);
    workspace.scheduler = createDownlinkScheduler(arena, drop);
    workspace.precoding = createPrecoding(arena, drop);
    workspace.reception = createReception(arena, block, block.mobilePorts);
    workspace.filters = createMobileFilters(arena, block, workspace.reception);
  }
  return workspace;
}

/** Writes the bytes of each `Room` as doubles, and returns those of a thread's scratch. */
export function measureDrop<V>(out: i32, block: DropBlock, scratch: i32, sizingBytes: i32): i64 {
  const arena = openArena(scratch, sizingBytes),
    workspace = createDropWorkspace<V>(arena, block);
  for (let room = 0; room < Room.Count; room++)
    writeDouble(out, room, room == Room.Rays ? workspace.keptRaysBytes : roomBytes(workspace.drop, room));
  return arena.top - scratch;
}

/** Returns the report's rank. In the uplink the sector chooses that later. */
export function report<V>(workspace: DropWorkspace, user: i32, place: i32, slot: i32): i32 {
  const drop = workspace.drop;
  if (drop.block.isUplink) reportUplink<V>(workspace.uplinkReporter, drop, user, place, slot);
  else makeReport<V>(workspace.reporter, user, place, slot);
  return load<i32>(drop.reportOf(user, place));
}

export function replaceReport<V>(workspace: DropWorkspace, user: i32, place: i32, given: i32, rank: i32): void {
  const drop = workspace.drop,
    uplink = workspace.uplinkReporter;
  if (drop.block.isUplink) {
    readRows<V>(uplink.given, drop, given, drop.block.mobilePorts);
    reportEstimate<V>(uplink, drop, user, place, uplink.given);
  } else {
    readRows<V>(drop.rowsOf(drop.reportOf(user, place), 0), drop, given, drop.block.maxRank);
    store<i32>(drop.reportOf(user, place), rank);
  }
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

export function receive<V>(workspace: DropWorkspace, sector: i32, slot: i32): void {
  const drop = workspace.drop;
  if (drop.block.isUplink) receiveUplink<V>(workspace.uplinkReceiver, drop, sector, slot);
  else receiveDownlink<V>(workspace.filters, drop, sector, slot);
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

// The exports of the system-level engine. src/studies/nr/phy/phy.ts says what each step does.
import { openArena } from '../arena';
import { DROP_INTERFACE_HASH, DropBlock } from '../generated/blocks';
import { isDouble, lanes } from '../math/lanes';
import { takeFlaggedLanes } from '../math/precision';
import { allowStop, expectStreaming } from '../native';
import { drawGroup, renewChannels } from './channels';
import { sendGiven, writeReport } from './policy';
import { writeOverlaps } from './uplink-reports';
import {
  DropWorkspace,
  createDropWorkspace,
  measureDrop,
  receive,
  report,
  schedule,
  silence,
  writeChannel,
  writePrecoders,
} from './workspace';

export function dropInterfaceHash(): i32 {
  return DROP_INTERFACE_HASH;
}

export function dropLanes(): i32 {
  if (ASC_FEATURE_SIMD) return lanes<v128>();
  else return 1;
}

export function isDropDouble(): bool {
  if (ASC_FEATURE_SIMD) return isDouble<v128>();
  else return false;
}

/** Measuring takes room for structs alone, and traps if they pass `room` bytes. */
export function dropBytes(block: DropBlock, scratch: i32, room: i32, isShared: bool): f64 {
  if (ASC_FEATURE_SIMD) return <f64>measureDrop<v128>(block, scratch, room, isShared);
  else return <f64>measureDrop<f32>(block, scratch, room, isShared);
}

/** Sets up a thread's scratch. The result is passed to the calls that follow. */
export function openDrop(block: DropBlock, scratch: i32, shared: i32): DropWorkspace {
  const arena = openArena(scratch, 0);
  let workspace: DropWorkspace;
  if (ASC_FEATURE_SIMD) workspace = createDropWorkspace<v128>(arena, block, shared);
  else workspace = createDropWorkspace<f32>(arena, block, shared);
  expectStreaming(shared, <i32>workspace.shared.top - shared);
  return workspace;
}

/** Where the host writes a group's fields before `drawDropLinks`. */
export function givenFields(workspace: DropWorkspace): i32 {
  return workspace.channels.links.givenFields;
}

export function drawDropLinks(workspace: DropWorkspace, group: i32): i32 {
  allowStop();
  if (ASC_FEATURE_SIMD) drawGroup<v128>(workspace.channels, workspace.drop, group);
  else drawGroup<f32>(workspace.channels, workspace.drop, group);
  // A near tie that single precision decides the other way is just another drop, so nothing is recomputed.
  return takeFlaggedLanes();
}

export function renewDropChannels(workspace: DropWorkspace, group: i32, link: i32, slot: i32): i32 {
  if (ASC_FEATURE_SIMD) renewChannels<v128>(workspace.channels, workspace.drop, group, link, slot);
  else renewChannels<f32>(workspace.channels, workspace.drop, group, link, slot);
  return 0;
}

export function reportChannel(workspace: DropWorkspace, user: i32, place: i32, slot: i32): i32 {
  if (ASC_FEATURE_SIMD) report<v128>(workspace, user, place, slot);
  else report<f32>(workspace, user, place, slot);
  return 0;
}

export function scheduleSector(workspace: DropWorkspace, sector: i32): i32 {
  if (ASC_FEATURE_SIMD) schedule<v128>(workspace, sector);
  else schedule<f32>(workspace, sector);
  return 0;
}

export function silenceSector(workspace: DropWorkspace, sector: i32): i32 {
  if (ASC_FEATURE_SIMD) silence<v128>(workspace.drop, sector);
  else silence<f32>(workspace.drop, sector);
  return 0;
}

export function receiveLayers(workspace: DropWorkspace, receiver: i32, slot: i32, remembers: bool): i32 {
  if (ASC_FEATURE_SIMD) receive<v128>(workspace, receiver, slot, remembers);
  else receive<f32>(workspace, receiver, slot, remembers);
  return 0;
}

export function readChannel(workspace: DropWorkspace, user: i32, link: i32, out: i32): i32 {
  if (ASC_FEATURE_SIMD) writeChannel<v128>(out, workspace.drop, user, link);
  else writeChannel<f32>(out, workspace.drop, user, link);
  return 0;
}

export function readPrecoders(workspace: DropWorkspace, sector: i32, out: i32): i32 {
  if (ASC_FEATURE_SIMD) writePrecoders<v128>(out, workspace.drop, sector);
  else writePrecoders<f32>(out, workspace.drop, sector);
  return 0;
}

export function readReport(workspace: DropWorkspace, user: i32, asMatrix: bool, out: i32): i32 {
  if (ASC_FEATURE_SIMD) writeReport<v128>(out, workspace.drop, user, asMatrix);
  else writeReport<f32>(out, workspace.drop, user, asMatrix);
  return 0;
}

export function sendPrecoders(workspace: DropWorkspace, sector: i32, given: i32): i32 {
  if (ASC_FEATURE_SIMD) sendGiven<v128>(workspace.reception, workspace.drop, sector, given);
  else sendGiven<f32>(workspace.reception, workspace.drop, sector, given);
  return 0;
}

export function readOverlaps(workspace: DropWorkspace, one: i32, other: i32, out: i32): i32 {
  if (ASC_FEATURE_SIMD) writeOverlaps<v128>(out, workspace.uplinkReporter, workspace.drop, one, other);
  else writeOverlaps<f32>(out, workspace.uplinkReporter, workspace.drop, one, other);
  return 0;
}

// The exports of the system-level engine. src/studies/nr/phy/phy.ts says what each step does.
import { openArena } from '../arena';
import { DROP_INTERFACE_HASH, DropBlock } from '../generated/blocks';
import { isDouble, lanes } from '../math/lanes';
import { takeFlaggedLanes } from '../math/precision';
import { allowStop, expectStreaming } from '../native';
import { renewChannels } from './channels';
import { turnMembers } from './cluster-power';
import { keepRays, keptRaysIn, meetMobiles, writeSitePowers } from './drawing';
import { sendGiven } from './policy';
import { similarityOf, writeView } from './report-views';
import { writeGrantedGains, writeOverlaps } from './uplink-reports';
import {
  DropWorkspace,
  createDropWorkspace,
  measureDrop,
  receive,
  replaceReport,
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

/** Measuring takes room for structs alone, and traps if they pass `sizingBytes`. */
export function dropBytes(block: DropBlock, scratch: i32, sizingBytes: i32, out: i32): f64 {
  if (ASC_FEATURE_SIMD) return <f64>measureDrop<v128>(out, block, scratch, sizingBytes);
  else return <f64>measureDrop<f32>(out, block, scratch, sizingBytes);
}

/** Sets up a thread's scratch. The result is passed to the calls that follow. */
export function openDrop(block: DropBlock, scratch: i32): DropWorkspace {
  if (ASC_FEATURE_SIMD) return createDropWorkspace<v128>(openArena(scratch, 0), block);
  else return createDropWorkspace<f32>(openArena(scratch, 0), block);
}

export function expectRooms(address: i32, bytes: i32): i32 {
  expectStreaming(address, bytes);
  return 0;
}

export function meetDropMobiles(workspace: DropWorkspace): i32 {
  allowStop();
  if (ASC_FEATURE_SIMD) meetMobiles<v128>(workspace.drawing);
  else meetMobiles<f32>(workspace.drawing);
  return 0;
}

/** This and the next clear the flags of near ties. One that single precision decides the other way is just another drop. */
export function readSitePowers(workspace: DropWorkspace, site: i32, out: i32): i32 {
  if (ASC_FEATURE_SIMD) writeSitePowers<v128>(out, workspace.drawing, site);
  else writeSitePowers<f32>(out, workspace.drawing, site);
  return takeFlaggedLanes();
}

export function keepDropRays(workspace: DropWorkspace, room: i32): i32 {
  if (ASC_FEATURE_SIMD) keepRays<v128>(room, workspace.drawing);
  else keepRays<f32>(room, workspace.drawing);
  return takeFlaggedLanes();
}

export function renewDropChannels(workspace: DropWorkspace, room: i32, areServing: bool): i32 {
  if (ASC_FEATURE_SIMD) renewChannels<v128>(workspace.renewal, workspace.drop, keptRaysIn(room), areServing);
  else renewChannels<f32>(workspace.renewal, workspace.drop, keptRaysIn(room), areServing);
  return 0;
}

export function reportChannel(workspace: DropWorkspace, user: i32, place: i32, slot: i32): i32 {
  if (ASC_FEATURE_SIMD) return report<v128>(workspace, user, place, slot);
  else return report<f32>(workspace, user, place, slot);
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

export function receiveLayers(workspace: DropWorkspace, sector: i32, slot: i32): i32 {
  if (ASC_FEATURE_SIMD) receive<v128>(workspace, sector, slot);
  else receive<f32>(workspace, sector, slot);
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

export function readView(workspace: DropWorkspace, user: i32, place: i32, view: i32, out: i32): i32 {
  if (ASC_FEATURE_SIMD) writeView<v128>(out, workspace.viewer, user, place, view);
  else writeView<f32>(out, workspace.viewer, user, place, view);
  return 0;
}

export function takeReport(workspace: DropWorkspace, user: i32, place: i32, given: i32, rank: i32): i32 {
  if (ASC_FEATURE_SIMD) replaceReport<v128>(workspace, user, place, given, rank);
  else replaceReport<f32>(workspace, user, place, given, rank);
  return 0;
}

export function reportSimilarity(workspace: DropWorkspace, user: i32, place: i32): f64 {
  if (ASC_FEATURE_SIMD) return similarityOf<v128>(workspace.viewer, user, place);
  else return similarityOf<f32>(workspace.viewer, user, place);
}

export function readGrantedGains(workspace: DropWorkspace, user: i32, out: i32): i32 {
  if (ASC_FEATURE_SIMD) writeGrantedGains<v128>(out, workspace.uplinkReporter, workspace.drop, user);
  else writeGrantedGains<f32>(out, workspace.uplinkReporter, workspace.drop, user);
  return 0;
}

export function sendPrecoders(workspace: DropWorkspace, sector: i32, given: i32): i32 {
  if (ASC_FEATURE_SIMD) sendGiven<v128>(workspace.reception, workspace.drop, sector, given);
  else sendGiven<f32>(workspace.reception, workspace.drop, sector, given);
  return 0;
}

export function turnPrecoders(workspace: DropWorkspace, sector: i32, phasors: i32): i32 {
  if (ASC_FEATURE_SIMD) turnMembers<v128>(workspace.drop, sector, phasors);
  else turnMembers<f32>(workspace.drop, sector, phasors);
  return 0;
}

export function readOverlaps(workspace: DropWorkspace, one: i32, other: i32, out: i32): i32 {
  if (ASC_FEATURE_SIMD) writeOverlaps<v128>(out, workspace.uplinkReporter, workspace.drop, one, other);
  else writeOverlaps<f32>(out, workspace.uplinkReporter, workspace.drop, one, other);
  return 0;
}

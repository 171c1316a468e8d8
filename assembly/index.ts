// The kernel's exports. src/kernel/binary.ts has their types. Blocks arrive as addresses, and src/kernel/blocks declares them.
import { openArena } from './arena';
import {
  BEYOND_DOUBLE_PRECISION,
  GivenLinkBlock,
  INTERFACE_HASH,
  InspectionBlock,
  JobBlock,
  SOURCE_HASH,
} from './generated/blocks';
import { createGivenLink, rateGivenLink } from './given-link';
import { computeInspected, writeDetail } from './inspect';
import { countedOperations } from './math/lanes';
import { Workspace, computeVector, createWorkspace, measureJob } from './pipeline';

export * from './system/exports';

/** A hash of the declarations that this binary was built from. */
export function interfaceHash(): i32 {
  return INTERFACE_HASH;
}

/** A hash of the sources that it was built from. */
export function sourceHash(): i32 {
  return SOURCE_HASH;
}

/** Where the kernel's constants end. */
export function heapBase(): i32 {
  return <i32>__heap_base;
}

export function operationCount(): f64 {
  return countedOperations();
}

/** The scratch that a job needs. Measuring it takes room for the job's structs alone, and traps if they pass `room` bytes. */
export function scratchBytes(job: JobBlock, scratch: i32, room: i32): f64 {
  return <f64>measureJob(job, scratch, room);
}

/** Sets up a job's scratch. The result is passed to the calls that follow. */
export function openWorkspace(job: JobBlock, scratch: i32): Workspace {
  return createWorkspace(job, scratch, 0);
}

/** Computes a few more snapshots after the `first` that are done, and returns how many. Short calls let the engine optimise the code early. */
export function run(workspace: Workspace, job: JobBlock, first: i32): i32 {
  if (ASC_FEATURE_SIMD) return computeVector<v128>(workspace, job, first);
  else return computeVector<f32>(workspace, job, first);
}

/** How many snapshots have been recomputed in double precision. */
export function recomputedCount(workspace: Workspace): i32 {
  return workspace.recomputedCount;
}

/** Computes one snapshot of the job's first setup in double precision, and writes out its inside. Returns as `run` does. */
export function inspect(workspace: Workspace, job: JobBlock, block: InspectionBlock): i32 {
  const flagged = computeInspected(workspace.stages, job, block);
  writeDetail(block, workspace.stages, job.results[0]);
  return flagged ? BEYOND_DOUBLE_PRECISION : 1;
}

/** The same for a link whose matrices the user gives. */
export function linkScratchBytes(block: GivenLinkBlock, scratch: i32, room: i32): f64 {
  const arena = openArena(scratch, room);
  createGivenLink(arena, block);
  return <f64>(arena.top - scratch);
}

/** Returns 1, or `BEYOND_DOUBLE_PRECISION`. */
export function linkRates(block: GivenLinkBlock, scratch: i32): i32 {
  return rateGivenLink(createGivenLink(openArena(scratch, 0), block), block) ? 1 : BEYOND_DOUBLE_PRECISION;
}

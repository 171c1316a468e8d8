// An `Engine` on an instance of the kernel.
import { beyondDoublePrecision, type Batch, type Engine, type Snapshots } from '../radio/model/engine.js';
import type { Setup } from '../radio/model/setup.js';
import { instantiateKernel, workbenchOf, type KernelExports, type KernelInstance } from './binary.js';
import { BatchBlock, layOutJob, Place, type Columns, type JobLayout, type JobOptions } from './blocks/job.js';
import { rowOf } from './bridge/declare.js';
import { BEYOND_DOUBLE_PRECISION } from './bridge/interface.js';
import type { Kernel } from './kernel.js';
import { createMemory, HEAP_BASE, SIZING_BYTES, type Arena } from './memory.js';

export interface KernelEngine extends Engine {
  /** How many snapshots have been recomputed in double precision. */
  recomputedCount(): number;
}

export async function arenaBytes(
  kernel: Kernel,
  setups: readonly Setup[],
  maxSnapshots: number,
  options?: JobOptions,
): Promise<number> {
  // The scratch does not depend on the number of snapshots, so it is measured on a job without room for any.
  const { writer, job, scratch, columnBytes } = layOutJob(setups, HEAP_BASE, 0, options);
  const { memory, exports } = await workbenchOf(kernel, scratch + SIZING_BYTES);
  writer.copyTo(memory);
  return scratch - HEAP_BASE + columnBytes(maxSnapshots) + exports.scratchBytes(job, scratch, SIZING_BYTES);
}

/** Returns the number of snapshots. */
export function writeBatch(memory: WebAssembly.Memory, layout: JobLayout, batch: Batch): number {
  const { places, paths, pathsLength, order, usersPerPosition } = layout;
  const rows = new Float64Array(
    memory.buffer,
    places,
    batch.positions.length * usersPerPosition * Place.members.length,
  );
  batch.positions.forEach((position, at) => {
    const users = [position, ...(position.others ?? [])];
    if (users.length < usersPerPosition) throw new RangeError(`Each position needs ${usersPerPosition} users.`);
    for (let user = 0; user < usersPerPosition; user++) {
      const row = rowOf(Place, { x: users[user].x, y: users[user].y, index: position.index });
      const place = at * usersPerPosition + user;
      rows.set(row, place * row.length);
      if (pathsLength > 0)
        new Float64Array(memory.buffer, paths + 8 * place * pathsLength, pathsLength).set(users[user].paths!);
    }
  });
  for (const table of layout.lands) table.write(memory, batch);
  const [{ draws, stratified }, [firstKey, secondKey]] = [batch, batch.key];
  const snapshots = batch.positions.length * draws;
  layout.writer.overwrite(memory, layout.batch, BatchBlock, {
    firstKey,
    secondKey,
    draws,
    snapshots,
    stratified,
    places,
    paths,
    usersPerPosition,
    order,
  });
  return snapshots;
}

/** Views of the first `count` snapshots in a setup's columns. */
export function viewColumns(
  { buffer }: WebAssembly.Memory,
  { users }: Setup,
  columns: Columns,
  count: number,
): Snapshots {
  const view = (address: number, width = 1) => new Float64Array(buffer, address, width * count);
  return {
    ...(users && { userRates: columns.modes.map(({ userRates }) => view(userRates, users.count)) }),
    capacity: columns.modes.map(({ capacity }) => view(capacity)),
    sinrDb: view(columns.sinrDb),
    couplingLossDb: view(columns.couplingLossDb),
    serving: view(columns.serving),
  };
}

/** Passes on the count that an export returned, unless it is a refusal. */
export function checkedCount(count: number): number {
  if (count === BEYOND_DOUBLE_PRECISION) throw beyondDoublePrecision();
  return count;
}

/** The arena needs `arenaBytes` for the same arguments, and is the engine's until another is created on it. */
export function createEngine(
  { memory, exports }: KernelInstance,
  arena: Arena,
  setups: readonly Setup[],
  maxSnapshots: number,
  options?: JobOptions,
): KernelEngine {
  const layout = layOutJob(setups, arena.offset, maxSnapshots, options);
  const room = arena.offset + arena.bytes - layout.scratch;
  if (room > 0) layout.writer.copyTo(memory);
  // The native kernel does not check its accesses, so this is the only guard.
  if (room <= 0 || exports.scratchBytes(layout.job, layout.scratch, room) > room)
    throw new RangeError('The arena is too small.');
  const workspace = exports.openWorkspace(layout.job, layout.scratch);
  return {
    run(batch) {
      if (batch.positions.length * batch.draws > maxSnapshots) throw new RangeError('The batch is too large.');
      const count = writeBatch(memory, layout, batch);
      for (let first = 0; first < count;) first += checkedCount(exports.run(workspace, layout.job, first));
      return setups.map((setup, index) => viewColumns(memory, setup, layout.columns[index], count));
    },
    recomputedCount: () => exports.recomputedCount(workspace),
  };
}

/** An engine on a memory of its own, with the bytes that it takes there. */
export async function createOwnEngine(
  kernel: Kernel,
  setups: readonly Setup[],
  maxSnapshots: number,
  options?: JobOptions,
): Promise<KernelEngine & { bytes: number; exports: KernelExports }> {
  const arena = { offset: HEAP_BASE, bytes: await arenaBytes(kernel, setups, maxSnapshots, options) };
  const instance = await instantiateKernel(kernel, createMemory(HEAP_BASE + arena.bytes));
  return {
    ...createEngine(instance, arena, setups, maxSnapshots, options),
    bytes: arena.bytes,
    exports: instance.exports,
  };
}

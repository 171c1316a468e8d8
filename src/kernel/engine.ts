// An `Engine` on an instance of the kernel.
import type { Batch, Engine, Snapshots } from '../model/engine.js';
import { MODES, type Mode, type Setup } from '../model/setup.js';
import { createReferenceEngine } from '../reference/engine.js';
import { workbenchOf, type KernelInstance } from './binary.js';
import { aligned, setField } from './blocks.js';
import { layOutJob, snapshotBytes, type JobLayout, type JobOptions } from './job.js';
import type { Kernel } from './kernel.js';
import { Column, Job, Place } from './layout.js';
import { HEAP_BASE, type Arena } from './memory.js';

export { instantiateKernel, type KernelInstance } from './binary.js';

export async function arenaBytes(
  kernel: Kernel,
  setups: readonly Setup[],
  maxSnapshots: number,
  options?: JobOptions,
): Promise<number> {
  if (!kernel.module) return 0;
  const { blocks, job } = layOutJob(setups, HEAP_BASE, 0, options);
  const { memory, exports } = await workbenchOf(kernel, blocks.end);
  blocks.writeTo(memory);
  const reserved = snapshotBytes(setups).reduce((total, bytes) => total + aligned(bytes * maxSnapshots), 0);
  return blocks.end - HEAP_BASE + reserved + (exports?.scratchBytes(job) ?? 0) + SLACK_BYTES;
}

/** Blocks that are equal by chance share an address, and which are depends on where the arena lies. */
const SLACK_BYTES = 4096;

/** Returns the number of snapshots. */
export function writeBatch({ buffer }: WebAssembly.Memory, { job, places, users }: JobLayout, batch: Batch): number {
  const [rows, fields] = [new DataView(buffer, places), new DataView(buffer, job)];
  batch.positions.forEach((position, at) => {
    const all = [position, ...(position.others ?? [])];
    if (all.length < users) throw new RangeError(`Each position needs ${users} users.`);
    for (let user = 0, row = at * users; user < users; user++, row++) {
      setField(rows, row * Place.Size + Place.X, all[user].x);
      setField(rows, row * Place.Size + Place.Y, all[user].y);
      setField(rows, row * Place.Size + Place.Index, position.index);
    }
  });
  const snapshots = batch.positions.length * batch.draws;
  setField(fields, Job.FirstKey, batch.key[0]);
  setField(fields, Job.SecondKey, batch.key[1]);
  setField(fields, Job.Draws, batch.draws);
  setField(fields, Job.Stratified, Number(batch.stratified));
  setField(fields, Job.Snapshots, snapshots);
  return snapshots;
}

/** Views of the first `count` snapshots in a setup's columns, which are `length` long. */
export function viewColumns(
  { buffer }: WebAssembly.Memory,
  { modes, users }: Setup,
  address: number,
  length: number,
  count: number,
): Snapshots {
  const column = (index: number) => new Float64Array(buffer, address + 8 * index * length, count);
  const userRates = (mode: Mode, perSnapshot: number) => {
    const rank = MODES.filter((other) => modes.includes(other)).indexOf(mode);
    return new Float64Array(buffer, address + 8 * (Column.Size + rank * perSnapshot) * length, perSnapshot * count);
  };
  return {
    ...(users && { userRates: modes.map((mode) => userRates(mode, users.count)) }),
    capacity: modes.map((mode) => column(Column.Capacity + MODES.indexOf(mode))),
    sinrDb: column(Column.SinrDb),
    couplingLossDb: column(Column.CouplingLossDb),
    serving: column(Column.Serving),
  };
}

/** The arena needs `arenaBytes` for the same arguments, and is the engine's until another is created on it. */
export function createEngine(
  { memory, exports }: KernelInstance,
  arena: Arena,
  setups: readonly Setup[],
  maxSnapshots: number,
  options?: JobOptions,
): Engine {
  if (!exports) return createReferenceEngine(setups);
  const layout = layOutJob(setups, arena.offset, maxSnapshots, options);
  layout.blocks.writeTo(memory);
  if (layout.blocks.end + exports.scratchBytes(layout.job) > arena.offset + arena.bytes)
    throw new RangeError('The arena is too small.');
  return {
    run(batch) {
      if (batch.positions.length * batch.draws > maxSnapshots) throw new RangeError('The batch is too large.');
      const count = writeBatch(memory, layout, batch);
      for (let first = 0; first < count;) first += exports.run(layout.job, first);
      return setups.map((setup, index) => viewColumns(memory, setup, layout.columns[index], maxSnapshots, count));
    },
  };
}

// The physical layer that goes with a kernel, and the memory that it needs: the compiled one, or for `reference` its plain twin.
import { instantiateKernel, otherBlocksError, workbenchOf } from '../../../kernel/binary.js';
import { bytesOf } from '../../../kernel/bridge/declare.js';
import { HEAP_BASE, MAX_MEMORY_BYTES, SIZING_BYTES } from '../../../kernel/memory.js';
import type { Kernel } from '../../../kernel/kernel.js';
import type { Seat } from '../../../runtime/executors/engine.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import { DropBlock } from './block.js';
import { compiledPhy, hasDropInterface, layOutDrop, measureDrop } from './compiled.js';
import { districtPhy } from './districts.js';
import type { PhyInput, PhyKernel, Storage } from './phy.js';
import { referencePhy } from './reference/phy.js';
import { fixedRoomBytes, mostRoomBytes, RoomPlan, tableBytes, tablesAt, type RoomSizes } from './rooms.js';

/** A drop's structs grow with its sub-bands and users, of which it may have more than a snapshot's do. */
const DROP_SIZING_BYTES = 4 * SIZING_BYTES;

/** What the threads of a drop may share of one memory. The rest is for their arenas. */
const SHARED_BYTES = 0.85 * MAX_MEMORY_BYTES;

/** A district has a copy of each sector that its users have links to. Up to so many of them are allowed for. */
const COPIED_SECTORS = 300;

/** The bytes of a drop's parts, and of those of their arrays that the physical layer reads or writes. */
export interface PartsBytes {
  all: number;
  exchange: number;
}

export interface PhyNeeds {
  arenaBytes: number;
  /** After the parts, in their memory. With none, a drop has one thread. */
  sharedBytes: number;
  /** Of a drop that spans several memories: how many, the bytes for rooms in each and in all, the most that they use together, and a mean cluster's. */
  districts?: { count: number; capacityBytes: number; sharedBytes: number; usedBytes: number; clusterBytes: number };
}

function storageNeeds(system: SystemSetup, sizes: RoomSizes, parts: PartsBytes): Omit<PhyNeeds, 'arenaBytes'> {
  const shape = shapeOf(system);
  const fixedBytes = tableBytes(shape) + fixedRoomBytes(sizes, shape);
  const roomBytes = mostRoomBytes(sizes, shape);
  const { districtBytes = SHARED_BYTES } = system;
  if (parts.all + fixedBytes + roomBytes <= districtBytes) return { sharedBytes: fixedBytes + roomBytes };
  // Parts that leave so little are refused for their own size.
  const capacityBytes = Math.max(districtBytes - parts.exchange - fixedBytes, districtBytes / 4);
  const copiedBytes = Math.min(Math.min(shape.clusters, COPIED_SECTORS) * sizes.sector, capacityBytes / 2);
  const needed = Math.ceil(roomBytes / (capacityBytes - copiedBytes));
  return {
    sharedBytes: tableBytes(shape),
    districts: {
      // A sector is never split, so each district may be left up to half empty. One that stays empty costs nothing.
      count: Math.min(2 * needed, Math.ceil(1.5 * needed) + 2),
      capacityBytes,
      clusterBytes: roomBytes / shape.clusters,
      sharedBytes: parts.exchange + fixedBytes + capacityBytes,
      usedBytes: roomBytes + needed * (fixedBytes + copiedBytes / 2) + parts.exchange,
    },
  };
}

export async function phyNeeds(kernel: Kernel, system: SystemSetup, parts: PartsBytes): Promise<PhyNeeds> {
  if (!kernel.module) return { arenaBytes: 0, sharedBytes: 0 };
  const layout = layOutDrop(system, HEAP_BASE);
  const workbench = await workbenchOf(kernel, layout.scratch + DROP_SIZING_BYTES);
  if (!hasDropInterface(workbench)) throw otherBlocksError(kernel.name);
  const { scratchEnd, sizes } = measureDrop(workbench, layout, DROP_SIZING_BYTES);
  // Blocks that are equal share an address, and while it is measured some are equal that later are not.
  return { arenaBytes: scratchEnd - HEAP_BASE + bytesOf(DropBlock), ...storageNeeds(system, sizes, parts) };
}

/** One thread's hold on a kernel. Its drops share its arenas, so only the one that was opened last may be used. */
export interface PhyOpener {
  memory: WebAssembly.Memory;
  /** @param shared Where the physical layer's part of the memory that a drop's threads share begins. */
  open(input: PhyInput, shared: number, parts: PartsBytes): PhyKernel;
}

const oneDistrict = (system: SystemSetup, furnish: Storage['furnish']): Storage => ({
  districts: 1,
  divide: () => new Array<number>(shapeOf(system).beams).fill(0),
  furnish,
  share() {},
});

export async function phyOpener({ kernel, memory, share, annexes = [] }: Omit<Seat, 'host'>): Promise<PhyOpener> {
  if (!kernel.module)
    return { memory, open: (input) => ({ ...referencePhy(input), storage: oneDistrict(input.system, () => {}) }) };
  const instance = await instantiateKernel(kernel, memory);
  const instances = await Promise.all(annexes.map((annex) => instantiateKernel(kernel, annex)));
  function open(input: PhyInput, shared: number, parts: PartsBytes): PhyKernel {
    const { system, exchange } = input;
    const tables = tablesAt(memory.buffer, shared, shapeOf(system));
    const main = compiledPhy(instance, share.arena, { ...input, tables });
    const { districts } = storageNeeds(system, main.sizes, parts);
    if (districts)
      return districtPhy(main, { ...share.team!.annex!, instances, capacityBytes: districts.capacityBytes }, input);
    const start = shared + tableBytes(shapeOf(system));
    const plan = new RoomPlan(system, main.sizes, exchange);
    return {
      ...main,
      storage: oneDistrict(system, (_, groups) => main.clearRooms(start, plan.furnish(0, groups, tables, start))),
    };
  }
  return { memory, open };
}

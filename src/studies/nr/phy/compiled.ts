// A drop's physical layer on an instance of the kernel. Its source is assembly/system.
import { otherBlocksError, workbenchOf, type KernelExports, type KernelInstance } from '../../../kernel/binary.js';
import { BatchBlock } from '../../../kernel/blocks/job.js';
import { bytesOf } from '../../../kernel/bridge/declare.js';
import { interfaceHash } from '../../../kernel/bridge/interface.js';
import { BlockWriter } from '../../../kernel/bridge/writer.js';
import type { Kernel } from '../../../kernel/kernel.js';
import { HEAP_BASE, SIZING_BYTES, type Arena } from '../../../kernel/memory.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import { DROP_INTERFACE, DropBlock, dropFields } from './block.js';
import { GREATEST_SNR_DB, type Exchange, type PhyInput, type PhyKernel } from './phy.js';

/** The exports of assembly/system/exports.ts. */
interface DropExports {
  dropInterfaceHash(): number;
  dropLanes(): number;
  isDropDouble(): number;
  dropBytes(drop: number, scratch: number, room: number, isShared: number): number;
  openDrop(drop: number, scratch: number, shared: number): number;
  givenFields(workspace: number): number;
  drawDropLinks(workspace: number, group: number): number;
  renewDropChannels(workspace: number, group: number, link: number, slot: number): number;
  reportChannel(workspace: number, user: number, place: number, slot: number): number;
  scheduleSector(workspace: number, sector: number): number;
  silenceSector(workspace: number, sector: number): number;
  receiveLayers(workspace: number, receiver: number, slot: number, remembers: number): number;
  readChannel(workspace: number, user: number, link: number, out: number): number;
  readPrecoders(workspace: number, sector: number, out: number): number;
  readReport(workspace: number, user: number, asMatrix: number, out: number): number;
  sendPrecoders(workspace: number, sector: number, given: number): number;
  readOverlaps(workspace: number, one: number, other: number, out: number): number;
}

/** A drop's structs grow with its links and with its sub-bands, of which it may have more than a snapshot's do. */
const DROP_SIZING_BYTES = 4 * SIZING_BYTES;

function layOutDrop(system: SystemSetup, start: number, exchange?: Exchange) {
  const { subbands, points, groups, layers, sectorPorts, mobilePorts } = shapeOf(system);
  const writer = new BlockWriter(start);
  const batch = writer.reserve(bytesOf(BatchBlock));
  const out = writer.reserve(16 * subbands * Math.max(groups * layers, points * mobilePorts) * sectorPorts);
  const block = writer.write(DropBlock, dropFields(writer, system, batch, exchange));
  return { writer, batch, out, block, scratch: writer.end };
}

/** What each of a drop's threads needs for itself, and what they share. */
export async function compiledPhyBytes(kernel: Kernel, system: SystemSetup): Promise<{ own: number; shared: number }> {
  const { writer, block, scratch } = layOutDrop(system, HEAP_BASE);
  const { memory, exports: all } = await workbenchOf(kernel, scratch + DROP_SIZING_BYTES);
  const exports = all as KernelExports & DropExports;
  if (exports.dropInterfaceHash?.() !== interfaceHash(DROP_INTERFACE)) throw otherBlocksError(kernel.name);
  writer.copyTo(memory);
  const [own, shared] = [0, 1].map((isShared) => exports.dropBytes(block, scratch, DROP_SIZING_BYTES, isShared));
  // Blocks that are equal share an address, and while it is measured some are equal that later are not.
  return { own: scratch - HEAP_BASE + own + bytesOf(DropBlock), shared };
}

/** The arena and the memory from `shared` on need `compiledPhyBytes`. The exchange's arrays must lie in the same memory. */
export function compiledPhy(
  { memory, exports: all }: KernelInstance,
  arena: Arena,
  shared: number,
  { system, exchange, key: [firstKey, secondKey] }: PhyInput,
): PhyKernel {
  const exports = all as KernelExports & DropExports;
  const { writer, batch, out, block, scratch } = layOutDrop(system, arena.offset, exchange);
  const { users, subbands, points, groups, layers, sectorPorts, mobilePorts } = shapeOf(system);
  writer.copyTo(memory);
  writer.overwrite(memory, batch, BatchBlock, {
    ...{ firstKey, secondKey, draws: 1, snapshots: users, stratified: false },
    ...{ places: exchange.places.byteOffset, usersPerPosition: 1, order: 0 },
  });
  const workspace = exports.openDrop(block, scratch, shared);
  const view = (entries: number) => new Float64Array(memory.buffer, out, 2 * subbands * entries);
  return {
    rays: {
      groupSize: exports.dropLanes(),
      drawLinks(group, fields) {
        new Float64Array(memory.buffer, exports.givenFields(workspace), fields.length).set(fields);
        exports.drawDropLinks(workspace, group);
      },
      renew: (group, link, slot) => exports.renewDropChannels(workspace, group, link, slot),
      matrixOf(user, link) {
        exports.readChannel(workspace, user, link, out);
        return view(points * mobilePorts * sectorPorts);
      },
    },
    reporter: {
      report: (user, place, slot) => exports.reportChannel(workspace, user, place, slot),
      reported(user, asMatrix) {
        exports.readReport(workspace, user, Number(asMatrix), out);
        return view(mobilePorts * sectorPorts);
      },
      overlaps(one, other) {
        exports.readOverlaps(workspace, one, other, out);
        return view(1).subarray(0, subbands);
      },
    },
    precoder: {
      precode: (beam) => exports.scheduleSector(workspace, beam),
      silence: (beam) => exports.silenceSector(workspace, beam),
      send(beam, precoders) {
        view(layers * sectorPorts).set(precoders);
        exports.sendPrecoders(workspace, beam, out);
      },
      precodersOf(beam) {
        exports.readPrecoders(workspace, beam, out);
        return view(groups * layers * sectorPorts);
      },
    },
    receiver: {
      greatestSnrDb: GREATEST_SNR_DB[exports.isDropDouble() ? 'double' : 'single'],
      receive: (receiver, slot, remembers) => exports.receiveLayers(workspace, receiver, slot, Number(remembers)),
    },
  };
}

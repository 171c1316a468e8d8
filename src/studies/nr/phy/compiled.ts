// A `DropEngine` on an instance of the kernel.
import { GREATEST_SNR_DB, type DropEngine, type Exchange } from './phy.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import { workbenchOf, type KernelInstance } from '../../../kernel/binary.js';
import { DropBlock, dropFields } from './block.js';
import { BatchBlock } from '../../../kernel/blocks/job.js';
import { bytesOf } from '../../../kernel/bridge/declare.js';
import { BlockWriter } from '../../../kernel/bridge/writer.js';
import type { Kernel } from '../../../kernel/kernel.js';
import { HEAP_BASE, SIZING_BYTES, type Arena } from '../../../kernel/memory.js';

/** A drop's structs grow with its links and with its sub-bands, of which it may have more than a snapshot's do. */
const DROP_SIZING_BYTES = 4 * SIZING_BYTES;

function layOutDrop(system: SystemSetup, start: number, exchange?: Exchange) {
  const { subbands, layers, sectorPorts, mobilePorts } = shapeOf(system);
  const writer = new BlockWriter(start);
  const batch = writer.reserve(bytesOf(BatchBlock));
  const out = writer.reserve(16 * subbands * Math.max(layers, mobilePorts) * Math.max(sectorPorts, mobilePorts));
  const block = writer.write(DropBlock, dropFields(writer, system, batch, exchange));
  return { writer, batch, out, block, scratch: writer.end };
}

/** What each of a drop's threads needs for itself, and what they share. */
export async function dropBytes(kernel: Kernel, system: SystemSetup): Promise<{ own: number; shared: number }> {
  const { writer, block, scratch } = layOutDrop(system, HEAP_BASE);
  const { memory, exports } = await workbenchOf(kernel, scratch + DROP_SIZING_BYTES);
  writer.copyTo(memory);
  const [own, shared] = [0, 1].map((isShared) => exports.dropBytes(block, scratch, DROP_SIZING_BYTES, isShared));
  // Blocks that are equal share an address, and while it is measured some are equal that later are not.
  return { own: scratch - HEAP_BASE + own + bytesOf(DropBlock), shared };
}

/** The arena and the memory from `shared` on need `dropBytes`. The exchange's arrays must lie in the same memory. */
export function createDropEngine(
  { memory, exports }: KernelInstance,
  arena: Arena,
  system: SystemSetup,
  exchange: Exchange,
  shared: number,
): DropEngine {
  const { writer, batch, out, block, scratch } = layOutDrop(system, arena.offset, exchange);
  const { users, subbands, layers, sectorPorts, mobilePorts } = shapeOf(system);
  writer.copyTo(memory);
  const workspace = exports.openDrop(block, scratch, shared);
  const view = (entries: number) => new Float64Array(memory.buffer, out, 2 * subbands * entries);
  return {
    groupSize: exports.dropLanes(),
    greatestSnrDb: GREATEST_SNR_DB[exports.isDropDouble() ? 'double' : 'single'],
    setKey: ([firstKey, secondKey]) =>
      writer.overwrite(memory, batch, BatchBlock, {
        ...{ firstKey, secondKey, draws: 1, snapshots: users, stratified: false },
        ...{ places: exchange.places.byteOffset, usersPerPosition: 1, order: 0 },
      }),
    drawLinks(group, fields) {
      new Float64Array(memory.buffer, exports.givenFields(workspace), fields.length).set(fields);
      exports.drawDropLinks(workspace, group);
    },
    renewChannels: (group, link, slot) => exports.renewDropChannels(workspace, group, link, slot),
    report: (user, place, slot) => exports.reportChannel(workspace, user, place, slot),
    schedule: (sector) => exports.scheduleSector(workspace, sector),
    silence: (sector) => exports.silenceSector(workspace, sector),
    receive: (receiver, slot, remembers) => exports.receiveLayers(workspace, receiver, slot, Number(remembers)),
    channel(user, link) {
      exports.readChannel(workspace, user, link, out);
      return view(mobilePorts * sectorPorts);
    },
    reported(user, asMatrix) {
      exports.readReport(workspace, user, Number(asMatrix), out);
      return view(mobilePorts * sectorPorts);
    },
    send(sector, precoders) {
      view(layers * sectorPorts).set(precoders);
      exports.sendPrecoders(workspace, sector, out);
    },
    precoders(sender) {
      exports.readPrecoders(workspace, sender, out);
      return view(system.direction === 'uplink' ? system.feedback.maxRank * mobilePorts : layers * sectorPorts);
    },
  };
}

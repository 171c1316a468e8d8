// The rates of one link whose matrices the user gives.
import { beyondDoublePrecision, type GivenLink } from '../radio/model/engine.js';
import { CSIT_MODES } from '../radio/model/setup.js';
import { instantiateKernel, workbenchOf, type KernelInstance } from './binary.js';
import { GivenLinkBlock } from './blocks/given-link.js';
import { bytesOf } from './bridge/declare.js';
import { BEYOND_DOUBLE_PRECISION } from './bridge/interface.js';
import { BlockWriter } from './bridge/writer.js';
import type { Kernel } from './kernel.js';
import { createMemory, HEAP_BASE, SIZING_BYTES } from './memory.js';

/** The block comes first, so that a link can be measured without room for its matrices. */
function layOutLink({ subbands, rx, tx }: GivenLink['shape']) {
  const writer = new BlockWriter(HEAP_BASE);
  const link = writer.reserve(bytesOf(GivenLinkBlock));
  const [rates, channel, covariance] = [CSIT_MODES.length, 2 * subbands * rx * tx, 2 * subbands * rx * rx].map(
    (doubles) => writer.reserve(Float64Array.BYTES_PER_ELEMENT * doubles),
  );
  const fields = { subbands, rxPorts: rx, txPorts: tx, rates, channel, covariance };
  const write = (memory: WebAssembly.Memory) => writer.overwrite(memory, link, GivenLinkBlock, fields);
  return { ...fields, link, scratch: writer.end, write };
}

/** Memories are scarce, so calls share one until it is too small. */
let workspace: { hash: string; bytes: number; instance: Promise<KernelInstance> } | undefined;

/** The link's rate under each of `CSIT_MODES`. */
export async function rateGivenLink(kernel: Kernel, { shape, channel, covariance }: GivenLink): Promise<number[]> {
  const layout = layOutLink(shape);
  const workbench = await workbenchOf(kernel, layout.channel + SIZING_BYTES);
  layout.write(workbench.memory);
  const bytes = layout.scratch + workbench.exports.linkScratchBytes(layout.link, layout.channel, SIZING_BYTES);
  if (workspace?.hash !== kernel.hash || workspace.bytes < bytes)
    workspace = { hash: kernel.hash, bytes, instance: instantiateKernel(kernel, createMemory(bytes)) };

  const { memory, exports } = await workspace.instance;
  layout.write(memory);
  new Float64Array(memory.buffer, layout.channel, channel.length).set(channel);
  new Float64Array(memory.buffer, layout.covariance, covariance.length).set(covariance);
  if (exports.linkRates(layout.link, layout.scratch) === BEYOND_DOUBLE_PRECISION) throw beyondDoublePrecision();
  return [...new Float64Array(memory.buffer, layout.rates, CSIT_MODES.length)];
}

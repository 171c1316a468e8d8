// The physical layer that goes with a kernel: the compiled one, or for `reference` its plain twin.
import { instantiateKernel } from '../../../kernel/binary.js';
import type { Kernel } from '../../../kernel/kernel.js';
import type { Arena } from '../../../kernel/memory.js';
import type { SystemSetup } from '../system-setup.js';
import { compiledPhy, compiledPhyBytes } from './compiled.js';
import type { PhyInput, PhyKernel } from './phy.js';
import { referencePhy } from './reference/phy.js';

/** What each of a drop's threads needs for itself, and what they share. With none shared, a drop has one thread. */
export const phyBytes = async (kernel: Kernel, system: SystemSetup): Promise<{ own: number; shared: number }> =>
  kernel.module ? compiledPhyBytes(kernel, system) : { own: 0, shared: 0 };

/** One thread's hold on a kernel. Its drops share an arena, so only the one that was opened last may be used. */
export interface PhyOpener {
  memory: WebAssembly.Memory;
  /** @param shared Where the physical layer's part of the memory that a drop's threads share begins. */
  open(input: PhyInput, shared: number): PhyKernel;
}

export async function phyOpener(kernel: Kernel, memory: WebAssembly.Memory, arena: Arena): Promise<PhyOpener> {
  if (!kernel.module) return { memory, open: referencePhy };
  const instance = await instantiateKernel(kernel, memory);
  return { memory, open: (input, shared) => compiledPhy(instance, arena, shared, input) };
}

import { instantiateKernel, type KernelInstance } from '../kernel/engine.js';
import type { Kernel } from '../kernel/kernel.js';
import { linkArenaBytes, linkRates } from '../kernel/link.js';
import { createMemory, HEAP_BASE } from '../kernel/memory.js';

export interface CheckedLink {
  shape: { subbands: number; rx: number; tx: number };
  channel: Float64Array;
  covariance?: Float64Array;
}

/** Memories are scarce, so calls share one until it is too small. */
let workspace: { hash: string; bytes: number; instance: Promise<KernelInstance> } | undefined;

/** A link's rate under each of `CSIT_MODES`. */
export async function computeRates(kernel: Kernel, { shape, channel, covariance }: CheckedLink): Promise<number[]> {
  const bytes = await linkArenaBytes(kernel, shape);
  if (workspace?.hash !== kernel.hash || workspace.bytes < bytes) {
    workspace = { hash: kernel.hash, bytes, instance: instantiateKernel(kernel, createMemory(HEAP_BASE + bytes)) };
  }
  return [...linkRates(await workspace.instance, { offset: HEAP_BASE, bytes }, shape, channel, covariance)];
}

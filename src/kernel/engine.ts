import type { Engine } from '../model/engine.js';
import type { Setup } from '../model/setup.js';
import { createReferenceEngine } from '../reference/engine.js';
import type { Kernel } from './kernel.js';
import type { Arena } from './memory.js';
export interface KernelInstance {
  memory: WebAssembly.Memory;
}
export const instantiateKernel = async (_: Kernel, memory: WebAssembly.Memory): Promise<KernelInstance> => ({ memory });
export const arenaBytes = async (_k: Kernel, _s: readonly Setup[], _n: number): Promise<number> => 0;
export const createEngine = (_i: KernelInstance, _a: Arena, setups: readonly Setup[], _n: number): Engine =>
  createReferenceEngine(setups);

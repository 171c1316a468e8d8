// A backend creates the engines of one kind of kernel. Nothing above it needs to know which kind that is.
import { arenaBytes, createEngine, instantiateKernel } from '../kernel/engine.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Arena } from '../kernel/memory.js';
import type { Engine } from '../model/engine.js';
import type { Setup } from '../model/setup.js';
import { createReferenceEngine } from '../reference/engine.js';

/** One thread's engines. They share its arena, so only the one that was created last may be used. */
export interface Engines {
  snapshots(setups: readonly Setup[], maxSnapshots: number): Engine;
}

export interface Backend {
  /** Roughly how many times as long it takes as a compiled kernel. */
  slowness: number;
  /** A batch costs as much as if its snapshots were a multiple of this. */
  lanes: number;
  arenaBytes(setups: readonly Setup[], maxSnapshots: number): Promise<number>;
  open(memory: WebAssembly.Memory, arena: Arena): Promise<Engines>;
}

const WEBASSEMBLY_LANES = 4;

/** The AssemblyScript kernel, as WebAssembly or as the native add-on. */
const compiledBackend = (kernel: Kernel): Backend => ({
  slowness: 1,
  lanes: kernel.addon?.lanes ?? WEBASSEMBLY_LANES,
  arenaBytes: (setups, maxSnapshots) => arenaBytes(kernel, setups, maxSnapshots),
  async open(memory, arena) {
    const instance = await instantiateKernel(kernel, memory);
    return { snapshots: (setups, maxSnapshots) => createEngine(instance, arena, setups, maxSnapshots) };
  },
});

const REFERENCE_BACKEND: Backend = {
  slowness: 50,
  lanes: 1,
  arenaBytes: async () => 0,
  open: async () => ({ snapshots: (setups) => createReferenceEngine(setups) }),
};

export const backendOf = (kernel: Kernel): Backend => (kernel.module ? compiledBackend(kernel) : REFERENCE_BACKEND);

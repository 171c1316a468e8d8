// A backend creates the engines of one kind of kernel. Nothing above it needs to know which kind that is.
import type { Engine, GivenLink, Inspector } from '../radio/model/engine.js';
import type { Setup } from '../radio/model/setup.js';
import { createReferenceEngine, inspectReference } from '../radio/reference/engine.js';
import { referenceLinkRates } from '../radio/reference/rate.js';
import { instantiateKernel } from './binary.js';
import { arenaBytes, createEngine } from './engine.js';
import { createInspector } from './inspect.js';
import type { Kernel } from './kernel.js';
import { rateGivenLink } from './link.js';
import type { Arena } from './memory.js';

/** One thread's engines. They share its arena, so only the one that was created last may be used. */
interface Engines {
  snapshots(setups: readonly Setup[], maxSnapshots: number, draws?: number): Engine;
}

export interface Backend {
  /** Roughly how many times as long it takes as a compiled kernel. */
  slowness: number;
  /** A batch costs as much as if its links were a multiple of this. */
  lanes: number;
  /** @param draws The least snapshots at a position. */
  arenaBytes(setups: readonly Setup[], maxSnapshots: number, draws?: number): Promise<number>;
  open(memory: WebAssembly.Memory, arena: Arena): Promise<Engines>;
  createInspector(): Promise<Inspector>;
  /** A link's rate under each of `CSIT_MODES`. */
  linkRates(link: GivenLink): Promise<number[]>;
}

const WEBASSEMBLY_LANES = 4;

/** The AssemblyScript kernel, as WebAssembly or as the native add-on. */
const compiledBackend = (kernel: Kernel): Backend => ({
  slowness: 1,
  lanes: kernel.addon?.lanes ?? WEBASSEMBLY_LANES,
  arenaBytes: (setups, maxSnapshots, draws) => arenaBytes(kernel, setups, maxSnapshots, { draws }),
  async open(memory, arena) {
    const instance = await instantiateKernel(kernel, memory);
    return {
      snapshots: (setups, maxSnapshots, draws) => createEngine(instance, arena, setups, maxSnapshots, { draws }),
    };
  },
  createInspector: () => createInspector(kernel),
  linkRates: (link) => rateGivenLink(kernel, link),
});

const REFERENCE_BACKEND: Backend = {
  slowness: 50,
  lanes: 1,
  arenaBytes: async () => 0,
  open: async () => ({ snapshots: (setups) => createReferenceEngine(setups) }),
  createInspector: async () => inspectReference,
  linkRates: async (link) => referenceLinkRates(link),
};

export const backendOf = (kernel: Kernel): Backend => (kernel.module ? compiledBackend(kernel) : REFERENCE_BACKEND);

// Runs a drop on the calling thread, slot by slot, so that a test can look inside it.
import { loadKernel } from '../../src/kernel/load.node.js';
import { createMemory, HEAP_BASE } from '../../src/kernel/memory.js';
import { streamOf } from '../../src/runtime/plan/round.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { openDrop, partsBytes } from '../../src/studies/nr/drop.js';
import { phyBytes, phyOpener } from '../../src/studies/nr/phy/backend.js';
import { populate, runSlots } from '../../src/studies/nr/run.js';
import { toDropArea, toSystemSetup } from '../../src/studies/nr/setup.js';

const aligned = (bytes) => 64 * Math.ceil(bytes / 64);

/** The first drop of a scenario, with its users placed. `kernel` is a kernel or its name. */
export async function beginDrop(given, kernel = 'simd', change = () => {}, hasPolicy = false) {
  const loaded = typeof kernel === 'string' ? await loadKernel(kernel) : kernel;
  const scenario = resolveScenario(given);
  const system = { ...toSystemSetup(scenario), hasPolicy };
  const { own, shared } = await phyBytes(loaded, system);
  const arena = { offset: aligned(HEAP_BASE), bytes: aligned(own) };
  const sharedOffset = arena.offset + arena.bytes;
  const memory = createMemory(sharedOffset + partsBytes(system) + shared);
  const { key, scramble } = streamOf(scenario.sampling.seed, 0);
  const drop = openDrop(await phyOpener(loaded, memory, arena), sharedOffset, system, key);
  change(drop);
  populate(drop, toDropArea(scenario), scramble);
  return { drop, slots: runSlots(drop) };
}

/** The user of each layer, the true and expected SINRs of those in use, and the bits that each user has received. */
export function slotOf({ layers, queues }) {
  const inUse = (values) =>
    [...values].filter((_, index) => layers.users[Math.floor((index * layers.users.length) / values.length)] >= 0);
  return {
    users: [...layers.users],
    sinrs: inUse(layers.sinrs),
    expected: inUse(layers.expectedSinrs),
    bits: [...queues.deliveredBits],
  };
}

export async function traceOf(scenario, kernel, change) {
  const { drop, slots } = await beginDrop(scenario, kernel, change);
  return Array.from(slots, () => slotOf(drop));
}

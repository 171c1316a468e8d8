// Runs a drop on the calling thread, slot by slot, so that a test can look inside it.
import { backendOf } from '../../src/kernel/backend.js';
import { openDrop } from '../../src/studies/nr/compute-drop.js';
import { footprintOf } from '../../src/runtime/executors/compute.js';
import { mapMemory } from '../../src/runtime/executors/memory-map.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { createMemory } from '../../src/kernel/memory.js';
import { planRun } from '../../src/runtime/plan/plan.js';
import { streamOf } from '../../src/runtime/plan/round.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { phasesInTurn, populate, runSlots } from '../../src/studies/nr/run.js';

/** The first drop of a scenario, with its users placed. `kernel` is a kernel or its name. */
export async function beginDrop(scenario, kernel = 'simd', change = () => {}, policies) {
  const loaded = typeof kernel === 'string' ? await loadKernel(kernel) : kernel;
  const plan = planRun([resolveScenario(scenario)], policies);
  const [{ system, area, sampling }] = plan.groups;
  const { shares, bytes } = mapMemory(await footprintOf(loaded, plan), 1);
  const [memory, { key, scramble }] = [createMemory(bytes), streamOf(sampling.seed, 0)];
  const drop = openDrop(
    await backendOf(loaded).open(memory, shares[0].arena),
    memory,
    shares[0].team.shared,
    system,
    key,
  );
  change(drop);
  const runPhase = phasesInTurn(drop);
  populate(drop, runPhase, area, scramble);
  return { drop, slots: runSlots(drop, runPhase) };
}

/** For each slot, the user of each layer, and the true and expected SINRs of those in use. */
export async function traceOf(scenario, kernel, change) {
  const { drop, slots } = await beginDrop(scenario, kernel, change);
  const inUse = (values) => [...values].filter((_, index) => drop.arrays.layerUsers[index] >= 0);
  return Array.from(slots, () => ({
    users: [...drop.arrays.layerUsers],
    sinrs: inUse(drop.arrays.sinrs),
    expected: inUse(drop.arrays.expectedSinrs),
    bits: [...drop.arrays.userBits],
  }));
}

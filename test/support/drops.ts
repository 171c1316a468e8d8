// Runs a drop on the calling thread, slot by slot, so that a test can look inside it.
import { loadKernel } from '../../src/kernel/load.node.js';
import { createMemories, mapMemory } from '../../src/runtime/executors/memory-map.js';
import { streamOf } from '../../src/runtime/plan/round.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { openDrop } from '../../src/studies/nr/drop.js';
import { footprint } from '../../src/studies/nr/engine.js';
import { phyOpener } from '../../src/studies/nr/phy/backend.js';
import { questionsOf } from '../../src/studies/nr/policy/questions.node.js';
import { Phase, populate, runSlots, runStep, stepsOf } from '../../src/studies/nr/run.js';
import { toDropArea, toSystemSetup } from '../../src/studies/nr/setup.js';

/** The first drop of a scenario, with its users placed. `kernel` is a kernel or its name, and `own` replaces parts of its setup. */
export async function beginDrop(given, kernel = 'simd', change = () => {}, own = {}) {
  const loaded = typeof kernel === 'string' ? await loadKernel(kernel) : kernel;
  const scenario = resolveScenario(given);
  const work = { system: { ...toSystemSetup(scenario), ...own }, area: toDropArea(scenario) };
  const map = mapMemory({ batches: 1, ...(await footprint(loaded, [work])) }, 1, Infinity);
  const [share] = map.shares;
  const opener = await phyOpener({ kernel: loaded, share, ...createMemories(map) });
  const { key, scramble } = streamOf(scenario.sampling.seed, 0);
  const drop = openDrop(opener, share.team.shared, work, key);
  change(drop);
  populate(drop, scramble);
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

export async function traceOf(scenario, kernel, change, own) {
  const { drop, slots } = await beginDrop(scenario, kernel, change, own);
  return Array.from(slots, () => slotOf(drop));
}

/** Runs a drop under a policy, whose steps are the functions of an object, and yields each slot when it is over. A step is also given the drop. */
export function* slotsUnder(policy, drop) {
  const questions = questionsOf(drop);
  for (const step of stepsOf(drop)) {
    const { asks, slot } = step;
    if (!asks) runStep(drop, step);
    for (let sector = 0; asks && sector < drop.topology.sectorCount; sector++)
      for (const { input, take } of questions[asks](sector, slot)) take(policy[asks]({ slot, sector, ...input }, drop));
    if (step.phase === Phase.Receive) yield slot;
  }
}

export async function traceUnder(policy, scenario, kernel = 'simd', own = {}) {
  const { drop } = await beginDrop(scenario, kernel, undefined, { policySteps: Object.keys(policy), ...own });
  return Array.from(slotsUnder(policy, drop), () => slotOf(drop));
}

/** The greatest difference between two lists of SINRs. */
export const gapDb = (one, other) =>
  Math.max(
    0,
    ...one.map((value, index) => (value === other[index] ? 0 : Math.abs(10 * Math.log10(value / other[index])))),
  );

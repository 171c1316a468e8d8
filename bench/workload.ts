// A scenario on one engine and one thread, at the positions that a run would take.
import { areaMapping } from '../src/geometry/area.js';
import { arenaBytes, createEngine, instantiateKernel } from '../src/kernel/engine.js';
import type { JobOptions } from '../src/kernel/blocks/job.js';
import { loadKernel } from '../src/kernel/load.node.js';
import { createMemory, HEAP_BASE } from '../src/kernel/memory.js';
import type { Batch } from '../src/model/engine.js';
import { CSIT_MODES } from '../src/model/setup.js';
import { resolveScenario } from '../src/scenario/resolve.js';
import type { Scenario } from '../src/scenario/schema.js';
import { toArea, toSetup } from '../src/scenario/setup.js';
import { repeating, type Contestant } from './timing.js';

export const NONE: Scenario = { csit: ['none'] };
export const ALL_MODES: Scenario = { csit: [...CSIT_MODES] };

export const sized = (tx: number, rx: number, rest: Scenario = NONE): Scenario => ({
  ...rest,
  bs: { ...rest.bs, antennas: tx },
  ms: { ...rest.ms, antennas: rx },
});

export async function workload(scenario: Scenario, kernelName = 'simd', options: JobOptions = {}) {
  const [resolved, kernel] = [resolveScenario(scenario), await loadKernel(kernelName)];
  const [setup, placeAt, draws] = [toSetup(resolved), areaMapping(toArea(resolved)), kernel.module ? 4 : 1];
  const bytes = await arenaBytes(kernel, [setup], 4, options);
  const instance = await instantiateKernel(kernel, createMemory(HEAP_BASE + bytes));
  const engine = createEngine(instance, { offset: HEAP_BASE, bytes }, [setup], 4, options);

  const users = setup.users?.count ?? 1;
  const places = Array.from({ length: 997 }, (_, step) =>
    placeAt((0.5 + 0.7548777 * step) % 1, (0.5 + 0.5698403 * step) % 1),
  );
  const positions = places.map((place, index) => ({
    ...place,
    index,
    others: [...places, ...places].slice(index + 1, index + users),
  }));
  const batchAt = (step: number, count: number): Batch => ({
    key: [step, 1],
    positions: [positions[step % 997]],
    draws: count,
    stratified: true,
  });
  let step = 0;
  return {
    setup,
    exports: instance.exports,
    /** Computes the next few snapshots, and returns how many. */
    advance: () => (engine.run(batchAt(step++, draws)), draws),
    /** One snapshot's capacities. */
    capacityAt: (index: number) => engine.run(batchAt(index, 1))[0].capacity.map(([rate]) => rate),
  };
}

export async function contestant(scenario: Scenario, kernel?: string, options?: JobOptions): Promise<Contestant> {
  return repeating((await workload(scenario, kernel, options)).advance);
}

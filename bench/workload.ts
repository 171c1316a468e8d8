// A scenario on one engine and one thread, at the positions that a run would take.
import type { JobOptions } from '../src/kernel/blocks/job.js';
import { createOwnEngine } from '../src/kernel/engine.js';
import { loadKernel } from '../src/kernel/load.node.js';
import { areaMapping } from '../src/radio/geometry/area.js';
import type { Batch } from '../src/radio/model/engine.js';
import { CSIT_MODES } from '../src/radio/model/setup.js';
import { createReferenceEngine } from '../src/radio/reference/engine.js';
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

export const DRAWS = 16;

/** Batches of `positions` with `draws` each, from places that are spread over the studied area. */
export function batchesOf(scenario: Scenario, positions: number, draws = DRAWS) {
  const resolved = resolveScenario(scenario);
  const [placeAt, users] = [areaMapping(toArea(resolved)), resolved.users?.perSector ?? 1];
  const places = Array.from({ length: 997 }, (_, step) =>
    placeAt((0.5 + 0.7548777 * step) % 1, (0.5 + 0.5698403 * step) % 1),
  );
  const all = places.map((place, index) => ({
    ...place,
    index,
    others: [...places, ...places].slice(index + 1, index + users),
  }));
  const at = (step: number): Batch => ({
    key: [step, 1],
    positions: Array.from({ length: positions }, (_, index) => all[(step * positions + index) % all.length]),
    draws,
    stratified: true,
  });
  let step = 0;
  return { snapshots: positions * draws, at, next: () => at(step++) };
}

/** A run's batches have at least 256 snapshots. Fewer keep a turn short, and cost the same each unless links differ in size. */
export async function workload(scenario: Scenario, kernelName = 'simd', options: JobOptions = {}, positions = 1) {
  const [setup, kernel] = [toSetup(resolveScenario(scenario)), await loadKernel(kernelName)];
  if (kernel.remark) throw new Error(kernel.remark);
  const [batches, single] = [batchesOf(scenario, positions), batchesOf(scenario, 1, 1)];
  const compiled = kernel.module && (await createOwnEngine(kernel, [setup], batches.snapshots, options));
  const engine = compiled ?? createReferenceEngine([setup]);
  return {
    setup,
    bytes: compiled?.bytes ?? 0,
    exports: compiled?.exports,
    /** Computes the next batch, and returns its number of snapshots. */
    advance: () => (engine.run(batches.next()), batches.snapshots),
    /** The sum of one batch's capacities in the first mode. */
    totalAt: (index: number) => engine.run(batches.at(index))[0].capacity[0].reduce((total, rate) => total + rate),
    /** One snapshot's capacities. */
    capacityAt: (index: number) => engine.run(single.at(index))[0].capacity.map(([rate]) => rate),
  };
}

export async function contestant(...load: Parameters<typeof workload>): Promise<Contestant> {
  return repeating((await workload(...load)).advance);
}

/** The positions of a batch as a run would cut it. */
export const RUN_POSITIONS = 256 / DRAWS;

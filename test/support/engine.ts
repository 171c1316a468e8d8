import { arenaBytes, createEngine, instantiateKernel } from '../../src/kernel/engine.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { createMemory, HEAP_BASE } from '../../src/kernel/memory.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';

export const setupOf = (scenario) => toSetup(resolveScenario(scenario));

/** Positions strewn over the studied sector, out to `reach` metres, each with places for more users. */
export function batchOf({ positions = 4, draws = 2, seed = 1, reach = 480, stratified = true, users = 1 } = {}) {
  const place = (step) => {
    const [metres, radians] = [40 + (reach - 40) * ((0.618 * step) % 1), 0.55 + 2 * ((0.414 * step) % 1)];
    return { x: metres * Math.cos(radians), y: metres * Math.sin(radians) };
  };
  const positionAt = (_, index) => ({
    ...place(index + seed),
    index,
    others: Array.from({ length: users - 1 }, (_, user) => place(index + seed + 101 * (user + 1))),
  });
  return { key: [seed, 0xfedcba98], positions: Array.from({ length: positions }, positionAt), draws, stratified };
}

/** Each setup's snapshots, and how many were computed again in double precision. */
export async function runOn(name, setups, batch, options?) {
  const [kernel, count] = [await loadKernel(name), batch.positions.length * batch.draws];
  const bytes = await arenaBytes(kernel, setups, count, options);
  const instance = await instantiateKernel(kernel, createMemory(HEAP_BASE + bytes));
  const engine = createEngine(instance, { offset: HEAP_BASE, bytes }, setups, count, options);
  return Object.assign(engine.run(batch), { recomputed: engine.recomputedCount?.() });
}

/** NaN if either has one. */
export const worstGap = (a, b) => a.reduce((worst, value, index) => Math.max(worst, Math.abs(value - b[index])), 0);

export const capacityGap = (a, b) => Math.max(...a.capacity.map((column, mode) => worstGap(column, b.capacity[mode])));

import { createOwnEngine } from '../../src/kernel/engine.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { createReferenceEngine } from '../../src/radio/reference/engine.js';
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

/** Each setup's snapshots on a kernel or its name, and how many were recomputed in double precision. */
export async function runOn(variant, setups, batch, options?) {
  if (variant === 'reference') return createReferenceEngine(setups).run(batch);
  const kernel = typeof variant === 'string' ? await loadKernel(variant) : variant;
  const engine = await createOwnEngine(kernel, setups, batch.positions.length * batch.draws, options);
  return Object.assign(engine.run(batch), { recomputed: engine.recomputedCount() });
}

/** NaN if either has one. */
export const worstGap = (a, b) => a.reduce((worst, value, index) => Math.max(worst, Math.abs(value - b[index])), 0);

export const capacityGap = (a, b) => Math.max(...a.capacity.map((column, mode) => worstGap(column, b.capacity[mode])));

import type { Kernel } from '../../kernel/kernel.js';
import { createMemory } from '../../kernel/memory.js';
import type { Plan } from '../plan/plan.js';
import { createCompute, footprintOf } from './compute.js';
import type { Executor } from './executor.js';
import { mapMemory, viewShare } from './memory-map.js';

const TURN_MILLISECONDS = 25;

/** Computes on the calling thread, and lets its event loop turn between batches. */
export async function createInlineExecutor(kernel: Kernel, plan: Plan, freeBytes?: number): Promise<Executor> {
  const { shares, bytes } = mapMemory(await footprintOf(kernel, plan), 1, freeBytes);
  const memory = createMemory(bytes);
  const compute = await createCompute(kernel, memory, shares[0], plan);
  const [out] = viewShare(memory, shares[0]).slots;
  let lastTurn = performance.now();
  return {
    threads: 1,
    async run({ round, batches }, accept, signal) {
      for (const batch of batches) {
        if (performance.now() - lastTurn > TURN_MILLISECONDS) {
          await new Promise((resume) => setTimeout(resume));
          lastTurn = performance.now();
        }
        signal?.throwIfAborted();
        accept(out.subarray(0, await compute(round, batch, out)));
      }
    },
    async close() {},
  };
}

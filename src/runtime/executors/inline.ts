import type { Kernel } from '../../kernel/kernel.js';
import { createMemory } from '../../kernel/memory.js';
import { pacer } from '../pacer.js';
import { footprintOf, type Stage } from '../study.js';
import { openEngine, type Host } from './engine.js';
import type { Executor } from './executor.js';
import { mapMemory, viewShare } from './memory-map.js';

/** Computes on the calling thread, and lets its event loop turn between batches. */
export async function createInlineExecutor(kernel: Kernel, stage: Stage, host: Host, freeBytes?: number) {
  const { shares, bytes } = mapMemory(await footprintOf(kernel, stage), 1, freeBytes);
  const memory = createMemory(bytes);
  const compute = await openEngine(stage.study.engine, { kernel, memory, share: shares[0], host }, stage.plan);
  const [out] = viewShare(memory, shares[0]).slots;
  return {
    threads: 1,
    async run({ round, batches }, accept, signal?) {
      const pace = pacer(signal);
      for (const batch of batches) {
        await pace();
        accept(out.subarray(0, await compute(round, batch, out)));
      }
    },
    async close() {},
  } satisfies Executor;
}

import type { Kernel } from '../../kernel/kernel.js';
import { pacer } from '../pacer.js';
import { footprintOf, type Stage } from '../study.js';
import { openEngine, type Host } from './engine.js';
import type { Executor } from './executor.js';
import { createMemories, mapMemory, viewShare } from './memory-map.js';

/** Computes on the calling thread, and lets its event loop turn between batches. */
export async function createInlineExecutor(kernel: Kernel, stage: Stage, host: Host, freeBytes?: number) {
  const map = mapMemory(await footprintOf(kernel, stage), 1, freeBytes);
  const [share] = map.shares;
  const { memory, annexes } = createMemories(map);
  const compute = await openEngine(stage.study.engine, { kernel, memory, annexes, share, host }, stage.plan);
  const [out] = viewShare(memory, share).slots;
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

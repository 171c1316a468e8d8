// `native` and `simd` give the same bits, but the vectors of `native` are wider, and so its arenas are larger.
import { availableParallelism } from 'node:os';
import { InputError } from '../../../errors.js';
import type { Kernel } from '../../../kernel/kernel.js';
import { loadKernel } from '../../../kernel/load.node.js';
import { DEFAULT_KERNEL, NATIVE_KERNEL } from '../../../kernel/variants.js';
import { footprintOf, type Stage } from '../../study.js';
import { mapMemories, threadsOf } from '../memory-map.js';
import { freeBytes } from './threads.node.js';

/** `simd` in place of `native`, for work that wider vectors do not speed up. */
export const loadPortableKernel = (name = DEFAULT_KERNEL): Promise<Kernel> =>
  loadKernel(name === NATIVE_KERNEL ? DEFAULT_KERNEL : name);

async function threadsThatFit(kernel: Kernel, stage: Stage, wanted: number, room: number): Promise<number> {
  try {
    return threadsOf(mapMemories(await footprintOf(kernel, stage), wanted, room));
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/** The kernel itself, unless it is `native` and `simd` has room for more threads. Then `simd`, with a remark. */
export async function fitKernel(kernel: Kernel, stage: Stage, threads = availableParallelism()): Promise<Kernel> {
  if (kernel.name !== NATIVE_KERNEL || !stage.study.usesKernel) return kernel;
  const room = freeBytes();
  const nativeThreads = await threadsThatFit(kernel, stage, threads, room);
  if (nativeThreads === threads) return kernel;
  const simd = await loadKernel(DEFAULT_KERNEL);
  const simdThreads = await threadsThatFit(simd, stage, threads, room);
  if (nativeThreads > 0 && nativeThreads >= simdThreads) return kernel;
  const effect =
    nativeThreads === 0 ? 'does not fit' : `leaves room for only ${nativeThreads} of ${simdThreads} threads`;
  return {
    ...simd,
    remark: `The native kernel needs more memory than simd, and here it ${effect}. This run uses simd, which gives the same results.`,
  };
}

/** `simd` if any of the stages has no room for `native`. */
export async function chooseKernel(name: string | undefined, stages: Stage[], threads?: number): Promise<Kernel> {
  let kernel = await loadKernel(name);
  for (const stage of stages) kernel = await fitKernel(kernel, stage, threads);
  return kernel;
}

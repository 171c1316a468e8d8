import { availableParallelism, freemem, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { backendOf } from '../../../kernel/backend.js';
import type { Kernel } from '../../../kernel/kernel.js';
import { BUNDLING_ADVICE } from '../../../kernel/load.node.js';
import { groupCost, hasPrecision, total } from '../../plan/cost.js';
import { hasPolicy, type Plan } from '../../plan/plan.js';
import type { ExecutorFactory } from '../executor.js';
import { createInlineExecutor } from '../inline.js';
import { LOADED, type WorkerData } from './pool-worker.js';
import { createPool, type Pool, type Spawn } from './pool.js';

function newWorker(workerData: WorkerData): Worker {
  // Inherited flags such as --input-type would stop a worker. A small young generation keeps its memory flat.
  const options = { workerData, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 3 } };
  if (!import.meta.url.endsWith('.ts')) return new Worker(new URL('./worker.node.js', import.meta.url), options);
  const source = JSON.stringify(new URL('./worker.node.ts', import.meta.url).href);
  const script = `import('tsx/esm/api').then((tsx) => (tsx.register(), import(${source})));`;
  return new Worker(script, { ...options, eval: true });
}

const spawnThread: Spawn = (workerData, report, died) => {
  const worker = newWorker(workerData);
  // A thread that is stopped while it loads its modules leaves their files open for good.
  const loaded = new Promise((resolve) => worker.once('message', resolve).once('exit', resolve));
  worker.on('message', (length) => length !== LOADED && report(length));
  worker.on('error', (error: NodeJS.ErrnoException) =>
    died(error.code === 'MODULE_NOT_FOUND' ? { message: `its code was not found. ${BUNDLING_ADVICE}` } : error),
  );
  const hint = hasPolicy(workerData.plan) ? ' A policy must not call process.exit().' : '';
  worker.on('exit', (code) => died({ message: `it ended with code ${code}.${hint}` }));
  return { send: (order) => worker.postMessage(order), stop: () => loaded.then(() => worker.terminate()) };
};

/** About as long as a thread takes to start. */
const INLINE_COST = 2e8;

const isBrief = (kernel: Kernel, plan: Plan): boolean =>
  !hasPrecision(plan) && backendOf(kernel).slowness * total(plan.groups.map(groupCost)) < INLINE_COST;

/** What this process may still take of the machine's memory, or of its control group's. */
export function freeBytes(): number {
  // Only Linux counts as free the caches that it would give up.
  const machine = process.platform === 'linux' ? freemem() : totalmem();
  return Math.min(machine, (process.constrainedMemory() || Infinity) - process.memoryUsage.rss());
}

/** Worker threads: one a core by default, and fewer where memory is short. */
export const createThreads = (kernel: Kernel, plan: Plan, threads = availableParallelism()): Promise<Pool> =>
  createPool(spawnThread, kernel, plan, threads, freeBytes());

/** A brief run stays on the calling thread unless more were asked for. A policy never does, so that it can be stopped. */
export const createNodeExecutor: ExecutorFactory = (kernel, plan, threads) =>
  (threads ?? 1) === 1 && isBrief(kernel, plan) && !hasPolicy(plan)
    ? createInlineExecutor(kernel, plan, freeBytes())
    : createThreads(kernel, plan, threads);

import { availableParallelism, freemem, totalmem } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Kernel } from '../../../kernel/kernel.js';
import { BUNDLING_ADVICE } from '../../../kernel/load.node.js';
import type { Askable } from '../../ask-worker.js';
import { roundCost } from '../../plan/plan.js';
import { slownessOf, type Stage } from '../../study.js';
import type { Executor } from '../executor.js';
import { createInlineExecutor } from '../inline.js';
import { NODE_HOST } from './host.node.js';
import { LOADED } from './pool-worker.js';
import { createPool, type Pool, type Spawn } from './pool.js';

/** Starts a thread on the module `name`, which has no extension, and lies beside the module at the URL `beside`. */
export function startThread(name: string, beside: string, workerData: unknown): Worker {
  // Inherited flags such as --input-type would stop a worker. A small young generation keeps its memory flat.
  const options = { workerData, execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 3 } };
  if (!beside.endsWith('.ts')) return new Worker(new URL(`${name}.js`, beside), options);
  const source = JSON.stringify(new URL(`${name}.ts`, beside).href);
  const script = `import('tsx/esm/api').then((tsx) => (tsx.register(), import(${source})));`;
  return new Worker(script, { ...options, eval: true });
}

/** A thread in the shape of a Web Worker, for a `WorkerConnection`. */
export function askable(thread: Worker): Askable {
  const worker: Askable = {
    onmessage: null,
    onerror: null,
    postMessage: (message) => thread.postMessage(message),
    terminate: () => thread.terminate(),
  };
  thread.on('message', (data) => worker.onmessage?.({ data } as MessageEvent));
  thread.on('error', ({ message }: Error) => worker.onerror?.({ message } as ErrorEvent));
  thread.on('exit', (code) => worker.onerror?.({ message: `it ended with code ${code}` } as ErrorEvent));
  return worker;
}

/** Starts a thread that runs `startWorker` of pool-worker.ts with a study's engine. */
export type ThreadStarter = (workerData: unknown) => Worker;

const spawnWith =
  (start: ThreadStarter): Spawn =>
  (workerData, report, died) => {
    const worker = start(workerData);
    // A thread that is stopped while it loads its modules leaves their files open for good.
    const loaded = new Promise((resolve) => worker.once('message', resolve).once('exit', resolve));
    worker.on('message', (length) => length !== LOADED && report(length));
    worker.on('error', (error: NodeJS.ErrnoException) =>
      died(error.code === 'MODULE_NOT_FOUND' ? { message: `its code was not found. ${BUNDLING_ADVICE}` } : error),
    );
    const hint = workerData.plan.hasPolicy ? ' A policy must not call process.exit().' : '';
    worker.on('exit', (code) => died({ message: `it ended with code ${code}.${hint}` }));
    return { send: (order) => worker.postMessage(order), stop: () => loaded.then(() => worker.terminate()) };
  };

/** About as long as a thread takes to start. */
const INLINE_COST = 2e8;

/** What this process may still take of the machine's memory, or of its control group's. */
export function freeBytes(): number {
  // Only Linux counts as free the caches that it would give up.
  const machine = process.platform === 'linux' ? freemem() : totalmem();
  return Math.min(machine, (process.constrainedMemory() || Infinity) - process.memoryUsage.rss());
}

/** As many as were asked for. By default one a core, if the work pays for them. */
export function threadsFor({ study: { threadCost }, plan }: Stage, asked?: number): number {
  const paidFor = threadCost ? Math.floor(roundCost(plan) / threadCost) : Infinity;
  return asked ?? Math.max(Math.min(availableParallelism(), paidFor), 1);
}

/** Worker threads, and fewer of them where memory is short. */
export const createThreads = (start: ThreadStarter, kernel: Kernel, stage: Stage, threads?: number): Promise<Pool> =>
  createPool(spawnWith(start), kernel, stage, threadsFor(stage, threads), freeBytes());

/** A brief run stays on the calling thread unless more were asked for. A policy never does, so that it can be stopped. */
export function createNodeExecutor(
  start: ThreadStarter,
  kernel: Kernel,
  stage: Stage,
  threads?: number,
): Promise<Executor> {
  const { study, plan } = stage;
  const isBrief = !plan.hasPrecision && !plan.hasPolicy && slownessOf(kernel, stage) * roundCost(plan) < INLINE_COST;
  const staysHere = study.threadCost ? threadsFor(stage, threads) === 1 : isBrief && (threads ?? 1) === 1;
  return staysHere
    ? createInlineExecutor(kernel, stage, NODE_HOST, freeBytes())
    : createThreads(start, kernel, stage, threads);
}

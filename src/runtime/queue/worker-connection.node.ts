// A worker's connection to one run: it checks the run, takes its jobs and computes them on a pool of threads.
import { WaitingError, Worker, type Job } from 'bullmq';
import type { Redis } from 'ioredis';
import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { MimocellError } from '../../errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { loadKernel } from '../../kernel/load.node.js';
import { autoBuildNative, mayBuildNative, WORTH_A_BUILD_SECONDS } from '../../kernel/native/auto-build.node.js';
import { DEFAULT_KERNEL, NATIVE_KERNEL } from '../../kernel/variants.js';
import type { Failure } from '../executors/failure.js';
import { fitKernel } from '../executors/node/choose-kernel.node.js';
import { createThreads, type ThreadStarter } from '../executors/node/threads.node.js';
import type { StudyFinder } from '../study.js';
import type { Summary } from '../summary/summary.js';
import { atMost } from './connection.node.js';
import { assignmentOf, coreSecondsOf, encode, stageFor } from './messages.node.js';
import { PREFIX, type RunStore } from './store.node.js';
import type { Turns } from './turns.js';

/** How a worker reaches the studies. */
export interface WorkerPlatform {
  findStudy: StudyFinder;
  startThread: ThreadStarter;
}

/** What all the runs on a worker share. */
export interface WorkerContext extends WorkerPlatform {
  /** The worker's name in messages. */
  worker: string;
  redis: Redis;
  /** The kernel that it holds, and the name that its user gave, if any. */
  kernel: Kernel;
  askedKernel?: string;
  threads?: number;
  /** It aborts when the worker is stopped. */
  signal: AbortSignal;
  turns: Turns;
  log(message: string): void;
}

export interface WorkerConnection {
  threads: number;
  /** Hands back the jobs that it holds, and stops its threads. */
  end(): Promise<void>;
}

/** A silent worker's jobs go to another after about five seconds. BullMQ sets no limit on that; `MOST_STALLS` does. */
const RECOVERY = {
  lockDuration: 4000,
  lockRenewTime: 1000,
  stalledInterval: 1000,
  maxStalledCount: 1e9,
  runRetryDelay: 1000,
};
const HAND_BACK_SECONDS = 1;
/** A job that this many workers have died on is taken for the cause, and ends its run before it kills the rest. */
const MOST_STALLS = 3;

/** A worker takes to `native` once that is built, and builds it for a run that would take it long on its own. */
async function renewKernel(context: WorkerContext, coreSeconds: number): Promise<void> {
  const { kernel, askedKernel, threads = availableParallelism(), signal, log } = context;
  if (kernel.name !== DEFAULT_KERNEL) return;
  const seconds = coreSeconds / Math.min(threads, availableParallelism());
  if (seconds > WORTH_A_BUILD_SECONDS && (await mayBuildNative(kernel, askedKernel)))
    await autoBuildNative(seconds, { threads, signal, onNotice: log });
  context.kernel = await loadKernel(askedKernel);
  if (context.kernel.name !== kernel.name) log(`This worker now uses the ${context.kernel.name} kernel.`);
}

/** Throws the reason if this worker cannot take the run. */
export async function connectWorker(
  context: WorkerContext,
  store: RunStore,
  description: string,
): Promise<WorkerConnection> {
  const { worker, redis, turns, log } = context;
  const stage = await stageFor(context.kernel, description, context.findStudy);
  if (stage.study.usesKernel) await renewKernel(context, coreSecondsOf(description));
  const held = context.kernel;
  const kernel = await fitKernel(held, stage, context.threads);
  if (kernel !== held) log(kernel.remark!);
  const pool = await createThreads(context.startThread, kernel, stage, context.threads);
  const isNative = stage.study.usesKernel && kernel.name === NATIVE_KERNEL;
  const ending = new AbortController();
  setMaxListeners(0, ending.signal);
  const activeJobs = new Set<Promise<void>>();

  async function compute({ id, data, stalledCounter }: Job): Promise<Buffer> {
    if (stalledCounter >= MOST_STALLS) {
      throw new MimocellError(
        `${stalledCounter} workers died or fell silent while they held ${id}, so it is not tried again. If they ran out of memory, give them more, or fewer --threads.`,
      );
    }
    const assignment = assignmentOf(stage.plan, data);
    return turns.take(store, async () => {
      const [start, summaries] = [performance.now(), [] as Summary[]];
      await pool.run(assignment, (summary) => summaries.push(summary.slice()), ending.signal);
      const [seconds, lengths] = [(performance.now() - start) / 1000, summaries.map(({ length }) => length)];
      return encode({ kind: 'done', worker, job: id!, seconds, lengths, isNative }, summaries);
    });
  }

  async function processJob(job: Job, token?: string): Promise<void> {
    const reply = await compute(job).catch(async ({ name, message: why, key }: Failure) => {
      if (ending.signal.aborted) {
        await job.moveToWait(token);
        throw new WaitingError();
      }
      log(`A job of run ${store.id} failed. ${why}`);
      return encode({ kind: 'failed', worker, why, name, key });
    });
    // Not as the job's return value, which BullMQ would keep as JSON and copy into its stream of events.
    await store.send(reply);
  }

  const consumer = new Worker(
    store.id,
    (job, token) => {
      const work = processJob(job, token).finally(() => activeJobs.delete(work));
      activeJobs.add(work);
      return work;
    },
    // Only the jobs that it can begin at once. One that waited here could not go to an idle worker.
    { connection: redis, prefix: PREFIX, concurrency: pool.batchesAtOnce, skipVersionCheck: true, ...RECOVERY },
  );
  // These errors are lost locks and connections, and the coordinator recovers from both.
  consumer.on('error', () => {});

  return {
    threads: pool.threads,
    async end() {
      await consumer.pause(true);
      ending.abort();
      await Promise.all([pool.close(), atMost(HAND_BACK_SECONDS, Promise.allSettled(activeJobs))]);
      await atMost(HAND_BACK_SECONDS, consumer.close(true));
    },
  };
}

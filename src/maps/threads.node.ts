// Computes a map's strips on worker threads.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { MimocellError } from '../errors.js';
import { inlinePool, type StripPool } from './map.js';
import type { MapJob, Strip, StripTask } from './strip.js';

/** The pixels, times sectors, that take about twice as long as a thread takes to start. */
const WORK_PER_THREAD = 4e6;
/** Each has its own copy of the code and the tables, some 30 MB, so by default there are no more than this. */
export const USUAL_MOST_THREADS = 6;

function startThread(job: MapJob) {
  const worker = new Worker(new URL('./worker.node.js', import.meta.url), {
    workerData: job,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 3 },
  });
  const waiting: { resolve(strip: Strip): void; reject(error: Error): void }[] = [];
  let failure: Error | undefined;
  function fail(reason: string): void {
    failure ??= new MimocellError(`A thread of the map failed: ${reason}`);
    for (const { reject } of waiting.splice(0)) reject(failure);
  }
  worker.on('message', (strip: Strip) => waiting.shift()?.resolve(strip));
  worker.on('error', ({ message }: Error) => fail(message));
  worker.on('exit', (code) => fail(`it ended with code ${code}.`));
  const compute = (task: StripTask) =>
    new Promise<Strip>((resolve, reject) => {
      if (failure) return reject(failure);
      waiting.push({ resolve, reject });
      worker.postMessage(task);
    });
  return { waiting, compute, stop: () => worker.terminate() };
}

/** A small map stays on the calling thread unless more were asked for. So does any map that is run from the TypeScript source. */
export function createPool(job: MapJob, work: number, threads?: number): StripPool {
  const width = threads ?? Math.min(availableParallelism(), USUAL_MOST_THREADS, Math.floor(work / WORK_PER_THREAD));
  if (width <= 1 || import.meta.url.endsWith('.ts')) return inlinePool(job);
  const pool = Array.from({ length: width }, () => startThread(job));
  return {
    width,
    compute: (task) =>
      pool.reduce((idlest, thread) => (thread.waiting.length < idlest.waiting.length ? thread : idlest)).compute(task),
    close: () => Promise.all(pool.map(({ stop }) => stop())),
  };
}

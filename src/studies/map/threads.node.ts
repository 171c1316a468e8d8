// Computes a map's strips on worker threads.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { idlestOf, taskThread, THREAD_OPTIONS } from '../../runtime/task-thread.node.js';
import { inlinePool, type StripPool } from './map.js';
import type { MapJob, Strip, StripTask } from './strip.js';

/** The pixels, times sectors, that take about twice as long as a thread takes to start. */
const WORK_PER_THREAD = 4e6;
/** Each has its own copy of the code and the tables, some 30 MB, so by default there are no more than this. */
export const USUAL_MOST_THREADS = 6;

const startThread = (workerData: MapJob) =>
  taskThread<StripTask, Strip>(
    new Worker(new URL('./worker.node.js', import.meta.url), { ...THREAD_OPTIONS, workerData }),
    'the map',
  );

/** A small map stays on the calling thread unless more were asked for. So does any map that is run from the TypeScript source. */
export function createPool(job: MapJob, work: number, threads?: number): StripPool {
  const width = threads ?? Math.min(availableParallelism(), USUAL_MOST_THREADS, Math.floor(work / WORK_PER_THREAD));
  if (width <= 1 || import.meta.url.endsWith('.ts')) return inlinePool(job);
  const pool = Array.from({ length: width }, () => startThread(job));
  return {
    width,
    compute: (task) => idlestOf(pool).compute(task),
    close: () => Promise.all(pool.map(({ stop }) => stop())),
  };
}

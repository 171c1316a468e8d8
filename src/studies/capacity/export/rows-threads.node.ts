// Shares an export's snapshots among threads. A snapshot's bits depend on its number alone, and rows come back in order.
import { least } from 'd3-array';
import { availableParallelism } from 'node:os';
import type { Numbers } from '../../../output/arrays/writer.js';
import { WorkerConnection } from '../../../runtime/ask-worker.js';
import { askable, freeBytes, startThread } from '../../../runtime/executors/node/threads.node.js';
import { pacer } from '../../../runtime/pacer.js';
import { rowsComputer, type RowsJob, type RowsTask } from './rows.node.js';

/** A task takes about this long, unless its rows would pass this size. */
const [TASK_MILLISECONDS, TASK_BYTES] = [30, 1 << 21];
/** An export starts no threads if the rest of it would take less than this, which is about what they take to start. */
const START_MILLISECONDS = 400;
/** So that a thread has its next task at hand. */
const TASKS_A_THREAD = 2;
/** Of a thread's own copy of the code. */
const CODE_BYTES = 40e6;

export interface RowsWork {
  job: RowsJob;
  count: number;
  /** Of one snapshot's rows, and of the kernel's memory for it. */
  rowBytes: number;
  workBytes: number;
  threads?: number;
  signal?: AbortSignal;
}

export const threadBytes = ({ rowBytes, workBytes }: RowsWork): number =>
  CODE_BYTES + workBytes + 2 * TASKS_A_THREAD * Math.max(rowBytes, TASK_BYTES);

/** One a core by default, and no more than fit in half of the free memory. */
export function exportThreads(work: RowsWork): number {
  const fitting = Math.floor(freeBytes() / 2 / threadBytes(work));
  return Math.max(1, Math.min(work.threads ?? availableParallelism(), fitting));
}

const connect = (job: RowsJob) =>
  new WorkerConnection<RowsTask, Numbers[]>(() => askable(startThread('./rows-worker.node', import.meta.url, job)));

/**
 * Yields each array's rows for one run of snapshots after another, with the count of snapshots so far. The caller computes
 * the first ones itself, which tells how long they take. By default it goes on until a thread is ready.
 */
export async function* computeRows(work: RowsWork): AsyncGenerator<{ rows: Numbers[]; done: number }> {
  const { job, count, rowBytes, signal } = work;
  const [compute, width, pace] = [await rowsComputer(job), exportThreads(work), pacer(signal)];
  let [next, size, isReady] = [0, 1, false];
  let threads: ReturnType<typeof connect>[] = [];
  function nextTask(): RowsTask {
    const task = { first: next, count: Math.min(size, count - next) };
    next += task.count;
    return task;
  }
  const ask = (task: RowsTask) =>
    least(threads, ({ backlog }) => backlog)!
      .ask(task)
      .catch((error: Error) => error);
  const stop = () => Promise.all(threads.map((thread) => thread.stop()));

  signal?.addEventListener('abort', stop);
  try {
    while (next < count && !isReady) {
      await pace();
      const [task, start] = [nextTask(), performance.now()];
      const rows = compute(task);
      const each = (performance.now() - start) / task.count;
      size = Math.ceil(Math.min(TASK_MILLISECONDS / each, TASK_BYTES / rowBytes));
      const isWorthIt = work.threads !== undefined || (task.first > 0 && each * (count - next) > START_MILLISECONDS);
      if (width > 1 && threads.length === 0 && next < count && isWorthIt) {
        threads = Array.from({ length: Math.min(width, count - next) }, () => connect(job));
        for (const thread of threads) thread.start();
        isReady = work.threads !== undefined;
        void ask({ first: 0, count: 0 }).then(() => (isReady = true));
      }
      yield { rows, done: next };
    }
    const pending: { answer: Promise<Numbers[] | Error>; done: number }[] = [];
    while (next < count || pending.length > 0) {
      while (next < count && pending.length < TASKS_A_THREAD * threads.length)
        pending.push({ answer: ask(nextTask()), done: next });
      const { answer, done } = pending.shift()!;
      const rows = await answer;
      await pace();
      if (rows instanceof Error) throw rows;
      yield { rows, done };
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    await stop();
  }
}

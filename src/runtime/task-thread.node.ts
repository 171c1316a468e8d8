// A worker thread that answers tasks in the order in which it gets them.
import type { Worker } from 'node:worker_threads';
import { MimocellError } from '../errors.js';

/** Inherited flags such as --input-type would stop a worker. A small young generation keeps its memory flat. */
export const THREAD_OPTIONS = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 3 } };

/** @param purpose For a message, such as `the map`. */
export function taskThread<Task, Answer>(worker: Worker, purpose: string) {
  const waiting: { resolve(answer: Answer): void; reject(error: Error): void }[] = [];
  let failure: Error | undefined;
  function fail(reason: string): void {
    failure ??= new MimocellError(`A thread of ${purpose} failed: ${reason}`);
    for (const { reject } of waiting.splice(0)) reject(failure);
  }
  worker.on('message', (answer: Answer) => waiting.shift()?.resolve(answer));
  worker.on('error', ({ message }: Error) => fail(message));
  worker.on('exit', (code) => fail(`it ended with code ${code}.`));
  const compute = (task: Task) =>
    new Promise<Answer>((resolve, reject) => {
      if (failure) return reject(failure);
      waiting.push({ resolve, reject });
      worker.postMessage(task);
    });
  return { waiting, compute, stop: () => worker.terminate() };
}

export const idlestOf = <Thread extends { waiting: unknown[] }>(threads: Thread[]): Thread =>
  threads.reduce((idlest, thread) => (thread.waiting.length < idlest.waiting.length ? thread : idlest));

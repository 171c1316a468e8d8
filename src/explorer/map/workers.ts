import { WorkerConnection } from '../../runtime/ask-worker.js';
import { POOLS } from '../../studies/workers.browser.js';
import type { Spot } from './spot.js';
import type { Question } from './worker.js';

const spotWorker = new WorkerConnection<Question, Spot>(
  () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
);

/** A map's first worker can load while the view does. */
export const warmUp = (): void => POOLS.map.startWorkers(1);

export const explainSpot = (...question: Question): Promise<Spot> => spotWorker.ask(question);

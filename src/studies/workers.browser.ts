// Each study's Web Workers. Every address is written out, and no worker imports on demand, so any bundler can build them.
import { WorkerPool } from '../runtime/executors/browser/worker-pool.browser.js';
import type { StudyKind } from './registry.js';

export const POOLS: Record<StudyKind, WorkerPool> = {
  capacity: new WorkerPool(
    () => new Worker(new URL('./capacity/worker.browser.js', import.meta.url), { type: 'module' }),
  ),
  nr: new WorkerPool(() => new Worker(new URL('./nr/worker.browser.js', import.meta.url), { type: 'module' })),
  map: new WorkerPool(() => new Worker(new URL('./map/worker.browser.js', import.meta.url), { type: 'module' })),
  link: new WorkerPool(() => new Worker(new URL('./link/worker.browser.js', import.meta.url), { type: 'module' })),
};

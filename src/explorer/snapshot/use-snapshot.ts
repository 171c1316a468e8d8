import { loadKernel } from '../../kernel/load.browser.js';
import { DEFAULT_KERNEL } from '../../kernel/variants.js';
import type { Position } from '../../model/engine.js';
import type { Setup } from '../../model/setup.js';
import { streamOf } from '../../plan/round.js';
import { useRun, type Run } from '../use-run.js';
import type { Snapshot, SnapshotRequest } from './snapshot.js';

/** A snapshot with what it is of. */
export interface Shown extends Snapshot {
  setup: Setup;
  position: Position;
}

let idle: Worker | undefined;

/** A worker that is stopped in mid-snapshot is thrown away; otherwise it serves the next one. */
function inWorker(request: SnapshotRequest, signal?: AbortSignal): Promise<Snapshot> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const worker = idle ?? new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
    idle = undefined;
    const stop = (): void => reject(worker.terminate());
    signal?.addEventListener('abort', stop);
    worker.onerror = () => reject(new Error('The worker that draws snapshots stopped.'));
    worker.onmessage = ({ data }: MessageEvent<Snapshot | string>) => {
      signal?.removeEventListener('abort', stop);
      idle = worker;
      if (typeof data === 'string') reject(new Error(data));
      else resolve(data);
    };
    worker.postMessage(request);
  });
}

/** The position's index picks the draw. */
export function useSnapshot(setup: Setup, seed: number, position: Position): Run<Shown> {
  return useRun<Shown>(JSON.stringify([setup, seed, position]), async ({ signal }) => {
    const batch = { key: streamOf(seed, 0).key, positions: [position], draws: 1, stratified: false };
    const snapshot = await inWorker({ kernel: await loadKernel(DEFAULT_KERNEL), setup, batch }, signal);
    return { ...snapshot, setup, position };
  });
}

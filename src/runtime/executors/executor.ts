import type { Kernel } from '../../kernel/kernel.js';
import type { Round } from '../plan/round.js';
import type { Spec, Stage } from '../study.js';
import type { Summary } from '../summary/summary.js';
import type { Preview } from './engine.js';

/** Some batches of one round. */
export interface Assignment {
  round: Round;
  /** Numbered within the round, in rising order. */
  batches: Uint32Array;
}

/** A place where batches are computed. */
export interface Executor {
  readonly threads: number;
  /** Of the kernel that computed the batches, where the executor's own workers choose it. */
  readonly kernelName?: string;
  /**
   * Hands over each batch's summary, in any order. A summary holds only until `accept` returns. Rejects if the signal
   * aborts, `accept` throws or the work fails; only `close` may follow that. `preview` is told of batches that are under way,
   * if the executor can see them.
   */
  run(
    assignment: Assignment,
    accept: (summary: Summary) => void,
    signal?: AbortSignal,
    preview?: (preview: Preview) => void,
  ): Promise<void>;
  close(): Promise<void>;
}

/** `threads` is what the user asked for, if anything. */
export type ExecutorFactory = (kernel: Kernel, stage: Stage, threads: number | undefined) => Promise<Executor>;

export type QueueOpener = (
  url: string,
  /** `coreSeconds` is the forecast for one core, if the run is large. */
  run: { kernel: Kernel; spec: Spec; stage: Stage; coreSeconds?: number },
  options: { signal?: AbortSignal; onNotice?: (message: string) => void },
) => Promise<Executor>;

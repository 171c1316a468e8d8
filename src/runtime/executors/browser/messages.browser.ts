// What a page and its Web Workers say to each other.
import type { Kernel } from '../../../kernel/kernel.js';
import type { Plan } from '../../plan/plan.js';
import type { Round } from '../../plan/round.js';
import type { Summary } from '../../summary/summary.js';
import type { Preview } from '../engine.js';
import type { Failure } from '../failure.js';
import type { Share } from '../memory-map.js';

/** Prepares a worker for the batches of one round. */
export interface RoundRequest {
  kind: 'round';
  kernel: Kernel;
  plan: Plan;
  round: Round;
  share: Share;
  /** The size of memory that `share` needs. */
  bytes: number;
  /** On an isolated page: the one memory, where its ticket counter is, and the batch that each ticket stands for. */
  shared?: { memory: WebAssembly.Memory; tickets: number; batches: Uint32Array };
}

export type Request =
  | RoundRequest
  /** Without a shared counter, the page sends each batch in a message. */
  | { kind: 'batch'; batch: number }
  /** Drops whatever has not begun. The answer is `idle`. */
  | { kind: 'cancel' };

export type Reply =
  | { kind: 'summary'; summary: Summary }
  | { kind: 'preview'; preview: Preview }
  | ({ kind: 'failed' } & Failure)
  | { kind: 'idle' };

// What a page and its Web Workers say to each other.
import type { Kernel } from '../../kernel/kernel.js';
import type { Summary } from '../../statistics/summary.js';
import type { CheckedLink } from '../../backends/link-rates.js';
import type { Share } from '../memory-map.js';
import type { Plan } from '../../plan/plan.js';
import type { Round } from '../../plan/round.js';

export interface Shift {
  kind: 'shift';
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
  | Shift
  /** Without a shared counter, the page deals the batches out. */
  | { kind: 'batch'; batch: number }
  | { kind: 'link'; kernel: Kernel; link: CheckedLink }
  /** Drops whatever has not begun. The answer is `resting`. */
  | { kind: 'rest' };

export type Reply =
  | { kind: 'summary'; summary: Summary }
  | { kind: 'rates'; rates: number[] }
  | { kind: 'failed'; message: string }
  | { kind: 'resting' };

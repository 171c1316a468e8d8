import { HEADER, type Summary } from './summary.js';

/**
 * Takes summaries in any order, and any number of times, and adds each once, in the order of the batches. So sums round
 * the same way however the work was shared out.
 */
export class OrderedReducer {
  /** The batch whose turn it is. */
  next = 0;
  private readonly waiting = new Map<number, Summary>();

  constructor(readonly add: (summary: Summary) => void) {}

  has(batch: number): boolean {
    return batch < this.next || this.waiting.has(batch);
  }

  /** The caller may reuse `summary` afterwards. */
  accept(summary: Summary): void {
    const batch = summary[HEADER.batch];
    if (this.has(batch)) return;
    if (batch > this.next) return void this.waiting.set(batch, summary.slice());
    for (let due: Summary | undefined = summary; due; due = this.waiting.get(this.next)) this.take(due);
  }

  /** Gives up on the batches that are missing, and adds those behind them. */
  skipGaps(): void {
    for (const [, summary] of [...this.waiting].sort(([first], [second]) => first - second)) this.take(summary);
  }

  private take(summary: Summary): void {
    this.add(summary);
    this.waiting.delete(summary[HEADER.batch]);
    this.next = summary[HEADER.batch] + 1;
  }
}

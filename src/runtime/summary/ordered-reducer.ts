import { firstPointAt, HEADER, type Summary } from './summary.js';
import type { Tally } from './tally.js';

/**
 * Takes summaries in any order, and any number of times, and adds each to the tallies once, in the order of the
 * batches. So sums round the same way however the work was shared out.
 */
export class OrderedReducer {
  private next = 0;
  private readonly waiting = new Map<number, Summary>();

  /** @param tallies One for each point of the sweep. */
  constructor(readonly tallies: readonly Tally[]) {}

  has(batch: number): boolean {
    return batch < this.next || this.waiting.has(batch);
  }

  /** The caller may reuse `summary` afterwards. */
  accept(summary: Summary): void {
    const batch = summary[HEADER.batch];
    if (this.has(batch)) return;
    if (batch > this.next) return void this.waiting.set(batch, summary.slice());
    for (let due: Summary | undefined = summary; due; due = this.waiting.get(this.next)) this.add(due);
  }

  /** Gives up on the batches that are missing, and adds those behind them. */
  skipGaps(): void {
    for (const [, summary] of [...this.waiting].sort(([first], [second]) => first - second)) this.add(summary);
  }

  /** Shows a summary in the tallies at once, without counting its batch as done. Only lists bear that, since they are not summed. */
  show(summary: Summary): void {
    let at = firstPointAt(summary);
    for (let point = 0; point < summary[HEADER.points]; point++) at = this.tallies[summary[at]].add(summary, at + 1);
  }

  private add(summary: Summary): void {
    this.show(summary);
    this.waiting.delete(summary[HEADER.batch]);
    this.next = summary[HEADER.batch] + 1;
  }
}

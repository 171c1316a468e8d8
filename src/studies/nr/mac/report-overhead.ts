// In the uplink a report's bits travel in its user's next blocks, as uplink control information does on PUSCH, and leave less for data.
import type { ArraySource } from '../shared-arrays.js';
import type { SendQueue } from './mac.js';

export class ReportOverhead implements SendQueue {
  private readonly owedBits: Float64Array;

  /** @param isCounted Whether the reports share the resources that are simulated. */
  constructor(
    users: number,
    private readonly isCounted: boolean,
    private readonly queue: SendQueue,
    arrays: ArraySource,
  ) {
    this.owedBits = arrays.take(users);
  }

  owe(user: number, bits: number): void {
    if (this.isCounted) this.owedBits[user] += Math.ceil(bits);
  }

  queuedBits(user: number): number {
    return this.queue.queuedBits(user);
  }

  nextBit(user: number): number {
    return this.queue.nextBit(user);
  }

  take(user: number, bits: number): number {
    const paid = Math.min(this.owedBits[user], bits);
    this.owedBits[user] -= paid;
    return this.queue.take(user, bits - paid);
  }

  putBack(user: number, bits: number): void {
    this.queue.putBack(user, bits);
  }
}

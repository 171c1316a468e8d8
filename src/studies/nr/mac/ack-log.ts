// The feedback on each user's last first attempts, for a policy to read.
import type { ArraySource } from '../shared-arrays.js';

export const KEPT_ACKS = 16;

export class AckLog {
  /** By user, in the order of sending: 1 more than a block's slot, with a minus sign for a NACK. Those that are unused are 0, and come first. */
  readonly entries: Float64Array;

  /** @param users With none it keeps nothing. */
  constructor(users: number, arrays: ArraySource) {
    this.entries = arrays.take(users * KEPT_ACKS);
  }

  private entriesOf(user: number): Float64Array {
    return this.entries.subarray(user * KEPT_ACKS, (user + 1) * KEPT_ACKS);
  }

  /** In TDD the feedback on several blocks arrives at once, and in any order. */
  note(user: number, sentSlot: number, isAck: boolean): void {
    if (this.entries.length === 0) return;
    const own = this.entriesOf(user);
    const place = own.findLastIndex((entry) => Math.abs(entry) <= sentSlot);
    if (place < 0) return;
    own.copyWithin(0, 1, place + 1);
    own[place] = isAck ? sentSlot + 1 : -sentSlot - 1;
  }

  private read<Value>(user: number, valueOf: (entry: number) => Value): Value[] {
    const values: Value[] = [];
    for (const entry of this.entriesOf(user)) if (entry !== 0) values.push(valueOf(entry));
    return values;
  }

  acksOf(user: number): boolean[] {
    return this.read(user, (entry) => entry > 0);
  }

  slotsOf(user: number): number[] {
    return this.read(user, (entry) => Math.abs(entry) - 1);
  }
}

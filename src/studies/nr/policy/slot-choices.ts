// The weights and the MCSs that a policy has chosen, on their way to the thread that uses them.
import type { ArraySource } from '../shared-arrays.js';

/** A number for each user, which holds for one slot. */
export class SlotChoices {
  private readonly values: Float64Array;
  /** By user: 1 more than that slot. */
  private readonly stamps: Float64Array;

  constructor(users: number, arrays: ArraySource) {
    this.values = arrays.take(users);
    this.stamps = arrays.take(users);
  }

  set(user: number, slot: number, value: number): void {
    this.values[user] = value;
    this.stamps[user] = slot + 1;
  }

  get(user: number, slot: number): number | undefined {
    return this.stamps[user] === slot + 1 ? this.values[user] : undefined;
  }
}

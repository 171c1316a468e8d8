// A sector learns that a mobile with an empty buffer has data again from its scheduling request (SR; TS 38.321, 5.4.4). From the
// first grant on, buffer status reports keep the sector up to date.
import type { ArraySource } from '../shared-arrays.js';

export interface RequestTiming {
  periodSlots: number;
  /** From a request to the first slot that can be granted. */
  grantDelaySlots: number;
}

export class SchedulingRequests {
  private readonly firstGrantSlots: Float64Array;

  /** @param uplinkSlotFrom The first slot from a given one on in which a mobile can send. */
  constructor(
    users: number,
    private readonly timing: RequestTiming | undefined,
    private readonly uplinkSlotFrom: (slot: number) => number,
    arrays: ArraySource,
  ) {
    this.firstGrantSlots = arrays.take(users);
  }

  /** Data has reached an empty buffer by the start of a slot. Users' occasions are spread through the period by their `key`. */
  request(user: number, key: number, slot: number): void {
    if (!this.timing) return;
    const { periodSlots, grantDelaySlots } = this.timing;
    const occasionIn = (period: number): number => this.uplinkSlotFrom(period * periodSlots + (key % periodSlots));
    let period = Math.floor(slot / periodSlots) + 1;
    while (period > 0 && occasionIn(period - 1) >= slot) period--;
    this.firstGrantSlots[user] = occasionIn(period) + grantDelaySlots;
  }

  /** That in which a user's last request reaches its sector. It is 0 where none is needed. */
  requestSlot(user: number): number {
    return this.firstGrantSlots[user] - (this.timing?.grantDelaySlots ?? 0);
  }

  canBeGranted(user: number, slot: number): boolean {
    return slot >= this.firstGrantSlots[user];
  }
}

// What a sector asks of its precoder in a slot: each user's weight, and the layers that it must and may have on each RBG.
// Layers are then added for as long as they raise the weighted sum of the rates.
import type { Retransmission } from '../mac/mac.js';
import type { ArraySource } from '../shared-arrays.js';
import type { Beam } from '../topology.js';
import type { Packet } from '../traffic/queue.js';

/** What a scheduler knows of a user who has something to send, and has reported. */
export interface Candidate {
  id: number;
  beam: Beam;
  /** A policy's, in place of the scheduler's own. */
  givenWeight?: number;
  /** The bits that it was granted in a slot, averaged over `nr.fairnessWindow`. It is never 0. */
  meanBitsPerSlot: number;
  /** What one RBG of its last grant could hold, or 0 before its first. */
  bitsPerRbg: number;
  /** Those that wait for a first attempt. It is infinite with full buffers. */
  queuedBits: number;
  oldestPacket?: Packet;
  retransmission?: Retransmission;
  /** On its reported SINR, for the outer loop. */
  sinrFactor: number;
  /** In the uplink its grant is one run of RBGs, and at most this long. */
  longestRun?: number;
}

export interface RequestLimits {
  rbgs: number;
  layers: number;
  isSingleUser: boolean;
}

/** The candidates who have a block to send again, the oldest block first. */
export const retransmitters = (users: readonly Candidate[]): Candidate[] =>
  users
    .filter(({ retransmission }) => retransmission)
    .sort((one, other) => one.retransmission!.firstSlot - other.retransmission!.firstSlot);

export class Requests {
  /** A weight of 0 leaves the user out. */
  readonly weights: Float64Array;
  readonly sinrFactors: Float64Array;
  /** By user and RBG. */
  readonly leastLayers: Float64Array;
  readonly mostLayers: Float64Array;
  /** By RBG, the layers that this thread's present sector has reserved. */
  private readonly reserved: Float64Array;

  constructor(
    users: number,
    readonly limits: RequestLimits,
    arrays: ArraySource,
  ) {
    this.weights = arrays.take(users);
    this.sinrFactors = arrays.take(users);
    this.leastLayers = arrays.take(users * limits.rbgs);
    this.mostLayers = arrays.take(users * limits.rbgs);
    this.reserved = new Float64Array(limits.rbgs);
  }

  private indexOf(user: number, rbg: number): number {
    return user * this.limits.rbgs + rbg;
  }

  leaveOut(user: number): void {
    this.weights[user] = 0;
  }

  /** The RBGs that a user's queue would fill at its last rate. */
  neededRbgs({ queuedBits, bitsPerRbg }: Candidate): number {
    return Math.min(Math.ceil(queuedBits / bitsPerRbg), this.limits.rbgs);
  }

  isAllowed(user: number, rbg: number): boolean {
    return this.mostLayers[this.indexOf(user, rbg)] > 0;
  }

  /** In the uplink: the RBGs that a user must have, if any, and how many more layers fit on all of them. */
  reservedRun(user: number): { start: number; end: number; spareLayers: number } {
    const first = this.indexOf(user, 0);
    let start = 0;
    let end = 0;
    let taken = 1;
    for (let rbg = 0; rbg < this.limits.rbgs; rbg++) {
      if (this.leastLayers[first + rbg] === 0) continue;
      if (end === 0) start = rbg;
      end = rbg + 1;
      taken = Math.max(taken, this.reserved[rbg]);
    }
    return { start, end, spareLayers: this.limits.layers - taken };
  }

  /** Forces a user's layers on each RBG, if they all fit beside those that are reserved. Returns whether they did. */
  reserve(user: number, ranks: ArrayLike<number>): boolean {
    const { rbgs, layers, isSingleUser } = this.limits;
    const fits = (taken: number, rbg: number): boolean =>
      ranks[rbg] === 0 || (isSingleUser ? taken === 0 : taken + ranks[rbg] <= layers);
    if (!this.reserved.every(fits)) return false;
    for (let rbg = 0; rbg < rbgs; rbg++) {
      this.reserved[rbg] += ranks[rbg];
      this.leastLayers[this.indexOf(user, rbg)] += ranks[rbg];
    }
    return true;
  }

  /** Begins the requests of one beam's users, and reserves their retransmissions. `weights` is in step with `users`. */
  open(users: readonly Candidate[], weights: readonly number[]): void {
    const { rbgs, layers } = this.limits;
    const greatestWeight = Math.max(...weights);
    let start = 0;
    this.reserved.fill(0);
    users.forEach((user, place) => {
      const first = this.indexOf(user.id, 0);
      const needed = user.retransmission ? 0 : this.neededRbgs(user);
      this.weights[user.id] = weights[place] / greatestWeight;
      this.sinrFactors[user.id] = user.sinrFactor;
      this.leastLayers.fill(0, first, first + rbgs);
      this.mostLayers.fill(0, first, first + rbgs);
      // Users with little left to send get RBGs side by side, and leave the rest silent.
      if (start + needed > rbgs) start = 0;
      this.mostLayers.fill(layers, first + start, first + start + needed);
      start += needed;
    });
    for (const { id, retransmission } of retransmitters(users))
      if (this.reserve(id, retransmission!.ranks)) this.mostLayers.set(retransmission!.ranks, this.indexOf(id, 0));
  }
}

// What a sector asks of its precoder in a slot: each user's weight, and the layers that it must and may have on each sub-band.
// The precoder then adds layers for as long as they raise the weighted sum of the rates.
import type { Retransmission } from '../mac/mac.js';
import type { ArraySource } from '../shared-arrays.js';
import type { Beam } from '../topology.js';
import type { Packet } from '../traffic/queue.js';

/** What a scheduler knows of a user who has something to send, and has reported. */
export interface Candidate {
  id: number;
  beam: Beam;
  /** The bits that it was granted in a slot, averaged over `nr.fairnessWindow`. It is never 0. */
  meanBitsPerSlot: number;
  /** What one sub-band of its last grant could hold, or 0 before its first. */
  bitsPerSubband: number;
  /** Those that wait for a first attempt. It is infinite with full buffers. */
  queuedBits: number;
  oldestPacket?: Packet;
  retransmission?: Retransmission;
  /** On its reported SINR, for the outer loop and for power control. */
  sinrFactor: number;
  /** In the uplink its grant is one run of sub-bands, and at most this long. */
  longestRun?: number;
}

export interface RequestLimits {
  subbands: number;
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
  /** By user and sub-band. */
  readonly leastLayers: Float64Array;
  readonly mostLayers: Float64Array;
  /** By sub-band, the layers that this thread's present sector has reserved. */
  private readonly reserved: Float64Array;

  constructor(
    users: number,
    readonly limits: RequestLimits,
    arrays: ArraySource,
  ) {
    this.weights = arrays.take(users);
    this.sinrFactors = arrays.take(users);
    this.leastLayers = arrays.take(users * limits.subbands);
    this.mostLayers = arrays.take(users * limits.subbands);
    this.reserved = new Float64Array(limits.subbands);
  }

  private indexOf(user: number, subband: number): number {
    return user * this.limits.subbands + subband;
  }

  leaveOut(user: number): void {
    this.weights[user] = 0;
  }

  /** The sub-bands that a user's queue would fill at its last rate. */
  neededSubbands({ queuedBits, bitsPerSubband }: Candidate): number {
    return Math.min(Math.ceil(queuedBits / bitsPerSubband), this.limits.subbands);
  }

  isAllowed(user: number, subband: number): boolean {
    return this.mostLayers[this.indexOf(user, subband)] > 0;
  }

  /** Forces a user's layers on each sub-band, if they all fit beside those that are reserved. Returns whether they did. */
  reserve(user: number, ranks: ArrayLike<number>): boolean {
    const { subbands, layers, isSingleUser } = this.limits;
    const fits = (taken: number, subband: number): boolean =>
      ranks[subband] === 0 || (isSingleUser ? taken === 0 : taken + ranks[subband] <= layers);
    if (!this.reserved.every(fits)) return false;
    for (let subband = 0; subband < subbands; subband++) {
      this.reserved[subband] += ranks[subband];
      this.leastLayers[this.indexOf(user, subband)] += ranks[subband];
    }
    return true;
  }

  /** Begins the requests of one beam's users, and reserves their retransmissions. `weights` is in step with `users`. */
  open(users: readonly Candidate[], weights: readonly number[]): void {
    const { subbands, layers } = this.limits;
    const greatestWeight = Math.max(...weights);
    let start = 0;
    this.reserved.fill(0);
    users.forEach((user, place) => {
      const first = this.indexOf(user.id, 0);
      const needed = user.retransmission ? 0 : this.neededSubbands(user);
      this.weights[user.id] = weights[place] / greatestWeight;
      this.sinrFactors[user.id] = user.sinrFactor;
      this.leastLayers.fill(0, first, first + subbands);
      this.mostLayers.fill(0, first, first + subbands);
      // Users with little left to send get sub-bands side by side, and leave the rest silent.
      if (start + needed > subbands) start = 0;
      this.mostLayers.fill(layers, first + start, first + start + needed);
      start += needed;
    });
    for (const { id, retransmission } of retransmitters(users))
      if (this.reserve(id, retransmission!.ranks)) this.mostLayers.set(retransmission!.ranks, this.indexOf(id, 0));
  }
}

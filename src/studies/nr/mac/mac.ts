// What turns a user's layers into bits. It works on plain numbers, and knows no channel.
import type { Mcs } from '../tables.js';
import type { Resources } from './block-errors.js';

/** What one user is given in a slot. */
export interface Allocation extends Resources {
  /** Over all its resources. */
  totalElements: number;
  prbs: number;
  rbgs: number;
  /** Its layers on each RBG. */
  ranks: Float64Array;
}

/** The bits that wait for a first attempt. */
export interface SendQueue {
  queuedBits(user: number): number;
  /** The number of the bit that would be taken first. */
  nextBit(user: number): number;
  /** Takes at most `bits`, and returns how many it took. */
  take(user: number, bits: number): number;
  putBack(user: number, bits: number): void;
}

/** Told what each new transmission could hold, and how much of that was a user's data. */
export interface RateListener {
  granted(user: number, capacityBits: number, payloadBits: number, rbgs: number): void;
}

/** A failed transport block that waits to be sent again, with the layers that it had on each RBG. */
export interface Retransmission {
  firstSlot: number;
  ranks: Float64Array;
}

export interface Reception {
  /** Those that arrived correctly. */
  bits: number;
  /** The queue's `nextBit` when they were taken. */
  firstBit: number;
  /** Where the bits are in a transport block. Its attempts count from 1. */
  block?: { mcs: number; attempt: number; isDecoded: boolean };
}

/** In each slot that carries data, a user is prepared, and if it gets layers it is sent to and then receives. */
export interface Mac {
  /** Acts on the feedback that has arrived. Returns whether the user has something that could be sent in this slot. */
  prepare(user: number, slot: number): boolean;
  retransmissionOf(user: number): Retransmission | undefined;
  /** Those of all its failed blocks that wait to be sent again. */
  waitingBits(user: number): number;
  /** What its sector multiplies a reported SINR by. */
  sinrFactor(user: number): number;
  /** Where there are blocks: the MCS that `send` would give a new one, and its effective SINR without `sinrFactor`. */
  propose?(user: number, expected: Allocation): { mcs: number; reportedSinr: number };
  /**
   * Returns the block's MCS, if there are blocks. `expected` has the SINRs that the sector expects, times `sinrFactor`. A new
   * block takes `givenMcs`, if a policy has chosen one.
   */
  send(user: number, expected: Allocation, slot: number, givenMcs?: number): Mcs | undefined;
  receive(user: number, allocation: Allocation, slot: number): Reception;
}

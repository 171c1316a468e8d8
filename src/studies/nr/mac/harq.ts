// Hybrid ARQ: each user's stop-and-wait processes (TS 38.321, 5.3.2), with chase combining (Chase, IEEE Trans. Commun. 33, 1985).
import type { ArraySource } from '../shared-arrays.js';
import type { Retransmission } from './mac.js';

export interface HarqLimits {
  processes: number;
  /** After this many failed attempts a block is given up. */
  attempts: number;
  /** The least number of slots from one attempt to the next. */
  roundTripSlots: number;
}

export enum HarqState {
  Empty,
  WaitingAck,
  PendingRetransmission,
}

export interface TransportBlock {
  mcs: number;
  elements: number;
  payloadBits: number;
  /** By how much the expected SINR was above what the highest MCS needs. */
  surplusDb: number;
}

/** An ACK or a NACK, as it reaches the sender. */
export interface HarqFeedback extends TransportBlock {
  isAck: boolean;
  attempt: number;
  isGivenUp: boolean;
}

/** The numbers that each process keeps. */
enum Field {
  State,
  Attempts,
  IsDecoded,
  FeedbackSlot,
  FirstSlot,
  CombinedSinr,
  Mcs,
  Elements,
  PayloadBits,
  SurplusDb,
  Count,
}

/** A process is numbered through all users. */
export class Harq {
  private readonly fields: Float64Array;
  private readonly ranks: Float64Array;

  /** @param answerSlot The first slot after a given one in which the receiver can answer. */
  constructor(
    users: number,
    private readonly rbgs: number,
    private readonly limits: HarqLimits,
    private readonly answerSlot: (slot: number) => number,
    arrays: ArraySource,
  ) {
    this.fields = arrays.take(users * limits.processes * Field.Count);
    this.ranks = arrays.take(users * limits.processes * rbgs);
  }

  private get(process: number, field: Field): number {
    return this.fields[process * Field.Count + field];
  }

  private set(process: number, field: Field, value: number): void {
    this.fields[process * Field.Count + field] = value;
  }

  stateOf(process: number): HarqState {
    return this.get(process, Field.State);
  }

  blockOf(process: number): TransportBlock {
    return {
      mcs: this.get(process, Field.Mcs),
      elements: this.get(process, Field.Elements),
      payloadBits: this.get(process, Field.PayloadBits),
      surplusDb: this.get(process, Field.SurplusDb),
    };
  }

  firstSlotOf(process: number): number {
    return this.get(process, Field.FirstSlot);
  }

  retransmissionOf(process: number): Retransmission | undefined {
    if (this.stateOf(process) !== HarqState.PendingRetransmission) return undefined;
    const ranks = this.ranks.subarray(process * this.rbgs, (process + 1) * this.rbgs);
    return { firstSlot: this.get(process, Field.FirstSlot), ranks };
  }

  /** Hands over each ACK or NACK of a user that has arrived by this slot. */
  takeFeedback(
    user: number,
    slot: number,
    onFeedback: (user: number, feedback: HarqFeedback, process: number) => void,
  ): void {
    const { processes, attempts } = this.limits;
    for (let process = user * processes; process < (user + 1) * processes; process++) {
      if (this.stateOf(process) !== HarqState.WaitingAck || this.get(process, Field.FeedbackSlot) > slot) continue;
      const isAck = this.get(process, Field.IsDecoded) === 1;
      const attempt = this.get(process, Field.Attempts);
      const isGivenUp = !isAck && attempt === attempts;
      this.set(process, Field.State, isAck || isGivenUp ? HarqState.Empty : HarqState.PendingRetransmission);
      const { mcs, elements, payloadBits, surplusDb } = this.blockOf(process);
      onFeedback(user, { isAck, attempt, isGivenUp, mcs, elements, payloadBits, surplusDb }, process);
    }
  }

  /** The process whose block has waited longest to be sent again, or else the first empty one, or else −1. */
  nextProcess(user: number): number {
    const { processes } = this.limits;
    let oldest = -1;
    let empty = -1;
    for (let process = user * processes; process < (user + 1) * processes; process++) {
      const state = this.stateOf(process);
      if (state === HarqState.Empty && empty < 0) empty = process;
      if (state !== HarqState.PendingRetransmission) continue;
      if (oldest < 0 || this.get(process, Field.FirstSlot) < this.get(oldest, Field.FirstSlot)) oldest = process;
    }
    return oldest < 0 ? empty : oldest;
  }

  /** The payload of a user's blocks that wait to be sent again. */
  waitingBits(user: number): number {
    const { processes } = this.limits;
    let bits = 0;
    for (let process = user * processes; process < (user + 1) * processes; process++)
      if (this.stateOf(process) === HarqState.PendingRetransmission) bits += this.get(process, Field.PayloadBits);
    return bits;
  }

  /** Puts a new block into an empty process. `ranks` has its layers on each RBG. */
  load(process: number, block: TransportBlock, ranks: ArrayLike<number>, slot: number): void {
    this.set(process, Field.Attempts, 0);
    this.set(process, Field.CombinedSinr, 0);
    this.set(process, Field.FirstSlot, slot);
    this.set(process, Field.Mcs, block.mcs);
    this.set(process, Field.Elements, block.elements);
    this.set(process, Field.PayloadBits, block.payloadBits);
    this.set(process, Field.SurplusDb, block.surplusDb);
    this.ranks.set(ranks, process * this.rbgs);
  }

  /** Adds an attempt to those before it, and returns their SINR together. Each counts in proportion to its resource elements. */
  combine(process: number, sinr: number, elements: number): number {
    const combined = this.get(process, Field.CombinedSinr) + (sinr * elements) / this.get(process, Field.Elements);
    this.set(process, Field.CombinedSinr, combined);
    return combined;
  }

  /** Ends an attempt, and returns its number. In TDD its ACK or NACK also has to wait for symbols in the other direction. */
  acknowledge(process: number, isDecoded: boolean, slot: number): number {
    const attempt = this.get(process, Field.Attempts) + 1;
    this.set(process, Field.State, HarqState.WaitingAck);
    this.set(process, Field.Attempts, attempt);
    this.set(process, Field.IsDecoded, Number(isDecoded));
    this.set(process, Field.FeedbackSlot, Math.max(slot + this.limits.roundTripSlots, this.answerSlot(slot) + 1));
    return attempt;
  }
}

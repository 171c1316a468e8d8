// NR's transport blocks: link adaptation chooses each one's MCS, HARQ repeats those that fail, and OLLA learns from the feedback.
import { roughDecibels, roughExp } from '../../../math/portable-math.js';
import type { ArraySource } from '../shared-arrays.js';
import { MCS_TABLES } from '../tables.js';
import { effectiveSinr } from './block-errors.js';
import { Harq, HarqState, type HarqFeedback, type HarqLimits } from './harq.js';
import { chooseMcs, expectedSinr, surplusDb, survives, type McsTarget } from './link-adaptation.js';
import type { Mac, RateListener, SendQueue } from './mac.js';
import { Olla } from './olla.js';
import { transportBlock } from './transport-block.js';

export interface Coding extends McsTarget {
  /** A NACK of a first attempt lowers a user's offset by this much. */
  ollaStepDb: number;
  harq: HarqLimits;
}

export interface TransportSurroundings {
  users: number;
  rbgs: number;
  /** The outer loop has a head start in the slots before this one. */
  headStartSlots: number;
  queue: SendQueue;
  rates: RateListener;
  /** The first slot after a given one in which the receiver can answer. */
  answerSlot(slot: number): number;
  /** A uniform random number, which decides whether an attempt is decoded. */
  chance(user: number, slot: number): number;
}

export function transportMac(coding: Coding, surroundings: TransportSurroundings, arrays: ArraySource): Mac {
  const { users, rbgs, headStartSlots, queue, rates, answerSlot, chance } = surroundings;
  const table = MCS_TABLES[coding.mcsTable];
  const harq = new Harq(users, rbgs, coding.harq, answerSlot, arrays);
  const olla = new Olla(users, coding, arrays);
  /** By user: the HARQ process that it would send in this slot, and the MCS at which the search for its next one starts. */
  const processes = arrays.take(users);
  const lastMcs = arrays.take(users);
  /** By user, during the head start: the effective SINR that is expected of its new block. */
  const promisedSinrs = arrays.take(users);

  function onFeedback(user: number, feedback: HarqFeedback): void {
    if (feedback.attempt === 1) olla.update(user, feedback);
    // The layer above HARQ queues the bits again.
    if (feedback.isGivenUp) queue.putBack(user, feedback.payloadBits);
  }

  return {
    prepare(user, slot) {
      harq.takeFeedback(user, slot, onFeedback);
      const process = (processes[user] = harq.nextProcess(user));
      return process >= 0 && (harq.stateOf(process) === HarqState.PendingRetransmission || queue.queuedBits(user) > 0);
    },
    retransmissionOf: (user) => harq.retransmissionOf(processes[user]),
    waitingBits: (user) => harq.waitingBits(user),
    sinrFactor: (user) => roughExp((Math.LN10 / 10) * olla.offsetDb(user)),
    send(user, expected, slot) {
      if (harq.stateOf(processes[user]) !== HarqState.Empty) return table[harq.blockOf(processes[user]).mcs];
      const elements = expected.totalElements;
      const mcs = (lastMcs[user] = chooseMcs(coding, expected, elements, lastMcs[user]));
      if (slot < headStartSlots) promisedSinrs[user] = expectedSinr(expected, table[mcs]);
      const { bits } = transportBlock(elements, table[mcs]);
      const payloadBits = queue.take(user, bits);
      const block = { mcs, elements, payloadBits, surplusDb: surplusDb(coding, expected, mcs) };
      harq.load(processes[user], block, expected.ranks, slot);
      rates.granted(user, bits, payloadBits, expected.rbgs);
      return table[mcs];
    },
    receive(user, allocation, slot) {
      const process = processes[user];
      const { mcs, elements, payloadBits } = harq.blockOf(process);
      const sinr = harq.combine(process, effectiveSinr(allocation, table[mcs].beta), allocation.totalElements);
      const isDecoded = survives(coding, mcs, elements, sinr, chance(user, slot));
      const attempt = harq.acknowledge(process, isDecoded, slot);
      if (slot < headStartSlots && attempt === 1 && Math.min(sinr, promisedSinrs[user]) > 0)
        olla.hasten(user, roughDecibels(sinr / promisedSinrs[user]));
      return { bits: isDecoded ? payloadBits : 0, block: { mcs, attempt, isDecoded } };
    },
  };
}

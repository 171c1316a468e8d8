// NR's transport blocks: link adaptation chooses each one's MCS, HARQ repeats those that fail, and OLLA learns from the feedback.
import { roughDecibels, roughExp } from '../../../math/portable-math.js';
import type { ArraySource } from '../shared-arrays.js';
import { MCS_TABLES } from '../tables.js';
import type { AckLog } from './ack-log.js';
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
  log: Pick<AckLog, 'note'>;
  /** The first slot after a given one in which the receiver can answer. */
  answerSlot(slot: number): number;
  /** A uniform random number, which decides whether an attempt is decoded. */
  chance(user: number, slot: number): number;
}

export function transportMac(coding: Coding, surroundings: TransportSurroundings, arrays: ArraySource): Mac {
  const { users, rbgs, headStartSlots, queue, rates, log, answerSlot, chance } = surroundings;
  const table = MCS_TABLES[coding.mcsTable];
  const harq = new Harq(users, rbgs, coding.harq, answerSlot, arrays);
  const olla = new Olla(users, coding, arrays);
  /** By user: the HARQ process that it would send in this slot, and the MCS at which the search for its next one starts. */
  const processes = arrays.take(users);
  const lastMcs = arrays.take(users);
  /** By user, during the head start: the effective SINR that is expected of its new block. */
  const promisedSinrs = arrays.take(users);
  /**
   * By process: the MCS that link adaptation chose, and 1 if a first attempt with that got through. Where a policy sends another
   * MCS the outer loop still learns from these, so that the policy's errors do not drag the scheduler's SINRs with them.
   */
  const loopMcs = arrays.take(users * coding.harq.processes);
  const loopAcks = arrays.take(users * coding.harq.processes);

  /** By process: where its block's bits lie in its user's queue. */
  const firstBits = arrays.take(users * coding.harq.processes);
  const sinrFactor = (user: number): number => roughExp((Math.LN10 / 10) * olla.offsetDb(user));

  function onFeedback(user: number, feedback: HarqFeedback, process: number): void {
    if (feedback.attempt === 1) {
      olla.update(user, { isAck: loopAcks[process] === 1, mcs: loopMcs[process], surplusDb: feedback.surplusDb });
      log.note(user, harq.firstSlotOf(process), feedback.isAck);
    }
    // The layer above HARQ queues the bits again, unless they have deadlines.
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
    sinrFactor,
    propose(user, expected) {
      const mcs = chooseMcs(coding, expected, expected.totalElements, lastMcs[user]);
      return { mcs, reportedSinr: expectedSinr(expected, table[mcs]) / sinrFactor(user) };
    },
    send(user, expected, slot, givenMcs) {
      if (harq.stateOf(processes[user]) !== HarqState.Empty) return table[harq.blockOf(processes[user]).mcs];
      const elements = expected.totalElements;
      const chosen = chooseMcs(coding, expected, elements, lastMcs[user]);
      lastMcs[user] = loopMcs[processes[user]] = chosen;
      if (slot < headStartSlots) promisedSinrs[user] = expectedSinr(expected, table[chosen]);
      const mcs = givenMcs ?? chosen;
      const { bits } = transportBlock(elements, table[mcs]);
      firstBits[processes[user]] = queue.nextBit(user);
      const payloadBits = queue.take(user, bits);
      const block = { mcs, elements, payloadBits, surplusDb: surplusDb(coding, expected, chosen) };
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
      if (attempt === 1) {
        const chosen = loopMcs[process];
        const loopSinr = chosen === mcs ? sinr : effectiveSinr(allocation, table[chosen].beta);
        loopAcks[process] = Number(
          chosen === mcs ? isDecoded : survives(coding, chosen, elements, loopSinr, chance(user, slot)),
        );
        if (slot < headStartSlots && Math.min(loopSinr, promisedSinrs[user]) > 0)
          olla.hasten(user, roughDecibels(loopSinr / promisedSinrs[user]));
      }
      return { bits: isDecoded ? payloadBits : 0, firstBit: firstBits[process], block: { mcs, attempt, isDecoded } };
    },
  };
}

// A transport block's life: its first attempt, its fate, the feedback, and its retransmissions.
import { SnapshotFork } from '../../radio/model/draws.js';
import { effectiveSinr } from './mac/block-errors.js';
import { MCS_TABLES } from './tables.js';
import { transportBlock } from './mac/transport-block.js';
import { fromDecibels } from '../../math/portable-math.js';
import { allocationOf, type Allocation } from './allocation.js';
import { HARQ_PROCESSES, MCS_BINS } from './arrays.js';
import { firstSlotThat, userStream, type Drop } from './drop.js';
import { chooseMcs, steeredOffsetDb, surplusDb, survives } from './link-adaptation.js';
import { deliver } from './traffic.js';

const MOST_ATTEMPTS = 4;

/** The least number of slots from one attempt to the next. */
const ROUND_TRIP_SLOTS = 4;

/** In TDD the answer also has to wait for a slot with symbols in the other direction. */
function feedbackSlot({ system }: Drop, slot: number): number {
  const answer = firstSlotThat(system, slot + 1, (format) =>
    system.direction === 'uplink' ? format.hasDownlink : format.hasUplink,
  );
  return Math.max(slot + ROUND_TRIP_SLOTS, answer + 1);
}

/** Acts on the feedback that has reached a user's sector. Returns the oldest process that waits to be sent again, or −1. */
export function takeFeedback({ arrays, system }: Drop, user: number, slot: number): number {
  let oldest = -1;
  for (let process = user * HARQ_PROCESSES; system.coding && process < (user + 1) * HARQ_PROCESSES; process++) {
    const attempts = arrays.attempts[process];
    if (attempts === 0) continue;
    if (arrays.feedbackSlots[process] <= slot) {
      const isDecoded = arrays.isDecoded[process] === 1;
      arrays.feedbackSlots[process] = Infinity;
      if (attempts === 1)
        arrays.offsetsDb[user] = steeredOffsetDb(system.coding, arrays.offsetsDb[user], {
          mcs: arrays.processMcs[process],
          surplusDb: arrays.processSurplusesDb[process],
          isDecoded,
        });
      // The layer above HARQ queues the bits of a block that has failed for good again.
      if (!isDecoded && attempts === MOST_ATTEMPTS) arrays.queuedBits[user] += arrays.payloadBits[process];
      if (isDecoded || attempts === MOST_ATTEMPTS) arrays.attempts[process] = 0;
    }
    const isWaiting = arrays.attempts[process] > 0 && arrays.feedbackSlots[process] === Infinity;
    if (isWaiting && (oldest < 0 || arrays.sentSlots[process] < arrays.sentSlots[oldest])) oldest = process;
  }
  return oldest;
}

/** After `takeFeedback`: the bits of a user's failed blocks that wait to be sent again. */
export function waitingBits({ arrays, system }: Drop, user: number): number {
  let bits = 0;
  for (let process = user * HARQ_PROCESSES; system.coding && process < (user + 1) * HARQ_PROCESSES; process++)
    if (arrays.attempts[process] > 0 && arrays.feedbackSlots[process] === Infinity) bits += arrays.payloadBits[process];
  return bits;
}

/** A user's first free process, or −1. */
export function freeProcess({ arrays }: Drop, user: number): number {
  for (let process = user * HARQ_PROCESSES; process < (user + 1) * HARQ_PROCESSES; process++)
    if (arrays.attempts[process] === 0) return process;
  return -1;
}

/** Fills the user's active process with a new block, or leaves a waiting one as it is. Returns the bits that are new. */
export function sendBlock(drop: Drop, sector: number, user: number, slot: number): number {
  const { arrays, shape, system } = drop;
  const [coding, process] = [system.coding!, arrays.activeProcesses[user]];
  const allocation = allocationOf(drop, user, slot, arrays.expectedSinrs, fromDecibels(arrays.offsetsDb[user]));
  if (allocation.count === 0) arrays.activeProcesses[user] = -1;
  if (allocation.count === 0 || arrays.attempts[process] > 0) return 0;
  const mcs = chooseMcs(coding, allocation, allocation.totalElements, arrays.lastMcs[user]);
  const { bits } = transportBlock(allocation.totalElements, MCS_TABLES[coding.mcsTable][mcs]);
  arrays.lastMcs[user] = arrays.processMcs[process] = mcs;
  arrays.processSurplusesDb[process] = surplusDb(coding, allocation, mcs);
  arrays.bitsPerSubband[user] = bits / allocation.subbands;
  arrays.processElements[process] = allocation.totalElements;
  arrays.payloadBits[process] = Math.min(bits, arrays.queuedBits[user]);
  arrays.queuedBits[user] -= arrays.payloadBits[process];
  arrays.combinedSinrs[process] = 0;
  arrays.sentSlots[process] = slot;
  arrays.processLayers.set(allocation.ranks, process * shape.subbands);
  arrays.mcsCounts[sector * MCS_BINS + mcs]++;
  return arrays.payloadBits[process];
}

/** Attempts combine as repetitions do: their effective SINRs add, each in proportion to its resource elements. */
export function decodeBlock(drop: Drop, sector: number, user: number, slot: number, allocation: Allocation): void {
  const { arrays, system } = drop;
  const [coding, process] = [system.coding!, arrays.activeProcesses[user]];
  const [mcs, elements] = [arrays.processMcs[process], arrays.processElements[process]];
  const sinr = effectiveSinr(allocation, MCS_TABLES[coding.mcsTable][mcs].beta);
  arrays.combinedSinrs[process] += (sinr * allocation.totalElements) / elements;
  const draw = userStream(drop, user, SnapshotFork.Decoding).uniform(slot);
  const isDecoded = survives(coding, mcs, elements, arrays.combinedSinrs[process], draw);
  arrays.isDecoded[process] = Number(isDecoded);
  arrays.feedbackSlots[process] = feedbackSlot(drop, slot);
  if (arrays.attempts[process]++ === 0) {
    arrays.firstAttempts[sector]++;
    arrays.firstFailures[sector] += Number(!isDecoded);
  }
  if (isDecoded) deliver(drop, user, arrays.payloadBits[process], slot);
}

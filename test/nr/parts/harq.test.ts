import { expect, test } from 'vitest';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { Harq, HarqState } from '../../../src/studies/nr/mac/harq.js';
import { createParts } from '../../../src/studies/nr/parts.js';
import { toSystemSetup } from '../../../src/studies/nr/setup.js';
import { changed, LONE } from '../small.js';
import { allocationAt, ARRAYS, range } from './plain.js';

const BLOCK = { mcs: 7, elements: 100, payloadBits: 800, surplusDb: 2 };

/** Three users with three processes each, so that the second has the processes 3, 4 and 5. */
const createHarq = (answerSlot = (slot) => slot + 1) =>
  new Harq(3, 2, { processes: 3, attempts: 2, roundTripSlots: 4 }, answerSlot, ARRAYS);

function feedbackAt(harq, slot, user = 1) {
  const feedback = [];
  harq.takeFeedback(user, slot, (owner, own) => feedback.push({ owner, ...own }));
  return feedback;
}

function send(harq, process, slot, isDecoded, block = BLOCK) {
  harq.load(process, block, [0, 2], slot);
  return harq.acknowledge(process, isDecoded, slot);
}

test('an ACK arrives after the round trip, once, and empties its process', () => {
  const harq = createHarq();
  expect(send(harq, 3, 10, true)).toBe(1);
  expect([feedbackAt(harq, 13), harq.stateOf(3)]).toEqual([[], HarqState.WaitingAck]);
  expect([feedbackAt(harq, 14, 0), feedbackAt(harq, 14, 2)]).toEqual([[], []]);
  expect(feedbackAt(harq, 14)).toEqual([{ ...BLOCK, owner: 1, isAck: true, attempt: 1, isGivenUp: false }]);
  expect([feedbackAt(harq, 15), harq.stateOf(3), harq.retransmissionOf(3)]).toEqual([[], HarqState.Empty, undefined]);
});

test('a NACK makes its process wait to be sent again on the same layers, and the last NACK gives the block up', () => {
  const harq = createHarq();
  send(harq, 4, 10, false);
  expect([harq.waitingBits(1), harq.retransmissionOf(4)]).toEqual([0, undefined]);
  expect(feedbackAt(harq, 14)).toMatchObject([{ isAck: false, isGivenUp: false }]);
  expect(harq.retransmissionOf(4)).toEqual({ firstSlot: 10, ranks: Float64Array.of(0, 2) });
  expect(harq.acknowledge(4, false, 15)).toBe(2);
  expect(feedbackAt(harq, 19)).toMatchObject([{ attempt: 2, isGivenUp: true }]);
  expect(harq.stateOf(4)).toBe(HarqState.Empty);
});

test('a block that is decoded at its last attempt is not given up, and the next block starts afresh', () => {
  const harq = createHarq();
  send(harq, 3, 0, false);
  harq.combine(3, 5, 100);
  harq.acknowledge(3, true, 4);
  expect(feedbackAt(harq, 8)).toMatchObject([{ attempt: 2, isAck: true, isGivenUp: false }]);
  expect([send(harq, 3, 8, true), harq.combine(3, 1, 100)]).toEqual([1, 1]);
});

test('the oldest failed block goes first, then an empty process, and a user whose processes all wait has none', () => {
  const harq = createHarq();
  for (const process of [2, 6]) send(harq, process, 0, false);
  for (const user of [0, 2]) feedbackAt(harq, 4, user);
  expect([harq.nextProcess(1), harq.waitingBits(1)]).toEqual([3, 0]);
  send(harq, 3, 2, false);
  expect(harq.nextProcess(1)).toBe(4);
  send(harq, 4, 1, false, { ...BLOCK, payloadBits: 50 });
  send(harq, 5, 3, false);
  expect(harq.nextProcess(1)).toBe(-1);
  feedbackAt(harq, 7);
  expect([harq.nextProcess(1), harq.waitingBits(1)]).toEqual([4, 1650]);
  expect([harq.nextProcess(0), harq.nextProcess(2)]).toEqual([2, 6]);
});

test('the SINRs of attempts add, each in proportion to its resource elements', () => {
  const harq = createHarq();
  harq.load(8, BLOCK, [1, 0], 0);
  expect([harq.combine(8, 3, 100), harq.combine(8, 4, 50)]).toEqual([3, 5]);
});

// An answer needs symbols in the other direction, and is acted on in the slot after those.
test.each([
  ['downlink', 'fdd', 0, 4],
  ['downlink', 'DDDDDDDSUU', 0, 8],
  ['downlink', 'DDDDDDDSUU', 6, 10],
  ['uplink', 'DSUUUUUUUU', 2, 11],
])(
  'in the %s of %s, a block that fails in slot %d can be sent again from slot %d',
  (direction, duplex, first, again) => {
    const system = toSystemSetup(resolveScenario(changed(LONE, { 'nr.direction': direction, 'nr.duplex': duplex })));
    const { mac, queues } = createParts(system, [1, 2], ARRAYS);
    queues.fillBuffers();
    mac.prepare(0, first);
    mac.send(0, allocationAt(20), first);
    mac.receive(0, allocationAt(-20), first);
    expect(range(20).find((slot) => slot > first && mac.prepare(0, slot) && mac.retransmissionOf(0))).toBe(again);
  },
);

import { expect, test } from 'vitest';
import { Olla } from '../../../src/studies/nr/mac/olla.js';
import { AckLog } from '../../../src/studies/nr/mac/ack-log.js';
import { shannonMac } from '../../../src/studies/nr/mac/shannon.js';
import { transportBlock } from '../../../src/studies/nr/mac/transport-block.js';
import { transportMac } from '../../../src/studies/nr/mac/transport.js';
import { MCS_TABLES } from '../../../src/studies/nr/tables.js';
import { Queues } from '../../../src/studies/nr/traffic/queue.js';
import { allocationAt, ARRAYS, normalCdf, packetLog, range, uniforms } from './plain.js';

const CODING = {
  mcsTable: 2,
  targetBler: 0.1,
  ollaStepDb: 0.5,
  harq: { processes: 16, attempts: 4, roundTripSlots: 4 },
};

function surroundingsWith(queuedBits) {
  const queue = new Queues(1, 1, ARRAYS);
  if (queuedBits === Infinity) queue.fillBuffers();
  else queue.book(0, { arrivalSlot: 0, bits: queuedBits, deadlineSlot: Infinity }, packetLog());
  queue.admit(0, 0, packetLog());
  const grants = [];
  return { queue, grants, rates: { granted: (...grant) => grants.push(grant) } };
}

/** One user, whose sector expects one SINR while it has another. Returns what it received in each slot. */
function runLink({ coding, slots, expectedDb, trueDb, queuedBits = Infinity, headStartSlots = 0 }) {
  const own = { ...surroundingsWith(queuedBits), headStartSlots };
  const surroundings = { ...own, users: 1, rbgs: 2, answerSlot: (slot) => slot + 1, chance: uniforms('decoding') };
  const mac = transportMac({ ...CODING, ...coding }, { log: new AckLog(0, ARRAYS), ...surroundings }, ARRAYS);
  const receptions = range(slots).map((slot) => {
    if (!mac.prepare(0, slot)) return undefined;
    mac.send(0, allocationAt(expectedDb + 10 * Math.log10(mac.sinrFactor(0))), slot);
    return mac.receive(0, allocationAt(trueDb(slot)), slot);
  });
  const failureRate = (attempt, from = 0) => {
    const blocks = receptions.slice(from).filter((own) => own?.block.attempt === attempt);
    return { rate: blocks.filter(({ block }) => !block.isDecoded).length / blocks.length, count: blocks.length };
  };
  return { ...own, mac, receptions, failureRate };
}

test("after chase combining, the error that is left is the curve's at twice the SINR", () => {
  const { qm, codeRate, limitDb } = MCS_TABLES[2][0];
  const widthDb = (7.58 + 1.13 * qm * codeRate) / Math.sqrt(transportBlock(500, MCS_TABLES[2][0]).bits);
  // Two attempts together lie half a width above the middle of the curve.
  const trueDb = limitDb + 0.8 + widthDb / 2 - 10 * Math.log10(2);
  const { failureRate } = runLink({ slots: 8000, expectedDb: -20, trueDb: () => trueDb });
  const { rate, count } = failureRate(2);
  const expected = 1 - normalCdf(0.5);
  expect(failureRate(1).rate).toBeGreaterThan(0.99);
  expect(Math.abs(rate - expected)).toBeLessThan(3.5 * Math.sqrt((expected * (1 - expected)) / count));
});

test.each([0.02, 0.1, 0.3])(
  "the outer loop's fixed point is its target of %d, though reports are 6 dB too high",
  (targetBler) => {
    const fading = uniforms('fading');
    const { failureRate } = runLink({
      coding: { targetBler },
      slots: 8000,
      expectedDb: 16,
      trueDb: () => 8 + 4 * fading(),
    });
    const { rate, count } = failureRate(1, 500);
    // The loop's feedback makes the count of failures vary less than a binomial one.
    expect(Math.abs(rate - targetBler)).toBeLessThan(Math.sqrt((targetBler * (1 - targetBler)) / count));
  },
);

test('a report that is 60 dB too high is corrected within 150 slots', () => {
  const { failureRate } = runLink({ slots: 400, expectedDb: 84, trueDb: () => 24 });
  expect(failureRate(1, 150).rate).toBeLessThan(0.15);
});

test('a head start corrects a report that is 60 dB too high at once, and leaves one that is too low to the loop', () => {
  const offsetDb = (expectedDb, slots) =>
    10 *
    Math.log10(
      runLink({ slots, headStartSlots: 2, expectedDb, trueDb: (slot) => (slot < 2 ? 10 : -5) }).mac.sinrFactor(0),
    );
  expect([offsetDb(70, 1), offsetDb(70, 4), offsetDb(5, 4)]).toEqual([-60, -60, 0].map((db) => expect.closeTo(db, 2)));
});

test('with one HARQ process a user sends once in each round trip', () => {
  const coding = { harq: { processes: 1, attempts: 4, roundTripSlots: 3 } };
  const { receptions } = runLink({ coding, slots: 7, expectedDb: 0, trueDb: () => 30 });
  expect(receptions.map(Boolean)).toEqual([true, false, false, true, false, false, true]);
});

test('a small queue goes in one block, which is tried four times, queued anew, and then delivered once', () => {
  const link = runLink({ slots: 30, expectedDb: 10, trueDb: (slot) => (slot < 16 ? -30 : 30), queuedBits: 300 });
  const sent = link.receptions.flatMap((own, slot) => (own ? [[slot, own.block.attempt, own.bits]] : []));
  expect(sent).toEqual([
    [0, 1, 0],
    [4, 2, 0],
    [8, 3, 0],
    [12, 4, 0],
    [16, 1, 300],
  ]);
  // Only a new block is a grant, and only the first NACK moved the outer loop before that.
  const { bits } = transportBlock(500, MCS_TABLES[2][link.receptions[0].block.mcs]);
  expect([link.grants.length, link.grants[0]]).toEqual([2, [0, bits, 300, 1]]);
  expect(10 * Math.log10(link.mac.sinrFactor(0))).toBeCloseTo(-0.5 + 0.5 / 9, 9);
});

test('a retransmission keeps the MCS of its first attempt', () => {
  const { mac, receptions } = runLink({ slots: 1, expectedDb: 10, trueDb: () => -30 });
  mac.prepare(0, 4);
  expect(mac.send(0, allocationAt(30), 4)).toBe(MCS_TABLES[2][receptions[0].block.mcs]);
  mac.receive(0, allocationAt(30), 4);
  mac.prepare(0, 5);
  expect(mac.send(0, allocationAt(40), 5)).toBe(MCS_TABLES[2][27]);
});

test("a failed block's bits wait for their retransmission", () => {
  const { mac } = runLink({ slots: 1, expectedDb: 10, trueDb: () => -30, queuedBits: 300 });
  expect([mac.prepare(0, 3), mac.waitingBits(0)]).toEqual([false, 0]);
  expect([mac.prepare(0, 4), mac.waitingBits(0), mac.retransmissionOf(0).firstSlot]).toEqual([true, 300, 0]);
});

test.each([
  ['falls by a step on a NACK', {}, [[false, 5]], -0.5],
  ['is back where it was after a NACK and nine ACKs', {}, [[false, 5], ...range(9).map(() => [true, 5])], 0],
  ['stays while a user fails at the lowest MCS', {}, [[false, 0]], 0],
  ['rises on an ACK at the lowest MCS', {}, [[true, 0]], 0.5 / 9],
  ['stays while a user succeeds at the highest MCS', {}, [[true, 27]], 0],
  [
    'wins back at the highest MCS what it lost there, and no more',
    {},
    [[false, 27], [false, 5], ...range(20).map(() => [true, 27])],
    -0.5,
  ],
  [
    'also falls by a tenth of the surplus beyond 10 dB',
    {},
    [
      [false, 27, 30],
      [false, 27, 9],
    ],
    -3,
  ],
  ['rises to at most 20 dB', {}, range(400).map(() => [true, 5]), 20],
  ['never moves with a step of 0', { ollaStepDb: 0 }, [[false, 27, 30]], 0],
])("the outer loop's offset %s", (_, settings, feedback, offsetDb) => {
  const olla = new Olla(2, { ...CODING, ...settings }, ARRAYS);
  for (const [isAck, mcs, surplusDb = 0] of feedback) olla.update(1, { isAck, mcs, surplusDb });
  expect([olla.offsetDb(0), olla.offsetDb(1)]).toEqual([0, expect.closeTo(offsetDb, 9)]);
});

test("at Shannon's rate a layer carries W T log₂(1 + SINR) over its share of the band, and no more than is queued", () => {
  const allocation = { count: 2, sinrs: [15, 3, 99], elements: [50, 25, 25], rbgs: 2 };
  const capacity = 1000.5 * (0.5 * 4 + 0.25 * 2);
  for (const [queuedBits, bits] of [
    [Infinity, capacity],
    [9000, 2501],
    [70, 70],
  ]) {
    const { queue, rates, grants } = surroundingsWith(queuedBits);
    const mac = shannonMac({ elements: 100, channelUses: 1000.5 }, queue, rates);
    expect([mac.prepare(0, 0), mac.sinrFactor(0), mac.waitingBits(0)]).toEqual([true, 1, 0]);
    expect(mac.receive(0, allocation, 0)).toMatchObject({ bits: expect.closeTo(bits, 9) });
    expect(grants).toEqual([[0, expect.closeTo(capacity, 9), expect.closeTo(bits, 9), 2]]);
    expect(mac.prepare(0, 1)).toBe(queuedBits > 70);
  }
});

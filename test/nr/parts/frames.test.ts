import { expect, test } from 'vitest';
import { Stream } from '../../../src/math/random.js';
import { FrameQueues } from '../../../src/studies/nr/traffic/frame-queue.js';
import { xr } from '../../../src/studies/nr/traffic/xr.js';
import { ARRAYS, packetLog, range, sum, uniforms } from './plain.js';

const mean = (values) => sum(values) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

/** 30 Mb/s at 60 frames a second, in slots of 1 ms. */
const framesOf = (count, user, sizeDeviation) =>
  range(count).map((number) =>
    xr.packets.nextPacket({
      ...{ number, packetsPerSlot: 0.06, packetBits: 500_000, random: new Stream(5, user) },
      frames: { budgetSlots: 10, jitterSlots: 2, sizeDeviation },
    }),
  );

// A Gaussian that is cut off at k deviations keeps √(1 − 2 k φ(k) / (2 Φ(k) − 1)) of its deviation: 0.8796 at 2, and 0.5396 at 1.
test.each([
  [0.105, 0.105],
  [0.5, 0.5 * 0.5396],
])('frames with a size deviation of %d have the mean, deviation, bounds and jitter of TR 38.838', (given, kept) => {
  const count = 20_000;
  const frames = framesOf(count, 0, given);
  const sizes = frames.map(({ bits }) => bits / 500_000 - 1);
  expect(Math.abs(mean(sizes))).toBeLessThan((3.5 * kept) / Math.sqrt(count));
  expect(Math.abs(deviation(sizes) / kept - 1)).toBeLessThan(3.5 / Math.sqrt(2 * count));
  expect(Math.max(...sizes.map(Math.abs))).toBeLessThanOrEqual(0.5);

  const offsets = frames.map(({ arrivalSlot }, number) => arrivalSlot - number / 0.06);
  expect(Math.abs(deviation(offsets) / (2 * 0.8796) - 1)).toBeLessThan(3.5 / Math.sqrt(2 * count));
  const span = Math.max(...offsets) - Math.min(...offsets);
  expect([span > 7.95, span <= 8]).toEqual([true, true]);
  expect(frames.filter(({ arrivalSlot, deadlineSlot }) => deadlineSlot !== arrivalSlot + 10)).toEqual([]);
});

test('users’ frames are not in step', () => {
  const users = 1000;
  const firsts = range(users).map((user) => framesOf(1, user, 0.105)[0].arrivalSlot);
  // A phase that is uniform over the period, and the jitter.
  const expected = Math.sqrt(1 / 0.06 ** 2 / 12 + (2 * 0.8796) ** 2);
  expect(Math.abs(deviation(firsts) / expected - 1)).toBeLessThan(3.5 / Math.sqrt(2 * users));
});

const take = (queues, bits) => ({ firstBit: queues.nextBit(0), bits: queues.take(0, bits) });

test('a frame is finished by its own bits, even before an older one, and a late one is lost with its unsent rest', () => {
  const queues = new FrameQueues(1, 4, ARRAYS);
  const log = packetLog();
  for (const at of [0, 0.5, 1]) queues.book(0, { arrivalSlot: at, bits: 100, deadlineSlot: at + 5 }, log);
  queues.admit(0, 1, log);
  const [held, second] = [take(queues, 60), take(queues, 170)];
  queues.deliver(0, second, 2, log);
  expect(log.lines.slice(3)).toEqual([['finished', 0, 0.5, 2]]);
  queues.deliver(0, held, 4, log);
  queues.admit(0, 5, log);
  expect([log.lines.at(-1), queues.queuedBits(0)]).toEqual([['finished', 0, 0, 4], 70]);
  queues.admit(0, 6, log);
  expect([log.lines.at(-1), queues.hasData(0), queues.discardedBits[0]]).toEqual([['lost', 0, 1, 30], false, 70]);
});

test.each(range(5))('with blocks that are delayed or lost at random, a ledger of every bit agrees (%d)', (seed) => {
  const random = uniforms(`frames ${seed}`);
  const queues = new FrameQueues(1, 16, ARRAYS);
  const log = packetLog();
  const frames = [];
  const blocks = [];
  /** For each bit, the slot that brought it. */
  const ledger = [];
  for (let slot = 0; slot < 400; slot++) {
    if (slot < 380 && random() < 0.4) {
      const frame = { arrivalSlot: slot - 0.5, bits: Math.ceil(30 * random()), deadlineSlot: slot + 5.5 };
      frames.push({ ...frame, firstBit: sum(frames.map(({ bits }) => bits)) });
      queues.book(0, frame, log);
    }
    queues.admit(0, slot, log);
    blocks.push({ ...take(queues, Math.floor(20 * random())), slot: slot + (random() < 0.2 ? 4 : 0) });
    for (const block of blocks.filter((own) => own.slot === slot)) {
      if (random() < 0.05) queues.putBack(0, block.bits);
      else {
        queues.deliver(0, block, slot, log);
        for (const bit of range(block.bits)) ledger[block.firstBit + bit] = slot;
      }
    }
  }
  const expected = frames.map(({ arrivalSlot, bits, deadlineSlot, firstBit }) => {
    const slots = range(bits).map((bit) => ledger[firstBit + bit] ?? Infinity);
    const inTime = slots.filter((slot) => slot + 1 <= deadlineSlot).length;
    return inTime === bits ? ['finished', 0, arrivalSlot, Math.max(...slots)] : ['lost', 0, arrivalSlot, inTime];
  });
  expect(new Set(expected.map(([event]) => event)).size).toBe(2);
  expect(log.lines.filter(([event]) => event !== 'offered').sort((one, other) => one[2] - other[2])).toEqual(expected);
  expect(queues.deliveredBits[0] + queues.discardedBits[0]).toBe(sum(frames.map(({ bits }) => bits)));
});

import { expect, test } from 'vitest';
import { Stream } from '../../../src/math/random.js';
import { Arrivals, queueCapacity } from '../../../src/studies/nr/traffic/arrivals.js';
import { Queues } from '../../../src/studies/nr/traffic/queue.js';
import { TRAFFIC_NAMES, trafficNamed } from '../../../src/studies/nr/traffic/registry.js';
import { ARRAYS, packetLog, range, sum } from './plain.js';

const packet = (arrivalSlot, bits, deadlineSlot = Infinity) => ({ arrivalSlot, bits, deadlineSlot });

test('a packet is known from its arrival, and is finished in the slot of its last bit', () => {
  const queues = new Queues(2, 4, ARRAYS);
  const log = packetLog();
  const stateOf = (user) => [
    queues.isBooked(user),
    queues.hasData(user),
    queues.queuedBits(user),
    queues.backlogBits(user),
  ];
  for (const own of [packet(1.5, 100, 9), packet(2, 30), packet(2.5, 50)]) queues.book(1, own, log);
  queues.admit(1, 1, log);
  expect([stateOf(0), stateOf(1), queues.oldestPacket(1)]).toEqual([
    [false, false, 0, 0],
    [true, false, 0, 0],
    undefined,
  ]);
  queues.admit(1, 2, log);
  expect([stateOf(1), queues.oldestPacket(1)]).toEqual([[true, true, 130, 130], packet(1.5, 100, 9)]);
  queues.deliver(1, { bits: queues.take(1, 60) }, 2, log);
  expect(stateOf(1)).toEqual([true, true, 70, 70]);
  expect([...queues.unfinishedPackets(1)].map(({ bits, deliveredBits }) => [bits, deliveredBits])).toEqual([
    [100, 60],
    [30, 0],
  ]);
  queues.admit(1, 3, log);
  queues.deliver(1, { bits: queues.take(1, 500) }, 3, log);
  expect([stateOf(1), queues.deliveredBits[1]]).toEqual([[false, false, 0, 0], 180]);
  expect(log.lines).toEqual([
    ...[1.5, 2, 2.5].map((at) => ['offered', 1, at]),
    ...[1.5, 2, 2.5].map((at) => ['finished', 1, at, 3]),
  ]);
});

test('a full queue drops a packet, and takes more once one is finished', () => {
  const queues = new Queues(2, 2, ARRAYS);
  const log = packetLog();
  queues.book(0, packet(0.5, 7), log);
  for (const at of [1, 2, 3]) queues.book(1, packet(at, 10), log);
  queues.admit(1, 3, log);
  queues.deliver(1, { bits: 10 }, 3, log);
  queues.book(1, packet(4, 10), log);
  for (const user of [0, 1]) queues.admit(user, 4, log);
  expect(log.lines.filter(([event]) => event === 'dropped')).toEqual([['dropped', 1, 3]]);
  expect([0, 1].map((user) => [...queues.unfinishedPackets(user)].map(({ arrivalSlot }) => arrivalSlot))).toEqual([
    [0.5],
    [2, 4],
  ]);
});

test('a full buffer always has data, and no packet or backlog', () => {
  const queues = new Queues(1, 0, ARRAYS);
  queues.fillBuffers();
  queues.deliver(0, { bits: queues.take(0, 500) }, 0, packetLog());
  expect([queues.isBooked(0), queues.hasData(0), queues.queuedBits(0)]).toEqual([true, true, Infinity]);
  expect([queues.oldestPacket(0), queues.backlogBits(0), queues.deliveredBits[0]]).toEqual([undefined, 0, 500]);
});

test('a queue holds 64 packets, or 4 s of them, within a limit for the whole drop', () => {
  expect([queueCapacity(10, 10), queueCapacity(1000, 10), queueCapacity(1e9, 1024)]).toEqual([64, 400, 8192]);
});

function arrivalsOf(process, users, packetsPerSlot = 0.1) {
  const queues = new Queues(users, 1e4, ARRAYS);
  const settings = {
    process,
    packetsPerSlot,
    packetBits: 80,
    slotSeconds: 1e-3,
    frames: { budgetSlots: 10, jitterSlots: 2, sizeDeviation: 0.1 },
    streamOf: (user) => new Stream(3, user),
  };
  const arrivals = new Arrivals(users, settings, queues, ARRAYS);
  range(users).forEach((user) => arrivals.draw(user));
  return (lastSlot) => {
    arrivals.book(range(users), lastSlot, packetLog());
    range(users).forEach((user) => queues.admit(user, Infinity, packetLog()));
    return range(users).map((user) => [...queues.unfinishedPackets(user)]);
  };
}

test.each(['ftp1', 'ftp3'])('the files of %s have one size, no deadline, and exponential gaps', (name) => {
  const [files] = arrivalsOf(trafficNamed(name).packets, 1)(20_000);
  const gaps = files
    .map(({ arrivalSlot }, index) => arrivalSlot - (files[index - 1]?.arrivalSlot ?? 0))
    .sort((a, b) => a - b);
  const distance = Math.max(
    ...gaps.map((gap, index) => Math.abs(1 - Math.exp(-0.1 * gap) - (index + 0.5) / gaps.length)),
  );
  // Kolmogorov and Smirnov's bound at 0.1 %.
  expect(distance).toBeLessThan(1.95 / Math.sqrt(gaps.length));
  expect(Math.abs(files.length - 2000)).toBeLessThan(3.5 * Math.sqrt(2000));
  expect(files[0]).toMatchObject({ bits: 80, deadlineSlot: Infinity });
});

test('in FTP model 1 a file goes to the next idle user, and in model 3 it stays with its own', () => {
  // Only the second of three users has files, one in each slot.
  const nextPacket = ({ previousSlot, random }) =>
    packet(random.uniform(0) === new Stream(3, 1).uniform(0) ? previousSlot + 1 : Infinity, 1);
  const slotsOf = (name) =>
    arrivalsOf(
      { ...trafficNamed(name).packets, nextPacket },
      3,
    )(4).map((files) => files.map(({ arrivalSlot }) => arrivalSlot));
  expect(slotsOf('ftp1')).toEqual([[3], [1, 4], [2]]);
  expect(slotsOf('ftp3')).toEqual([[], [1, 2, 3, 4], []]);
});

test('every model with packets offers the load that it is asked for', () => {
  for (const { packets } of TRAFFIC_NAMES.map(trafficNamed).filter(({ packets }) => packets)) {
    const bits = sum(
      arrivalsOf(
        packets,
        4,
      )(10_000)
        .flat()
        .map(({ bits }) => bits),
    );
    expect(Math.abs(bits / (4 * 1000 * 80) - 1)).toBeLessThan(3.5 / Math.sqrt(4000));
  }
});

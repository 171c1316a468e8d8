import { expect, test } from 'vitest';
import { simulate, sweep } from '../../src/index.node.js';
import { beginDrop, traceOf } from '../support/drops.js';
import { changed, FIXED_LINK, SMALL } from './small.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);

const FILES = changed(SMALL, {
  'bs.antennas': 2,
  'radio.subbands': 4,
  'nr.traffic': 'ftp3',
  'nr.fileSize': '10 kB',
  'nr.offeredLoad': '2 Mb/s',
  'nr.slots': 600,
  'nr.warmUpSlots': 100,
  'sampling.drops': 4,
});

const CASES = [
  {},
  { 'nr.traffic': 'ftp1', 'nr.direction': 'uplink', 'nr.duplex': 'DSUU', 'nr.offeredLoad': '1 Mb/s' },
  { 'nr.rate': 'shannon' },
  { 'nr.offeredLoad': '300 Mb/s', 'bs.power': '0 dBm' },
];

test.each(CASES)('with %j, every offered bit is delivered, dropped or still queued, in every slot', async (keys) => {
  const { drop, slots } = await beginDrop(changed(FILES, { ...keys, 'nr.warmUpSlots': 0, 'nr.slots': 300 }));
  const users = [...drop.topology.usersBySector];
  for (const slot of slots) {
    const { offeredBits, userBits, droppedBits } = drop.counters.record(slot + 1);
    const packets = users.flatMap((user) => [...drop.queues.unfinishedPackets(user)]);
    const queued = sum(packets.map(({ bits, deliveredBits }) => bits - deliveredBits));
    expect(sum(userBits) + sum(droppedBits) + queued).toBe(sum(offeredBits));
  }
  expect(sum(drop.queues.deliveredBits)).toBeGreaterThan(0);
});

test.each(CASES.slice(0, 2))(
  'with %j, users who sleep between files get what they would have got awake',
  async (keys) => {
    const scenario = changed(FILES, { ...keys, 'nr.slots': 200 });
    const awake = await traceOf(scenario, 'simd', (drop) => (drop.keepsAllAwake = true));
    expect(await traceOf(scenario, 'simd')).toEqual(awake);
  },
);

test.each(['downlink', 'uplink'])(
  'in the %s the offered load is carried, and users get less as it rises',
  async (direction) => {
    const loads = [0.5, 1.5, 3];
    const { points } = await sweep(changed(FILES, { 'nr.direction': direction }), {
      'nr.offeredLoad': loads.map((mbps) => `${mbps} Mb/s`),
    });
    points.forEach(({ system: { sectorMbps, traffic, overloaded } }, index) => {
      // The number of files is Poisson.
      const files = (loads[index] * 1e6 * 0.6 * 3 * 4) / 80e3;
      expect(Math.abs(sectorMbps.mean / loads[index] - 1)).toBeLessThan(3.5 / Math.sqrt(files));
      expect(sectorMbps.mean + traffic.queueGrowthMbps.mean + traffic.droppedMbps.mean).toBeCloseTo(
        traffic.offeredMbps.mean,
        9,
      );
      expect(overloaded).toBe(false);
    });
    const [rates, uses] = [({ userMbps }) => userMbps.mean.mean, ({ resourceUse }) => resourceUse.mean].map((of) =>
      points.map(({ system }) => of(system)),
    );
    expect(rates).toEqual(rates.toSorted((a, b) => b - a));
    expect(uses).toEqual(uses.toSorted((a, b) => a - b));
  },
);

test('an overloaded network is named as such, and has no user rate or delay', async () => {
  const { system, warnings } = await simulate(changed(FILES, { 'nr.offeredLoad': '40 Mb/s', 'sampling.drops': 1 }));
  expect([
    system.overloaded,
    system.userMbps,
    system.fifthPercentileEfficiency,
    system.traffic.fileDelaySeconds,
  ]).toEqual([true, undefined, undefined, undefined]);
  expect(warnings.join()).toMatch(/At 40 Mb\/s the network is overloaded/);
});

/** A file takes 20 slots alone. */
const FIXED_RATE = changed(FIXED_LINK, {
  'nr.traffic': 'ftp1',
  'nr.usersPerSector': 20,
  'nr.fileSize': '49.99 kB',
  'nr.warmUpSlots': 500,
  'nr.slots': 6000,
  'sampling.drops': 8,
});

test.each([0.3, 0.6])(
  'at a fixed rate and a load of %d, the mean delay is that of processor sharing, x / (1 − ρ)',
  async (load) => {
    const { system } = await simulate(changed(FIXED_RATE, { 'nr.offeredLoad': `${20 * load} Mb/s` }));
    const { mean, halfWidth } = system.traffic.fileDelaySeconds;
    // A file waits half a slot for the next to begin.
    expect(Math.abs(mean - (0.02 / (1 - load) + 0.0005))).toBeLessThan(1.5 * halfWidth);
    expect(halfWidth / mean).toBeLessThan(0.2);
  },
);

test.each([
  ['300 Mb/s', true],
  ['5 Mb/s', false],
])(
  'a run that is too short to finish a 50 MB file judges %s by the rate of its busy sectors',
  async (load, isOverloaded) => {
    const keys = {
      'nr.fileSize': '50 MB',
      'nr.offeredLoad': load,
      'nr.slots': 1000,
      'sampling.drops': isOverloaded ? 1 : 150,
    };
    const { system, warnings } = await simulate(changed(FILES, keys));
    expect(system.sectorMbps.mean).toBeLessThan(system.traffic.offeredMbps.mean / 2);
    expect(system.overloaded).toBe(isOverloaded);
    expect(warnings.join()).not.toMatch(/Raise[^.]*\.slots, or nr.offeredLoad/);
  },
);

test.each([1, 2, 3, 4, 5, 6])('a few slow files of a light load are no overload, with the seed %d', async (seed) => {
  const keys = { 'nr.fileSize': '10 MB', 'nr.offeredLoad': '8 Mb/s', 'nr.slots': 2000, 'sampling.drops': 2 };
  const { system } = await simulate(changed(FILES, { ...keys, 'sampling.seed': seed }));
  expect(system.overloaded).toBe(false);
  expect(system.traffic.offeredMbps.halfWidth).not.toBe(0);
});

test('tiny files that are all carried are neither dropped nor an overload', async () => {
  const keys = { 'nr.fileSize': '100 B', 'nr.offeredLoad': '8 Mb/s', 'nr.usersPerSector': 2, 'sampling.drops': 1 };
  const { system } = await simulate(changed(FILES, keys));
  expect([system.overloaded, system.traffic.droppedMbps.mean]).toEqual([false, 0]);
  expect(system.sectorMbps.mean / system.traffic.offeredMbps.mean).toBeCloseTo(1, 1);
});

test.each([
  [0.8, false],
  [1.25, true],
])('a link of a fixed rate that is offered %d of it is judged by that alone', async (load, isOverloaded) => {
  const { system } = await simulate(
    changed(FIXED_RATE, { 'nr.offeredLoad': `${20 * load} Mb/s`, 'sampling.drops': 2 }),
  );
  expect(system.overloaded).toBe(isOverloaded);
});

test('a file that is unfinished at the end counts with its delivered bits over its age', async () => {
  const keys = { 'nr.usersPerSector': 1, 'nr.traffic': 'ftp3', 'nr.fileSize': '10 MB', 'nr.offeredLoad': '80 Mb/s' };
  const { drop, slots } = await beginDrop(changed(FIXED_RATE, { ...keys, 'nr.warmUpSlots': 0, 'nr.slots': 3000 }));
  expect([...slots]).toHaveLength(3000);
  const { userFinishedFiles, userRatedFiles, userRateSums, offeredBits } = drop.counters.record(3000);
  expect([userFinishedFiles[0], userRatedFiles[0]]).toEqual([0, offeredBits[0] / 80e6]);
  // The first file has had the link's 20 Mb/s since it arrived, and any others have had nothing.
  expect(userRateSums[0] / 20e6).toBeCloseTo(1, 2);
});

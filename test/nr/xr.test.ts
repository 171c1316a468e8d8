import { expect, test } from 'vitest';
import { parseResult, toCsv } from '../../src/figures.node.js';
import { resolveScenario, simulate, sweep } from '../../src/index.node.js';
import { metricGroups } from '../../src/studies/nr/output/metrics.js';
import { outputOf } from '../../src/studies/output/synchronous.js';
import { traceUnder } from '../support/drops.js';
import { range, sum } from './parts/plain.js';
import { changed, FIXED_LINK, SMALL } from './small.js';

const rowsOf = ({ arrivalMs, bits, outcome, delayMs }) =>
  bits.map((own, row) => ({ arrivalMs: arrivalMs[row], bits: own, outcome: outcome[row], delayMs: delayMs[row] }));

const LINK = changed(FIXED_LINK, { 'nr.traffic': 'xr', 'nr.slots': 3000 });
const BITS_PER_MS = 20_000;

/** Each frame's delay in ms, if it is in time. The link works in whole slots, first come first served, and gives up a late frame. */
function queueByHand(frames, budgetMs) {
  let busyUntilMs = 0;
  return frames.map(({ arrivalMs, bits }) => {
    const endMs = Math.max(busyUntilMs, Math.ceil(arrivalMs)) + bits / BITS_PER_MS;
    const lastMs = Math.floor(arrivalMs + budgetMs);
    busyUntilMs = Math.min(endMs, lastMs);
    return endMs <= lastMs + 1e-9 ? Math.ceil(endMs - 1e-9) - arrivalMs : undefined;
  });
}

test.each([
  ['a light load', { 'nr.xr.rate': '5 Mb/s' }, 10, 1],
  ['frames that are late alone', { 'nr.xr.rate': '10.5 Mb/s' }, 10, 0],
  ['frames that wait for each other', { 'nr.xr.rate': '19.8 Mb/s', 'nr.xr.sizeDeviation': '30 %' }, 30, 0],
  ['poses', { 'nr.warmUpSlots': 10 }, 10, 1],
])('on a fixed-rate link with %s, each delay is that of a queue worked out by hand', async (_, keys, budget, share) => {
  const { packets, system } = await simulate(changed(LINK, { ...keys, 'nr.xr.budget': `${budget} ms` }));
  const frames = rowsOf(packets);
  const delays = queueByHand(frames, budget);
  expect(frames.length).toBeGreaterThan(170);
  expect(frames.map(({ outcome, delayMs }) => [outcome, delayMs])).toEqual(
    delays.map((ms) => (ms ? ['delivered', expect.closeTo(ms, 3)] : ['lost', 0])),
  );
  const inTime = delays.filter(Boolean).sort((one, other) => one - other);
  expect([system.xr.framesInTime.mean, system.xr.satisfied.mean]).toEqual([inTime.length / frames.length, share]);
  // The bins are 1 % wide.
  expect(Math.abs(system.packetDelayMs.median.mean / inTime[inTime.length >> 1] - 1)).toBeLessThan(0.015);
});

test('the uplink sends a pose of 100 bytes every 4 ms, and a default drop has 600 frames', async () => {
  const { packets } = await simulate(changed(LINK, { 'nr.slots': 100 }));
  expect(new Set(packets.bits)).toEqual(new Set([800]));
  expect(packets.arrivalMs.map((ms) => ms - packets.arrivalMs[0])).toEqual(
    packets.bits.map((_, pose) => expect.closeTo(4 * pose, 3)),
  );
  expect(resolveScenario({ ...SMALL, nr: { traffic: 'xr' } }).nr.slots).toBe(10_000);
});

test('a sweep over users gives the capacity, and a stored one keeps it', async () => {
  // A frame takes 2 ms alone. Four always fit in a budget of 10 ms, and 24 overfill a period of 16.7 ms.
  const keys = { 'nr.xr.rate': '2.4 Mb/s', 'nr.xr.sizeDeviation': '0 %', 'nr.xr.budget': '10 ms', 'nr.slots': 500 };
  const result = await sweep(changed(LINK, keys), { 'nr.usersPerSector': [24, 2, 4] });
  expect(result.points.map(({ system }) => system.xr.satisfied.mean)).toEqual([0, 1, 1]);
  expect(result.xrCapacities).toEqual([{ at: {}, metAtUsers: 4, missedAtUsers: 24, users: expect.closeTo(6, 9) }]);
  const stored = parseResult(JSON.stringify(result));
  expect(outputOf(stored).text(stored)).toMatch(/capacity.* is about 6 users a sector/);
  expect(result.warnings.join()).toMatch(/only 30 frames/);
});

const VIDEO = changed(SMALL, {
  'bs.antennas': 2,
  'radio.subbands': 2,
  'nr.traffic': 'xr',
  'nr.xr.rate': '1.2 Mb/s',
  'nr.xr.budget': '15 ms',
  'nr.slots': 400,
  'sampling.drops': 2,
});

// Both are past their capacity. Under it the two rules differ by less than the few users that a short run fails by chance.
test.each([
  [
    'a fixed-rate link',
    changed(LINK, { 'nr.usersPerSector': 8, 'nr.xr.rate': '2 Mb/s', 'nr.xr.budget': '10 ms', 'sampling.drops': 4 }),
  ],
  ['a fading network', changed(VIDEO, { 'nr.usersPerSector': 10, 'nr.xr.rate': '0.5 Mb/s', 'nr.xr.budget': '10 ms' })],
])(
  'on %s, delay-aware satisfies no fewer users than proportional fairness, and loses fewer frames',
  async (_, scenario) => {
    const { points } = await sweep(changed(scenario, { 'nr.slots': 2000 }), {
      'nr.scheduler': ['proportional-fair', 'delay-aware'],
    });
    const [fair, aware] = points.map(({ system }) => system.xr);
    expect(fair.satisfied.mean).toBeLessThan(0.9);
    expect(aware.satisfied.mean).toBeGreaterThanOrEqual(fair.satisfied.mean);
    expect(aware.framesInTime.mean).toBeGreaterThan(fair.framesInTime.mean);
  },
);

test.each([{}, { 'nr.direction': 'uplink', 'nr.duplex': 'DSUU' }, { 'nr.cooperation.mode': 'joint' }])(
  'with %j and HARQ, every bit is accounted for, the table agrees with the figures, and threads change nothing',
  async (keys) => {
    const scenario = changed(VIDEO, keys);
    const [{ system, packets }, other] = [
      await simulate(scenario, { threads: 1 }),
      await simulate(scenario, { threads: 2 }),
    ];
    const { offeredMbps, droppedMbps, queueGrowthMbps } = system.traffic;
    expect(system.sectorMbps.mean + droppedMbps.mean + queueGrowthMbps.mean).toBeCloseTo(offeredMbps.mean, 9);
    expect(droppedMbps.mean).toBeGreaterThan(0);
    const delivered = rowsOf(packets).filter(({ outcome }) => outcome === 'delivered');
    expect(system.xr.framesInTime.mean).toBeCloseTo(delivered.length / packets.drop.length, 12);
    expect(Math.max(...packets.delayMs)).toBeLessThanOrEqual(15);
    expect([other.system, other.packets]).toEqual([system, packets]);
  },
);

test('files have a delay and a table too, in which an unfinished one has an empty cell', async () => {
  const keys = { 'nr.traffic': 'ftp3', 'nr.fileSize': '49.99 kB', 'nr.offeredLoad': '16 Mb/s', 'nr.slots': 2000 };
  const result = await simulate(changed(FIXED_LINK, keys));
  const files = rowsOf(result.packets);
  const delays = queueByHand(files, Infinity).filter((ms, file) => files[file].arrivalMs + ms <= 2000.001);
  const [header, ...lines] = toCsv(result, 'packets').trim().split(/\r?\n/);
  expect(header).toBe('drop,user,arrival_ms,bits,outcome,delay_ms');
  expect(delays.length).toBeLessThan(files.length);
  expect(lines.map((line) => line.split(',').slice(4)).map(([outcome, ms]) => [outcome, ms && Number(ms)])).toEqual(
    range(files.length).map((file) =>
      delays[file] ? ['delivered', expect.closeTo(delays[file], 3)] : ['unfinished', ''],
    ),
  );
  expect(result.system.traffic.fileDelaySeconds.mean).toBeCloseTo(sum(delays) / delays.length / 1000, 6);
  expect(Math.abs(result.distributions.packetDelayMs.at(-1) / Math.max(...delays) - 1)).toBeLessThan(0.02);
});

test('a policy sees the deadline of each user’s oldest frame', async () => {
  const waits = [];
  const weigh = ({ slot, users }) => {
    for (const { deadlineSlot } of users) if (deadlineSlot < Infinity) waits.push(deadlineSlot - slot);
    return users.map(() => 1);
  };
  await traceUnder({ weigh }, changed(VIDEO, { 'nr.slots': 50 }));
  expect([Math.ceil(Math.max(...waits)), Math.min(...waits) >= 1]).toEqual([15, true]);
});

test.each([
  [{ 'nr.xr.rate': '1 Mb/s', 'nr.traffic': 'ftp3' }, /nr.xr.rate.*needs nr.traffic: xr/],
  [{ 'nr.offeredLoad': '1 Mb/s' }, /nr.offeredLoad.*nr.usersPerSector set the load/],
  [{ 'nr.xr.stream': 'pose', 'nr.xr.rate': '1 Mb/s' }, /nr.xr.rate.*A pose is 100 bytes/],
  [{ 'nr.xr.budget': '1 ms' }, /nr.xr.budget.*longer than a slot/],
  [{ 'nr.xr.jitter': '5 ms' }, /nr.xr.jitter.*at most 4.166 ms/],
])('%j is refused', (keys, message) => {
  expect(() => resolveScenario(changed(SMALL, { 'nr.traffic': 'xr', ...keys }))).toThrow(message);
});

test('the tables call a packet of XR a frame, and one of FTP a file', async () => {
  const labelsOf = async (scenario) =>
    metricGroups(await simulate(changed(scenario, { 'nr.slots': 500 }))).flatMap(({ metrics }) =>
      metrics.map(({ label }) => label),
    );
  const frames = await labelsOf(LINK);
  expect(frames).toContain('Frame delay');
  expect(frames.join()).not.toMatch(/file/i);
  expect(await labelsOf(changed(LINK, { 'nr.traffic': 'ftp3' }))).toContain('File delay');
});

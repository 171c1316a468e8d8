import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openArrays } from '../../src/scenario/arrays/read.node.js';
import { sizeOf } from '../../src/scenario/arrays/stored.js';
import { exportChannels } from '../../src/index.node.js';
import { scratchFolder } from '../support/folder.js';
import { bessel, expectMean, meanOf } from '../support/theory.js';

const UMA = { environment: '38.901-uma', radio: { subbands: 3 }, bs: { antennas: 4, polarisation: 'cross' } };
const BUSY = { radio: { subbands: 4 }, network: { load: 0.5 }, csit: ['full', 'none', 'covariance'] };

/** Each array of numbers, with real and imaginary parts in turn. */
async function arraysIn(path) {
  const file = await openArrays(path);
  const entries = file.arrays
    .filter(({ holds }) => !holds)
    .map(({ name, shape, open }) => {
      const values = new Float64Array(2 * sizeOf(shape));
      open()(
        shape.map(() => 0),
        shape,
        values,
      );
      return [name, values];
    });
  file.close();
  return Object.fromEntries(entries);
}

async function exported(scenario, options) {
  const out = scratchFolder()('out.npz');
  return { ...(await exportChannels(scenario, { out, ...options })), arrays: await arraysIn(out) };
}

const bytesOf = ({ buffer }) => Buffer.from(buffer);

test.each([UMA, BUSY])('an array has the same bits whatever is exported with it, in %j', async (scenario) => {
  const whole = (await exported(scenario, { snapshots: 3, arrays: 'all' })).arrays;
  const choices = [
    'H',
    'R',
    'H,capacity_full',
    'taps',
    'sinr_db,coupling_loss_db,serving,loss_db,delays,heights',
    'ray_aoa',
  ];
  for (const choice of choices) {
    const { arrays, shapes } = await exported(scenario, { snapshots: 3, arrays: choice });
    expect(Object.keys(shapes).sort()).toEqual(choice.split(',').sort());
    for (const name in arrays) expect(bytesOf(arrays[name]).equals(bytesOf(whole[name])), name).toBe(true);
  }
});

test('H alone in single precision is the rounded H, in a file of little more than its own size', async () => {
  const [double, single] = [{ response: true }, { arrays: ['H'], single: true }].map((options) =>
    exported({}, { snapshots: 20, ...options }),
  );
  const { arrays, bytes, shapes } = await single;
  expect(bytesOf(arrays.H).equals(bytesOf((await double).arrays.H.map(Math.fround)))).toBe(true);
  expect(bytes / (8 * sizeOf(shapes.H))).toBeLessThan(1.01);
});

test.each(['npz', 'mat'])('a .%s file has the same bytes on one thread and on three', async (extension) => {
  const at = scratchFolder();
  const options = { snapshots: 40, arrays: 'H,R,positions,labels', steps: 2, single: true };
  const files = [];
  for (const threads of [1, 3])
    files.push((await exportChannels(BUSY, { ...options, threads, out: at(`${threads}.${extension}`) })).file);
  expect(readFileSync(files[0]).equals(readFileSync(files[1]))).toBe(true);
});

test.each(['scm', 'kronecker'])("a time series of %s has the reference's channels and rates", async (model) => {
  const scenario = { radio: { subbands: 2 }, channel: { model }, csit: ['full'] };
  const options = { snapshots: 2, steps: 3, speed: '120 km/h', arrays: 'H,capacity_full,positions,times' };
  const [own, reference] = [
    await exported(scenario, options),
    await exported(scenario, { ...options, kernel: 'reference' }),
  ];
  expect(own.shapes).toEqual({ H: [2, 3, 2, 2, 2], capacity_full: [2, 3], positions: [2, 2], times: [3] });
  for (const name in own.arrays) {
    const scale = Math.max(...own.arrays[name]);
    own.arrays[name].forEach((value, at) => expect(value / scale).toBeCloseTo(reference.arrays[name][at] / scale, 4));
  }
});

test('a stored time series of format 1 opens, and is what its options give today', async () => {
  const stored = await arraysIn('test/fixtures/data-set-1/series.npz');
  const options = { snapshots: 2, steps: 3, arrays: 'H,positions,labels,times', single: true };
  const { arrays } = await exported({ radio: { subbands: 2 } }, options);
  expect(Object.keys(stored)).toEqual(['serving', 'positions', 'H', 'heights', 'times']);
  for (const name in stored)
    expect([...arrays[name]]).toEqual([...stored[name]].map((value) => expect.closeTo(value, 4)));
});

// A mobile's heading is uniform, so the mean over mobiles is Clarke's, whatever the angles of the rays.
test('H correlates over time as J0(2π v t / λ)', async () => {
  const scenario = {
    radio: { carrier: '2 GHz', subbands: 1 },
    bs: { antennas: 4, spacing: 10 },
    ms: { antennas: 4, spacing: 3 },
  };
  const [snapshots, steps, size] = [1000, 4, 32];
  const options = { snapshots, steps, interval: '2 ms', speed: '10 m/s', arrays: 'H,coupling_loss_db' };
  const { H, coupling_loss_db } = (await exported(scenario, options)).arrays;
  const products = (lag) =>
    Array.from({ length: snapshots }, (_, snapshot) => {
      const [now, later] = [0, lag].map((step) => H.subarray((snapshot * steps + step) * size).subarray(0, size));
      return meanOf(now.map((part, at) => part * later[at])) * 10 ** (coupling_loss_db[2 * snapshot] / 10);
    });
  const powers = products(0);
  for (const lag of [1, 3]) {
    const clarke = bessel(0, (2 * Math.PI * 10 * 0.002 * lag) / 0.1499);
    expectMean(
      products(lag).map((product, at) => product - clarke * powers[at]),
      0,
      meanOf(powers),
    );
  }
});

test("an export on several threads stops with its signal's reason, and leaves no file", async () => {
  const [at, controller] = [scratchFolder(), new AbortController()];
  const options = { out: at('a.npz'), snapshots: 1e5, arrays: 'serving', threads: 2, signal: controller.signal };
  const onProgress = () => controller.abort('enough');
  await expect(exportChannels({}, { ...options, onProgress })).rejects.toBe('enough');
  expect(readdirSync(at())).toEqual([]);
});

test.each([
  [{}, { arrays: 'H,position' }, /no "position"\. It has taps, .*los/],
  [{}, { arrays: 'ray_zod' }, /no "ray_zod"/],
  [{}, { speed: '30 km/h' }, /speed is for a time series\. Add steps/],
  [{}, { steps: 5, interval: '2' }, /needs its unit/],
  [{}, { steps: 5, arrays: 'positions' }, /None of these arrays changes/],
  [UMA, { steps: 100_000 }, /limit is 268435456/],
  [{}, { single: 'yes' }, /true or false/],
  [{}, { array: 'H' }, /Unknown option "array"/],
  [{ preset: 'imt2020-rural-a' }, { slots: 1, steps: 2 }, /slots N in place of steps/],
  [{ preset: 'imt2020-rural-a' }, { slots: 1, arrays: 'taps' }, /It has H, rest/],
])('in %j, %j is refused', async (scenario, options, message) => {
  await expect(exported(scenario, options)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

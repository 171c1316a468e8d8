// Channel files as other programs write them. The capacities are NumPy's, at 10 dB.
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { npyHeader } from '../../src/scenario/arrays/npy.js';
import { sizeOf } from '../../src/scenario/arrays/stored.js';
import { rateStack } from '../../src/studies/matrices/capacity.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { entriesOf } from '../support/channel-file.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const INPUTS = 'test/fixtures/inputs';

test.each([
  ['real-imag.npy', { axes: 'snapshot,rx,tx,complex' }, 12.5301, 16.0966],
  ['axes-guess.npy', { axes: 'snapshot,rx,tx' }, 2.9795, 3.2468],
  ['more-axes.npy', { axes: 'snapshot,rx,tx,subband' }, 6.3563, 8.151],
  ['more-axes.npy', { axes: 'snapshot,snapshot,rx,snapshot,tx,snapshot,subband' }, 6.3563, 8.151],
  ['nested.mat', { variable: 'chan.coeff' }, 5.2659, 5.5341],
  ['nested.mat', {}, 5.2659, 5.5341],
  ['hdf5.mat', {}, 6.2191, 7.9956],
])('%s with %j carries %f and %f b/s/Hz', async (name, options, none, full) => {
  const rate = async (channel) => rateStack(await loadKernel('simd'), { channel, snrsDb: [10], outage: [] });
  const [capacity] = (await entriesOf(`${INPUTS}/${name}`, options, rate)).capacities;
  expect([capacity.none.ergodic.mean, capacity.full.ergodic.mean]).toEqual(
    [none, full].map((mean) => expect.closeTo(mean, 4)),
  );
});

/** Real numbers, in row-major order. */
function npyFile(path, shape, values = Float64Array.from({ length: sizeOf(shape) }, (_, at) => at)) {
  writeFileSync(path, Buffer.concat([npyHeader('<f8', shape), Buffer.from(values.buffer)]));
  return path;
}

test('each entry is found, whatever the order of the axes', async () => {
  const path = scratchFolder()('a.npy');
  const lengths = { first: 2, second: 3, subband: 4, rx: 2, tx: 3, complex: 2, unused: 1 };
  const orders = fc.shuffledSubarray(Object.keys(lengths), { minLength: 7 });
  const property = fc.asyncProperty(orders, async (order) => {
    const shape = order.map((axis) => lengths[axis]);
    const axes = order
      .filter((axis) => axis !== 'unused')
      .join()
      .replace(/first|second/g, 'snapshot');
    const wanted = [...order.filter((axis) => /first|second/.test(axis)), 'subband', 'rx', 'tx', 'complex'];
    const expected = wanted.reduce(
      (places, axis) =>
        places.flatMap((place) =>
          Array.from({ length: lengths[axis] }, (_, at) => place + at * sizeOf(shape.slice(order.indexOf(axis) + 1))),
        ),
      [0],
    );
    expect(await entriesOf(npyFile(path, shape), { axes })).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('blocks that cut across two axes of snapshots are read right', async () => {
  const path = npyFile(scratchFolder()('a.npy'), [3, 4096, 5, 8, 8]);
  const corners = ({ at }) => [0, 4, 5, 9, 10, 14, 2].map((snapshot) => [at(snapshot)[0], at(snapshot).at(-2)]);
  const firsts = [0, 4, 5, 9, 10, 14, 2].map((snapshot) => (Math.floor(snapshot / 5) * 4096 * 5 + (snapshot % 5)) * 64);
  expect(await entriesOf(path, { axes: 'snapshot,subband,snapshot,rx,tx' }, corners)).toEqual(
    firsts.map((first) => [first, first + 4095 * 5 * 64 + 63]),
  );
});

test.each([
  [
    [5, 1, 1, 1, 4, 1, 3],
    'snapshot,rx,tx,subband',
    /It matters which axes of length 1 .* such as snapshot,rx,snapshot,snapshot,tx,snapshot,subband or /,
  ],
  [[5, 2, 2, 1, 4, 1, 3], 'snapshot,rx,tx,subband', /7 axes, not 4\. .*\(Sionna\)/],
  [[5, 2, 4, 3], 'snapshot,rx,tx,complex', /complex must have the length 2/],
  [[5, 4, 64, 52, 2], undefined, /5 axes, not 4\. .*snapshot,rx,tx,subband,complex/],
  [[5, 4, 64, 52], undefined, /limit on rx is 32.*snapshot,rx,tx,subband \(DeepMIMO\)/],
  [[2, 2, 2], 'rx,rx,tx', /each once/],
])('the shape %j with the axes %s is refused', async (shape, axes, message) => {
  await expect(entriesOf(npyFile(scratchFolder()('a.npy'), shape), { axes })).rejects.toThrow(message);
});

test('the command says that it assumed the axes, and calls the factor SNR where it is one', async () => {
  const at = scratchFolder();
  const curve = ['--snr', '0,10dB', '--axes', 'snapshot,rx,tx', '--out'];
  const [assumed, given] = await Promise.all([
    mimocell('capacity', `${INPUTS}/real-imag.npy`, '--json'),
    mimocell('capacity', npyFile(at('unit.npy'), [3, 2, 2], new Float64Array(12).fill(-1)), ...curve, at('unit.svg')),
    mimocell('capacity', npyFile(at('loud.npy'), [3, 2, 2]), ...curve, at('loud.svg')),
  ]);
  expect(assumed.stderr).toMatch(/assumed to be \(snapshot, subband, rx, tx\).*snapshot,rx,tx,complex.*DeepMIMO/);
  expect(JSON.parse(assumed.stdout).warnings[0]).toContain('assumed');
  expect(given.stderr).not.toContain('assumed');
  expect(['unit.svg', 'loud.svg'].map((name) => readFileSync(at(name), 'utf8').includes('SNR (dB)'))).toEqual([
    true,
    false,
  ]);
});

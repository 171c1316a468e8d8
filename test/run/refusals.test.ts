// Rates that double precision cannot hold are bad input, wherever they are computed.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as browser from '../../src/index.browser.js';
import { InputError, linkCapacity, simulate } from '../../src/index.node.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { SINGULAR } from './singular.js';

/** Real matrices of one sub-band, as a NumPy file. */
function writeNpy(path, [rx, tx], entry) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rx}, ${tx}), }`.padEnd(117) + '\n';
  const data = Float64Array.from({ length: rx * tx }, (_, at) => entry(Math.floor(at / tx), at % tx));
  writeFileSync(
    path,
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'), Buffer.from(data.buffer)]),
  );
  return path;
}

test.each([1, 2])('on %i threads the refusal is an InputError that names its key', async (threads) => {
  const error = await simulate(SINGULAR, { threads }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ key: 'bs.power', message: expect.stringMatching(/^Double precision cannot hold/) });
});

test('the command ends with status 2', async () => {
  const path = scratchFolder()('singular.json');
  writeFileSync(path, JSON.stringify(SINGULAR));
  const { status, stderr } = await mimocell('run', path, '--threads', '2');
  expect([status, stderr]).toEqual([2, expect.stringContaining('Double precision cannot hold')]);
});

test.each(['simd', 'reference'])('%s names the cause for a channel of rank 1 at 150 dB', async (kernel) => {
  const channel = { shape: [1, 4, 4], data: Array.from({ length: 32 }, (_, at) => (at % 2 ? 0 : 10 ** 7.5)) };
  const identity = { shape: [1, 4, 4], data: Array.from({ length: 32 }, (_, at) => Number(at % 10 === 0)) };
  for (const covariance of [undefined, identity]) {
    await expect(linkCapacity({ channel, covariance }, { kernel })).rejects.toThrow(/^Double precision cannot hold/);
  }
});

test('capacity names that cause too', async () => {
  const path = writeNpy(scratchFolder()('ones.npy'), [4, 4], () => 10 ** 2.5);
  const { status, stderr } = await mimocell('capacity', path, '--snr', '100 dB');
  expect([status, stderr]).toEqual([2, expect.stringContaining('Double precision cannot hold')]);
});

test('32 parallel channels of a 32 × 256 matrix carry 32 log₂(1 + 1/32), and a 257th port is refused', async () => {
  const diagonal = (tx) => writeNpy(scratchFolder()('large.npy'), [32, tx], (row, column) => Number(row === column));
  const { capacity } = JSON.parse((await mimocell('capacity', diagonal(256), '--json', '--kernel', 'native')).stdout);
  expect(capacity.full.ergodic.mean).toBeCloseTo(32 * Math.log2(1 + 1 / 32), 6);
  expect(capacity.none.ergodic.mean).toBeCloseTo(32 * Math.log2(1 + 1 / 256), 6);
  expect((await mimocell('capacity', diagonal(257))).stderr).toContain('The limit on tx is 256');
});

test('a browser refuses the native kernel, with the reason', async () => {
  await expect(browser.simulate({}, { kernel: 'native' })).rejects.toThrow(/a browser cannot run. Use simd/);
});

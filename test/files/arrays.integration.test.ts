import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { entriesOf, madeBy } from '../support/channel-file.js';
import { mimocell } from '../support/command.js';
import { mangled } from '../support/mangle.js';

const INPUTS = 'test/fixtures/inputs';

const capacityOf = async (...args) => JSON.parse((await mimocell('capacity', '--json', ...args)).stdout);

test('whatever NumPy and SciPy write is read as the same numbers', async () => {
  const { at, printed } = await madeBy(`
real = np.arange(120).reshape(4, 5, 3, 2)
for kind in ['c16', 'c8', 'f8', 'f4', 'f2', 'i8', 'i2', 'u1']:
    H, tag = (real - 1j * real, 'complex') if kind[0] == 'c' else (real, 'real')
    for endian, order in ['<C', '>C', '<F', '>F']:
        np.save(f'{tag}-{kind}-{ord(endian)}{order}.npy', H.astype(endian + kind, order=order))
    np.savez(f'{tag}-{kind}.npz', note='text', H=H.astype(kind), other=np.eye(2))
    np.savez_compressed(f'{tag}-{kind}-packed.npz', H.astype(kind, order='F'))
    for packed in [False, True]:
        others = dict(fc=2e9, note='text', more={'a': 1})
        scipy.io.savemat(f'{tag}-{kind}-{packed}.mat', dict(others, G=H.astype(kind).transpose(2, 3, 1, 0)), do_compression=packed)
np.lib.format.write_array(open('real-3.npy', 'wb'), real, (3, 0))
print(*os.listdir())`);
  const names = printed.trim().split(' ');
  expect(names).toHaveLength(65);
  for (const name of names) {
    const expected = Array.from({ length: 120 }, (_, n) => [n, name.startsWith('complex') ? 0 - n : 0]).flat();
    expect(await entriesOf(at(name)), name).toEqual(expected);
  }
});

test('a file of several blocks is read right with its snapshots on any axis', async () => {
  const { at } = await madeBy(`
H = np.arange(1100 * 256 * 8, dtype='f4').reshape(1100, 256, 4, 2)
np.save('last.npy', np.asfortranarray(H))
np.save('middle.npy', H.transpose(3, 1, 0, 2).copy())`);
  const ends = (stack) =>
    [0, 1023, 1024, 1099].flatMap((n) => [0, 2 * 11, 2 * 2047].map((place) => stack.at(n)[place]));
  const expected = [0, 1023, 1024, 1099].flatMap((n) => [0, 11, 2047].map((place) => 2048 * n + place));
  expect(await entriesOf(at('last.npy'), undefined, ends)).toEqual(expected);
  expect(await entriesOf(at('middle.npy'), { axes: 'tx,sub-band,snapshot,rx' }, ends)).toEqual(expected);
});

test('bad files are refused, and say why', async () => {
  const { at } = await madeBy(`
def header(file, shape):
    np.lib.format.write_array_header_1_0(file, dict(descr='<c16', fortran_order=False, shape=shape))
with open('claims.npy', 'wb') as file: header(file, (10**12, 2, 2, 2))
np.save('objects.npy', np.array([[{}, {}]]))
np.save('wide.npy', np.ones((2, 100, 2)))
np.save('empty.npy', np.ones((0, 1, 2, 2)))
np.savez('two.npz', A=np.eye(2), B=np.eye(2))
np.savez_compressed('bomb.npz', H=np.zeros((99, 2, 2)))
data = bytearray(open('bomb.npz', 'rb').read())
at = data.rindex(b'PK\\1\\2') + 24
data[at:at + 4] = (2**31).to_bytes(4, 'little')
open('bomb.npz', 'wb').write(data)
data[at:at + 4] = (200).to_bytes(4, 'little')
open('liar.npz', 'wb').write(data)
open('new.mat', 'wb').write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\\0\\2IM' + bytes(999))
open('text.mat', 'w').write('# Created by Octave')`);
  for (const [path, message] of [
    [`${INPUTS}/channels-with-nan.npy`, /NaN at \(2, 1, 0, 1\)/],
    [at('claims.npy'), /claims 128000000000000 bytes.*holds 0/],
    [at('objects.npy'), /Python objects/],
    [at('wide.npy'), /limit on rx is 32.*--axes/],
    [at('empty.npy'), /empty/],
    [at('two.npz'), /A \(2 × 2\), B.*--variable/],
    [at('bomb.npz'), /limit is 1073741824/],
    [at('liar.npz'), /more than its header says/],
    [at('new.mat'), /damaged or incomplete/],
    [at('text.mat'), /'-v7'/],
  ]) {
    await expect(entriesOf(path)).rejects.toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }),
    );
  }
});

test('mangled files give numbers or an InputError', async () => {
  const { at } = await madeBy(`
H = np.ones((2, 2, 2, 2), complex)
np.save('a.npy', H); np.savez('b.npz', H=H); scipy.io.savemat('c.mat', dict(fc=1, H=H))`);
  for (const path of [at('a.npy'), at('b.npz'), at('c.mat'), `${INPUTS}/channels.npz`, `${INPUTS}/channels.mat`]) {
    const property = fc.asyncProperty(mangled(readFileSync(path), ['9999999', '\0', ',']), async (bytes) => {
      writeFileSync(at('mangled'), bytes);
      const outcome = await entriesOf(at('mangled')).catch((error) => error);
      if (Array.isArray(outcome)) expect(outcome.every(Number.isFinite)).toBe(true);
      else expect(outcome).toBeInstanceOf(InputError);
    });
    await fc.assert(property, { seed: 1, numRuns: 400 });
  }
});

test('a scalar channel has log2(1 + SNR · gain / noise), at each SNR and outage level', async () => {
  const { at } = await madeBy(
    `np.save('H.npy', np.sqrt(np.arange(20., 0, -1)).reshape(20, 1, 1, 1)); np.save('R.npy', [[3.]])`,
  );
  const { points } = await capacityOf(
    at('H.npy'),
    '--snr',
    '0..10dB:10',
    '--interference',
    at('R.npy'),
    '--out',
    at('curve.svg'),
  );
  expect(points.map(({ capacity }) => capacity.full.outage['0.1'].mean)).toEqual(
    [1, 10].map((snr) => expect.closeTo(Math.log2(1 + (snr * 2) / 4), 5)),
  );
  expect(readFileSync(at('curve.svg'), 'utf8')).toContain('10 % outage');
  const { capacity } = await capacityOf(at('H.npy'), '--normalise', '--outage', '0.5');
  expect(capacity.none.outage['0.5'].mean).toBeCloseTo(Math.log2(1 + 10 / 10.5), 5);
  expect(await mimocell('capacity', at('H.npy'), '--snr', '10')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"10 dB"'),
  });
});

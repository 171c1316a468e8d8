import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { parseAxes } from '../../src/studies/matrices/axes.js';
import { openCovariance } from '../../src/studies/matrices/matrices.js';
import { entriesOf, madeBy } from '../support/channel-file.js';
import { scratchFolder } from '../support/folder.js';
import { mangled } from '../support/mangle.js';

/** H is (snapshot, subband, rx, tx), and M the same in MATLAB's order. `v73` writes values as MATLAB does with -v7.3. */
const CHANNEL = `
import h5py
n = np.arange(120.).reshape(4, 5, 3, 2)
H = n + 1j * (n + 1)
M = H.transpose(2, 3, 1, 0)
def cells(items):
    array = np.empty(len(items), object)
    for at, item in enumerate(items): array[at] = item
    return array
def records(H, names, kind='<f8'):
    array = np.empty(H.shape, [(name, kind) for name in names])
    for name in names: array[name] = H.real if name[0] == 'r' else H.imag
    return array
def put(group, name, value):
    if isinstance(value, dict):
        made, kind = group.create_group(name), 'struct'
        for field in value: put(made, field, value[field])
    elif isinstance(value, list):
        refs = group.file.require_group('#refs#')
        made = group.create_dataset(name, data=[[put(refs, f'{id(value)}-{at}', own).ref] for at, own in enumerate(value)], dtype=h5py.ref_dtype)
        kind = 'cell'
    elif isinstance(value, str):
        made, kind = group.create_dataset(name, data=np.array([[ord(c)] * 2 for c in value], 'u2')), 'char'
    else:
        data = records(value.T, ['real', 'imag']) if np.iscomplexobj(value) else value.T
        made, kind = group.create_dataset(name, data=data, compression='gzip'), 'double'
    made.attrs['MATLAB_class'] = np.bytes_(kind)
    return made
def v73(path, variables):
    with h5py.File(path, 'w', userblock_size=512) as file:
        for name in variables: put(file, name, variables[name])
    with open(path, 'r+b') as file: file.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\\0\\2IM')
def h5(path, variables, **options):
    with h5py.File(path, 'w') as file:
        for name in variables: file.create_dataset(name, data=variables[name], **options)
each = [M[..., at] for at in range(4)]
`;

const EXPECTED = Array.from({ length: 120 }, (_, n) => [n, n + 1]).flat();

test('a channel is the same in parts, in cells, in structs and in HDF5', async () => {
  const { at, printed } = await madeBy(`${CHANNEL}
for at, (real, imag) in enumerate([('H_real', 'H_imag'), ('Hr', 'Hi'), ('real', 'imag'), ('ReG', 'ImG'), ('h_re', 'h_im')]):
    np.savez(f'pair{at}.npz', **{imag: H.imag, real: H.real, 'f': np.arange(5)})
np.save('records.npy', records(H, ['real', 'imag'], '>f4'))
structs = np.array([(own, 1.) for own in each], [('coeff', object), ('power', object)])
for packed in [False, True]:
    for name, variables in dict(
        cells={'C': cells(each), 'fc': 2e9}, struct={'chan': {'note': 'text', 'inner': {'G': M}}, 'f': np.arange(5.)},
        structs={'chan': structs}, parts={'H': {'re': M.real, 'im': M.imag}},
        users={'data': cells([{'user': cells([{'channel': own, 'loc': np.eye(3)} for own in each])}])},
    ).items(): scipy.io.savemat(f'{name}-{packed}.mat', variables, do_compression=packed)
v73('new.mat', {'G': M, 'note': 'some text'})
v73('new-cells.mat', {'C': each})
v73('new-struct.mat', {'chan': {'coeff': M, 'carrier': np.ones((1, 1))}})
v73('new-users.mat', {'user': [{'channel': own} for own in each]})
for kind in ['<c16', '>c16', '<c8', '>c8']: h5(f'{ord(kind[0])}{kind[1:]}.h5', {'H': H.astype(kind), 'note': 'text'})
h5('packed.hdf5', {'run1/H': H, 'run1/positions': np.eye(4)}, compression='gzip', shuffle=True, fletcher32=True)
h5('parts.h5', {'data/real': H.real.astype('>i2'), 'data/imag': H.imag.astype('f2')})
h5('turned é.h5', {'csi': records(H, ['imag', 'real'], '>i4')})
print(*os.listdir(), sep='/', end='')`);
  const names = printed.split('/');
  expect(names).toHaveLength(27);
  for (const name of names) expect(await entriesOf(at(name)), name).toEqual(EXPECTED);
  for (const [name, options, count] of [
    ['packed.hdf5', { variable: '/run1/H' }, 4],
    ['packed.hdf5', { variable: 'run1' }, 4],
    ['pair0.npz', { variable: 'H' }, 4],
    ['pair3.npz', { variable: 'ReG,ImG' }, 4],
    ['cells-True.mat', { axes: 'rx,tx,subband' }, 4],
    ['cells-True.mat', { axes: 'snapshot,rx,tx,subband' }, 4],
    ['new-cells.mat', { variable: 'C{1}' }, 1],
    ['structs-False.mat', { variable: 'chan(1).coeff' }, 1],
  ])
    expect(await entriesOf(at(name), options), name).toEqual(EXPECTED.slice(0, 60 * count));
});

test("a covariance's snapshots follow the channel's, along several axes and in any order in memory", async () => {
  const { at } = await madeBy(`
n = np.arange(6.).reshape(2, 3, 1, 1) + 1
np.savez('a.npz', H=np.stack([n * np.ones((2, 4))] * 2, -1), R=np.asfortranarray(n * np.eye(2, dtype=complex)))`);
  const axes = 'snapshot,snapshot,rx,tx,complex';
  const firsts = await entriesOf(at('a.npz'), { axes }, (channel, file) =>
    [channel, openCovariance(file, 'R', channel, parseAxes(axes))].map((stack) =>
      [0, 1, 2, 3, 4, 5].map((n) => stack.at(n)[0]),
    ),
  );
  expect(firsts).toEqual([0, 1].map(() => [1, 2, 3, 4, 5, 6]));
});

test('nested and HDF5 files that cannot be read say why', async () => {
  const { at } = await madeBy(`${CHANNEL}
scipy.io.savemat('odd.mat', {'C': cells([np.eye(2), np.eye(3)])})
scipy.io.savemat('two.mat', {'s': {'A': M, 'B': M}})
np.savez('letters.npz', R=np.eye(2), I=np.eye(2))
h5('lzf.h5', {'H': H}, compression='lzf')
h5('whole.h5', {'H': H})
open('short.h5', 'wb').write(open('whole.h5', 'rb').read()[:-500])
with h5py.File('loop.h5', 'w') as file: file['a/b'] = file.create_group('a')
H[2, 1, 0, 1] = np.nan
v73('nan.mat', {'H': M})`);
  for (const [name, options, message] of [
    ['odd.mat', {}, /C\{1\} is 2 × 2, and C\{2\} is 3 × 3\. Name one/],
    ['two.mat', {}, /s\.A \(3 × 2 × 5 × 4\), s\.B .*--variable/],
    ['two.mat', { variable: 's.C' }, /and no s\.C/],
    ['letters.npz', {}, /holds R \(2 × 2\), I /],
    ['lzf.h5', {}, /compressed with lzf/],
    ['whole.h5', { axes: 'snapshot,rx,tx,complex' }, /complex already/],
    ['short.h5', {}, /damaged or incomplete: truncated/],
    ['loop.h5', {}, /32 levels/],
    ['nan.mat', {}, /NaN at \(1, 2, 2, 3\)/],
  ])
    await expect(entriesOf(at(name), options), name).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
});

test.each(['nested.mat', 'hdf5.mat'])('a mangled %s gives numbers or an InputError', async (name) => {
  const path = scratchFolder()('mangled');
  const property = fc.asyncProperty(
    mangled(readFileSync(`test/fixtures/inputs/${name}`), ['\xff\xff\xff', '\0']),
    async (bytes) => {
      writeFileSync(path, bytes);
      const outcome = await entriesOf(path).catch((error) => error);
      if (Array.isArray(outcome)) expect(outcome.every(Number.isFinite)).toBe(true);
      else expect(outcome).toBeInstanceOf(InputError);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

import { expect, test } from 'vitest';
import { exportChannels } from '../../src/index.node.js';
import { madeBy } from '../support/channel-file.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

test('NumPy and SciPy read the same time series and labels, in their own types', async () => {
  const at = scratchFolder();
  const flags = [
    '--set',
    'radio.subbands=3',
    '--snapshots',
    '7',
    '--arrays',
    'H,positions,labels',
    '--single',
    '--steps',
    '4',
  ];
  await mimocell('channels', ...flags, '--out', at('a.npz'));
  await mimocell('channels', ...flags, '--out', at('a.mat'));
  const script = `
npz, mat = dict(np.load('a.npz')), scipy.io.loadmat('a.mat')
for name, array in npz.items():
    assert np.array_equal(array, mat[name].transpose(4, 3, 2, 0, 1) if name == 'H' else mat[name].squeeze()), name
print(*sorted(f'{name}:{array.dtype}' for name, array in npz.items()), mat['H'].dtype, npz['H'].shape)
print(zipfile.ZipFile('a.npz').comment.decode())`;
  expect((await madeBy(script, at)).printed).toBe(
    'H:complex64 heights:float32 indoors:bool los:bool positions:float32 serving:int32 complex64 (7, 4, 3, 2, 2)\nchannels format 1\n',
  );
});

test("the labels agree with the kernel's rays", async () => {
  const at = scratchFolder();
  const arrays = 'labels,ray_powers,ray_zod,positions,site_positions,sector_sites';
  await exportChannels({ environment: '38.901-uma' }, { out: at('uma.npz'), snapshots: 60, arrays });
  const micro = { environment: 'urban-micro', channel: { lineOfSight: true } };
  await exportChannels(micro, { out: at('micro.npz'), snapshots: 60, arrays: 'labels,ray_powers,sector_sites' });
  const script = `
for name in ['micro.npz', 'uma.npz']:
    d = dict(np.load(name))
    rows, sites = np.arange(60), d['sector_sites'][d['serving']]
    assert np.array_equal(d['ray_powers'][rows, sites, -1] > 0, d['los'] & ~d['indoors'])
    assert 0 < d['los'].mean() < 1
own = sites == 0
distance = np.linalg.norm(d['positions'] - d['site_positions'][sites], axis=1)
heights = 25 + distance / np.tan(np.radians(d['ray_zod'][rows, sites, -1]))
assert np.allclose(heights[own], d['heights'][own], atol=0.01) and d['heights'][own].max() > 10
print(abs(d['indoors'].mean() - 0.8) < 4 * np.sqrt(0.8 * 0.2 / 60))`;
  expect((await madeBy(script, at)).printed).toBe('True\n');
});

test('chosen arrays of slots are those of the whole export, and users have labels', async () => {
  const at = scratchFolder();
  const scenario = { preset: 'imt2020-rural-a', nr: { usersPerSector: 2, slots: 2, warmUpSlots: 1 } };
  await exportChannels(scenario, { out: at('whole.npz'), slots: 2, arrays: 'all' });
  await exportChannels(scenario, { out: at('few.npz'), slots: 2, arrays: 'H,sinr', single: true });
  await exportChannels(scenario, { out: at('users.npz'), slots: 2, arrays: 'positions,labels' });
  const script = `
whole, few, users = (dict(np.load(name + '.npz')) for name in ['whole', 'few', 'users'])
assert all(np.array_equal(whole[name].astype(array.dtype), array) for name, array in {**few, **users}.items())
assert np.array_equal(users['serving'], whole['link_sectors'][:, 0])
gains = 10 * np.log10((abs(whole['H'][:, :, 0]) ** 2).mean(axis=(0, 2, 3, 4)))
assert gains[users['los']].mean() > gains[~users['los']].mean() + 6
print(*few, few['H'].dtype, users['positions'].shape, set(users['heights'].tolist()), 0.3 < users['indoors'].mean() < 0.7)`;
  expect((await madeBy(script, at)).printed).toBe('H sinr complex64 (114, 2) {1.5} True\n');
});

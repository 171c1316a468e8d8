import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { merge, runShard, simulate, sweep } from '../../src/index.node.js';
import { MAIN, mimocell, start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const SMALL = { radio: { subbands: 4 }, sampling: { positions: 43, draws: 130 } };
const AXES = { 'sampling.draws': [3, 10], 'ms.antennas': [1, 2] };
const untimed = (result) => JSON.stringify(result, (key, value) => (key === 'timing' ? undefined : value));

async function shards(count: number, axes?: typeof AXES) {
  const path = scratchFolder();
  const files = Array.from({ length: count }, (_, at) => path(`${at + 1}.part`));
  for (const [at, checkpoint] of files.entries())
    await runShard(SMALL, { shard: `${at + 1}/${count}`, checkpoint, axes });
  return { path, files };
}

test.each([1, 3, 25])('%i merged shards have the bits of one run, in any order and with duplicates', async (count) => {
  const { path, files } = await shards(count);
  copyFileSync(files[0], path('copy'));
  expect(untimed(await merge([path('copy'), ...files.toReversed(), files[0]]))).toBe(untimed(await simulate(SMALL)));
});

test('a damaged shard of a sweep is named as unfinished, and resumes to the same bits', async () => {
  const { files } = await shards(3, AXES);
  const [header, , ...records] = readFileSync(files[1], 'utf8').split('\n');
  writeFileSync(files[1], [header, ...records].join('\n').slice(0, -20));
  await expect(merge(files)).rejects.toThrow(`Shard 2/3 is unfinished: ${files[1]} lacks 2 batches`);
  const shares = [];
  const onProgress = ({ done, total }) => shares.push(done / total);
  await runShard(SMALL, { shard: '2/3', checkpoint: files[1], axes: AXES, onProgress });
  expect([shares.length <= 2, shares.at(-1)]).toEqual([true, 1]);
  expect(untimed(await merge(files))).toBe(untimed(await sweep(SMALL, AXES)));
});

test('merge names every missing shard and every file of another run', async () => {
  const { path, files } = await shards(4);
  await runShard({ ...SMALL, bs: { antennas: 3 } }, { shard: '2/4', checkpoint: path('other') });
  await simulate(SMALL, { checkpoint: path('whole') });
  const given = [path('other'), files[0], files[2], path('whole'), path('absent')];
  const { status, stdout, stderr } = await mimocell('merge', ...given, '--json');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('Shards 2/4, 4/4 are missing');
  expect(stderr).toMatch(/other is of another run than .*1\.part: bs\.antennas is 3 there and 2 here/);
  expect(stderr).toMatch(/whole is the checkpoint of another run[^]*Cannot read .*absent/);
});

test('a shard is refused where it cannot work', async () => {
  const { path, files } = await shards(2);
  const checkpoint = path('new');
  for (const shard of ['0/2', '3/2', '1', '1/2/3', '1/1000000', undefined]) {
    await expect(runShard(SMALL, { shard, checkpoint })).rejects.toThrow('It must be I/N');
  }
  await expect(runShard(SMALL, { shard: '2/2', checkpoint: files[0] })).rejects.toThrow(
    'shard is 1/2 there and 2/2 here',
  );
  await expect(simulate(SMALL, { checkpoint: files[0] })).rejects.toThrow('shard is 1/2 there and not set here');
  const saving = ['--shard', '1/2', '--checkpoint', checkpoint];
  for (const [args, words] of [
    [['run', '--shard', '1/2'], '--checkpoint'],
    [['run', ...saving, '--set', 'sampling.precision=0.1'], 'sampling.precision'],
    [['run', ...saving, '--out', path('out.json')], 'no result to write'],
    [['merge', ...files, '--out', files[1]], 'would overwrite'],
  ]) {
    expect(await mimocell(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
  }
});

test("the Slurm example's tasks merge to the bits of one sweep", async () => {
  const path = scratchFolder();
  const scenario = { csit: ['none'], sampling: { positions: 3, draws: 5 }, sweep: { 'ms.antennas': [1, 2] } };
  writeFileSync(path('study.yaml'), JSON.stringify(scenario));
  writeFileSync(path('mimocell'), `#!/bin/sh\nexec '${process.execPath}' '${MAIN}' "$@"`, { mode: 0o755 });
  // The run has three batches, so the other tasks have nothing to add.
  for (const task of [1, 2, 3]) {
    const variables = [`PATH=${path()}:${process.env.PATH}`, `SLURM_ARRAY_TASK_ID=${task}`, 'SLURM_CPUS_PER_TASK=1'];
    const { ended } = start('env', [...variables, 'bash', resolve('examples/slurm-array.sh'), 'study.yaml'], path());
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining(`Shard ${task}/16 is complete`) });
  }
  const parts = [1, 2, 3].map((task) => path('parts', `${task}.checkpoint`));
  const { stdout } = await mimocell('merge', ...parts, '--json', '--out', path('all.json'));
  expect(untimed(JSON.parse(stdout))).toBe(untimed(await sweep(scenario)));
  expect(readFileSync(path('all.json'), 'utf8')).toBe(stdout);
});

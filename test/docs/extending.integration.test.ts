// The scheduler, the traffic model and the metric of extending.md, added to a copy of the source as that page says.
import {
  appendFileSync,
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { mimocell, start } from '../support/command.js';

const root = mkdtempSync(join(tmpdir(), 'mimocell-'));
const copy = (name) => join(root, name);
afterAll(() => rmSync(root, { recursive: true }));

const extended = (...args) => start(process.execPath, [copy('dist/cli/main.js'), ...args]).ended;
const sets = (...settings) => settings.flatMap((setting) => ['--set', setting]);
const SMALL = sets('network.sites=1', 'nr.usersPerSector=3', 'nr.slots=200', 'nr.warmUpSlots=20', 'sampling.drops=2');

beforeAll(async () => {
  for (const name of ['src', 'tsconfig.json', 'package.json']) cpSync(name, copy(name), { recursive: true });
  for (const name of ['node_modules', 'wasm', 'fonts']) symlinkSync(resolve(name), copy(name));
  const page = readFileSync('docs/internals/extending.md', 'utf8');
  const examples = [...page.matchAll(/```ts\n\/\/ (\S+), and in (\S+): (.*)\n([^`]*)```/g)];
  expect(examples).toHaveLength(3);
  for (const [, file, list, line, text] of examples) {
    writeFileSync(copy(`src/studies/nr/${file}`), text);
    appendFileSync(copy(`src/studies/nr/${list}`), `${line}\n`);
  }
  expect(await start(resolve('node_modules/.bin/tsc'), ['--declaration', 'false'], copy('.')).ended).toMatchObject({
    stdout: '',
    status: 0,
  });
});

test('all three show in the table, the CSV and the figures of a sweep', async () => {
  const traffic = sets('nr.traffic=periodic', 'nr.fileSize=1 kB', 'nr.offeredLoad=2.4 Mb/s');
  const over = ['--over', 'nr.scheduler=proportional-fair,longest-queue'];
  const { stdout, status } = await extended('sweep', ...SMALL, ...traffic, ...over, '--out', copy('report/'));
  expect(status).toBe(0);
  for (const text of ['periodic packets', 'longest-queue', 'Retransmissions']) expect(stdout).toContain(text);
  const filesWith = (ending, text) =>
    readdirSync(copy('report')).filter(
      (name) => name.endsWith(ending) && readFileSync(copy(`report/${name}`), 'utf8').includes(text),
    );
  expect(filesWith('.csv', 'repeats_percent')).not.toEqual([]);
  expect(filesWith('.svg', 'Retransmissions')).not.toEqual([]);
  // Each user gets exactly 20 packets in 0.2 s, which no Poisson process would give it.
  const { points } = JSON.parse(readFileSync(copy('report/result.json'), 'utf8'));
  expect(points[1].system.traffic.offeredMbps.mean).toBeCloseTo(2.4, 6);
});

test('a checkpoint and a result from before the metric still open, without it', async () => {
  const before = await mimocell('run', ...SMALL, '--json');
  await mimocell('run', ...SMALL, '--shard', '1/1', '--checkpoint', copy('run.checkpoint'));
  const after = await extended('merge', copy('run.checkpoint'), '--json');
  expect(after.status, after.stderr).toBe(0);
  expect(JSON.parse(after.stdout).system).toEqual(JSON.parse(before.stdout).system);
  writeFileSync(copy('before.json'), before.stdout);
  expect(await extended('plot', copy('before.json'), '--out', copy('before/'))).toMatchObject({ status: 0 });
});

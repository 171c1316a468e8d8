import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toCsv } from '../../src/figures.node.js';
import { simulate } from '../../src/index.node.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const small = () => ({
  preset: 'imt2020-rural-a',
  network: { sites: 1 },
  radio: { subbands: 4 },
  nr: { usersPerSector: 3, warmUpSlots: 15, slots: 20 },
  sampling: { drops: 2 },
});

test('shards merge into the result of the run, and a checkpoint is drawn', async () => {
  const run = await simulate(small());
  const path = scratchFolder();
  writeFileSync(path('a.json'), JSON.stringify(small()));
  const shard = (part) => mimocell('run', path('a.json'), '--shard', `${part}/2`, '--checkpoint', path(`${part}.part`));
  await Promise.all([shard(1), shard(2), mimocell('run', path('a.json'), '--checkpoint', path('whole'))]);
  const [merged, , estimated] = await Promise.all([
    mimocell('merge', path('1.part'), path('2.part'), '--json'),
    mimocell('plot', path('whole'), '--out', path('report')),
    mimocell('run', path('a.json'), '--estimate'),
  ]);
  expect(JSON.parse(merged.stdout).system).toEqual(run.system);
  expect(estimated.stdout).toContain(`${2 * 9 * 35} user-slots to compute`);
  expect(readFileSync(path('report', 'system.csv'), 'utf8')).toBe(toCsv(run));
  expect(readdirSync(path('report'))).toEqual(
    expect.arrayContaining(['report.html', 'system.tex', 'sectors.csv', 'schedule.svg', 'usage.png']),
  );
});

// Files of format 1, as a release wrote them. They are never written again: every later release must open them whole.
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readResult } from '../../src/figures/index.node.js';
import { merge, readCheckpoint, readScenario, resolveScenario, simulate } from '../../src/index.node.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const path = (name) => `test/fixtures/format-1/${name}`;
const stored = (name) => JSON.parse(readFileSync(path(name), 'utf8'));
const numbersOf = ({ capacity, users, regions, distributions, map, snapshots }) =>
  JSON.parse(JSON.stringify({ capacity, users, regions, distributions, map, snapshots }));

test('a scenario means what it meant, and so does the one in a result', async () => {
  const { scenario } = stored('run.json');
  expect(resolveScenario(await readScenario(path('run.yaml')))).toMatchObject(scenario);
  expect(resolveScenario(scenario)).toMatchObject(scenario);
});

test.each(['run.json', 'sweep.json', 'optimum.json'])('%s opens whole, and is redrawn', async (name) => {
  expect(await readResult(path(name))).toMatchObject(stored(name));
  const folder = scratchFolder()();
  expect((await mimocell('plot', path(name), '--out', folder)).status).toBe(0);
  expect(readdirSync(folder)).toContain('report.html');
});

test("checkpoints and shards give their run's numbers", async () => {
  expect(numbersOf(await readCheckpoint(path('run.checkpoint')))).toMatchObject(numbersOf(stored('run.json')));
  const { points } = await merge([path('sweep-1.part'), path('sweep-2.part')]);
  expect(points.map(numbersOf)).toMatchObject(stored('sweep.json').points.map(numbersOf));
});

test('a run that no correction touches gives the same bits, and resumes', async () => {
  const [{ scenario, capacity }, checkpoint] = [stored('run.json'), scratchFolder()('run.checkpoint')];
  copyFileSync(path('run.checkpoint'), checkpoint);
  expect((await simulate(scenario)).capacity).toEqual(capacity);
  expect((await simulate(scenario, { checkpoint })).capacity).toEqual(capacity);
});

// Files of format 1, as a release wrote them. They are never written again: every later release must open them whole.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { figuresOf, readResult, toCsv, toSvg } from '../../src/figures.node.js';
import { coverageMap, merge, readCheckpoint, readScenario, resolveScenario, simulate } from '../../src/index.node.js';

const path = (name) => `test/fixtures/format-1/${name}`;
const stored = (name) => JSON.parse(readFileSync(path(name), 'utf8'));
const numbersOf = ({ capacity, users, regions, distributions, map, snapshots }) =>
  JSON.parse(JSON.stringify({ capacity, users, regions, distributions, map, snapshots }));

test('a scenario means what it meant, and so does the one in a result', async () => {
  const { scenario } = stored('run.json');
  expect(resolveScenario(await readScenario(path('run.yaml')))).toMatchObject(scenario);
  expect(resolveScenario(scenario)).toMatchObject(scenario);
});

test.each(['run.json', 'sweep.json', 'optimum.json', 'system.json'])('%s opens whole, and is redrawn', async (name) => {
  const result = await readResult(path(name));
  expect(result).toMatchObject(stored(name));
  expect(figuresOf(result).length).toBeGreaterThan(0);
  for (const figure of figuresOf(result)) expect(toSvg(figure), figure.name).not.toMatch(/NaN|undefined/);
});

test.each([
  ['run.json', 'capacity'],
  ['run.checkpoint', 'capacity'],
  ['sweep.json', 'capacity-sweep', 'capacity'],
  ['system.json', 'nr'],
  ['system.checkpoint', 'nr'],
  ['policies.json', 'nr-sweep', 'nr'],
  ['policies.checkpoint', 'nr-sweep', 'nr'],
  ['optimum.json', 'optimum'],
  ['map.json', 'map'],
  ['matrices.json', 'matrices'],
  ['../link-1/result.json', 'link'],
])('%s is read as the kind %s', async (name, kind, pointKind = undefined) => {
  const result = await readResult(path(name));
  expect(result.kind).toBe(kind);
  if (kind.endsWith('sweep')) expect(new Set(result.points.map((point) => point.kind))).toEqual(new Set([pointKind]));
  if (name.endsWith('.json')) expect(result).toMatchObject(stored(name));
});

test('a stored sweep that a program parsed itself still gives its table', async () => {
  expect(toCsv(stored('sweep.json'))).toBe(toCsv(await readResult(path('sweep.json'))));
});

test("checkpoints and shards give their run's numbers", async () => {
  expect(numbersOf(await readCheckpoint(path('run.checkpoint')))).toMatchObject(numbersOf(stored('run.json')));
  const { points } = await merge([path('sweep-1.part'), path('sweep-2.part')]);
  expect(points.map(numbersOf)).toMatchObject(stored('sweep.json').points.map(numbersOf));
});

test('a stored run gives the same numbers again, but for their last bits', async () => {
  const { scenario, capacity } = stored('run.json');
  // Single precision is good to about 10⁻⁵ b/s/Hz.
  const rounded = JSON.parse(JSON.stringify(capacity), (_, value) =>
    typeof value === 'number' ? expect.closeTo(value, 4) : value,
  );
  expect((await simulate(scenario)).capacity).toEqual(rounded);
});

/** A checkpoint holds samples. Its intervals are worked out by today's rules, and too few samples now give none. */
const withoutIntervals = (figures) =>
  JSON.parse(JSON.stringify(figures), (name, value) =>
    ['halfWidth', 'replicates'].includes(name) ? undefined : value,
  );

test("a system-level result's scenario means what it meant, and its checkpoint gives its run's numbers", async () => {
  const { scenario, system, distributions, usage, schedule } = stored('system.json');
  expect(resolveScenario(scenario)).toMatchObject(scenario);
  // CHANGELOG.md lists the defaults that have changed.
  expect(resolveScenario(await readScenario(path('system.yaml')))).toMatchObject({
    ...scenario,
    nr: { ...scenario.nr, estimation: 'noisy', holdTurns: 0.5 },
  });
  expect(await readCheckpoint(path('system.checkpoint'))).toMatchObject({
    ...{ system: { ...withoutIntervals(system), averageEfficiency: system.averageEfficiency } },
    ...{ distributions, usage, schedule },
  });
});

test('a comparison of policies opens whole, from its result and from its checkpoint', async () => {
  const { points } = stored('policies.json');
  expect(await readResult(path('policies.json'))).toMatchObject({ points });
  const compared = points.map(({ at, system, policy, policyGain }) =>
    withoutIntervals({ at, system, policy, policyGain }),
  );
  expect(compared[1].policy.name).toBe('matched-filter.mjs');
  expect((await readCheckpoint(path('policies.checkpoint'))).points).toMatchObject(compared);
});

test("a map's record holds its list, and gives its sectors again", async () => {
  const { grid, sectors } = stored('map.json');
  const again = await coverageMap(await readScenario(path('map.json')), { step: grid.stepMetres });
  expect(again.grid).toEqual(grid);
  expect(again.sectors).toMatchObject(
    sectors.map(({ name, tiltDeg, sinrDb }) => ({ name, tiltDeg, sinrDb: expect.closeTo(sinrDb, 3) })),
  );
});

// What resumes, merges and shares a queue across titles, kernels and releases. The fixtures are of numerics version 1.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { merge, readCheckpoint, readScenario, resolveScenario, runShard, simulate } from '../../src/index.node.js';
import { correctionBetween } from '../../src/results/corrections.js';
import { singleJob } from '../../src/plan/job.js';
import { describeRun, planFor } from '../../src/executors/queue/messages.node.js';
import { scratchFolder } from '../support/folder.js';

const TINY = { radio: { subbands: 2 }, sampling: { positions: 10, draws: 4 } };
const fixture = (name) => `test/fixtures/${name}`;

function copied(name) {
  const path = scratchFolder()('saved');
  copyFileSync(fixture(name), path);
  return path;
}

test('a title, another spelling of a value, or a default written out is the same run', async () => {
  const checkpoint = scratchFolder()('saved');
  const { capacity } = await simulate({ ...TINY, title: 'Draft' }, { checkpoint });
  const again = {
    ...TINY,
    title: 'Final',
    ms: { spacing: 'λ/2' },
    network: { siteDistance: '1 km' },
    sampling: { ...TINY.sampling, quantile: 'rank' },
  };
  expect(await simulate(again, { checkpoint })).toMatchObject({
    capacity,
    scenario: { title: 'Final' },
    timing: { threads: 0 },
  });
  const other = { ...TINY, sampling: { ...TINY.sampling, quantile: 'interpolated' } };
  await expect(simulate(other, { checkpoint })).rejects.toThrow(/sampling\.quantile is "rank" there/);
});

test('so is a list of sites under another name', async () => {
  const path = scratchFolder();
  const results = [];
  for (const name of ['a.csv', 'b.csv']) {
    writeFileSync(path(name), 'x,y\n0,0\n800,0\n-400,700\n-400,-700\n');
    results.push(await simulate({ ...TINY, network: { sites: path(name) } }, { checkpoint: path('saved') }));
  }
  expect(results[1]).toMatchObject({ capacity: results[0].capacity, timing: { threads: 0 } });
});

test('a released checkpoint resumes under a new title', async () => {
  const stored = JSON.parse(readFileSync(fixture('format-1/run.json'), 'utf8'));
  const resumed = await simulate(
    { ...stored.scenario, title: 'New' },
    { checkpoint: copied('format-1/run.checkpoint') },
  );
  expect(resumed).toMatchObject({ capacity: stored.capacity, timing: { threads: 0 } });
});

test("a released shard merges with one of today's, under the newer one's title", async () => {
  const [checkpoint, old] = [scratchFolder()('2.part'), fixture('format-1/sweep-1.part')];
  await runShard(
    { ...(await readScenario(fixture('format-1/sweep.yaml'))), title: 'New' },
    { shard: '2/2', checkpoint },
  );
  const stored = JSON.parse(readFileSync(fixture('format-1/sweep.json'), 'utf8'));
  for (const paths of [
    [old, checkpoint],
    [checkpoint, old],
  ]) {
    const { scenario, points } = await merge(paths);
    expect(scenario.title).toBe('New');
    expect(points[1].capacity.full.ergodic.mean).toBeCloseTo(stored.points[1].capacity.full.ergodic.mean, 3);
  }
});

test.each([
  ['codebook', /codebook departed from TS 38\.214/],
  ['small-rounds', /before its intervals could be trusted/],
])('the released checkpoint %s opens as a result, and is not resumed', async (name, reason) => {
  const checkpoint = copied(`numerics-1/${name}.checkpoint`);
  const before = readFileSync(checkpoint, 'utf8');
  const opened = await readCheckpoint(checkpoint);
  expect(opened).toMatchObject({ complete: true, kernel: { numerics: 1 } });
  expect(opened.warnings.at(-1)).toMatch(reason);
  await expect(simulate(await readScenario(fixture(`numerics-1/${name}.yaml`)), { checkpoint })).rejects.toThrow(
    reason,
  );
  expect(readFileSync(checkpoint, 'utf8')).toBe(before);
});

test('small rounds that had not ended resume, since their batches are unchanged', async () => {
  const checkpoint = copied('numerics-1/small-rounds.checkpoint');
  writeFileSync(checkpoint, readFileSync(checkpoint, 'utf8').split('\n').slice(0, 6).join('\n'));
  const scenario = await readScenario(fixture('numerics-1/small-rounds.yaml'));
  expect((await simulate(scenario, { checkpoint })).positions).toBe(500);
});

test.each([
  [{ antennas: 32, rows: 4, polarisation: 'cross' }, 2, true],
  [{ antennas: 32, rows: 4, polarisation: 'cross' }, 1, false],
  [{ antennas: 32, rows: 2, polarisation: 'cross' }, 4, false],
  [{ antennas: 8, rows: 2, polarisation: 'cross' }, 4, false],
  [{ antennas: 8 }, 5, true],
  [{ antennas: 7 }, 7, false],
])('the codebook of %j to %i antennas was corrected: %s', (bs, antennas, isTouched) => {
  const scenario = resolveScenario({ environment: '38.901-uma', bs, ms: { antennas }, csit: 'codebook' });
  expect(correctionBetween([1, 2], [scenario]) !== undefined).toBe(isTouched);
});

test('a worker takes a run of another binary or numerics version only where the results are the same', () => {
  const described = (scenario, name = 'simd') =>
    describeRun({ name, hash: 'a' }, singleJob(scenario)).replace(/"numerics":\d+/, '"numerics":1');
  for (const name of ['simd', 'native']) expect(planFor({ name, hash: 'b' }, described(TINY)).batchesPerRound).toBe(10);
  expect(() => planFor({ name: 'simd-f64', hash: 'b' }, described(TINY))).toThrow(/needs the kernel simd/);
  expect(() => planFor({ name: 'own.wasm', hash: 'b' }, described(TINY, 'own.wasm'))).toThrow(/needs the kernel own/);
  const corrected = { bs: { antennas: 8 }, ms: { antennas: 8 }, csit: 'codebook' };
  expect(() => planFor({ name: 'simd', hash: 'a' }, described(corrected))).toThrow(/needs numerics version 1/);
});

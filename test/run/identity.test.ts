// What resumes, merges and shares a queue across titles, kernels and numerics versions.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { merge, readCheckpoint, readScenario, runShard, simulate } from '../../src/index.node.js';
import { describeRun, stageFor } from '../../src/runtime/queue/messages.node.js';
import { NR } from '../../src/studies/nr/study.js';
import { findStudy } from '../../src/studies/registry.js';
import { scratchFolder } from '../support/folder.js';
import { planned } from '../support/stages.js';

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

test.each([
  ['format-1/run.checkpoint', 1, 2],
  ['numerics-1/codebook.checkpoint', 1, 2],
  ['numerics-1/small-rounds.checkpoint', 1, 2],
  ['numerics-1/singular.checkpoint', 1, 2],
  ['numerics-1/quiet.checkpoint', 1, 2],
  ['format-1/system.checkpoint', 2, NR.numerics],
])('%s, of numerics version %i, opens whole and is not resumed', async (name, stored, own) => {
  const checkpoint = copied(name);
  const opened = await readCheckpoint(checkpoint);
  expect(opened).toMatchObject({ complete: true, kernel: { numerics: stored } });
  expect(opened.warnings.at(-1)).toContain(`with numerics version ${stored}`);
  await expect(simulate(opened.scenario, { checkpoint })).rejects.toThrow(
    `cannot be resumed: mimocell 0.1.0 made it with numerics version ${stored}, and this release has version ${own}`,
  );
  expect(readFileSync(checkpoint, 'utf8')).toBe(readFileSync(fixture(name), 'utf8'));
});

test('system-level shards of another numerics version merge to what their release gave', async () => {
  const { kind, complete, points } = await merge([2, 1].map((part) => fixture(`numerics-2/nr-${part}.part`)));
  expect([kind, complete]).toEqual(['nr-sweep', true]);
  expect(points.map(({ system }) => system.sectorMbps.mean)).toEqual([52.32033333333333, 54.337066666666665]);
});

test('shards of two numerics versions are not mixed', async () => {
  const checkpoint = scratchFolder()('2.part');
  await runShard(await readScenario(fixture('format-1/sweep.yaml')), { shard: '2/2', checkpoint });
  await expect(merge([fixture('format-1/sweep-1.part'), checkpoint])).rejects.toThrow(
    'the numerics version is 2 there and 1 here',
  );
});

test("a stored run is read by its own scenario, without today's defaults or rules", async () => {
  const checkpoint = copied('format-1/system.checkpoint');
  // Today ideal reports would refuse a combination, and a missing target would get its default.
  const changed = readFileSync(checkpoint, 'utf8')
    .replace('"csi":"etype2"', '"csi":"ideal"')
    .replace('"targetBler":0.1,', '');
  writeFileSync(checkpoint, changed);
  const { scenario } = await readCheckpoint(checkpoint);
  expect(scenario.nr).toMatchObject(JSON.parse(changed.split('\n')[0]).job.points[0].scenario.nr);
  expect(scenario.nr.targetBler).toBeUndefined();
});

test('a checkpoint that left later keys implied resumes, if its numerics version is the same', async () => {
  const checkpoint = scratchFolder()('saved');
  const scenario = { ...TINY, environment: '38.901-uma' };
  const fresh = await simulate(scenario, { checkpoint });
  const implied = /,"(lmlc|oxygen|indoorLoss|strongestInterferers|carShare|quantile)":[^,}]+/g;
  const text = readFileSync(checkpoint, 'utf8');
  expect(text.match(implied).join('')).toBe(
    ',"oxygen":false,"indoorLoss":"low-loss","strongestInterferers":"all","carShare":0,"quantile":"rank"',
  );
  writeFileSync(checkpoint, text.replace(implied, ''));
  expect((await readCheckpoint(checkpoint)).scenario).toEqual(fresh.scenario);
  expect(await simulate(scenario, { checkpoint })).toMatchObject({ capacity: fresh.capacity, timing: { threads: 0 } });
});

test('a worker takes a run of another binary, but not one of another kernel or numerics version', async () => {
  async function described(name = 'simd', scenario = TINY) {
    const { spec, stage } = await planned(scenario);
    return describeRun({ name, hash: 'a' }, spec, stage);
  }
  const taken = async (name, description) => (await stageFor({ name, hash: 'b' }, await description, findStudy)).plan;
  for (const name of ['simd', 'native']) expect((await taken(name, described())).batchesPerRound).toBe(10);
  await expect(taken('simd-f64', described())).rejects.toThrow(/needs the kernel simd/);
  await expect(taken('own.wasm', described('own.wasm'))).rejects.toThrow(/needs the kernel own/);
  const older = (await described('simd', { nr: {} })).replace(/"numerics":\d+/, '"numerics":2');
  await expect(taken('simd', older)).rejects.toThrow(/needs numerics version 2/);
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { writeReport } from '../../src/figures.node.js';
import { channels, linkCapacity, merge, optimize, runShard, simulate, sweep } from '../../src/index.node.js';
import { scratchFolder } from '../support/folder.js';

const tiny = () => ({
  bs: { antennas: 1 },
  radio: { subbands: 1 },
  csit: 'none',
  sampling: { positions: 10, draws: 1 },
});

test('a loop that changes one scenario gets a result for each value', async () => {
  const scenario = tiny();
  const calls = [1, 2, 3].map((antennas) => ((scenario.bs.antennas = antennas), simulate(scenario)));
  expect((await Promise.all(calls)).map((result) => result.scenario.bs.antennas)).toEqual([1, 2, 3]);
});

test('sweep and optimize take their axes, goal and options as they are at the call', async () => {
  const [scenario, axes, options] = [tiny(), { 'ms.antennas': [1, 2] }, { kernel: 'simd' }];
  const goal = { over: { 'ms.antennas': [1] }, bsCost: 5 };
  const calls = [sweep(scenario, axes, options), optimize(scenario, goal, options)];
  [scenario.bs.antennas, options.kernel, goal.bsCost] = [2, 'reference', 7];
  for (const values of [axes['ms.antennas'], goal.over['ms.antennas']]) values.push(3);
  expect(await Promise.all(calls)).toMatchObject([
    { scenario: { bs: { antennas: 1 } }, kernel: { name: 'simd' }, points: [{}, {}] },
    { kernel: { name: 'simd' }, candidates: [{ cost: 6 }] },
  ]);
});

test('channels and linkCapacity do so too', async () => {
  const [scenario, options] = [tiny(), { snapshots: 1 }];
  const link = { channel: { shape: [1, 1, 1], data: Float64Array.of(1, 0) } };
  const [drawn, rates] = [channels(scenario, options), linkCapacity(link)];
  [scenario.bs.antennas, options.snapshots, link.channel.data[0]] = [4, 3, 100];
  const ports = [];
  for await (const { taps } of drawn) ports.push(taps.shape[3]);
  expect(ports).toEqual([1]);
  expect((await rates).none).toBeCloseTo(Math.log2(1 + 1), 6);
});

test('so do runShard, merge and writeReport', async () => {
  const [path, scenario] = [scratchFolder(), tiny()];
  const shard = runShard(scenario, { shard: '1/1', checkpoint: path('part') });
  scenario.bs.antennas = 4;
  await shard;
  const paths = [path('part')];
  const merged = merge(paths);
  paths.pop();
  const result = await merged;
  const written = writeReport(result, path('report'));
  result.scenario.bs.antennas = 9;
  await written;
  expect(JSON.parse(readFileSync(path('report', 'result.json'), 'utf8')).scenario.bs.antennas).toBe(1);
});

test('a scenario behind a proxy runs, and one that holds itself is refused by name', async () => {
  expect((await simulate(new Proxy(tiny(), {}))).positions).toBe(10);
  const looped = tiny();
  looped.self = looped;
  await expect(simulate(looped)).rejects.toThrow(/Unknown key "self"/);
});

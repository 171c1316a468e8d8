// Maps and links go through the runtime as a run does.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { coverageMap, link, merge, readCheckpoint, runShard, simulate } from '../../src/index.node.js';
import { changed, SMALL } from '../nr/small.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const UMA = { environment: '38.901-uma' };
const LOADED = changed(SMALL, { 'nr.slots': 20 });
const tilted = (scenario) => changed(scenario, { 'bs.tilt': 3 });

/** As text, which also tells 0 from a missing value, with the layers written out. */
const bitsOf = (result) => JSON.stringify(result, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value));

/** Keeps the first line and every other batch, and returns how many were lost. */
function thin(checkpoint: string): number {
  const lines = readFileSync(checkpoint, 'utf8').trimEnd().split('\n');
  const kept = lines.filter((_, index) => index % 2 === 0);
  writeFileSync(checkpoint, `${kept.join('\n')}\n`);
  return lines.length - kept.length;
}

describe.each([
  ['a map', UMA, { step: 20, against: tilted(UMA), minPower: '-80 dBm', origin: [48, 11] }],
  ['a map with loads', LOADED, { step: 30, against: tilted(LOADED) }],
])('%s', (_, scenario, settings) => {
  test('resumes from its checkpoint, and merges from its shards, to the same bits', async () => {
    const path = scratchFolder();
    const checkpoint = path('saved');
    const whole = bitsOf(await coverageMap(scenario, { ...settings, checkpoint }));
    expect(bitsOf(await readCheckpoint(checkpoint))).toBe(whole);
    const { length } = readFileSync(checkpoint);

    expect(thin(checkpoint)).toBeGreaterThan(1);
    await expect(readCheckpoint(checkpoint)).rejects.toThrow('too few finished batches');
    expect(bitsOf(await coverageMap(scenario, { ...settings, checkpoint, threads: 2 }))).toBe(whole);
    // Only the lost batches were computed again.
    expect(readFileSync(checkpoint).length).toBe(length);

    const parts = [1, 2, 3].map((part) => path(`${part}.part`));
    for (const [index, part] of parts.entries())
      await runShard(scenario, { map: settings, shard: `${index + 1}/3`, checkpoint: part });
    expect(bitsOf(await merge(parts.toReversed()))).toBe(whole);
    await expect(merge(parts.slice(1))).rejects.toThrow('Shard 1/3 is missing');
  });
});

test("a map's loads take the rounds that their precision needs, as a run of their own does", async () => {
  const street = changed(LOADED, { 'ms.indoorShare': 0, 'ms.carShare': 0 });
  const scenario = changed(street, { 'sampling.drops': 7, 'sampling.precision': 0.5 });
  const { sectors, against } = await coverageMap(street, { step: 200, against: scenario });
  const [brief, precise] = [await simulate(street), await simulate(scenario)];
  expect(precise.precision.rounds).toBeGreaterThan(1);
  const loadsOf = (own) => own.map(({ name, load }) => ({ name, ...load }));
  expect(loadsOf(sectors)).toEqual(brief.system.sectors);
  expect(loadsOf(against.sectors)).toEqual(precise.system.sectors);
});

test("a map's checkpoint is refused by any map with other numbers", async () => {
  const path = scratchFolder();
  const checkpoint = path('saved');
  const listed = (name: string) => {
    writeFileSync(path(`${name}.csv`), `name,x,y\n${name},0,0\nB,500,0\n`);
    return { ...UMA, network: { sites: path(`${name}.csv`) } };
  };
  const scenario = listed('A');
  await coverageMap(scenario, { step: 100, checkpoint });
  await coverageMap({ ...scenario, title: 'Again' }, { step: '0.1 km', checkpoint });
  for (const [other, options, why] of [
    [scenario, { step: 50 }, 'the step in metres is 100 there and 50 here'],
    [scenario, { minSinr: '3 dB' }, 'the least SINR'],
    [scenario, { minPower: '-90 dBm' }, 'the least power'],
    [scenario, { origin: [48, 11] }, 'the origin'],
    [scenario, { against: scenario }, 'the number of scenarios'],
    [tilted(scenario), {}, 'bs.tilt'],
    // A site's draws follow from its name.
    [listed('C'), {}, 'the digest of the pattern and sites files'],
  ])
    await expect(coverageMap(other, { step: 100, ...options, checkpoint })).rejects.toThrow(why);
  await expect(simulate(UMA, { checkpoint })).rejects.toThrow('the study is "map" there');
});

test('a map without loads, and a link, refuse a kernel', async () => {
  await expect(coverageMap(UMA, { kernel: 'simd' })).rejects.toThrow('kernel has no effect on this map');
  await expect(link({}, { kernel: 'simd' })).rejects.toThrow('Unknown option "kernel"');
});

test('one link has the same bits on 1 and 3 threads, and from a checkpoint', async () => {
  const options = { model: 'tdl-a', size: '2x2', subbands: 20, snapshots: 3000, powers: true };
  const checkpoint = scratchFolder()('saved');
  const alone = await link(options, { threads: 1, checkpoint });
  expect(thin(checkpoint)).toBeGreaterThan(3);
  const threads = vi.fn();
  process.on('worker', threads);
  const shared = await link(options, { threads: 3 }).finally(() => process.off('worker', threads));
  expect(threads).toHaveBeenCalledTimes(3);
  expect(shared).toEqual(alone);
  expect(await link(options, { checkpoint })).toEqual(alone);
  await expect(link({ ...options, seed: 2 }, { checkpoint })).rejects.toThrow('seed is 1 there and 2 here');
});

test.each([
  ['map', '--step', '40'],
  ['link', '--snapshots', '5000'],
])('mimocell %s %s %s estimates, shards and merges', async (...command) => {
  const path = scratchFolder();
  const printed = async (...args: string[]) => JSON.parse((await mimocell(...args, '--json')).stdout);
  for (const part of ['1', '2']) await printed(...command, '--shard', `${part}/2`, '--checkpoint', path(part));
  expect(await printed('merge', path('1'), path('2'))).toEqual(await printed(...command));
  expect(await printed(...command, '--estimate')).toEqual({
    seconds: expect.any(Number),
    megabytes: expect.any(Number),
  });
});

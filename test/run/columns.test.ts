import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { merge, readCheckpoint, runShard, simulate } from '../../src/index.node.js';
import { mapMemories, threadsOf } from '../../src/runtime/executors/memory-map.js';
import { parseRecord, recordLine } from '../../src/runtime/storage/checkpoint-file.node.js';
import { columnsOf } from '../../src/runtime/summary/columns.js';
import { OrderedReducer } from '../../src/runtime/summary/ordered-reducer.js';
import { convertSummary, maxSummaryLength, writeSummary } from '../../src/runtime/summary/summary.js';
import { addToTallies, Tally } from '../../src/runtime/summary/tally.js';
import { scratchFolder } from '../support/folder.js';

const SMALL = {
  radio: { subbands: 4 },
  csit: ['none', 'full'],
  users: { perSector: 2, slots: 2 },
  outage: [0.25],
  sampling: { positions: 10, draws: 4 },
};
const numbersOf = ({ capacity, users, regions, distributions, map, servingShares }) =>
  JSON.stringify({ capacity, users, regions, distributions, map, servingShares });

const DELAY = {
  name: 'delay',
  values: ({ delays }) => Float64Array.from(delays),
  reducers: [
    { reducer: 'mean' },
    { reducer: 'quantile', level: 0.5, rank: 2 },
    { reducer: 'histogram', scale: 'index' },
  ],
};
const LOAD = {
  name: 'load',
  values: ({ delays }) => Float64Array.from(delays, () => 0.5),
  reducers: [{ reducer: 'mean' }],
};

function summaryOf(quantities, batch, delays) {
  const points = [{ point: 0, quantities }];
  const out = new Float64Array(maxSummaryLength(points, 1, 3));
  const header = { batch, replicate: batch, places: [{ x: 0, y: 0, region: 0 }], draws: 3 };
  return out.subarray(0, writeSummary(out, header, points, [{ delays }]));
}

function tallyOf(columns, summaries) {
  const tally = new Tally({ columns, regions: 1, mapStep: 1 });
  const reducer = new OrderedReducer((summary) => addToTallies([tally], summary));
  for (const summary of summaries) reducer.accept(summary);
  return tally;
}

test('a quantity that is declared once has its mean, its median and its histogram', () => {
  const tally = tallyOf(columnsOf([DELAY]), [summaryOf([DELAY], 0, [9, 1, 2]), summaryOf([DELAY], 1, [2, 12, 4])]);
  expect(tally.estimate('delay').mean).toBe(5);
  expect(tally.estimate('delay', { level: 0.5 }).mean).toBe(3);
  expect(tally.histograms('delay')[0].share(2)).toBe(2 / 6);
});

test('a column that a stored batch lacks has no estimate, and the others keep theirs', () => {
  const [before, after] = [columnsOf([LOAD]), columnsOf([DELAY, LOAD])];
  const stored = convertSummary(summaryOf([LOAD], 0, [1, 2, 3]), [before], [after]);
  const tally = tallyOf(after, [stored, summaryOf([DELAY, LOAD], 1, [1, 2, 3])]);
  expect([tally.estimate('delay'), tally.histograms('delay')]).toEqual([undefined, []]);
  expect(tally.estimate('load').mean).toBe(0.5);
});

/** Keeps a checkpoint's first `batches` records, as if it had been written with other columns. */
function rewrite(path, change, batches = Infinity) {
  const [first, ...records] = readFileSync(path, 'utf8').trim().split('\n');
  const header = JSON.parse(first);
  const columns = header.columns.map(change);
  const converted = records.slice(0, batches).map((line) => convertSummary(parseRecord(line), header.columns, columns));
  writeFileSync(path, `${JSON.stringify({ ...header, columns })}\n${converted.map(recordLine).join('')}`);
}
const reversedWithMore = (columns) => [...columnsOf([DELAY]), ...columns.toReversed()];

test('a checkpoint with more columns, in another order, resumes and opens', async () => {
  const checkpoint = scratchFolder()('run.checkpoint');
  const expected = numbersOf(await simulate(SMALL, { checkpoint }));
  rewrite(checkpoint, reversedWithMore, 4);
  expect(numbersOf(await simulate(SMALL, { checkpoint }))).toBe(expected);
  expect(numbersOf(await readCheckpoint(checkpoint))).toBe(expected);
});

test('shards merge whether they list the same columns, other columns or none', async () => {
  const paths = ['1', '2', '3'].map((name) => scratchFolder()(name));
  for (const [at, checkpoint] of paths.entries()) await runShard(SMALL, { shard: `${at + 1}/3`, checkpoint });
  rewrite(paths[0], reversedWithMore);
  const listed = readFileSync(paths[1], 'utf8');
  const unlisted = listed.replace(/,"columns":\[\[.*/, '}');
  expect(unlisted.length).toBeLessThan(listed.length);
  writeFileSync(paths[1], unlisted);
  expect(numbersOf(await merge(paths))).toBe(numbersOf(await simulate(SMALL)));
});

test('a header that lacks a column of every result is damaged', async () => {
  const checkpoint = scratchFolder()('run.checkpoint');
  await simulate(SMALL, { checkpoint });
  rewrite(checkpoint, (columns) => columns.slice(1));
  await expect(readCheckpoint(checkpoint)).rejects.toThrow(/first line .* is damaged/);
});

test('eight threads of 600 MB take three memories, unless the machine lacks the room', () => {
  const footprint = { arenaBytes: 6e8, summaryLength: 100, batches: 100 };
  expect(mapMemories(footprint, 8).map(({ shares }) => shares.length)).toEqual([3, 3, 2]);
  expect(threadsOf(mapMemories(footprint, 8, 3.2e9))).toBe(5);
});

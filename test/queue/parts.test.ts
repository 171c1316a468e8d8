import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { REFERENCE_KERNEL } from '../../src/kernel/kernel.js';
import { outlineOf } from '../../src/runtime/plan/plan.js';
import { roundOf } from '../../src/runtime/plan/round.js';
import { Dispatch } from '../../src/runtime/queue/dispatch.node.js';
import { assignmentOf, decode, describeRun, encode, stageFor } from '../../src/runtime/queue/messages.node.js';
import { Turns } from '../../src/runtime/queue/turns.js';
import { WorkerRegistry } from '../../src/runtime/queue/worker-registry.node.js';
import { findStudy } from '../../src/studies/registry.js';
import { planned } from '../support/stages.js';

const { spec, stage, plan } = await planned({ sampling: { positions: 1e6 } });
const description = describeRun(REFERENCE_KERNEL, spec, stage);

test.each([
  [/"numerics":\d+/, '"numerics":0', /needs numerics version 0/],
  [/"version":"[^"]+"/, '"version":"9.9.9"', /needs mimocell 9\.9\.9/],
  ['"sites":7', '"sites":"examples/own-network/sites.csv"', /has not been read/],
  ['"antennas":2', '"antennas":2000', /antennas is 2000/],
  ['"scenarios"', '"script"', /malformed at scenarios/],
  ['"kind":"capacity"', '"kind":"constructor"', /no study of the kind/],
  ['"kind":"capacity"', '"kind":"nr"', /not of the study that it names/],
  ['"stage":"capacity"', '"stage":"map"', /malformed at stage/],
  [/}$/, '', /malformed at its top/],
])('a worker refuses a run with %s changed to %s', async (from, to, why) => {
  await expect(stageFor(REFERENCE_KERNEL, description.replace(from, to), findStudy)).rejects.toThrow(why);
});

test("a worker refuses a job that is not some of its run's batches", () => {
  for (const batches of [[], [-1], [0.5], [plan.batchesPerRound], 'all']) {
    expect(() => assignmentOf(plan, { round: 0, batches })).toThrow(/A job/);
  }
});

test('a message keeps every bit of its summaries, and is refused when cut', () => {
  const summaries = [Float64Array.of(0.1, -0, NaN), Float64Array.of(-Infinity)];
  const bytes = encode({ kind: 'done', worker: 'é', job: 'j', seconds: 1, lengths: [3, 1] }, summaries);
  expect(decode(bytes).summaries).toEqual(summaries);
  expect(() => decode(bytes.subarray(0, -8))).toThrow('wrong length');
  expect(() => decode(bytes.subarray(0, 20))).toThrow('malformed');
});

describe('the coordinator', () => {
  const LENGTH = 1250;
  const batches = new Uint32Array(plan.batchesPerRound).map((_, batch) => batch);
  const begin = () => new Dispatch(plan, { round: roundOf(plan, 0), batches }, LENGTH);
  const summariesOf = (dispatch: Dispatch, job: string) =>
    dispatch.dataOf(job)!.batches.map((batch) => {
      const [summary, { replicate, count }] = [new Float64Array(LENGTH), outlineOf(plan, batch)];
      summary.set([batch, replicate, count, 1]);
      return summary;
    });
  const done = (job: string, seconds = 1) => ({ job, worker: 'w', seconds });

  test("takes a job's own summaries, once", () => {
    const dispatch = begin();
    const [job, other] = dispatch.cut(1);
    const [own] = summariesOf(dispatch, job);
    const changed = [1, 2, 3].map((at) => [own.with(at, 99)]);
    for (const wrong of [[], [own, own], [own.subarray(0, 4)], summariesOf(dispatch, other), ...changed]) {
      expect(() => dispatch.settle(done(job), wrong, 1)).toThrow('not those of its job');
    }
    expect([1, 2].map(() => dispatch.settle(done(job), [own], 1))).toEqual([true, false]);
  });

  test('grows jobs to half a second, and lets at most 32 MB and 1 MB a thread pile up behind a late one', () => {
    const dispatch = begin();
    const [, ...jobs] = dispatch.cut(2);
    const sizes = [];
    for (const job of jobs) {
      const summaries = summariesOf(dispatch, job);
      sizes.push(summaries.length);
      dispatch.settle(done(job, summaries.length / 64), summaries, 2);
      jobs.push(...dispatch.cut(2));
    }
    expect(Math.max(...sizes)).toBe(32);
    expect(8 * LENGTH * sizes.reduce((sum, size) => sum + size, 1)).toBe(34e6);
  });

  test('tells once that its workers are gone, and gives up two minutes later', () => {
    const notices = [];
    const registry = new WorkerRegistry('redis://head', (notice) => notices.push(notice));
    const wait = (seconds: number) =>
      Array.from({ length: seconds }, () => (registry.recordRedisReply(), registry.tick()));
    registry.record({ kind: 'present', worker: 'w', threads: 4 });
    wait(120);
    expect(notices).toEqual([expect.stringContaining('No worker is at redis://head')]);
    expect(() => wait(10)).toThrow('Gave up');
  });
});

test("a worker computes one run's jobs at a time, and no run waits for ever", async () => {
  const [turns, events] = [new Turns(), []];
  const job = (run: string) => turns.take(run, async () => (events.push(run), await sleep(1), events.push('.')));
  await Promise.all([...'aababc'].map(job));
  expect(events.join('')).toBe('aa..bb..a.c.');
});

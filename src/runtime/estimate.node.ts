// What a job would take here, without running it or touching its checkpoint.
import { kernelOf, lookAhead, runSpec, type Platform, type Workload } from './coordinator.js';
import { forecast } from './forecast.node.js';
import { checkOptions, type RunOptions } from './options.js';
import { roundSize, sizeLeft } from './plan/plan.js';
import { makerOf } from './result.js';
import { shardOf, shardOfSpec } from './shard.js';
import { readRecords } from './storage/checkpoint-file.node.js';
import { resumableHeader } from './storage/checkpoint.node.js';
import { statIfAny } from './storage/files.node.js';
import type { Spec, Stage, StudyFinder } from './study.js';
import { HEADER } from './summary/summary.js';

/** A job, and the part of it that is asked for. */
export interface Task {
  spec: Spec;
  checkpoint?: string;
  shard?: string;
}

type Options = Pick<RunOptions, 'threads' | 'kernel' | 'signal' | 'queue' | 'onWarning'>;

type NodePlatform = Platform & { findStudy: StudyFinder };

const PILOT_SECONDS = 3;
/** Each of several tasks has its points gone through to announce, resolve, plan and assemble it, much as to plan it here. */
const HOST_PASSES = 4;

/** Only the intervals can say how many rounds a precision takes, so the run is begun, and given up. */
async function pilotRounds(platform: Platform, spec: Spec, stages: Stage[], { threads, kernel, signal }: Options) {
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  const timer = setTimeout(abort, 1000 * PILOT_SECONDS);
  signal?.addEventListener('abort', abort);
  const { plan } = stages.at(-1)!;
  const earlier = stages.slice(0, -1).reduce((size, stage) => size + roundSize(stage.plan), 0);
  // Until the last group has a batch of each replicate, some point has no interval to go by.
  const { firstBatch, replicates } = plan.groups.at(-1)!;
  const least = earlier + (roundSize(plan) * (firstBatch + replicates)) / plan.batchesPerRound;
  let rounds: number | undefined;
  // An estimate builds nothing.
  await runSpec({ ...platform, builder: undefined }, spec, {
    ...{ threads, kernel, signal: stop.signal },
    onProgress({ done, total, likelyTotal = total }) {
      if (done >= least) rounds = (likelyTotal - earlier) / roundSize(plan);
    },
  })
    .catch((error) => stop.signal.aborted || Promise.reject(error))
    .finally(() => (clearTimeout(timer), signal?.removeEventListener('abort', abort)));
  signal?.throwIfAborted();
  return rounds;
}

/** The work of some tasks that run one after another, and the kernel that they would take. */
async function workOf(platform: NodePlatform, tasks: Task[], options: Options, withPilot: boolean) {
  checkOptions(options);
  await platform.loadTerrains(tasks.flatMap(({ spec }) => spec.lands ?? []));
  const staged = tasks.map((task) => ({ ...task, stages: task.spec.stages() }));
  const kernel = await kernelOf(
    platform,
    staged.flatMap(({ stages }) => stages),
    options,
  );
  const work: Workload[] = [];
  let isLowerBound = false;
  for (const { spec, stages, checkpoint, shard: named } of staged) {
    const shard = named === undefined ? undefined : shardOfSpec(spec, named);
    const maker = makerOf(kernel, spec);
    const saved = new Set<number>();
    if (checkpoint && (await statIfAny(checkpoint))?.size) {
      const header = await resumableHeader(checkpoint, { ...maker, shard, spec }, platform.findStudy);
      for await (const summary of readRecords(checkpoint, header)) saved.add(summary[HEADER.batch]);
    }
    const piloted = withPilot && spec.roundKey ? await pilotRounds(platform, spec, stages, options) : undefined;
    const rounds = piloted ?? spec.reducer(maker).likelyRounds?.() ?? 1;
    const isDone = (batch: number): boolean =>
      saved.has(batch) || (shard !== undefined && shardOf(batch, shard.count) !== shard.index);
    work.push(...stages.map((stage) => ({ ...stage, size: sizeLeft(stage.plan, rounds, isDone) })));
    isLowerBound ||= spec.roundKey !== undefined && piloted === undefined;
  }
  return { kernel, work, isLowerBound };
}

/** @param tasksOf It is called here, since parsing the tasks is part of their time. */
export async function estimateTasks(platform: NodePlatform, tasksOf: () => Task[] | Promise<Task[]>, options: Options) {
  const ownBytes = process.memoryUsage.rss();
  const start = performance.now();
  const tasks = await tasksOf();
  const isAlone = tasks.length === 1;
  const { kernel, work, isLowerBound } = await workOf(platform, tasks, options, isAlone);
  const hostSeconds = isAlone ? 0 : (HOST_PASSES * (performance.now() - start)) / 1000;
  if (kernel.remark) options.onWarning?.(kernel.remark);
  const found = await forecast(platform, kernel, work, options.threads, { ownBytes });
  options.signal?.throwIfAborted();
  return { ...found, seconds: found.seconds + hostSeconds, isLowerBound, tasks, work };
}

/** Looks ahead at several tasks together, before the first begins. Each alone may be too brief for a forecast or a build. */
export async function announceTasks(platform: NodePlatform, tasks: Task[], options: RunOptions<never>): Promise<void> {
  const { kernel, work } = await workOf(platform, tasks, options, false);
  await lookAhead(platform, kernel, work, options);
}

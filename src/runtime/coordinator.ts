// Runs a job to its end: rounds of batches go to an executor, and their summaries to the reducer and the checkpoint.
import { sum } from 'd3-array';
import { InputError } from '../errors.js';
import { NO_KERNEL, type Kernel } from '../kernel/kernel.js';
import type { Preview } from './executors/engine.js';
import type { Executor, ExecutorFactory, QueueOpener } from './executors/executor.js';
import { checkOptions, type Forecast, type RunOptions } from './options.js';
import { outlineOf, pendingIn, roundSize, sizeLeft } from './plan/plan.js';
import { roundOf } from './plan/round.js';
import { makerOf } from './result.js';
import type { Checkpoint, RunIdentity, Shard } from './storage/checkpoint.js';
import type { Spec, Stage } from './study.js';
import { HEADER, type Summary } from './summary/summary.js';
import type { TerrainLoader } from './terrain.js';

/** A stage, and the size of what is still to be computed. That may be part of a round, or several rounds. */
export interface Workload extends Stage {
  size: number;
}

type KernelOptions = Pick<RunOptions, 'kernel' | 'threads' | 'queue'>;

/** All that differs between Node and a browser. */
export interface Platform {
  /** The kernel that `options` name or imply, for these stages. */
  chooseKernel(stages: Stage[], options: KernelOptions): Promise<Kernel>;
  createExecutor: ExecutorFactory;
  loadTerrains: TerrainLoader;
  openCheckpoint(path: string, identity: RunIdentity, signal?: AbortSignal): Promise<Checkpoint>;
  openQueue: QueueOpener;
  /** Undefined for work that is plainly too small to be worth a trial. */
  forecast(kernel: Kernel, work: Workload[], threads?: number): Promise<Forecast | undefined>;
  /** For a platform that can build a faster kernel with the same bits. */
  builder?: KernelBuilder;
}

export interface KernelBuilder {
  /** Work must take longer than this to repay a build. */
  leastSeconds: number;
  /** Whether it would build one for this work, if a forecast showed that to be long. */
  mayBuild(kernel: Kernel, work: Workload[], options: KernelOptions): Promise<boolean>;
  /** For work of so many seconds. Returns whether `chooseKernel` may now give a faster kernel. */
  build(seconds: number, options: Pick<RunOptions, 'threads' | 'signal' | 'onNotice'>): Promise<boolean>;
}

const PROGRESS_SECONDS = 0.05;

export async function kernelOf(platform: Platform, stages: Stage[], options: KernelOptions): Promise<Kernel> {
  if (stages.some(({ study }) => study.usesKernel)) return platform.chooseKernel(stages, options);
  if (options.kernel === undefined) return NO_KERNEL;
  throw new InputError(
    `kernel has no effect on this ${stages[0].study.kind}, which has arithmetic of its own.`,
    'kernel',
  );
}

/** Tells `onForecast` of large work, and first builds a faster kernel for it if that pays. Returns the kernel to use. */
export async function lookAhead(
  platform: Platform,
  kernel: Kernel,
  work: Workload[],
  options: RunOptions<never>,
): Promise<{ kernel: Kernel; forecast?: Forecast }> {
  const { builder } = platform;
  const { queue, threads } = options;
  // A trial runs no user's code. So with a policy it shows only the least that the work takes, and nobody is told.
  const onForecast = work.some(({ plan }) => plan.hasPolicy) ? undefined : options.onForecast;
  const mayBuild = await builder?.mayBuild(kernel, work, options);
  if (!onForecast && !mayBuild) return { kernel };
  let forecast = await platform.forecast(kernel, work, queue ? 1 : threads);
  // On a queue it is the workers that build, by this forecast.
  if (
    forecast &&
    mayBuild &&
    !queue &&
    forecast.seconds > builder!.leastSeconds &&
    (await builder!.build(forecast.seconds, options))
  ) {
    kernel = await platform.chooseKernel(work, options);
    if (onForecast) forecast = await platform.forecast(kernel, work, threads);
  }
  options.signal?.throwIfAborted();
  if (forecast) onForecast?.(forecast);
  return { kernel, forecast };
}

export async function runSpec<Result>(
  platform: Platform,
  spec: Spec<Result>,
  options: RunOptions<Result> = {},
  shard?: Shard,
): Promise<Result> {
  checkOptions(options);
  const { signal, onProgress, onWarning, queue } = options;
  signal?.throwIfAborted();
  const start = performance.now();
  await platform.loadTerrains(spec.lands ?? []);
  const stages = spec.stages();
  const whole = { ...stages[0].plan, groups: stages.flatMap(({ plan }) => plan.groups) };
  let kernel = await kernelOf(platform, stages, options);
  let forecast: Forecast | undefined;
  const maker = makerOf(kernel, spec);
  const reducer = spec.reducer(maker);
  const likelyRounds = (): number => reducer.likelyRounds?.() ?? 1;
  const laterRoundSize = sum(stages, ({ plan }) => (plan.hasPrecision ? roundSize(plan) : 0));

  let checkpoint: Checkpoint | undefined;
  let running: { stage: Stage; executor: Executor } | undefined;
  let round = 0;
  /** Sizes: of the checkpoint's batches, of this call's so far, and of all at the end of this round. */
  const size = { resumed: 0, computed: 0, total: 0 };
  /** The size that is done of each batch that is under way. */
  const underWay = new Map<number, number>();
  let reportedAt = -Infinity;
  let beganAt = 0;
  let hasReconsidered = false;
  const elapsed = (): number => (performance.now() - start) / 1000;

  function estimate(): Result | undefined {
    const seconds = elapsed();
    const timing = { seconds, threads: running?.executor.threads ?? 0, snapshotsPerSecond: size.computed / seconds };
    const { name, remark } = kernel;
    const used = { ...maker.kernel, name: running?.executor.kernelName ?? name, ...(remark && { remark }) };
    return reducer.result({ ...maker, kernel: used, timing });
  }

  function report(): void {
    const worked = size.computed + Math.floor(sum(underWay.values()));
    const done = size.resumed + worked;
    const { total } = size;
    const seconds = elapsed();
    if (!onProgress || (done < total && seconds < reportedAt + PROGRESS_SECONDS)) return;
    reportedAt = seconds;
    const laterRounds = reducer.isFinished() ? 0 : Math.max(likelyRounds() - round - 1, Number(done === total));
    const secondsLeft = ((total - done) * (seconds - beganAt)) / worked;
    onProgress({ done, total, likelyTotal: total + laterRounds * laterRoundSize, seconds, secondsLeft, estimate });
  }

  function accept(summary: Summary): void {
    const batch = summary[HEADER.batch];
    if (reducer.has(batch)) return;
    checkpoint?.save(summary);
    reducer.accept(summary);
    underWay.delete(batch);
    size.computed += outlineOf(whole, batch).size;
    report();
  }

  function preview({ batch, shareDone, summary }: Preview): void {
    if (summary) reducer.show?.(summary);
    underWay.set(batch, shareDone * outlineOf(whole, batch).size);
    report();
  }

  async function executorOf(stage: Stage): Promise<Executor> {
    if (running?.stage === stage) return running.executor;
    await running?.executor.close();
    running = undefined;
    const executor = await (queue
      ? platform.openQueue(queue, { kernel, spec, stage, coreSeconds: forecast?.seconds }, options)
      : platform.createExecutor(kernel, stage, options.threads));
    running = { stage, executor };
    return executor;
  }

  const workLeft = (): Workload[] =>
    stages.map((stage) => ({ ...stage, size: sizeLeft(stage.plan, likelyRounds(), reducer.has) }));

  /** Only a run's first rounds show how many more its precision needs. */
  async function buildIfLonger(): Promise<void> {
    const { builder } = platform;
    if (!builder || queue || size.computed === 0) return;
    const seconds = ((likelyRounds() - round) * laterRoundSize * (elapsed() - beganAt)) / size.computed;
    if (seconds <= builder.leastSeconds || hasReconsidered) return;
    hasReconsidered = true;
    if (!(await builder.mayBuild(kernel, workLeft(), options))) return;
    const pausedAt = elapsed();
    if (!(await builder.build(seconds, options))) return;
    await running?.executor.close();
    running = undefined;
    kernel = await kernelOf(platform, stages, options);
    if (kernel.remark) onWarning?.(kernel.remark);
    beganAt += elapsed() - pausedAt;
  }

  try {
    if (options.checkpoint)
      checkpoint = await platform.openCheckpoint(options.checkpoint, { ...maker, shard, spec }, signal);
    for await (const summary of checkpoint?.saved ?? []) {
      signal?.throwIfAborted();
      if (reducer.has(summary[HEADER.batch])) continue;
      size.resumed += outlineOf(whole, summary[HEADER.batch]).size;
      reducer.accept(summary);
    }
    if (onWarning) for (const warning of spec.warnings()) onWarning(warning);
    if (!reducer.isFinished()) ({ kernel, forecast } = await lookAhead(platform, kernel, workLeft(), options));
    if (kernel.remark) onWarning?.(kernel.remark);
    beganAt = elapsed();
    for (; !reducer.isFinished(); round++) {
      await buildIfLonger();
      const pending = stages.map((stage) => ({ stage, ...pendingIn(stage.plan, round, reducer.has) }));
      size.total = size.resumed + size.computed + sum(pending, (own) => own.size);
      for (const { stage, batches } of pending.filter(({ batches }) => batches.length > 0)) {
        const executor = await executorOf(stage);
        await executor.run({ round: roundOf(stage.plan, round), batches }, accept, signal, preview);
        signal?.throwIfAborted();
      }
    }
    return estimate()!;
  } finally {
    await running?.executor.close();
    checkpoint?.close();
  }
}

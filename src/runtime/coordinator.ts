// Runs a job to its end: rounds of batches go to an executor, and their summaries to the reducer and the checkpoint.
import { sum } from 'd3-array';
import type { Kernel } from '../kernel/kernel.js';
import { assemble } from '../studies/capacity/assemble.js';
import type { Provenance } from '../studies/capacity/result.js';
import { inputWarnings } from '../studies/capacity/warnings.js';
import type { Preview } from '../studies/nr/compute-drop.js';
import type { PolicySource } from '../studies/nr/policy/choices.js';
import { applyPolicies } from '../studies/nr/policy/option.js';
import type { Outcome as AnyOutcome } from '../studies/nr/results/result.js';
import type { Executor, ExecutorFactory, QueueOpener } from './executors/executor.js';
import { checkOptions, type Forecast, type RunOptions } from './options.js';
import { roundSnapshots, type Workload } from './plan/cost.js';
import { emptyReducer, isSystemJob, scenariosOf, type Job } from './plan/job.js';
import { outlineOf } from './plan/outline.js';
import { hasPolicy, planRun, type Plan } from './plan/plan.js';
import { roundOf } from './plan/round.js';
import { engineOf, provenanceOf } from './provenance.js';
import { isFinished, likelyRounds } from './stopping.js';
import type { Checkpoint, RunIdentity, Shard } from './storage/checkpoint.js';
import { HEADER, type Summary } from './summary/summary.js';

/** All that differs between Node and a browser. */
export interface Platform {
  /** The kernel that `options` name or imply, for this plan. */
  chooseKernel(plan: Plan, options: Pick<RunOptions, 'kernel' | 'threads' | 'queue'>): Promise<Kernel>;
  createExecutor: ExecutorFactory;
  openCheckpoint(path: string, identity: RunIdentity, signal?: AbortSignal): Promise<Checkpoint>;
  openQueue: QueueOpener;
  findPolicy(path: string): Promise<PolicySource>;
  /** Undefined for work that is plainly too small to be worth a trial. */
  forecast(kernel: Kernel, work: Workload[], threads?: number): Promise<Forecast | undefined>;
}

const PROGRESS_SECONDS = 0.05;

/** What a call is to compute, and what it keeps of the summaries. */
export interface Goal<Outcome> {
  shard?: Shard;
  /** Of one round. */
  snapshots: number;
  /** True for a batch that is done, or not wanted. */
  has(batch: number): boolean;
  accept(summary: Summary): void;
  /** Takes the summary of a drop that is under way, for running estimates alone. */
  show?(summary: Summary): void;
  isReached(made: Pick<Provenance, 'kernel'>): boolean;
  likelyRounds(): number;
  outcome(made: Provenance): Outcome | undefined;
}

export async function runJob<Outcome extends AnyOutcome>(
  platform: Platform,
  asked: Job,
  options: RunOptions<Outcome> = {},
): Promise<Outcome> {
  return runRounds(platform, asked, options, (plan, job) => {
    const orderedReducer = emptyReducer(job);
    return {
      snapshots: roundSnapshots(plan),
      has: (batch) => orderedReducer.has(batch),
      accept(summary) {
        orderedReducer.accept(summary);
        // A drop that has to wait for an earlier one still takes the place of its own preview.
        if (isSystemJob(job)) orderedReducer.show(summary);
      },
      show: (summary) => orderedReducer.show(summary),
      isReached: (made) => isFinished(job, orderedReducer.tallies, made),
      likelyRounds: () => likelyRounds(job, orderedReducer.tallies),
      outcome: (made) => assemble(job, orderedReducer.tallies, made) as Outcome | undefined,
    };
  });
}

export async function runRounds<Outcome>(
  platform: Platform,
  asked: Job,
  options: RunOptions<Outcome>,
  goalOf: (plan: Plan, job: Job) => Goal<Outcome>,
): Promise<Outcome> {
  checkOptions(options);
  const { signal, onProgress, onWarning, onForecast, queue } = options;
  signal?.throwIfAborted();
  const start = performance.now();
  const { job, policies } = await applyPolicies(asked, options.policy, platform.findPolicy);
  const plan = planRun(scenariosOf(job), policies);
  const goal = goalOf(plan, job);
  const kernel = await platform.chooseKernel(plan, options);
  const provenance = provenanceOf(kernel, engineOf(job.points[0].scenario));

  let checkpoint: Checkpoint | undefined;
  let executor: Executor | undefined;
  let [resumed, computed, reportedAt, beganAt] = [0, 0, -Infinity, 0];
  /** The work done so far on each drop that is under way. */
  const underWay = new Map<number, number>();
  const elapsed = (): number => (performance.now() - start) / 1000;

  function estimate(): Outcome | undefined {
    const seconds = elapsed();
    const timing = { seconds, threads: executor?.threads ?? 0, snapshotsPerSecond: computed / seconds };
    const { name, remark } = kernel;
    const used = { ...provenance.kernel, name: executor?.kernelName ?? name, ...(remark && { remark }) };
    return goal.outcome({ ...provenance, kernel: used, timing });
  }

  function report(): void {
    const [worked, seconds] = [computed + Math.floor(sum(underWay.values())), elapsed()];
    const done = resumed + worked;
    const total = Math.ceil(done / goal.snapshots) * goal.snapshots;
    if (done < total && seconds < reportedAt + PROGRESS_SECONDS) return;
    reportedAt = seconds;
    if (!onProgress) return;
    const rounds = goal.isReached(provenance)
      ? 0
      : Math.max(goal.likelyRounds(), Math.floor(done / goal.snapshots) + 1);
    const likelyTotal = Math.max(total, rounds * goal.snapshots);
    const secondsLeft = ((total - done) * (seconds - beganAt)) / worked;
    onProgress({ done, total, likelyTotal, seconds, secondsLeft, estimate });
  }

  function accept(summary: Summary): void {
    const batch = summary[HEADER.batch];
    if (goal.has(batch)) return;
    checkpoint?.save(summary);
    goal.accept(summary);
    underWay.delete(batch);
    computed += outlineOf(plan, batch).snapshots;
    report();
  }

  function preview({ batch, shareDone, summary }: Preview): void {
    if (summary) goal.show?.(summary);
    underWay.set(batch, shareDone * outlineOf(plan, batch).snapshots);
    report();
  }

  try {
    if (options.checkpoint) {
      checkpoint = await platform.openCheckpoint(options.checkpoint, { ...provenance, shard: goal.shard, job }, signal);
    }
    for await (const summary of checkpoint?.saved ?? []) {
      signal?.throwIfAborted();
      if (goal.has(summary[HEADER.batch])) continue;
      resumed += outlineOf(plan, summary[HEADER.batch]).snapshots;
      goal.accept(summary);
    }
    if (onWarning) for (const warning of inputWarnings(scenariosOf(job))) onWarning(warning);
    if (kernel.remark) onWarning?.(kernel.remark);
    // A trial runs no user's code, and so cannot tell what a policy takes.
    if (onForecast && !goal.isReached(provenance) && !hasPolicy(plan)) {
      const work = { plan, snapshots: Math.max(goal.likelyRounds() * goal.snapshots - resumed, 0) };
      const forecast = await platform.forecast(kernel, [work], queue ? 1 : options.threads);
      if (forecast) onForecast(forecast);
    }
    beganAt = elapsed();
    for (let round = 0; !goal.isReached(provenance); round++) {
      const all = new Uint32Array(plan.batchesPerRound).map((_, batch) => batch);
      const batches = all.filter((batch) => !goal.has(round * plan.batchesPerRound + batch));
      executor ??= await (queue
        ? platform.openQueue(queue, { kernel, job, plan }, options)
        : platform.createExecutor(kernel, plan, options.threads));
      await executor.run({ round: roundOf(plan, round), batches }, accept, signal, preview);
      signal?.throwIfAborted();
    }
    return estimate()!;
  } finally {
    await executor?.close();
    checkpoint?.close();
  }
}

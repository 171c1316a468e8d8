// Runs a job to its end: rounds of batches go to an executor, and their summaries to the ledger and the checkpoint.
import type { Kernel } from '../kernel/kernel.js';
import { DEFAULT_KERNEL, NUMERICS_VERSION } from '../kernel/variants.js';
import { HEADER, type Summary } from '../statistics/summary.js';
import { VERSION } from '../version.js';
import { assemble } from './assemble.js';
import type { Executor, ExecutorFactory } from './executor.js';
import { emptyLedger, type Job } from './job.js';
import { checkOptions, type RunOptions } from './options.js';
import { planRun, type Plan } from './plan.js';
import { FORMAT, type Provenance, type Result, type SweepResult } from './result.js';
import { roundOf } from './round.js';
import { isFinished } from './stopping.js';

/** What a checkpoint says of its run. */
export interface RunIdentity extends Omit<Provenance, 'timing'> {
  job: Job;
}

export interface Checkpoint {
  saved: AsyncIterable<Summary>;
  save(summary: Summary): void;
  close(): void;
}

/** All that differs between Node and a browser. */
export interface Platform {
  loadKernel(name: string): Promise<Kernel>;
  createExecutor: ExecutorFactory;
  openCheckpoint(path: string, identity: RunIdentity): Promise<Checkpoint>;
}

const PROGRESS_SECONDS = 0.05;

function snapshotsIn(summary: Summary, { groups, batchesPerRound }: Plan): number {
  const batch = summary[HEADER.batch] % batchesPerRound;
  const { sampling } = groups.find(({ endBatch }) => batch < endBatch)!;
  return summary[HEADER.points] * summary[HEADER.positions] * sampling.draws;
}

export async function runJob<Outcome extends Result | SweepResult>(
  platform: Platform,
  job: Job,
  options: RunOptions<Outcome> = {},
): Promise<Outcome> {
  checkOptions(options);
  const { signal, onProgress } = options;
  signal?.throwIfAborted();
  const start = performance.now();
  const scenarios = job.points.map(({ scenario }) => scenario);
  const [plan, ledger] = [planRun(scenarios), emptyLedger(job)];
  const roundSnapshots = scenarios.reduce((sum, { sampling }) => sum + sampling.positions * sampling.draws, 0);
  const kernel = await platform.loadKernel(options.kernel ?? DEFAULT_KERNEL);
  const maker = {
    format: FORMAT,
    version: VERSION,
    kernel: { name: kernel.name, hash: kernel.hash, numerics: NUMERICS_VERSION },
  } as const;

  let checkpoint: Checkpoint | undefined;
  let executor: Executor | undefined;
  let [resumed, computed, reportedAt] = [0, 0, -Infinity];
  const elapsed = (): number => (performance.now() - start) / 1000;

  function estimate(): Outcome | undefined {
    const seconds = elapsed();
    const timing = { seconds, threads: executor?.threads ?? 0, snapshotsPerSecond: computed / seconds };
    return assemble(job, ledger.tallies, { ...maker, timing }) as Outcome | undefined;
  }

  function accept(summary: Summary): void {
    if (ledger.has(summary[HEADER.batch])) return;
    checkpoint?.save(summary);
    ledger.accept(summary);
    computed += snapshotsIn(summary, plan);
    const [done, seconds] = [resumed + computed, elapsed()];
    const total = Math.ceil(done / roundSnapshots) * roundSnapshots;
    if (done < total && seconds < reportedAt + PROGRESS_SECONDS) return;
    reportedAt = seconds;
    onProgress?.({ done, total, seconds, secondsLeft: ((total - done) * seconds) / computed, estimate });
  }

  try {
    if (options.checkpoint) checkpoint = await platform.openCheckpoint(options.checkpoint, { ...maker, job });
    for await (const summary of checkpoint?.saved ?? []) {
      signal?.throwIfAborted();
      if (!ledger.has(summary[HEADER.batch])) resumed += snapshotsIn(summary, plan);
      ledger.accept(summary);
    }
    for (let round = 0; !isFinished(job, ledger.tallies); round++) {
      const all = new Uint32Array(plan.batchesPerRound).map((_, batch) => batch);
      const batches = all.filter((batch) => !ledger.has(round * plan.batchesPerRound + batch));
      executor ??= await platform.createExecutor(kernel, plan, options.threads);
      await executor.run({ round: roundOf(plan, round), batches }, accept, signal);
      signal?.throwIfAborted();
    }
    return estimate()!;
  } finally {
    await executor?.close();
    checkpoint?.close();
  }
}

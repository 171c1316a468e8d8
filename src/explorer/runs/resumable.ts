// The library's calls, with their checkpoints in memory. A run that was paused goes on to the same bits.
import { sum } from 'd3-array';
import type { Progress, RunOptions } from '../../runtime/options.js';
import type { Job } from '../../runtime/plan/job.js';
import { singleJob, sweepJob } from '../../runtime/plan/job.js';
import type { AnyScenario, SweepAxes } from '../../scenario/schema.js';
import { runJob, type StudyPlatform } from '../../studies/jobs.js';
import type { Outcome } from '../../studies/nr/results/result.js';
import { BROWSER } from '../../studies/simulate.browser.js';
import type { Control, News } from './runs.js';

/** A link's batches hold every snapshot. Those that a checkpoint has no room for are computed again after a pause. */
const MOST_SAVED_BYTES = 1e8;

export const newsOf = <Own>({ done, total, likelyTotal = total, estimate }: Progress<Own>): News<Own> => ({
  progress: done / likelyTotal,
  count: done,
  estimate,
});

export function resumable<Shown>({ saved, signal, warn, report }: Control<Shown>) {
  const platform: StudyPlatform = {
    ...BROWSER,
    async openCheckpoint(name) {
      const summaries = saved.get(name) ?? saved.set(name, []).get(name)!;
      let bytes = sum(summaries, ({ byteLength }) => byteLength);
      return {
        saved: (async function* () {
          yield* [...summaries];
        })(),
        save(summary) {
          if ((bytes += summary.byteLength) <= MOST_SAVED_BYTES) summaries.push(summary.slice());
        },
        close() {},
      };
    },
  };
  const options: RunOptions<Shown> = {
    signal,
    checkpoint: 'run',
    onWarning: warn,
    onProgress: (own) => report(newsOf(own)),
  };
  // The caller knows which study its scenario is for.
  const run = <Own extends Outcome>(job: Job, own: RunOptions<Own>) =>
    runJob(platform, job, own as RunOptions<Outcome>) as Promise<Own>;
  return {
    platform,
    /** They report to the control. */
    options,
    simulate: <Own extends Outcome>(scenario: AnyScenario, own: RunOptions<Own>) => run(singleJob(scenario), own),
    sweep: <Own extends Outcome>(scenario: AnyScenario, axes: SweepAxes | undefined, own: RunOptions<Own>) =>
      run(sweepJob(scenario, axes), own),
  };
}

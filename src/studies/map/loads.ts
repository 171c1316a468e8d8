// With `nr`, each sector of a map also gets its load, from a system-level run of the same scenario. The drops of those
// runs are a second stage of the map's job, so they share its checkpoint, its shards and its queue.
import { singleJob } from '../../runtime/plan/job.js';
import type { Group } from '../../runtime/plan/plan.js';
import type { Maker, Provenance } from '../../runtime/result.js';
import type { Spec } from '../../runtime/study.js';
import { HEADER, type Summary } from '../../runtime/summary/summary.js';
import { isSystemScenario } from '../nr/scenario.js';
import { withKey } from '../../scenario/keys.js';
import { KEYS_OF_MAPS } from '../../scenario/remarks.js';
import type { AnyResolved, AnyScenario } from '../../scenario/schema.js';
import type { SystemOutcome, SystemResult } from '../nr/results/result.js';
import { NR } from '../nr/study.js';
import { eachScenario } from './layout.js';

export interface LoadRun {
  /** Which of the map's scenarios it is of. */
  index: number;
  spec: Spec<SystemOutcome>;
  /** Its drops, with the numbers that their batches and their point have in the map's job. */
  group: Group;
}

export function loadRunsOf(scenarios: AnyResolved[], strips: number): LoadRun[] {
  // A run would remark that these keys have no effect, and in its map they do.
  const forRun = (own: AnyScenario) => KEYS_OF_MAPS.reduce((rest, key) => withKey(rest, key, undefined), own);
  const specs = eachScenario(scenarios, (own) =>
    isSystemScenario(own) ? NR.parse(singleJob(forRun(own))) : undefined,
  );
  const runs: LoadRun[] = [];
  for (const [index, spec] of specs.entries()) {
    if (!spec) continue;
    const [own] = spec.stages()[0].plan.groups;
    const firstBatch = runs.at(-1)?.group.endBatch ?? strips;
    const group = { ...own, point: scenarios.length + runs.length, firstBatch, endBatch: firstBatch + own.endBatch };
    runs.push({ index, spec, group });
  }
  return runs;
}

/** A run's own reducer, for batches that are numbered as in the map's job. */
export function loadReducer({ spec, group, index }: LoadRun, batchesPerRound: number, maker: Maker) {
  // The map's own warning tells of another numerics version.
  const kernel = { ...maker.kernel, numerics: spec.numerics };
  const reducer = spec.reducer({ ...maker, kernel });
  const ownNumber = (batch: number): number =>
    Math.floor(batch / batchesPerRound) * group.items + (batch % batchesPerRound) - group.firstBatch;
  let isFinished = false;
  return {
    index,
    endBatch: group.endBatch,
    has: (batch: number): boolean => isFinished || reducer.has(ownNumber(batch)),
    accept(summary: Summary): void {
      const own = summary.slice();
      own[HEADER.batch] = ownNumber(summary[HEADER.batch]);
      // This is the number of the summary's one point.
      own[HEADER.length] = 0;
      reducer.accept(own);
      isFinished = reducer.isFinished();
    },
    isFinished: () => isFinished,
    likelyRounds: () => reducer.likelyRounds!(),
    result: (made: Provenance) =>
      reducer.result({ ...made, kernel: { ...made.kernel, numerics: spec.numerics } }) as SystemResult,
  };
}

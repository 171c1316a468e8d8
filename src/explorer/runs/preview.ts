// A run spends hundreds of draws on each position for the sake of outage, so its ergodic interval narrows slowly. A short
// run of one draw a position goes first, and stands in for it until the run's own ergodic estimates are narrower.
import { deviation } from 'd3-array';
import type { Mode } from '../../radio/model/setup.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { replicatesOf } from '../../studies/capacity/replicates.js';
import type { ByMode, Capacity, Result } from '../../studies/capacity/result.js';
import { newsOf, resumable } from './resumable.js';
import type { Control } from './runs.js';

const PREVIEW_POSITIONS = 6000;
/** A preview is not worth more than this share of a run. */
const MOST_SHARE = 1 / 8;
/** From fewer positions, an interval can be narrow by chance. */
const TRUSTED_POSITIONS = 50;

function withCapacities<Own extends Result>(
  result: Own,
  change: (own: Capacity, mode: Mode, key: 'capacity' | 'throughputMbps') => Capacity,
): Own {
  const [capacity, throughputMbps] = (['capacity', 'throughputMbps'] as const).map((key): ByMode<Capacity> =>
    Object.fromEntries(Object.entries(result[key]).map(([mode, own]) => [mode, change(own, mode as Mode, key)])),
  );
  return { ...result, capacity, throughputMbps };
}

/**
 * Two or three replicates can agree by chance. Until each has a position, the ergodic interval is at least that of as
 * many independent snapshots as there are positions, and there is no outage.
 */
export function cautious<Own extends Result>(result: Own): Own {
  const [{ ergodic: first }] = Object.values(result.capacity);
  if (result.complete || first.replicates.length >= replicatesOf(result.scenario.sampling.positions)) return result;
  return withCapacities(result, ({ ergodic }, mode) => {
    const linkMean = result.capacity[mode]!.ergodic.mean / result.sectorsPerCell!;
    const share =
      (1.96 * deviation(result.distributions.capacity[mode]!)!) / Math.sqrt(result.positions) / (linkMean || 1);
    return { ergodic: { ...ergodic, halfWidth: Math.max(ergodic.halfWidth, share * ergodic.mean) }, outage: {} };
  });
}

function sharpened(own: Result | undefined, preview: Result): Result {
  const widthOf = ({ capacity }: Result): number => Object.values(capacity)[0].ergodic.halfWidth;
  if (own && own.positions >= TRUSTED_POSITIONS && widthOf(own) < widthOf(preview)) return own;
  return withCapacities(preview, ({ ergodic }, mode, key) => ({ ergodic, outage: own?.[key][mode]?.outage ?? {} }));
}

/** Ends with the result of `simulate`. Only the running estimates differ. */
export async function simulateWithPreview(scenario: ResolvedScenario, control: Control<Result>): Promise<Result> {
  const [{ simulate, options }, { positions, draws, seed, method }] = [resumable(control), scenario.sampling];
  const ahead = draws > 1 && PREVIEW_POSITIONS <= MOST_SHARE * positions * draws ? PREVIEW_POSITIONS : 0;
  const asRunning = (result: Result): Result => ({ ...result, scenario, complete: false });
  const careful = (estimate?: Result) => estimate && cautious(estimate);
  const preview =
    ahead > 0 &&
    (await simulate<Result>(
      { ...scenario, outage: [], sampling: { positions: ahead, draws: 1, seed, method } },
      {
        signal: control.signal,
        checkpoint: 'preview',
        onProgress: ({ done, estimate }) =>
          control.report({
            progress: done / (ahead + positions * draws),
            count: done,
            estimate: (own = estimate()) => own && cautious(asRunning(own)),
          }),
      },
    ));
  return simulate<Result>(scenario, {
    ...options,
    onProgress: ({ estimate, ...own }) =>
      control.report({
        ...newsOf({ ...own, estimate, done: ahead + own.done, likelyTotal: ahead + (own.likelyTotal ?? own.total) }),
        // The result counts none of the preview's snapshots.
        count: Math.max(ahead, own.done),
        estimate: () => (preview ? sharpened(careful(estimate()), asRunning(preview)) : careful(estimate())),
      }),
  });
}

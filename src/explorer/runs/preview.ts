// A run spends hundreds of draws on each position for the sake of outage, so its ergodic interval narrows slowly. A short
// run of one draw a position goes first, and stands in for it until the run's own ergodic estimates are narrower.
import type { ResolvedScenario } from '../../scenario/schema.js';
import { cautious, withCapacities } from '../../studies/capacity/output/cautious.js';
import type { Result } from '../../studies/capacity/result.js';
import { newsOf, resumable } from './resumable.js';
import type { Control } from './runs.js';

const PREVIEW_POSITIONS = 6000;
/** A preview is not worth more than this share of a run. */
const MOST_SHARE = 1 / 8;
/** From fewer positions, an interval can be narrow by chance. */
const TRUSTED_POSITIONS = 50;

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

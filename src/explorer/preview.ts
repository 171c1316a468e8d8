// A run spends hundreds of draws on each position for the sake of outage, so its ergodic interval narrows slowly. A short
// run of one draw a position goes first, and lends its ergodic estimates until the run's own are narrower.
import type { Progress, RunOptions } from '../run/options.js';
import type { ByMode, Capacity, Result } from '../results/result.js';
import { simulate } from '../run/simulate.browser.js';
import type { ResolvedScenario } from '../scenario/schema.js';

const PREVIEW_POSITIONS = 6000;
/** A preview is not worth more than this share of a run. */
const MOST_SHARE = 1 / 8;
/** From fewer positions, an interval can be narrow by chance. */
const TRUSTED_POSITIONS = 50;

function withErgodic(own: ByMode<Capacity>, lent: ByMode<Capacity>): ByMode<Capacity> {
  return Object.fromEntries(
    Object.entries(own).map(([mode, { outage }]) => [mode, { ...lent[mode as keyof typeof lent], outage }]),
  );
}

function sharpened(own: Result | undefined, preview: Result): Result | undefined {
  if (!own) return undefined;
  const widthOf = ({ capacity }: Result): number => Object.values(capacity)[0].ergodic.halfWidth;
  if (own.positions >= TRUSTED_POSITIONS && widthOf(own) < widthOf(preview)) return own;
  const [capacity, throughputMbps] = (['capacity', 'throughputMbps'] as const).map((key) =>
    withErgodic(own[key], preview[key]),
  );
  return { ...own, capacity, throughputMbps };
}

/** Ends with the result of `simulate`. Only the running estimates differ. */
export async function simulateWithPreview(
  scenario: ResolvedScenario,
  { signal, onProgress }: RunOptions,
): Promise<Result> {
  const { positions, draws, seed, method } = scenario.sampling;
  if (draws === 1 || PREVIEW_POSITIONS > MOST_SHARE * positions * draws)
    return simulate(scenario, { signal, onProgress });
  const showing = (change: (estimate?: Result) => Result | undefined, isPreview: boolean) => (progress: Progress) =>
    onProgress?.({ ...progress, ...(isPreview && { done: 0 }), estimate: () => change(progress.estimate()) });
  const preview = await simulate(
    { ...scenario, outage: [], sampling: { positions: PREVIEW_POSITIONS, draws: 1, seed, method } },
    { signal, onProgress: showing((estimate) => estimate && { ...estimate, scenario }, true) },
  );
  return simulate(scenario, { signal, onProgress: showing((estimate) => sharpened(estimate, preview), false) });
}

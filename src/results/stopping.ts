// When a run is finished: after one round, or when `sampling.precision` is met by intervals that can be trusted.
import { NUMERICS_VERSION } from '../kernel/variants.js';
import { LIMITS } from '../scenario/limits.js';
import type { ResolvedScenario } from '../scenario/schema.js';
import type { Tally } from '../statistics/tally.js';
import type { Job } from '../plan/job.js';
import { replicatesOf } from '../plan/replicates.js';
import type { PrecisionOutcome } from './result.js';

/**
 * A position's outage capacity has a skewness g of 4 to 5, so a sample that lacks the rare high values is low and
 * narrow at once, and would stop the run. Cochran's rule asks for 25 g² values (Sampling Techniques, section 2.15).
 */
export const TRUSTED_POSITIONS = 500;
/** In a round of at least this many, each replicate's own mean has lost most of that skew. */
const LARGE_ROUND_POSITIONS = 200;
/** Runs of earlier numerics versions stopped without regard to it. */
export const SMALL_ROUNDS_NUMERICS = 2;

export const hasSmallRounds = ({ sampling }: ResolvedScenario): boolean =>
  sampling.precision !== undefined && sampling.positions < LARGE_ROUND_POSITIONS;

export function leastRounds(scenario: ResolvedScenario, numerics = NUMERICS_VERSION): number {
  if (numerics < SMALL_ROUNDS_NUMERICS || !hasSmallRounds(scenario)) return 1;
  return Math.min(Math.ceil(TRUSTED_POSITIONS / scenario.sampling.positions), LIMITS.rounds);
}

const roundsBegun = ({ sampling }: ResolvedScenario, tally: Tally): number =>
  Math.ceil(tally.replicates / replicatesOf(sampling.positions));

/** The largest half-width over its mean. */
function achievedPrecision(scenario: ResolvedScenario, tally: Tally): number {
  let achieved = 0;
  for (const mode of scenario.csit) {
    for (const level of [undefined, ...scenario.outage]) {
      const { mean = 0, halfWidth = 0 } = tally.estimate(`capacity.${mode}`, { level }) ?? {};
      if (halfWidth > 0) achieved = Math.max(achieved, halfWidth / Math.abs(mean));
    }
  }
  return achieved;
}

export function precisionOutcome(
  scenario: ResolvedScenario,
  tally: Tally,
  numerics = NUMERICS_VERSION,
): PrecisionOutcome | undefined {
  const target = scenario.sampling.precision;
  if (target === undefined) return undefined;
  const [achieved, rounds] = [achievedPrecision(scenario, tally), roundsBegun(scenario, tally)];
  const reached = achieved <= target && rounds >= leastRounds(scenario, numerics);
  return { target, achieved, reached, rounds, maxRounds: LIMITS.rounds };
}

/** A sweep's points stop together. */
export function isFinished({ points }: Job, tallies: readonly Tally[], numerics = NUMERICS_VERSION): boolean {
  const rounds = Math.max(roundsBegun(points[0].scenario, tallies[0]), 1);
  return points.every(
    ({ scenario }, point) =>
      tallies[point].positions === rounds * scenario.sampling.positions &&
      (rounds >= LIMITS.rounds || precisionOutcome(scenario, tallies[point], numerics)?.reached !== false),
  );
}

/** How many rounds the run will take, if its intervals go on narrowing as the square root of its positions. */
export function likelyRounds({ points }: Job, tallies: readonly Tally[]): number {
  const needed = points.map(({ scenario }, point) => {
    const [{ precision, positions }, tally] = [scenario.sampling, tallies[point]];
    if (precision === undefined) return 1;
    // An interval from the first few replicates may be many times too wide.
    const excess = tally.replicates < replicatesOf(positions) ? 0 : achievedPrecision(scenario, tally) / precision;
    return Math.max(leastRounds(scenario), Math.ceil((excess * excess * tally.positions) / positions));
  });
  return Math.min(Math.max(...needed), LIMITS.rounds);
}

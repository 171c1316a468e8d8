// When a run is finished: after one round, or when `sampling.precision` is met by intervals that can be trusted.
import type { OptionalInterval } from '../math/estimate.js';
import { isSystemScenario } from '../scenario/engines.js';
import { LIMITS } from '../scenario/limits.js';
import type { AnyResolved, ResolvedSystemScenario } from '../scenario/schema.js';
import { replicatesOf } from '../studies/capacity/replicates.js';
import type { PrecisionOutcome, Provenance } from '../studies/capacity/result.js';
import { dropSetOf, finishedDrops, systemFigures } from '../studies/nr/results/figures.js';
import { trustedDrops } from '../studies/nr/results/warnings.js';
import { toSystemSetup } from '../studies/nr/setup.js';
import type { Job } from './plan/job.js';
import { engineOf, hasCurrentNumerics } from './provenance.js';
import type { Tally } from './summary/tally.js';

/**
 * A position's outage capacity has a skewness g of 4 to 5, so a sample that lacks the rare high values is low and
 * narrow at once, and would stop the run. Cochran's rule asks for 25 g² values (Sampling Techniques, section 2.15).
 */
const TRUSTED_POSITIONS = 500;
/** In a round of at least this many, each replicate's own mean has lost most of that skew. */
const LARGE_ROUND_POSITIONS = 200;

/** A round has this many positions, or drops. */
const roundSize = (scenario: AnyResolved): number =>
  isSystemScenario(scenario) ? scenario.sampling.drops : scenario.sampling.positions;

const roundReplicates = (scenario: AnyResolved): number =>
  isSystemScenario(scenario) ? roundSize(scenario) : replicatesOf(roundSize(scenario));

const samplesDone = (scenario: AnyResolved, tally: Tally): number =>
  isSystemScenario(scenario) ? finishedDrops(tally) : tally.positions;

const hasSmallRounds = (scenario: AnyResolved): boolean =>
  !isSystemScenario(scenario) &&
  scenario.sampling.precision !== undefined &&
  scenario.sampling.positions < LARGE_ROUND_POSITIONS;

export function leastRounds(scenario: AnyResolved): number {
  if (isSystemScenario(scenario) && scenario.sampling.precision !== undefined)
    return Math.ceil(trustedDrops(toSystemSetup(scenario)) / roundSize(scenario));
  if (!hasSmallRounds(scenario)) return 1;
  return Math.min(Math.ceil(TRUSTED_POSITIONS / roundSize(scenario)), LIMITS.rounds);
}

const roundsBegun = (scenario: AnyResolved, tally: Tally): number =>
  Math.ceil(tally.replicates / roundReplicates(scenario));

function systemEstimates(scenario: ResolvedSystemScenario, tally: Tally) {
  const set = dropSetOf(scenario, tally);
  const figures = set && systemFigures(scenario, set);
  return [figures?.averageEfficiency, figures?.fifthPercentileEfficiency];
}

/** A figure that has no interval yet counts as known to no better than its own size. */
function relativeHalfWidth({ mean, halfWidth }: OptionalInterval): number {
  if (halfWidth === null) return mean === 0 ? 0 : 1;
  return halfWidth && halfWidth / (Math.abs(mean) || halfWidth);
}

/** The largest half-width over its mean. */
function achievedPrecision(scenario: AnyResolved, tally: Tally): number {
  const estimates = isSystemScenario(scenario)
    ? systemEstimates(scenario, tally)
    : scenario.csit.flatMap((mode) =>
        [undefined, ...scenario.outage].map((level) => tally.estimate(`capacity.${mode}`, { level })),
      );
  return Math.max(0, ...estimates.map((own) => (own ? relativeHalfWidth(own) : 0)));
}

export function precisionOutcome(
  scenario: AnyResolved,
  tally: Tally,
  made: Pick<Provenance, 'kernel'>,
): PrecisionOutcome | undefined {
  const target = scenario.sampling.precision;
  if (target === undefined) return undefined;
  const [achieved, rounds] = [achievedPrecision(scenario, tally), roundsBegun(scenario, tally)];
  // A run of another numerics version cannot go on, so it is not held to this version's least number of rounds.
  const least = hasCurrentNumerics(made, engineOf(scenario)) ? leastRounds(scenario) : 1;
  const reached = achieved <= target && rounds >= least;
  return { target, achieved, reached, rounds, maxRounds: LIMITS.rounds };
}

/** A sweep's points stop together. */
export function isFinished({ points }: Job, tallies: readonly Tally[], made: Pick<Provenance, 'kernel'>): boolean {
  const rounds = Math.max(roundsBegun(points[0].scenario, tallies[0]), 1);
  return points.every(
    ({ scenario }, point) =>
      samplesDone(scenario, tallies[point]) === rounds * roundSize(scenario) &&
      (rounds >= LIMITS.rounds || precisionOutcome(scenario, tallies[point], made)?.reached !== false),
  );
}

/** How many rounds the run will take, if its intervals go on narrowing as the square root of its positions. */
export function likelyRounds({ points }: Job, tallies: readonly Tally[]): number {
  const needed = points.map(({ scenario }, point) => {
    const [{ precision }, tally] = [scenario.sampling, tallies[point]];
    if (precision === undefined) return 1;
    // An interval from the first few replicates may be many times too wide.
    const excess = tally.replicates < roundReplicates(scenario) ? 0 : achievedPrecision(scenario, tally) / precision;
    return Math.max(
      leastRounds(scenario),
      Math.ceil((excess * excess * samplesDone(scenario, tally)) / roundSize(scenario)),
    );
  });
  return Math.min(Math.max(...needed), LIMITS.rounds);
}

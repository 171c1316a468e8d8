// When a run is finished: after one round, or when `sampling.precision` is met.
import { LIMITS } from '../scenario/limits.js';
import type { ResolvedScenario } from '../scenario/schema.js';
import type { Tally } from '../statistics/tally.js';
import type { Job } from './job.js';
import { replicatesOf } from './plan.js';
import type { PrecisionOutcome } from './result.js';

const roundsBegun = ({ sampling }: ResolvedScenario, tally: Tally): number =>
  Math.ceil(tally.replicates / replicatesOf(sampling.positions));

export function precisionOutcome(scenario: ResolvedScenario, tally: Tally): PrecisionOutcome | undefined {
  const target = scenario.sampling.precision;
  if (target === undefined) return undefined;
  let achieved = 0;
  for (let mode = 0; mode < scenario.csit.length; mode++) {
    for (let metric = 0; metric <= scenario.outage.length; metric++) {
      const { mean, halfWidth } = tally.estimate(mode, metric)!;
      if (halfWidth > 0) achieved = Math.max(achieved, halfWidth / Math.abs(mean));
    }
  }
  const rounds = roundsBegun(scenario, tally);
  return { target, achieved, reached: achieved <= target, rounds, maxRounds: LIMITS.rounds };
}

/** A sweep's points stop together. */
export function isFinished({ points }: Job, tallies: readonly Tally[]): boolean {
  const rounds = Math.max(roundsBegun(points[0].scenario, tallies[0]), 1);
  return points.every(
    ({ scenario }, point) =>
      tallies[point].positions === rounds * scenario.sampling.positions &&
      (rounds >= LIMITS.rounds || precisionOutcome(scenario, tallies[point])?.reached !== false),
  );
}

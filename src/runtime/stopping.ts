// When a run is finished: after one round, or when `sampling.precision` is met by intervals that can be trusted.
import type { OptionalInterval } from '../math/estimate.js';
import { LIMITS } from '../scenario/limits.js';
import type { PrecisionOutcome } from './result.js';
import type { Tally } from './summary/tally.js';

/** How one scenario is sampled. Its samples are such as positions, or drops. */
export interface Sampling {
  precision?: number;
  roundSamples: number;
  roundReplicates: number;
  /** With a precision, its intervals are not trusted before this many rounds. */
  leastRounds: number;
  samplesDone(tally: Tally): number;
  /** Those that must meet the precision. */
  estimates(tally: Tally): (OptionalInterval | undefined)[];
}

/** A scenario that is being sampled. */
export interface Sampled extends Sampling {
  tally: Tally;
}

const roundsBegun = ({ tally, roundReplicates }: Sampled): number => Math.ceil(tally.replicates / roundReplicates);

/** A figure that has no interval yet counts as known to no better than its own size. */
function relativeHalfWidth({ mean, halfWidth }: OptionalInterval): number {
  if (halfWidth === null) return mean === 0 ? 0 : 1;
  return halfWidth && halfWidth / (Math.abs(mean) || halfWidth);
}

/** The largest half-width over its mean. */
const achievedPrecision = ({ estimates, tally }: Sampled): number =>
  Math.max(0, ...estimates(tally).map((own) => (own ? relativeHalfWidth(own) : 0)));

export function precisionOutcome(point: Sampled): PrecisionOutcome | undefined {
  const target = point.precision;
  if (target === undefined) return undefined;
  const achieved = achievedPrecision(point);
  const rounds = roundsBegun(point);
  const reached = achieved <= target && rounds >= point.leastRounds;
  return { target, achieved, reached, rounds, maxRounds: LIMITS.rounds };
}

/** A sweep's points stop together. */
export function isFinished(points: Sampled[]): boolean {
  const rounds = Math.max(roundsBegun(points[0]), 1);
  return points.every(
    (point) =>
      point.samplesDone(point.tally) === rounds * point.roundSamples &&
      (rounds >= LIMITS.rounds || precisionOutcome(point)?.reached !== false),
  );
}

/** How many rounds the run will take, if its intervals go on narrowing as the square root of its samples. */
export function likelyRounds(points: Sampled[]): number {
  const needed = points.map((point) => {
    const { precision, tally, leastRounds, roundSamples } = point;
    if (precision === undefined) return 1;
    // An interval from the first few replicates may be many times too wide.
    const excess = tally.replicates < point.roundReplicates ? 0 : achievedPrecision(point) / precision;
    return Math.max(leastRounds, Math.ceil((excess * excess * point.samplesDone(tally)) / roundSamples));
  });
  return Math.min(Math.max(...needed), LIMITS.rounds);
}

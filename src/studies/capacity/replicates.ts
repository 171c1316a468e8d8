// How a round's positions are divided into independent sets, and how many rounds a precision takes at least.
import { LIMITS } from '../../scenario/limits.js';
import type { ResolvedScenario } from '../../scenario/schema.js';

export const REPLICATES = 10;

export const replicatesOf = (positions: number): number => Math.min(REPLICATES, positions);

/**
 * A position's outage capacity has a skewness g of 4 to 5, so a sample that lacks the rare high values is low and
 * narrow at once, and would stop the run. Cochran's rule asks for 25 g² values (Sampling Techniques, section 2.15).
 */
const TRUSTED_POSITIONS = 500;
/** In a round of at least this many, each replicate's own mean has lost most of that skew. */
const LARGE_ROUND_POSITIONS = 200;

export function leastRounds({ precision, positions }: ResolvedScenario['sampling']): number {
  if (precision === undefined || positions >= LARGE_ROUND_POSITIONS) return 1;
  return Math.min(Math.ceil(TRUSTED_POSITIONS / positions), LIMITS.rounds);
}

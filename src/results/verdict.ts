import type { Interval } from '../statistics/estimate.js';

/** A requirement or a target is met or missed only if the whole interval says so. */
export function verdictOn({ mean, halfWidth }: Interval, required: number): 'met' | 'missed' | 'undecided' {
  return mean - halfWidth >= required ? 'met' : mean + halfWidth < required ? 'missed' : 'undecided';
}

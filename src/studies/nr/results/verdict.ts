import type { OptionalInterval } from '../../../math/estimate.js';

/** A requirement or a target is met or missed only if the whole interval says so. */
export function verdictOn({ mean, halfWidth }: OptionalInterval, required: number): 'met' | 'missed' | 'undecided' {
  if (halfWidth === null) return 'undecided';
  return mean - halfWidth >= required ? 'met' : mean + halfWidth < required ? 'missed' : 'undecided';
}

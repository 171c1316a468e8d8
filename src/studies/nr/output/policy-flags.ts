import { shellWord } from '../../../output/shell.js';
import { pointsOf } from '../../capacity/output/metrics.js';
import { BUILT_IN } from '../policy/choices.js';
import type { SystemOutcome } from '../results/result.js';

/** Policies whose files share a name are numbered in a result. */
const NAMESAKE_NUMBER = / \(\d+\)$/;

/** The flags that name a result's policies. A result of the built-in rule alone has none. */
export function policyFlags(result: SystemOutcome): string[] {
  const points = pointsOf(result);
  const names = points.some(({ policy }) => policy) ? points.map(({ policy }) => policy?.name ?? BUILT_IN) : [];
  return [...new Set(names)].map((name) => `--policy ${shellWord(name.replace(NAMESAKE_NUMBER, ''))}`);
}

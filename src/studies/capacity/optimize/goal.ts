// Checks what `optimize` is asked for, and fills in its defaults.
import { InputError } from '../../../errors.js';
import type { Goal } from '../../../scenario/schema.js';
import { isTree, refuse, type Tree } from '../../../scenario/tree.js';
import { GOAL_DEFAULTS, goalSchema } from '../keys/optimize.js';

export type { Goal } from '../../../scenario/schema.js';
export { GOAL_DEFAULTS, goalSchema, METRICS } from '../keys/optimize.js';

type GoalKeys = Omit<Goal, 'over'>;

export type ResolvedGoal = GoalKeys & Required<Pick<GoalKeys, keyof typeof GOAL_DEFAULTS>>;

/** Later parts replace the keys of earlier ones. */
export function resolveGoal(...parts: unknown[]): ResolvedGoal {
  const goal: Tree = { ...GOAL_DEFAULTS };
  for (const part of parts) {
    if (!isTree(part ?? {}))
      throw refuse({ optimize: part }, 'optimize', 'It must be a set of keys, such as { budget: 8 }.');
    for (const [name, value] of Object.entries(part ?? {})) if (value !== undefined) goal[name] = value;
  }
  const issue = goalSchema.safeParse(goal).error?.issues[0];
  if (issue?.code === 'unrecognized_keys') {
    const [key, known] = [`optimize.${issue.keys[0]}`, Object.keys(goalSchema.shape).join(', ')];
    throw new InputError(`Unknown key ${JSON.stringify(key.slice(0, 80))}. The keys of optimize are ${known}.`, key);
  }
  if (issue) throw refuse({ optimize: goal }, `optimize.${String(issue.path[0])}`, issue.message);
  return goal as ResolvedGoal;
}

// What `optimize` is asked for: the room at each end, the prices, and what to make best.
import * as z from 'zod';
import { InputError } from '../errors.js';
import { choice, number, quantity, section } from './fields.js';
import { isTree, refuse, type Tree } from './keys.js';
import { LIMITS } from './limits.js';
import type { SweepAxes } from './sweep.js';

export const METRICS = ['ergodic', 'outage', 'fifth-percentile'] as const;

export const GOAL_DEFAULTS = { bsWidth: '1 m', msWidth: '7 cm', bsCost: 1, msCost: 1, metric: 'ergodic' } as const;

const width = (label: string, fallback: string) =>
  quantity('spacing', LIMITS.spacingWavelengths, {
    label,
    description: 'The room between the outermost antennas, as a length or in wavelengths.',
    default: fallback,
  });

const price = (label: string) =>
  number(LIMITS.cost, { label, description: 'Of each port, in any currency.', default: 1 });

export const goalSchema = section({
  bsWidth: width('Width at the mast', GOAL_DEFAULTS.bsWidth),
  msWidth: width('Width of the handset', GOAL_DEFAULTS.msWidth),
  bsCost: price('Cost at the mast'),
  msCost: price('Cost in the handset'),
  metric: choice(METRICS, {
    label: 'Metric',
    description: "Ergodic or outage capacity, or the 5th percentile of users' rates.",
    default: GOAL_DEFAULTS.metric,
  }),
  budget: number(LIMITS.cost, { label: 'Budget', description: 'The most that both arrays together may cost.' }),
  target: quantity('rate', LIMITS.cost, {
    label: 'Target',
    description: 'In b/s/Hz or Mb/s. With it, the best array is the cheapest that reaches it.',
  }),
});

type GoalKeys = z.input<typeof goalSchema>;

/** What to optimise. Every key is optional. */
export interface Goal extends GoalKeys {
  /** The candidates' values, as for a sweep: of the counts and spacings, and of any other key. */
  over?: SweepAxes;
}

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

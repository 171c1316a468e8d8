// The section `optimize`: the room at each end, the prices, and what to make best.
import { choice, number, quantity, section } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';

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

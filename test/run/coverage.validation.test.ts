import { expect, test } from 'vitest';
// The built library, whose threads start ten times as fast as those of the source.
import { simulate } from '../../dist/index.node.js';

const SEEDS = 200;
const scenarioOf = (sampling) => ({
  channel: { model: 'rayleigh', paths: 2 },
  radio: { subbands: 4 },
  csit: 'none',
  sampling: { draws: 100, ...sampling },
});
const estimatesOf = ({ capacity: { none } }) => [none.ergodic, none.outage[0.01], none.outage[0.1]];

// One fixed run on other random numbers, whose intervals are under a tenth as wide as those that it judges.
const truth = simulate(scenarioOf({ positions: 40_000, seed: 1e6 })).then(estimatesOf);

test.each([
  [10, 0.25],
  [30, 0.12],
])(
  'with rounds of %i positions and a precision of %f, 90 to 99 intervals in a hundred hold the truth',
  async (positions, precision) => {
    const [means, held] = [(await truth).map(({ mean }) => mean), [0, 0, 0]];
    for (let seed = 1; seed <= SEEDS; seed++) {
      const estimates = estimatesOf(await simulate(scenarioOf({ positions, precision, seed }), { threads: 1 }));
      estimates.forEach(
        ({ mean, halfWidth }, metric) => (held[metric] += Number(Math.abs(mean - means[metric]) <= halfWidth)),
      );
    }
    for (const count of held) {
      expect(count / SEEDS).toBeGreaterThanOrEqual(0.9);
      expect(count / SEEDS).toBeLessThanOrEqual(0.99);
    }
  },
  900_000,
);

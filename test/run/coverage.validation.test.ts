import { expect, test, vi } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { createInlineExecutor } from '../../src/runtime/executors/inline.js';
import { NODE_HOST } from '../../src/runtime/executors/node/host.node.js';
import { NODE } from '../../src/studies/platform.node.js';

// The skew that is left in 500 positions keeps an outage's coverage a little under 95 %: resampling 5000 replicates
// gives 94 %, and these seeds give 90 to 92 % with rounds of 30. A count over this many has a standard error of 1.7 %.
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
    // A run with a precision starts a thread, which takes longer than these runs do. The bits are the same without.
    vi.spyOn(NODE, 'createExecutor').mockImplementation((kernel, stage) =>
      createInlineExecutor(kernel, stage, NODE_HOST),
    );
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

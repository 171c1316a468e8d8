// The capacities are those that release 09dd437 gave, for each mode in turn. Later releases may differ by rounding alone.
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.node.js';
import CAPACITIES from '../fixtures/released-capacities.json';
import { RELEASED_SCENARIOS } from '../fixtures/released-scenarios.js';

test.each(Object.keys(RELEASED_SCENARIOS))('the scenario "%s" keeps its released capacity', async (name) => {
  const { capacity } = await simulate(RELEASED_SCENARIOS[name], { threads: 1 });
  expect(Object.values(capacity).map(({ ergodic }) => ergodic.mean)).toEqual(
    CAPACITIES[name].map((mean) => expect.closeTo(mean, 4)),
  );
});

import { expect, test } from 'vitest';
import { batchOf, runOn, setupOf } from '../support/engine.js';
import { SETUPS } from './cases.js';

const FOUR_BY_FOUR = { bs: { antennas: 4 }, ms: { antennas: 4 } };

/** Suburban delays vary most from one snapshot to the next, so its lanes take different grids of frequencies, or none. */
const CASES = {
  ...SETUPS,
  '4 × 4': setupOf(FOUR_BY_FOUR),
  'suburban 4 × 4 over 20 MHz': setupOf({
    ...FOUR_BY_FOUR,
    environment: 'suburban-macro',
    radio: { bandwidth: '20 MHz' },
  }),
};

test.each(Object.keys(CASES))("a snapshot's bits do not depend on its neighbours in the vector: %s", async (name) => {
  const batch = batchOf({ positions: 9, draws: 1, users: 4 });
  const [together] = await runOn('simd', [CASES[name]], batch);
  for (const index of [1, 4, 6]) {
    const [alone] = await runOn('simd', [CASES[name]], { ...batch, positions: [batch.positions[index]] });
    expect(alone.capacity.map(([rate]) => rate)).toEqual(together.capacity.map((column) => column[index]));
    expect(alone.sinrDb[0]).toBe(together.sinrDb[index]);
  }
});

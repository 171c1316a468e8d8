import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulate, sweep } from '../../src/index.node.js';

const { cases } = JSON.parse(readFileSync('test/fixtures/cells.json', 'utf8'));

const allThree = ({ ergodic, outage }) => ({ ergodic, outage1: outage['0.01'], outage10: outage['0.1'] });

test.each([
  [40, { ergodic: 8.58, outage1: 1.01, outage10: 2.64 }],
  [10, { ergodic: 9.41, outage1: 1.11, outage10: 2.94 }],
])("departures within ±%d° give the thesis's table 5.2", async (aodRange, thesis) => {
  const { capacity } = await simulate({ channel: { aodRange }, csit: ['none'], sampling: { positions: 1000 } });
  for (const [metric, tolerance] of Object.entries({ ergodic: 0.15, outage1: 0.08, outage10: 0.1 })) {
    expect(Math.abs(allThree(capacity.none)[metric].mean - thesis[metric]), metric).toBeLessThan(tolerance);
  }
});

// As one sweep, the cases share most of their work.
const named = Object.fromEntries(cases.map(({ scenario }, index) => [`case ${index}`, scenario]));
let together;

test.each(cases.map(({ scenario, ...modes }, index) => [JSON.stringify(scenario), index, modes]))(
  'a separate simulation agrees on %s',
  async (_, index, modes) => {
    together ??= sweep({ sampling: { positions: 320 } }, { case: named });
    const { capacity } = (await together).points[index];
    for (const [mode, metrics] of Object.entries(modes)) {
      for (const [metric, [value, tolerance]] of Object.entries(metrics)) {
        const { mean, halfWidth } = allThree(capacity[mode])[metric];
        // Without this cap, a run would pass by being noisy.
        expect(halfWidth, `${mode} ${metric}`).toBeLessThan(3 * tolerance);
        expect(Math.abs(mean - value), `${mode} ${metric}`).toBeLessThan(tolerance + halfWidth);
      }
    }
  },
  400_000,
);

import { expect, test } from 'vitest';
import { about, above, check, judge, tabled } from '../../src/studies/capacity/thesis/verdict.js';

test.each([
  [[[105, about(100)]], 'holds'],
  [[[109.5, about(100)]], 'too close to call'],
  [[[112, about(100)]], 'fails'],
  [
    [
      [2, above(0)],
      [-2, above(0)],
    ],
    'holds in part',
  ],
  [
    [
      [2, above(0)],
      [0.5, above(0)],
    ],
    'too close to call',
  ],
  [[[102, tabled(100)]], 'holds'],
  [[[102.5, tabled(100)]], 'fails'],
  [[[10, tabled(10)]], 'too close to call'],
])('estimates ± 1 are judged by their whole intervals (%#)', (checks, verdict) => {
  const claim = { checks: () => checks.map(([mean, rule]) => check('', { mean, halfWidth: 1 }, rule)) };
  expect(judge(claim, []).verdict).toBe(verdict);
});

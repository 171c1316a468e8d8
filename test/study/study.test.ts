import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { about, above, check, judge, tabled } from '../../src/study/verdict.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const FIGURES = [
  '3.7',
  '3.8',
  '3.10',
  '3.12',
  ...Array.from({ length: 17 }, (_, index) => `5.${index + 1}`),
  'C.1',
  'C.2',
  'D.1',
];

test('reproduce --quick draws every figure of the thesis, and judges its twenty claims', async () => {
  const path = scratchFolder();
  const { status, stdout } = await mimocell('reproduce', '--quick', '--json', '--out', path());
  expect(status).toBe(0);
  const report = readFileSync(path('report.html'), 'utf8');
  for (const id of FIGURES) expect(report).toContain(readFileSync(path(`figure-${id}.svg`), 'utf8'));
  expect(report).toMatch(/rough version[^]*Table 5\.2[^]*Fewer sub-bands/);
  expect(report).not.toMatch(/NaN|undefined/);

  const { claims } = JSON.parse(stdout);
  const checksOf = (words) => claims.find(({ says }) => says.includes(words)).checks;
  expect(claims).toHaveLength(20);
  // A separate simulation's figures, in per cent, which are rounded to half a point.
  for (const [words, figures] of [
    ['At 4 × 1', [86, 84, 250]],
    ['At tight spacings', [59, 54, 83, 71]],
    ['At 4 × 4', [36, 15]],
    ['falls steeply', [100 * (6.51 / 8.39 - 1)]],
  ]) {
    figures.forEach((figure, index) => {
      const { mean, halfWidth } = checksOf(words)[index];
      expect(Math.abs(mean - figure), words).toBeLessThan(2 * halfWidth + 0.5);
    });
  }

  const again = JSON.parse((await mimocell('sweep', path('sweeps', 'departures.yaml'), '--json')).stdout);
  expect(again.points[0].capacity.none.ergodic.mean).toBe(checksOf('8.58')[0].mean);
});

test('--only makes the parts that it names, and refuses others before any work', async () => {
  const path = scratchFolder();
  expect(await mimocell('reproduce', '--only', '5.2,9.9', '--out', path('no'))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('"9.9"'),
  });
  await mimocell('reproduce', '--only', '3.10', '--out', path());
  expect(readdirSync(path())).toEqual(['figure-3.10.png', 'figure-3.10.svg', 'report.html']);
});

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

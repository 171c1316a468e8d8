import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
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
      expect(halfWidth, words).toBeLessThan(0.25 * Math.abs(figure));
      expect(Math.abs(mean - figure), words).toBeLessThan(2 * halfWidth + 0.5);
    });
  }

  const again = JSON.parse((await mimocell('sweep', path('sweeps', 'departures.yaml'), '--json')).stdout);
  expect(again.points[0].capacity.none.ergodic.mean).toBe(checksOf('8.58')[0].mean);
});

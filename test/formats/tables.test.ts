import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { parseResult, toCsv, toLatex } from '../../src/figures.js';
import { formatSpacing, plusMinus } from '../../src/math/numbers.js';
import { compare, InputError, simulate, sweep } from '../../src/index.node.js';

const SMALL = { csit: ['none', 'full'], radio: { subbands: 4 }, sampling: { positions: 20, draws: 10 } };
const run = await simulate(SMALL);
const curve = await sweep(SMALL, { 'ms.spacing': ['λ/8', 0.5], 'radio.noise': ['-165 dBm/Hz', '-150 dBm/Hz'] });
const titled = (title) => ({ ...run, scenario: { ...run.scenario, title } });
const rowsOf = (csv) => Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

test('the CSV has a row for each point, mode and metric, with plain numbers and the paired gain', () => {
  const rows = rowsOf(toCsv(curve));
  const { full, none } = curve.points[1].capacity;
  expect(rows).toHaveLength(4 * 2 * 2);
  expect(rows[7]).toEqual({
    sectors_per_cell: 3,
    mean_per_sector: full.outage[0.1].mean / 3,
    half_width_per_sector: full.outage[0.1].halfWidth / 3,
    'ms.spacing': 0.125,
    'ms.spacing.unit': 'wavelengths',
    'radio.noise': -150,
    'radio.noise.unit': 'dBm/Hz',
    csit: 'full',
    metric: 'outage',
    outage: 0.1,
    mean: full.outage['0.1'].mean,
    half_width: full.outage['0.1'].halfWidth,
    gain_percent: expect.closeTo(100 * (full.outage['0.1'].mean / none.outage['0.1'].mean - 1), 9),
    gain_half_width: 100 * compare(full.outage['0.1'], none.outage['0.1']).gain.halfWidth,
  });
});

test.each(['capacity', 'regions', 'distributions', 'map', 'serving'])('the table %s is rectangular', (table) => {
  const { data, errors } = Papa.parse(toCsv(curve, table), { header: true, skipEmptyLines: true });
  expect(errors).toEqual([]);
  expect(data.length).toBeGreaterThan(4);
  expect(JSON.stringify(data)).not.toMatch(/NaN|undefined|Infinity/);
});

test.each([
  ['<b>&"=1+1', '<b>&"=1+1'],
  ['=1+1', "'=1+1"],
  [' @SUM(A1), too', "' @SUM(A1), too"],
])('the title %s is one cell of text in CSV', (title, cell) => {
  expect(rowsOf(toCsv(titled(title)))[0]).toMatchObject({ title: cell, csit: 'none' });
});

test('a title is text in LaTeX, and every row has the same columns', () => {
  const latex = toLatex(titled('<b>&"=1+1 \\input{x} 5% $_#'));
  expect(latex).toContain(
    String.raw`\textless{}b\textgreater{}\&\texttt{\char34}=1+1 \textbackslash{}input\{x\} 5\% \$\_\#`,
  );
  const rows = toLatex(curve)
    .split('\n')
    .filter((line) => line.endsWith('\\\\'));
  expect(rows.map((row) => row.split(' & ').length)).toEqual(Array(1 + 4 * 2).fill(7));
  expect(rows[1]).toContain('$\\lambda$/8');
});

test('numbers read as engineers write them', () => {
  expect([0, 1 / 16, 0.375, 0.3, 1, 2.5].map(formatSpacing)).toEqual(['0λ', 'λ/16', '3λ/8', '0.3λ', 'λ', '2.5λ']);
  expect(plusMinus({ mean: 8.6549, halfWidth: 0.0412 })).toBe('8.65 ± 0.04');
  expect(plusMinus({ mean: -12.34, halfWidth: 1.26 })).toBe('−12.3 ± 1.3');
});

test('a stored result reads back the same, and a damaged one is refused with the place', () => {
  for (const result of [run, curve]) expect(parseResult(`\ufeff${JSON.stringify(result)}`)).toEqual(result);
  for (const [text, message] of [
    [JSON.stringify(run).slice(0, 99), /not JSON/],
    ['{"bs":{}}', /not a result/],
    [JSON.stringify({ ...run, format: 2 }), /format 2/],
    [JSON.stringify({ ...run, map: { ...run.map, x: [] } }), /damaged at map/],
    [JSON.stringify({ ...curve, points: [{ ...curve.points[0], at: {} }] }), /damaged at points/],
  ]) {
    expect(() => parseResult(text)).toThrow(message);
    expect(() => parseResult(text)).toThrow(InputError);
  }
});

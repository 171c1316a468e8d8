import { expect, test } from 'vitest';
import { imageMaker } from '../../src/cli/figure-flags.js';
import { curvePanel, toPdf, toSvg } from '../../src/figures.node.js';

const points = [1, 10].map((x) => ({ x, mean: x }));
const figureOf = (x = {}, y = {}) => ({
  name: 'curve',
  title: 'Its own title',
  panels: [curvePanel({ x: { label: 'x', ...x }, y: { label: 'y', ...y }, series: [{ points }] })],
});

/** The rule of a reference line, and the centres of the curve's two dots. */
function placesIn(svg) {
  const [, x1, x2, y1, y2] =
    /stroke-dasharray="4 3".*?<line(?=[^>]* x1="(.*?)")(?=[^>]* x2="(.*?)")(?=[^>]* y1="(.*?)")(?=[^>]* y2="(.*?)")/.exec(
      svg,
    );
  const dots = [...svg.matchAll(/<circle(?=[^>]* cx="(.*?)")(?=[^>]* cy="(.*?)")/g)].map(([, x, y]) => ({
    x: +x,
    y: +y,
  }));
  return { rule: { x: x1 === x2 && +x1, y: y1 === y2 && +y1 }, dots };
}

test.each([
  ['y', 4, {}],
  ['y', 28, { domain: [0, 10] }],
  ['x', -8, {}],
])('a line at %s = %d stands there, within the panel', (axis, value, y) => {
  const { rule, dots } = placesIn(toSvg(figureOf({}, y), { lines: [{ axis, value }] }));
  expect(1 + (9 * (rule[axis] - dots[0][axis])) / (dots[1][axis] - dots[0][axis])).toBeCloseTo(value, 6);
  expect(rule[axis]).toBeGreaterThan(0);
});

test('a line that no panel can show is refused', () => {
  const line = { axis: 'x', value: 0 };
  expect(() => toSvg(figureOf({ scale: 'log' }), { lines: [line] })).toThrow(
    /no curves whose axis can show a line at x = 0/,
  );
  expect(() => toSvg(figureOf(), { lines: [{ ...line, value: NaN }] })).toThrow(/finite value/);
});

test('the flags set the width, take the title away, and keep a label as text', async () => {
  const svg = await imageMaker({ out: 'a.SVG', width: '127mm', title: '', line: ['y=−2:a: <b>'] })(figureOf());
  expect(svg).toMatch(/<svg[^>]* width="480"/);
  expect(svg).not.toMatch(/<text[^>]*>Its own title/);
  expect(svg).toContain('a: &lt;b&gt;');
});

test.each([
  [{ out: 'a.pdf', width: '8.8' }, /cm, mm, in, pt or px/],
  [{ out: 'a.pdf', line: ['7.8'] }, /x= or y=/],
  [{ out: 'a.csv', title: 'T' }, /--title shapes one figure/],
  [{ width: '9 cm' }, /--out must name a file/],
])('the flags %j are refused', (flags, message) => expect(() => imageMaker(flags)).toThrow(message));

test('equal figures are equal PDF files', async () => {
  const [one, other] = [await toPdf(toSvg(figureOf())), await toPdf(toSvg(figureOf()))];
  expect(Buffer.from(one).equals(other)).toBe(true);
  await expect(toPdf('a figure')).rejects.toThrow(/text of an SVG/);
});

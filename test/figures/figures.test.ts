import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { centroid, withinSquare } from '../../src/output/figures/ground.js';
import { curvePanel, figuresOf, toPng, toSvg } from '../../src/figures.node.js';
import { simulate, sweep } from '../../src/index.node.js';

const SMALL = { radio: { subbands: 4 }, sampling: { positions: 20, draws: 10 } };
const parse = (svg) => new DOMParser().parseFromString(svg, 'image/svg+xml');
const textsOf = (figure) => [...parse(toSvg(figure)).querySelectorAll('text')].map(({ textContent }) => textContent);

test.each([
  [{}, undefined, 'capacity capacity-cdf sinr-cdf regions map layout pattern'],
  [
    { csit: 'full', outage: [], sampling: { positions: 2, draws: 1 }, network: { sites: 1, sectors: 1 } },
    undefined,
    'map',
  ],
  [{ environment: '38.901-umi' }, undefined, 'map layout pattern'],
  [
    {
      network: {
        area: [
          [0, 0],
          [900, 0],
          [0, 700],
        ],
      },
    },
    undefined,
    'map layout',
  ],
  [{}, { 'ms.spacing': [0, 0.5], 'channel.model': ['scm', 'rayleigh'] }, 'capacity gain distributions layout'],
  [{ csit: 'none' }, { 'bs.antennas': '1..2', 'ms.antennas': '1..3' }, 'capacity-grid capacity'],
  [{}, { 'network.interference': [true] }, 'capacity gain'],
  [{}, { csit: ['none', 'full'], 'sampling.draws': [1, 10] }, 'capacity'],
  [{}, { case: { small: {}, large: { bs: { antennas: 4 } } } }, 'capacity gain'],
])('%j over %j has the figures %s, all with finite coordinates', async (keys, axes, names) => {
  const scenario = { ...SMALL, ...keys };
  const figures = figuresOf(await (axes ? sweep(scenario, axes) : simulate(scenario)));
  expect(figures.map(({ name }) => name)).toEqual(expect.arrayContaining(names.split(' ')));
  for (const figure of figures) expect(toSvg(figure), figure.name).not.toMatch(/NaN|Infinity|undefined/);
});

test('a curve over spacing has its quantities, units and fractions of a wavelength, under a title that stays text', async () => {
  const title = '<b>&"=1+1';
  const [figure] = figuresOf(
    await sweep({ ...SMALL, title, outage: [] }, { 'ms.spacing': [0.0625, 0.125, 0.25, 0.5, 0.75, 1, 10] }),
  );
  const labels = [
    'λ/16',
    'λ/8',
    'λ/4',
    'λ/2',
    'λ',
    'Mobile spacing',
    'Capacity (b/s/Hz per 3-sector site)',
    'Per sector',
    'Full CSIT',
  ];
  expect(textsOf(figure)).toEqual(expect.arrayContaining([...labels, `${title} — Capacity against mobile spacing`]));
  expect(parse(toSvg(figure)).querySelector('b')).toBeNull();
});

test("an interval's band spans the mean ± the half-width on the axis", () => {
  const points = [0, 1].map((x) => ({ x, mean: 5, halfWidth: 1 }));
  const panel = curvePanel({ x: { label: 'x' }, y: { label: 'y', domain: [0, 10] }, series: [{ points }] });
  const svg = parse(toSvg({ name: 'band', title: 'Band', panels: [panel] }));
  const [top, height] = ['y', 'height'].map((name) =>
    Number(svg.querySelector('[aria-label=frame]').getAttribute(name)),
  );
  const corners = svg
    .querySelector('[aria-label=area] path')
    .getAttribute('d')
    .matchAll(/,([\d.]+)/g);
  expect([...corners].map(([, y]) => (10 - (10 * (y - top)) / height).toFixed(2))).toEqual([
    '6.00',
    '6.00',
    '4.00',
    '4.00',
  ]);
});

test('a PNG has 2.5 pixels for each of the SVG, and its text is drawn', async () => {
  const [first, second] = await Promise.all(
    ['λ/8', 'λ/4'].map((title) => toPng(toSvg({ name: 'title', title, panels: [] }, { width: 200 }))),
  );
  expect(Buffer.from(first).readUInt32BE(16)).toBe(500);
  expect(first).not.toEqual(second);
});

test('a square cuts its own part out of a polygon', () => {
  const triangle = [
    { x: 0, y: 0 },
    { x: 6, y: 0 },
    { x: 0, y: 6 },
  ];
  expect(centroid(withinSquare(triangle, { x: 4.5, y: 1.5 }, 3))).toEqual({
    x: expect.closeTo(4),
    y: expect.closeTo(1),
  });
  expect(withinSquare(triangle, { x: 9, y: 9 }, 3)).toEqual([]);
});

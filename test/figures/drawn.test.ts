// What a reader takes from each kind of figure is what the result holds.
import { expect, test } from 'vitest';
import { figuresOf, heatPanel, layoutPanel, toSvg } from '../../src/figures.node.js';
import { optimize, simulate, sweep } from '../../src/index.node.js';
import { attachFile } from '../../src/scenario/readers/attach.js';
import { drawn, inPixels, near } from '../support/drawn.js';

const SMALL = {
  radio: { subbands: 2 },
  csit: ['none', 'full'],
  outage: [0.1],
  sampling: { positions: 100, draws: 10 },
};
const MODES = { 'No CSIT': 'none', 'Full CSIT': 'full' };
const SITE_AXIS = 'Capacity (b/s/Hz per 3-sector site)';

const result = await simulate(SMALL);
const read = (outcome, name) => drawn(figuresOf(outcome).find((figure) => figure.name === name));
const inColour = (marks, wanted) => marks.filter(({ colour }) => colour === wanted).map(({ at }) => at);
const pairs = (points) => points.map(({ x, y }) => [x, y]);

test("a run's dots are its means and its bars their intervals, in the legend's colours, per site and per sector", () => {
  const {
    plots: [plot],
    legend,
  } = read(result, 'capacity');
  expect([Object.keys(legend), new Set(Object.values(legend)).size]).toEqual([Object.keys(MODES), 2]);
  expect(plot.ticks('x').map(({ text }) => text)).toEqual(['Ergodic', '10 % outage']);
  expect(plot.labels('y')).toEqual([SITE_AXIS, 'Per sector']);
  const toColumn = (pixel) => Math.round(plot.scale('x', 0, true)(pixel));
  for (const [label, mode] of Object.entries(MODES)) {
    const estimates = [result.capacity[mode].ergodic, result.capacity[mode].outage[0.1]];
    const shown = (kind, axis) => inColour(plot.marks(kind, toColumn, plot.scale('y', axis)), legend[label]);
    expect(shown('dot', 0)).toEqual(near(estimates.map(({ mean }, x) => [[x, mean]])));
    expect(shown('dot', 1)).toEqual(near(estimates.map(({ mean }, x) => [[x, mean / 3]])));
    expect(shown('rule', 0)).toEqual(
      near(
        estimates.map(({ mean, halfWidth }, x) => [
          [x, mean - halfWidth],
          [x, mean + halfWidth],
        ]),
      ),
    );
  }
});

test('a distribution passes through each quantile at its probability', () => {
  const { probabilities, capacity, sinrDb, couplingLossDb } = result.distributions;
  const curve = (quantiles) => near([quantiles.map((value, index) => [value, probabilities[index]])], 2);
  const {
    plots: [plot],
    legend,
  } = read(result, 'capacity-cdf');
  for (const [label, mode] of Object.entries(MODES))
    expect(inColour(plot.marks('line'), legend[label])).toEqual(curve(capacity[mode]));
  expect(
    read(result, 'sinr-cdf').plots.map((own) => [...own.labels('x'), own.marks('line').map(({ at }) => at)]),
  ).toEqual([
    ['Wideband SINR (dB)', curve(sinrDb)],
    ['Coupling loss (dB)', curve(couplingLossDb)],
  ]);
});

test("a sweep's curves and bands are its points' means and intervals, and its gains their ratios", async () => {
  const swept = await sweep(SMALL, { 'bs.power': '0..20dBm:10' });
  const [capacity, gain] = [read(swept, 'capacity'), read(swept, 'gain')];
  [({ ergodic }) => ergodic, ({ outage }) => outage[0.1]].forEach((metric, column) => {
    const estimates = (mode) => swept.points.map((point) => metric(point.capacity[mode]));
    const edge = (mode, side) =>
      estimates(mode).map(({ mean, halfWidth }, at) => [10 * at, Math.max(0, mean + side * halfWidth)]);
    const plot = capacity.plots[column];
    expect([plot.labels('x'), plot.labels('y')[0]]).toEqual([['Sector power (dBm)'], SITE_AXIS]);
    for (const [label, mode] of Object.entries(MODES)) {
      const shown = (kind) => inColour(plot.marks(kind), capacity.legend[label]).flat();
      expect([shown('line'), shown('dot')]).toEqual(near([edge(mode, 0), edge(mode, 0)]));
      expect(shown('area')).toEqual(near([...edge(mode, 1), ...edge(mode, -1).reverse()]));
    }
    const gains = edge('full', 0).map(([x, mean], at) => [x, 100 * (mean / estimates('none')[at].mean - 1)]);
    expect(inColour(gain.plots[column].marks('line'), gain.legend['Full CSIT'])).toEqual(near([gains], 1));
  });
});

test('names on an axis are slanted only where they would touch', async () => {
  async function isSlanted(environment) {
    const result = await sweep(SMALL, { environment });
    return /rotate\(-40\)/.test(toSvg(figuresOf(result)[0]));
  }
  expect(await isSlanted(['urban-micro', 'urban-macro'])).toBe(false);
  expect(await isSlanted(['urban-micro', 'urban-macro', 'suburban-macro', '38.901-uma'])).toBe(true);
});

test('each cell of a grid shows the capacity of its own antenna counts', async () => {
  const swept = await sweep({ ...SMALL, csit: 'none', outage: [] }, { 'bs.antennas': '1..2', 'ms.antennas': '1..3' });
  const [plot] = read(swept, 'capacity-grid').plots;
  expect([plot.labels('x'), plot.labels('y')]).toEqual([['Base station antennas'], ['Mobile antennas']]);
  const cells = plot.marks('text').filter(({ text }) => !text.startsWith('±'));
  expect(cells.map(({ at, text }) => [...at[0], Number(text)])).toEqual(
    swept.points.map(({ at, capacity }) => [
      ...near([at['bs.antennas'], at['ms.antennas']], 1),
      near(capacity.none.ergodic.mean, 0),
    ]),
  );
});

test('the layout has each site in its place, a stroke along each boresight, and a metre as long in x as in y', () => {
  const [plot] = read(result, 'layout').plots;
  const { sites } = result.layout;
  expect(plot.marks('dot').map(({ at }) => at[0])).toEqual(near(pairs(sites)));
  expect(plot.scale('x')(100) - plot.scale('x')(0)).toBeCloseTo(plot.scale('y')(0) - plot.scale('y')(100), 6);
  const strokes = plot.marks('line').filter(({ at }) => at.length === 2);
  expect(
    strokes.map(({ at: [[x, y], [toX, toY]] }) => ((Math.atan2(toY - y, toX - x) * 180) / Math.PI + 360) % 360),
  ).toEqual(
    near(
      sites.flatMap(({ sectors }) => sectors.map(({ boresightDeg }) => (boresightDeg + 360) % 360)),
      1,
    ),
  );
  expect(plot.marks('text').map(({ text }) => parseFloat(text))).toEqual(
    near(
      result.servingShares.filter((share) => share >= 0.005).map((share) => 100 * share),
      0,
    ),
  );
});

test('names of sites that stand close together take different corners, and one without room is left out', async () => {
  const names = ['Harbour', 'Station', 'Market', 'Library', 'Museum'];
  const rows = ['name,x,y', ...names.map((name, at) => `${name},${2 * at},0`), 'Hill,-900,900', 'Farm,900,-900'];
  const brief = { ...SMALL, sampling: { positions: 2, draws: 2 }, outage: [] };
  const { layout } = await simulate(attachFile(brief, 'sites.csv', Buffer.from(rows.join('\n'))));
  const [plot] = drawn({ name: 'layout', title: 'Layout', caption: '', panels: [layoutPanel({ layout })] }).plots;
  const corners = plot.marks('text').map(({ text, at: [[x, y]] }) => [text, Math.sign(x), Math.sign(y)]);
  expect(corners.filter(([name]) => names.includes(name))).toEqual([
    ['Harbour', 1, 1],
    ['Station', 1, -1],
    ['Market', -1, 1],
    ['Library', -1, -1],
  ]);
});

test('each region is labelled with its own capacity', () => {
  const [plot] = read(result, 'regions').plots;
  const labels = plot.marks('text').map(({ text }) => [text[0], Number(text.slice(1))]);
  expect(labels.filter(([, value]) => value > 0).length).toBeGreaterThan(4);
  expect(labels).toEqual(
    result.layout.regions.map(({ name }) => [name, near(result.regions[name]?.capacity.none?.ergodic.mean ?? 0, 0)]),
  );
});

test("a heat map's squares lie at their positions, in the colours that viridis has at the ends of the scale", () => {
  const map = { x: [-100, 100], y: [400, 300], step: 100 };
  const panel = heatPanel({ layout: result.layout, map, label: 'SINR (dB)', values: [2, 10] });
  const [plot, ramp] = drawn({ name: 'map', title: 'Map', panels: [panel] }).plots;
  const squares = plot
    .marks('line')
    .slice(0, 2)
    .map(({ colour, at }) => {
      const along = (axis) => at.map((corner) => corner[axis]);
      return [colour, [0, 1].flatMap((axis) => [Math.min(...along(axis)), Math.max(...along(axis))])];
    });
  expect(squares).toEqual([
    ['#440154', near([-150, -50, 350, 450], 1)],
    ['#fde725', near([50, 150, 250, 350], 1)],
  ]);
  expect([
    ramp.labels('x'),
    ramp
      .ticks('x')
      .map(({ text }) => text)
      .join(),
  ]).toEqual([['SINR (dB)'], '2,4,6,8,10']);
});

test("the pattern is TR 25.996's: 3 dB down at 35° from boresight, which points up, and 20 dB down behind", () => {
  const [plot] = read(result, 'pattern').plots;
  const { at: loop } = plot.marks('line', inPixels, inPixels).at(-1);
  const texts = plot.marks('text', inPixels, inPixels);
  const placeOf = (label) => texts.find(({ text }) => text === label).at[0];
  const centre = [0, 1].map((axis) => (placeOf('0°')[axis] + placeOf('180°')[axis]) / 2);
  const radius = ([x, y]) => Math.hypot(x - centre[0], y - centre[1]);
  const [peak, ring] = [radius(placeOf('0 dB')), radius(placeOf('−10 dB'))];
  const gainDb = (deg) => (10 * (radius(loop[(deg * loop.length) / 360]) - peak)) / (peak - ring);
  expect([0, 35, 70, 180, 325].map(gainDb)).toEqual(near([0, -3, -12, -20, -3], 2));
  expect(loop[0]).toEqual(near([centre[0], centre[1] - peak], 2));
});

test('the front has each finalist at its cost and capacity, and marks the chosen one', async () => {
  const over = { 'bs.antennas': [1, 2], 'bs.spacing': [4], 'ms.antennas': [1, 2], 'ms.spacing': [0.5] };
  const found = await optimize(
    { csit: 'none', radio: SMALL.radio, sampling: SMALL.sampling },
    { bsWidth: 10, msWidth: 1, over },
  );
  const {
    plots: [plot],
    legend,
  } = read(found, 'front');
  const placeOf = ({ cost, estimate }) => [[cost, estimate.mean]];
  expect(found.front.map(({ cost }) => cost)).toEqual([2, 3, 4]);
  expect(inColour(plot.marks('dot'), legend['The front'])).toEqual(near(found.front.map(placeOf)));
  expect(inColour(plot.marks('dot'), legend.Chosen)).toEqual(near([placeOf(found.best)]));
});

test("the distribution of users' rates passes through their quantiles, up to the 99th percentile", async () => {
  const scheduled = await simulate({
    csit: 'none',
    radio: SMALL.radio,
    users: { perSector: 2, slots: 2 },
    sampling: { positions: 100 },
  });
  const [plot] = read(scheduled, 'users-cdf').plots;
  expect(plot.labels('x')[0]).toContain('(Mb/s)');
  expect(plot.marks('line')[0].at).toEqual(
    near(
      scheduled.users.none.quantilesMbps
        .map((rate, at) => [rate, scheduled.distributions.probabilities[at]])
        .filter(([, share]) => share <= 0.99),
      2,
    ),
  );
});

// The figures and the reports of predictions and tunings.
import * as Plot from '@observablehq/plot';
import { groups, mean, sort } from 'd3-array';
import { stringify } from 'yaml';
import { signed } from '../../../math/numbers.js';
import { labelled, MARGINS } from '../../../output/figures/axes.js';
import type { Figure, Panel } from '../../../output/figures/figure.js';
import { groundAxes, MAP_ASPECT } from '../../../output/figures/ground.js';
import { figureMarkup, markup, page, tableMarkup, type Drawn } from '../../../output/figures/html.js';
import { extent, seriesStyle } from '../../../output/figures/palette.js';
import { longTable, notices } from '../../../output/figures/report-page.js';
import { printable } from '../../../output/figures/svg.js';
import type { Drawing } from '../../../output/presentation.js';
import { keysText } from '../../map/output/drawing.js';
import { PROFILE_CAPTION, profilePanel } from '../../map/output/profile-panel.js';
import type { MeasuredSquare, Prediction, TuningResult } from '../result.js';
import { ERROR_CAPTION, ERROR_CLASSES, errorColor } from './error-classes.js';
import { labelOf, pointsTable, predictionSentences, sitesTable, tuningSentences } from './tables.js';

/** Of more, a figure shows an even choice. */
const MOST_DOTS = 3000;
const BINS_PER_DECADE = 8;
/** A bin of distance with fewer squares has no mean worth drawing. */
const LEAST_BINNED = 5;

const thinned = <Item>(items: Item[]): Item[] =>
  items.filter((_, at) => at % Math.ceil(items.length / MOST_DOTS) === 0);

interface Dot {
  metres: number;
  value: number;
}

function meansByDistance(dots: Dot[]): Dot[] {
  const bins = groups(dots, ({ metres }) => Math.floor(BINS_PER_DECADE * Math.log10(metres)));
  const means = bins.flatMap(([, own]) =>
    own.length < LEAST_BINNED
      ? []
      : { metres: mean(own, ({ metres }) => metres)!, value: mean(own, ({ value }) => value)! },
  );
  return sort(means, ({ metres }) => metres);
}

function distancePanel(
  given: Dot[],
  label: string,
  { title, domain }: { title?: string; domain?: [number, number] } = {},
): Panel {
  const dots = given.map(({ metres, value }) => ({ metres: Math.max(metres, 1), value }));
  const [nearest, farthest] = extent(dots.map(({ metres }) => metres));
  return {
    title,
    aspect: 0.75,
    plot: () => ({
      ...MARGINS,
      x: {
        ...labelled('Distance from the site (m)', 'x'),
        type: 'log',
        domain: [nearest / 1.2, farthest * 1.2],
        ticks: 4,
      },
      y: { ...labelled(label, 'y'), domain, nice: true, grid: true, tickFormat: (value: number) => signed(value) },
      marks: [
        Plot.dot(thinned(dots), {
          x: 'metres',
          y: 'value',
          r: dots.length > 100 ? 1.5 : 3,
          fill: seriesStyle(0).color,
          fillOpacity: 0.5,
        }),
        domain && Plot.ruleY([0]),
        Plot.line(meansByDistance(dots), { x: 'metres', y: 'value', stroke: seriesStyle(1).color, strokeWidth: 2 }),
      ],
    }),
  };
}

const closing = ({ scenario, version }: Prediction | TuningResult, figures: Drawn[]) =>
  markup`<h2>Figures</h2>
${figures.map(figureMarkup)}
<h2>Scenario</h2>
<pre>${keysText(scenario, 'result.json')}</pre>
<footer>mimocell ${version}</footer>`;

export const predictionDrawing: Drawing<Prediction> = {
  figures({ points, profiles = [] }) {
    const dots = points.map(({ distanceMetres, rsrpDbm }) => ({ metres: distanceMetres, value: rsrpDbm }));
    const rsrp = {
      name: 'rsrp',
      title: 'RSRP against the distance from the server',
      panels: [distancePanel(dots, 'RSRP (dBm)')],
    };
    const panels = profiles.flatMap(
      (own, at) => profilePanel(own, `From ${points[at].server} to ${labelOf(points[at], at)}`) ?? [],
    );
    const title =
      points.length > profiles.length ? `Profiles of the first ${profiles.length} points` : 'Profile of the ground';
    return [
      ...(panels.length > 0 ? [{ name: 'profiles', title, caption: PROFILE_CAPTION, panels, columns: 2 }] : []),
      rsrp,
    ];
  },
  report: (result, figures) =>
    page(
      result.scenario.title ?? 'Predictions',
      markup`<p>${predictionSentences(result).join(' ')}</p>
${notices(result.warnings)}
${longTable(pointsTable(result))}
${closing(result, figures)}`,
    ),
};

const STAGES = [
  ['beforeDb', 'Before'],
  ['heldOutDb', 'Tuned, held out'],
] as const;

function errorMap({ squares, sites }: TuningResult, errorOf: (square: MeasuredSquare) => number, title: string): Panel {
  return {
    title,
    aspect: MAP_ASPECT,
    legend: ERROR_CLASSES.map(([color, label]) => ({ ...seriesStyle(0), color, label, line: false, marker: true })),
    plot: (size, { paper }) => ({
      ...groundAxes([...squares, ...sites], size),
      marks: [
        Plot.dot(thinned(squares), {
          x: 'x',
          y: 'y',
          r: 2,
          fill: (own) => errorColor(errorOf(own)),
        }),
        Plot.dot(sites, { x: 'x', y: 'y', symbol: 'triangle', r: 4, fill: 'currentColor' }),
        Plot.text(sites, {
          x: 'x',
          y: 'y',
          text: ({ name }) => printable(name),
          dy: -12,
          fill: 'currentColor',
          stroke: paper,
        }),
      ],
    }),
  };
}

export function tuningFigures(result: TuningResult): Figure[] {
  const { squares } = result;
  const domain = extent([0, ...squares.flatMap(({ beforeDb, heldOutDb }) => [beforeDb, heldOutDb])]);
  const dotsOf = (name: (typeof STAGES)[number][0]) =>
    squares.map((own) => ({ metres: own.distanceMetres, value: own[name] }));
  return [
    {
      name: 'errors',
      title: 'Predicted loss less the measured, against distance',
      caption: 'A dot is a square of the drive test, and the line is the mean at each distance.',
      panels: STAGES.map(([name, title]) => distancePanel(dotsOf(name), 'Error (dB)', { title, domain })),
    },
    {
      name: 'error-map',
      title: 'Predicted loss less the measured, on the map',
      caption: ERROR_CAPTION,
      panels: STAGES.map(([name, title]) => errorMap(result, (own) => own[name], title)),
    },
  ];
}

export const tuningDrawing: Drawing<TuningResult> = {
  figures: tuningFigures,
  report: (result, figures) =>
    page(
      result.scenario.title ?? 'Tuning on a drive test',
      markup`<p>${tuningSentences(result).join(' ')}</p>
${notices(result.warnings)}
${tableMarkup(sitesTable(result))}
<p>To use it, put this section into the scenario.</p>
<pre>${stringify({ tuning: result.tuning })}</pre>
${closing(result, figures)}`,
    ),
};

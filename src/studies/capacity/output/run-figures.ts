// The figures of one run.
import { InputError } from '../../../errors.js';
import { cdfPanel, curvePanel } from '../../../output/figures/curves.js';
import type { Figure } from '../../../output/figures/figure.js';
import { heatPanel, layoutPanel, regionPanel } from '../../../output/figures/maps.js';
import { extent, seriesStyle } from '../../../output/figures/palette.js';
import { patternPanel } from '../../../output/figures/pattern.js';
import { MODES } from '../../../radio/model/setup.js';
import { resolveScenario } from '../../../scenario/resolve.js';
import { toSetup } from '../../../scenario/setup.js';
import type { Result } from '../result.js';
import { estimateOf, metricLabel, metricsOf, MODE_LABELS, modesOf } from './metrics.js';
import { capacityScales } from './scope.js';
import { userRunFigures } from './user-figures.js';

/** What one value of `distributions.capacity` is of. */
export const pooledName = ({ users }: Result): string => (users ? 'Sector' : 'Link');

function capacityFigure(result: Result): Figure {
  const metrics = metricsOf([result]);
  const series = modesOf([result]).map((mode) => ({
    label: MODE_LABELS[mode],
    style: seriesStyle(MODES.indexOf(mode)),
    points: metrics.flatMap((metric, x) => {
      const estimate = estimateOf(result.capacity, mode, metric);
      return estimate ? [{ x, ...estimate }] : [];
    }),
  }));
  const ticks = metrics.map((metric, value) => ({ value, label: metricLabel(metric) }));
  return {
    name: 'capacity',
    title: 'Cell capacity',
    caption: 'Bars are 95 % intervals. A marker hides a bar that is shorter than itself.',
    panels: [
      curvePanel({
        x: { label: '', scale: 'category', ticks },
        y: { ...capacityScales([result]).axis, zero: true },
        series,
      }),
    ],
  };
}

function distributionFigures(result: Result): Figure[] {
  const { probabilities, capacity, sinrDb, couplingLossDb } = result.distributions;
  const series = modesOf([result]).map((mode) => ({
    label: MODE_LABELS[mode],
    style: seriesStyle(MODES.indexOf(mode)),
    probabilities,
    quantiles: capacity[mode] ?? [],
  }));
  return [
    {
      name: 'capacity-cdf',
      title: `Distribution of ${pooledName(result).toLowerCase()} capacity`,
      caption: 'All snapshots pooled. Outage capacity is taken at each position, so it cannot be read off this curve.',
      panels: [cdfPanel({ label: `${pooledName(result)} capacity (b/s/Hz)`, series })],
    },
    {
      name: 'sinr-cdf',
      title: 'Distributions of wideband SINR and coupling loss',
      caption: 'To the serving sector, with shadowing and antenna gains and without fast fading.',
      panels: [
        cdfPanel({ label: 'Wideband SINR (dB)', series: [{ probabilities, quantiles: sinrDb }] }),
        cdfPanel({ label: 'Coupling loss (dB)', series: [{ probabilities, quantiles: couplingLossDb }] }),
      ],
    },
  ];
}

function regionFigures(result: Result): Figure[] {
  const { layout, regions } = result;
  const byMode = modesOf([result]).map((mode) => ({
    title: MODE_LABELS[mode],
    values: Object.fromEntries(Object.entries(regions).map(([name, { capacity }]) => [name, capacity[mode]?.ergodic])),
  }));
  const means = byMode.flatMap(({ values }) => Object.values(values).flatMap((value) => (value ? [value.mean] : [])));
  if (means.length === 0) return [];
  return [
    {
      name: 'regions',
      title: 'Ergodic capacity by region',
      caption: 'The cell capacity if every mobile were in the region. A blank region had too few positions.',
      panels: byMode.map((mode) =>
        regionPanel({ ...mode, layout, ...capacityScales([result]).ramp, domain: extent(means) }),
      ),
    },
  ];
}

const SECTOR_MARKS = {
  floor: 'A ring is a site whose antenna faces the floor',
  everywhere: 'Dots are sites, which send alike in every direction',
  boresight: 'Strokes are boresights',
};

const layoutCaption = ({ hall }: Result['layout']): string =>
  `${hall ? 'The thick line is the hall’s wall. ' : ''}Mobiles are spread over the shaded area. ${SECTOR_MARKS[hall?.facing ?? 'boresight']}; shares under 0.5 % are left out.`;

function mapFigure(result: Result): Figure {
  const { layout, map } = result;
  const [mode] = modesOf([result]);
  const title = `Ergodic capacity, ${MODE_LABELS[mode]}`;
  return {
    name: 'map',
    title: 'Over the studied area; no position fell in a blank square',
    caption: 'Means over the positions in each square.',
    panels: [
      heatPanel({ title, layout, map, ...capacityScales([result]).ramp, values: map.capacity[mode] ?? [] }),
      heatPanel({ title: 'Wideband SINR', layout, map, label: 'SINR (dB)', values: map.sinrDb }),
    ],
  };
}

export function layoutFigure({ layout, servingShares }: Result): Figure {
  return {
    name: 'layout',
    title: 'The network, and the share of snapshots that each sector serves',
    caption: layoutCaption(layout),
    panels: [layoutPanel({ layout, servingShares })],
  };
}

/** A stored result whose scenario this release cannot read goes without it. */
function patternFigures({ scenario }: Result): Figure[] {
  try {
    const { bs } = toSetup(resolveScenario(scenario));
    const caption = `Power gain against the angle from boresight, relative to the peak of ${scenario.bs.gain}. A file's clockwise angles have the other sign.`;
    return [
      {
        name: 'pattern',
        title: 'The pattern of a sector’s element',
        caption,
        panels: [{ ...patternPanel(bs), title: 'From above; angles run counter-clockwise' }],
      },
    ];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

export function runFigures(result: Result): Figure[] {
  return [
    capacityFigure(result),
    ...userRunFigures(result),
    ...distributionFigures(result),
    ...regionFigures(result),
    mapFigure(result),
    layoutFigure(result),
    ...patternFigures(result),
  ];
}

// The figures of scheduled users.
import { cdfPanel, curvePanel } from '../../../output/figures/curves.js';
import type { Figure, Panel } from '../../../output/figures/figure.js';
import type { SeriesStyle } from '../../../output/figures/palette.js';
import { keyAxis } from '../../../output/figures/sweep-series.js';
import { inSentence, type SweptKey } from '../../../output/swept-keys.js';
import type { Mode } from '../../../radio/model/setup.js';
import type { Result, SweepPoint } from '../result.js';
import { curveRows, modeLook } from './curves.js';
import { modesOf } from './metrics.js';
import { USER_METRICS } from './user-metrics.js';

/** The last hundredth of users would stretch the axis over all the others. */
const MOST_PROBABILITY = 0.99;

export function userCdfPanel(
  curves: { label: string; style?: SeriesStyle; result: Result; mode: Mode }[],
  title?: string,
): Panel {
  const series = curves.map(({ result: { distributions, users }, mode, ...look }) => {
    const probabilities = distributions.probabilities.filter((probability) => probability <= MOST_PROBABILITY);
    const { quantilesMbps = [], quantileHalfWidthsMbps: halfWidths } = users?.[mode] ?? {};
    return { ...look, probabilities, quantiles: quantilesMbps.slice(0, probabilities.length), halfWidths };
  });
  return cdfPanel({ title, label: 'User rate (Mb/s)', series });
}

export function userRunFigures(result: Result): Figure[] {
  if (!result.users) return [];
  return [
    {
      name: 'users-cdf',
      title: 'Distribution of users’ rates',
      caption: 'Each user’s mean over the time slots, up to the 99th percentile. Bands are 95 % intervals.',
      panels: [userCdfPanel(modesOf([result]).map((mode) => ({ ...modeLook(mode), result, mode })))],
    },
  ];
}

/** A column for each metric. With a second key its values are the curves, and each mode has a row. */
export function userCurveFigures([x, hue]: SweptKey[], all: SweepPoint[]): Figure[] {
  const points = all.filter(({ users }) => users);
  const modes = modesOf(points);
  if (modes.length === 0) return [];
  const panels = curveRows(modes, points, hue).flatMap(({ modeLabel, series }) =>
    USER_METRICS.map(({ label, of }) =>
      curvePanel({
        title: modeLabel,
        x: keyAxis(x),
        y: { label, zero: true },
        series: series(
          x,
          (mode) =>
            ({ users }) =>
              users?.[mode] && of(users[mode]),
        ),
      }),
    ),
  );
  const caption = 'Bands and bars are 95 % intervals.';
  return [{ name: 'users', title: `Users’ rates against ${inSentence(x)}`, caption, panels }];
}

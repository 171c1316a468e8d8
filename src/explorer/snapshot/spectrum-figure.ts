import * as Plot from '@observablehq/plot';
import { curvePanel } from '../../output/figures/curves.js';
import type { Figure, Panel } from '../../output/figures/figure.js';
import { seriesStyle } from '../../output/figures/palette.js';
import type { Snapshot } from './snapshot.js';

const FREQUENCY = { label: 'Frequency from the carrier (MHz)' };
const WATER = { ...seriesStyle(5), dash: 'none' };
const MODE_HUES = [2, 3, 4, 6];

/** How far above the water level, in dB, a mode's floor is still drawn. */
const DRY_DB = 15;

const decibels = (ratio: number): number => 10 * Math.log10(Math.max(ratio, 1e-30));

function waterPanel({ gains, powers }: Snapshot, megahertz: number[]): Panel {
  const levels = gains.flatMap((modes, s) => (powers[s][0] > 0 ? [powers[s][0] + 1 / modes[0]] : []));
  const level = decibels(levels[0] ?? 1);
  const floors = gains[0].slice(0, MODE_HUES.length).map((_, mode) => ({
    label: `Eigenmode ${mode + 1}`,
    style: seriesStyle(MODE_HUES[mode], 0),
    points: megahertz.map((x, s) => ({ x, mean: Math.min(-decibels(gains[s][mode]), level + DRY_DB) })),
  }));
  const surface = { label: 'Water level', style: WATER, points: megahertz.map((x) => ({ x, mean: level })) };
  const panel = curvePanel({
    title: 'Eigenmodes under their water level',
    x: FREQUENCY,
    y: { label: 'Floor, 1 / gain (dB)' },
    series: [...floors, surface],
    markers: megahertz.length === 1,
  });
  const water = floors.map(({ points }) =>
    Plot.areaY(points, {
      x: 'x',
      y1: ({ mean }) => Math.min(mean, level),
      y2: level,
      fill: WATER.color,
      fillOpacity: 0.2,
    }),
  );
  return {
    ...panel,
    plot(size, theme) {
      const options = panel.plot(size, theme);
      return { ...options, marks: [water, options.marks] };
    },
  };
}

export function spectrumFigure(snapshot: Snapshot): Figure {
  const megahertz = snapshot.frequenciesHz.map((hertz) => hertz / 1e6);
  const curve = (label: string, powers: number[]) => ({
    label,
    points: megahertz.map((x, s) => ({ x, mean: decibels(powers[s]) })),
  });
  const series = [curve('Signal', snapshot.signal), curve('Interference and noise', snapshot.interference)];
  return {
    name: 'snapshot',
    title: 'This snapshot across the band',
    caption:
      'With full CSIT, power is poured over all sub-bands and eigenmodes up to one level; a floor above it gets none. ' +
      `Up to ${MODE_HUES.length} modes are drawn, to ${DRY_DB} dB above the level.`,
    panels: [
      curvePanel({
        title: 'Frequency response',
        x: FREQUENCY,
        y: { label: 'Power over the noise (dB)' },
        series,
        markers: megahertz.length === 1,
      }),
      waterPanel(snapshot, megahertz),
    ],
  };
}

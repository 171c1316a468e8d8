// From a sweep's capacities to curves and grids.
import type { Interval } from '../../../math/estimate.js';
import type { Series } from '../../../output/figures/curves.js';
import type { GridCell } from '../../../output/figures/grid.js';
import { seriesStyle } from '../../../output/figures/palette.js';
import { curveOf, groupPoints } from '../../../output/figures/sweep-series.js';
import type { SweptKey } from '../../../output/swept-keys.js';
import { describePoint } from '../../../output/swept-keys.js';
import type { Mode } from '../../../radio/model/setup.js';
import { MODES } from '../../../radio/model/setup.js';
import type { SweepPoint } from '../result.js';
import { MODE_LABELS } from './metrics.js';

/** What to show of a point, where it has that. */
export type Reading = (point: SweepPoint) => Interval | undefined;

export function cellsOf([x, y]: SweptKey[], points: SweepPoint[], read: Reading): GridCell[] {
  return points.flatMap((point) => {
    const interval = read(point);
    return interval ? [{ ...interval, x: x.valueAt(point).number ?? 0, y: y.valueAt(point).number ?? 0 }] : [];
  });
}

/** A mode has the same label and style in every figure. */
export const modeLook = (mode: Mode) => ({ label: MODE_LABELS[mode], style: seriesStyle(MODES.indexOf(mode)) });

/** One row of panels, which all have these curves. */
export interface CurveRow {
  /** The label of the row's mode, where all its curves are of one. */
  modeLabel?: string;
  series(x: SweptKey, read: (mode: Mode) => Reading): Series[];
}

/** One row with a curve for each mode. With a second key, a row for each mode with a curve for each of the key's values. */
export function curveRows(modes: readonly Mode[], points: SweepPoint[], hue?: SweptKey): CurveRow[] {
  if (!hue) {
    return [
      { series: (x, read) => modes.map((mode) => ({ ...modeLook(mode), points: curveOf(x, points, read(mode)) })) },
    ];
  }
  const groups = groupPoints([hue], points);
  return modes.map((mode) => ({
    modeLabel: MODE_LABELS[mode],
    series: (x, read) =>
      groups.map((own) => ({ label: describePoint([hue], own[0]), points: curveOf(x, own, read(mode)) })),
  }));
}

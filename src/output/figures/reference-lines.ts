// Lines across a panel at a value of the user's, such as a target.
import * as Plot from '@observablehq/plot';
import { InputError } from '../../errors.js';
import type { Figure, ReferenceLine } from './figure.js';
import { printable } from './svg.js';

export const valuesOn = (axis: ReferenceLine['axis'], lines: readonly ReferenceLine[]): number[] =>
  lines.filter((line) => line.axis === axis).map(({ value }) => value);

export function checkLines({ name, panels }: Figure, lines: readonly ReferenceLine[]): void {
  for (const line of lines) {
    if (!['x', 'y'].includes(line?.axis) || !Number.isFinite(line.value))
      throw new InputError('A reference line needs an axis, x or y, and a finite value.', 'lines');
    if (!panels.some((panel) => panel.takesLine?.(line)))
      throw new InputError(
        `The figure ${name} has no curves whose axis can show a line at ${line.axis} = ${line.value}.`,
        'lines',
      );
  }
}

/** A label stands on the side of its line that faces the middle, at the end that rising curves leave free. */
export function lineMarks(
  lines: readonly ReferenceLine[],
  middle: Record<ReferenceLine['axis'], number>,
): Plot.Markish[] {
  const style = { strokeDasharray: '4 3', strokeOpacity: 0.8 };
  return lines.flatMap(({ axis, value, label }) => {
    const [text, side] = [[printable(label ?? '')], value > middle[axis] ? -1 : 1];
    return axis === 'y'
      ? [
          Plot.ruleY([value], style),
          Plot.text([value], {
            y: Plot.identity,
            text,
            frameAnchor: side > 0 ? 'right' : 'left',
            dx: -6 * side,
            dy: -9 * side,
          }),
        ]
      : [
          Plot.ruleX([value], style),
          Plot.text([value], {
            x: Plot.identity,
            text,
            frameAnchor: side > 0 ? 'top' : 'bottom',
            textAnchor: side > 0 ? 'start' : 'end',
            dx: 4 * side,
            dy: 5 * side,
          }),
        ];
  });
}

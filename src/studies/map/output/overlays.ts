// What is drawn over a layer's pixels: the line at its target, and the homes. `zoom` is a pixel's side in the picture.
import { percent } from '../../../math/numbers.js';
import { markup, type Markup } from '../../../output/figures/html.js';
import type { CoverageMap, MapGrid } from '../result.js';
import type { StyledLayer } from './style.js';

/** The line follows the pixels' edges, but in steps of no less than this in the picture. */
const LEAST_STEP = 2;

/** The line at a layer's target, as an SVG path whose unit is `stride` pixels. */
export function targetLine({ isInLine }: StyledLayer, grid: MapGrid, zoom: number) {
  if (!isInLine) return undefined;
  const stride = Math.ceil(LEAST_STEP / zoom);
  const [columns, rows] = [grid.columns, grid.rows].map((side) => Math.floor(side / stride));
  const middle = Math.floor(stride / 2) * (grid.columns + 1);
  const isIn = (column: number, row: number): boolean => isInLine(stride * (row * grid.columns + column) + middle);
  const edges: string[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      if (column > 0 && isIn(column, row) !== isIn(column - 1, row)) edges.push(`M${column} ${row}v1`);
      if (row > 0 && isIn(column, row) !== isIn(column, row - 1)) edges.push(`M${column} ${row}h1`);
    }
  }
  return { path: edges.join(''), stride };
}

export const lineText = ({ demand }: CoverageMap): string =>
  `The black line bounds where the target holds with a chance of ${percent(demand!.probability)}.`;

export function lineMarkup(layer: StyledLayer, grid: MapGrid, zoom: number): Markup | undefined {
  const line = targetLine(layer, grid, zoom);
  if (!line) return undefined;
  const scale = line.stride * zoom;
  return markup`<path class="target" d="${line.path}" transform="scale(${scale})" fill="none" stroke="#000" stroke-width="${0.8 / scale}" stroke-linecap="square"/>`;
}

/** Of the homes that are served, and of the others. */
export const HOME_COLORS = ['#1b5e45', '#d7001f'];

export const dotWidth = (count: number): number => (count > 2000 ? 1.6 : count > 100 ? 3 : 6);

/** Homes that fall on one point of the picture are drawn once. Those that are not served lie on top. */
export function homesMarkup({ demand }: CoverageMap, zoom: number): Markup[] {
  const { column, row, targets } = demand!.layers!;
  const dots = [new Set<string>(), new Set<string>()];
  targets!.forEach((failed, at) =>
    dots[Number(failed !== 0)].add(`M${Math.round(zoom * column[at])} ${Math.round(zoom * row[at])}h0.01`),
  );
  const width = dotWidth(targets!.length);
  return HOME_COLORS.map(
    (color, at) =>
      markup`<path class="homes" d="${[...dots[at]].join('')}" stroke="${color}" stroke-width="${width}" stroke-linecap="round"/>`,
  );
}

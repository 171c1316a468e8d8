// The points that can be drawn over a layer: the homes, and the squares of a drive test.
import { sort } from 'd3-array';
import { toParsed } from '../../scenario/parsed.js';
import { originOf as originOfSites } from '../../scenario/sites.js';
import { centreOf, toPosition, type Position } from '../../studies/map/grid.js';
import { dotWidth, HOME_COLORS } from '../../studies/map/output/overlays.js';
import { ERROR_CAPTION, ERROR_CLASSES, errorColor } from '../../studies/prediction/output/error-classes.js';
import type { TuningResult } from '../../studies/prediction/result.js';
import { originOf, type ShownMap } from './use-map.js';
import type { Projection } from './viewport.js';

export interface Dots {
  name: string;
  title: string;
  /** The last are drawn on top. */
  points: { position: Position; color: string }[];
  /** Each colour with its label. */
  keys: string[][];
  caption: string;
}

function homeDots({ demand, grid }: ShownMap): Dots[] {
  if (!demand?.layers) return [];
  const { column, row, targets } = demand.layers;
  const points = Array.from(targets!, (failed, at) => ({
    position: centreOf(grid, column[at] - 0.5, row[at] - 0.5),
    color: HOME_COLORS[Number(failed !== 0)],
  }));
  return [
    {
      name: 'homes',
      title: demand.unit === 'homes' ? 'Homes' : 'People',
      points: sort(points, ({ color }) => HOME_COLORS.indexOf(color)),
      keys: ['Served', 'Not served'].map((label, at) => [HOME_COLORS[at], label]),
      caption: `The dots are the ${demand.unit}.`,
    },
  ];
}

const STAGES = [
  { name: 'before', title: 'Drive test, before tuning', error: 'beforeDb' },
  { name: 'tuned', title: 'Drive test, tuned', error: 'heldOutDb' },
] as const;

function driveDots(map: ShownMap, { squares, scenario }: TuningResult): Dots[] {
  const origin = originOfSites(toParsed(scenario).listedSites) ?? originOf(map);
  return STAGES.map(({ name, title, error }) => ({
    name,
    title,
    points: squares.map((own) => ({ position: toPosition(own, origin, map.grid.west), color: errorColor(own[error]) })),
    keys: ERROR_CLASSES,
    caption: `The dots are the drive test’s errors. ${ERROR_CAPTION}`,
  }));
}

export const dotsOf = (map: ShownMap, tuning?: TuningResult): Dots[] => [
  ...homeDots(map),
  ...(tuning ? driveDots(map, tuning) : []),
];

/** More round dots than this would make a drag stutter, so they are bare squares. */
const MOST_ROUND_DOTS = 5000;

/** A round dot has a white rim, so that it shows on any layer. */
export function drawDots(context: CanvasRenderingContext2D, { points }: Dots, { toPixel }: Projection): void {
  const radius = dotWidth(points.length) / 2 + 0.5;
  const isRound = points.length <= MOST_ROUND_DOTS;
  function draw(position: Position, color: string, reach: number): void {
    const [x, y] = toPixel(position);
    context.fillStyle = color;
    if (!isRound) return context.fillRect(x - reach, y - reach, 2 * reach, 2 * reach);
    context.beginPath();
    context.arc(x, y, reach, 0, 2 * Math.PI);
    context.fill();
  }
  for (const { position } of isRound ? points : []) draw(position, '#fff', radius + 0.75);
  for (const { position, color } of points) draw(position, color, radius);
}

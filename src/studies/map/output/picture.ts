// One layer of a map as an SVG picture, with its sites by name, a scale and a legend.
import { groups, sum } from 'd3-array';
import { rounded, signed } from '../../../math/numbers.js';
import { markup, type Markup } from '../../../output/figures/html.js';
import { placeNames, type Box } from '../../../output/figures/site-names.js';
import { FONT_SIZE, SVG_NAMESPACE } from '../../../output/figures/svg.js';
import { roundLength, type Position } from '../grid.js';
import type { CoverageMap, SectorFigures } from '../result.js';
import { homesMarkup, lineMarkup, lineText } from './overlays.js';
import { css, type Rgb, type StyledLayer } from './style.js';

/** The map's longer side, the room round it, and the least width that the legend and the scale need. */
const [SIDE, MARGIN, TITLE_HEIGHT, FOOT_HEIGHT, LEAST_WIDTH] = [720, 12, 30, 58, 560];
const [BAR_WIDTH, BAR_HEIGHT, BAR_STEPS] = [340, 12, 68];
const LETTER_WIDTH = 6.5;
const [WEDGE_LENGTH, WEDGE_HALF_DEG] = [13, 22];
/** The wedges and names of more sites would hide the map, so each is then a dot. */
const MOST_NAMED_SITES = 400;

const near = (value: number): number => Math.round(100 * value) / 100;

const svg = (width: number, height: number, title: string, body: Markup, shownWidth = width): string =>
  markup`<svg xmlns="${SVG_NAMESPACE}" width="${shownWidth}" height="${near((height * shownWidth) / width)}" viewBox="0 0 ${width} ${height}" font-family="Arimo, Arial, sans-serif" font-size="${FONT_SIZE}" role="img" aria-label="${title}">
<rect width="${width}" height="${height}" fill="#fff"/>
<text x="${MARGIN}" y="20" font-size="15" font-weight="bold">${title}</text>
${body}</svg>`.source;

const tickMarkup = (x: number, top: number, value: number): Markup =>
  markup`<path d="M${x} ${top + BAR_HEIGHT}v4" stroke="#000"/><text x="${x}" y="${top + BAR_HEIGHT + 17}" text-anchor="middle" font-size="11">${signed(rounded(value))}</text>`;

function legendMarkup({ legend, colorOf }: StyledLayer, left: number, top: number): Markup {
  if ('keys' in legend && legend.edges) {
    const [{ keys, edges }, width] = [legend, near(BAR_WIDTH / legend.keys.length)];
    return markup`<g class="legend">${keys.map(([color], at) => markup`<rect x="${left + width * at}" y="${top}" width="${width}" height="${BAR_HEIGHT}" fill="${css(color)}"/>`)}${edges!.map((edge, at) => tickMarkup(near(left + width * (at + 1)), top, edge))}</g>`;
  }
  if ('keys' in legend) {
    const startOf = (at: number): number =>
      left + sum(legend.keys.slice(0, at), ([, label]) => 33 + LETTER_WIDTH * label.length);
    const key = ([color, label]: [Rgb, string], at: number) =>
      markup`<rect x="${startOf(at)}" y="${top}" width="14" height="${BAR_HEIGHT}" fill="${css(color)}" stroke="#555"/><text x="${startOf(at) + 18}" y="${top + 11}">${label}</text>`;
    return legend.keys.length > 0
      ? markup`${legend.keys.map(key)}`
      : markup`<text x="${left}" y="${top + 11}">Each sector's wedge has the colour of its area.</text>`;
  }
  const {
    domain: [least, most],
    ticks,
    factor,
  } = legend;
  const [start, width] = [left + 10, BAR_WIDTH / BAR_STEPS];
  const bar = Array.from({ length: BAR_STEPS }, (_, step) => {
    const color = colorOf((least + ((step + 0.5) * (most - least)) / BAR_STEPS) / factor);
    return markup`<rect x="${start + step * width}" y="${top}" width="${width + 0.5}" height="${BAR_HEIGHT}" fill="${css(color)}"/>`;
  });
  const marks = ticks.map((tick) => tickMarkup(near(start + (BAR_WIDTH * (tick - least)) / (most - least)), top, tick));
  return markup`<g class="legend">${bar}${marks}</g>`;
}

/** The legend alone, for Google Earth's screen. */
export const legendSvg = (layer: StyledLayer): string =>
  svg(BAR_WIDTH + 2 * MARGIN + 50, TITLE_HEIGHT + 36, layer.title, legendMarkup(layer, MARGIN, TITLE_HEIGHT));

function scaleMarkup(metresPerPoint: number, right: number, top: number): Markup {
  const metres = roundLength(50 * metresPerPoint);
  const [length, end] = [near(metres / metresPerPoint), right - 30];
  return markup`<g class="scale"><path d="M${end - length} ${top + 4}v8h${length}v-8" fill="none" stroke="#000" stroke-width="1.5"/>
<text x="${end - length / 2}" y="${top + 29}" text-anchor="middle">${metres < 1000 ? `${metres} m` : `${metres / 1000} km`}</text>
<path d="M${right - 8} ${top - 2}l5 16l-5 -4l-5 4z"/><text x="${right - 8}" y="${top + 29}" text-anchor="middle">N</text></g>`;
}

type Locate = (position: Position) => number[];

function wedge({ azimuthDeg, position }: SectorFigures, locate: Locate, fill: string, isGone: boolean): Markup {
  const [x, y] = locate(position);
  const [from, to] = [-1, 1]
    .map((side) => ((azimuthDeg + side * WEDGE_HALF_DEG) * Math.PI) / 180)
    .map((angle) => `${near(x + WEDGE_LENGTH * Math.sin(angle))} ${near(y - WEDGE_LENGTH * Math.cos(angle))}`);
  return markup`<path d="M${x} ${y}L${from}L${to}z" fill="${fill}" stroke="#000" stroke-width="0.8"${isGone && markup` stroke-dasharray="2 2"`}/>`;
}

function namesMarkup(sectors: SectorFigures[], locate: Locate, frame: Box): Markup[] {
  const sites = groups(sectors, ({ site }) => site).map(([name, [{ position }]]) => {
    const [x, y] = locate(position);
    return { name, x, y };
  });
  return placeNames(sites, { frame, fontSize: FONT_SIZE, clearance: WEDGE_LENGTH }).map(
    ({ text, anchor, x, y }) =>
      markup`<text x="${near(x)}" y="${near(y)}" text-anchor="${anchor}" stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke">${text}</text>`,
  );
}

/**
 * @param image The address of the layer's pixels as a picture.
 * @param shownWidth Where the legend needs more room than this, the whole picture shrinks.
 */
export function pictureSvg(map: CoverageMap, layer: StyledLayer, image: string, shownWidth?: number): string {
  const { grid, outline, against } = map;
  const zoom = (shownWidth ? Math.max(shownWidth - 2 * MARGIN, LEAST_WIDTH) : SIDE) / Math.max(grid.columns, grid.rows);
  const [width, height] = [grid.columns, grid.rows].map((side) => near(side * zoom));
  const whole = Math.ceil(Math.max(width, LEAST_WIDTH));
  const left = near(MARGIN + (whole - width) / 2);
  const frame = [left, TITLE_HEIGHT, left + width, TITLE_HEIGHT + height];
  const locate: Locate = ([east, north]) =>
    [
      left + (zoom * (east - grid.west)) / grid.pixelWidth,
      TITLE_HEIGHT + (zoom * (grid.north - north)) / grid.pixelHeight,
    ].map(near);
  const isShown = ({ position }: SectorFigures, [x, y] = locate(position)) =>
    x >= frame[0] && y >= frame[1] && x <= frame[2] && y <= frame[3];
  const sectors = map.sectors.filter((sector) => isShown(sector));
  const markOf = ({ position, azimuthDeg }: SectorFigures): string => `${locate(position)} ${azimuthDeg}`;
  const marks = new Set(sectors.map(markOf));
  const before = layer.name.endsWith('difference') ? against!.sectors : [];
  const gone = before.filter((own) => isShown(own) && !marks.has(markOf(own)));
  const places = new Set(sectors.map(({ position }) => locate(position).join(' ')));
  const isCrowded = places.size > MOST_NAMED_SITES;
  const sites = isCrowded
    ? markup`<path d="${[...places].map((place) => `M${place}h0.01`).join('')}" stroke="#000" stroke-width="1.5" stroke-linecap="round"/>`
    : markup`${sectors.map((sector) => wedge(sector, locate, layer.name === 'server' ? css(layer.colorOf(sector.index)) : '#fff', false))}
${namesMarkup([...sectors, ...gone], locate, frame)}`;
  const foot = Math.ceil(frame[3]) + 14;
  const body = markup`<image x="${left}" y="${TITLE_HEIGHT}" width="${width}" height="${height}" preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" href="${image}"/>
<rect x="${left}" y="${TITLE_HEIGHT}" width="${width}" height="${height}" fill="none" stroke="#555"/>
<g transform="translate(${left} ${TITLE_HEIGHT})">${lineMarkup(layer, grid, zoom)}${layer.showsHomes && homesMarkup(map, zoom)}</g>
${outline && markup`<polygon points="${outline.map(locate).join(' ')}" fill="none" stroke="#000" stroke-dasharray="6 3"/>`}
${gone.map((sector) => wedge(sector, locate, 'none', true))}
${sites}
${!(isCrowded && layer.name === 'server') && legendMarkup(layer, MARGIN, foot)}
${layer.isInLine && markup`<text x="${MARGIN}" y="${foot + 42}" font-size="11">${lineText(map)}</text>`}
${scaleMarkup(grid.stepMetres / zoom, MARGIN + whole, foot)}`;
  return svg(whole + 2 * MARGIN, Math.ceil(frame[3]) + FOOT_HEIGHT, layer.title, body, shownWidth);
}

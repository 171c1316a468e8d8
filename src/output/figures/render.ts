import { plot, type PlotOptions } from '@observablehq/plot';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../scenario/limits.js';
import type { Figure, ReferenceLine, Theme } from './figure.js';
import { RAMP_HEIGHT, rampLegend, seriesLegend } from './legend.js';
import { checkLines } from './reference-lines.js';
import { append, appendWrapped, FONT_SIZE, place, setAttributes, SVG_NAMESPACE } from './svg.js';

export interface RenderOptions {
  /** The page's own by default. */
  document?: Document;
  /** In pixels. Panels that do not fit side by side go under each other. */
  width?: number;
  theme?: Theme;
  /** In place of the figure's own. With `''` there is none, as where a paper has a caption. */
  title?: string;
  /** They are drawn in each panel of curves, whose axes grow to hold them. */
  lines?: readonly ReferenceLine[];
}

const ON_PAPER: Theme = { ink: '#1a1a1a', paper: '#ffffff' };
const PADDING = 12;
const MIN_PANEL_WIDTH = 260;

function arrange({ panels, columns = panels.length === 4 ? 2 : 3 }: Figure, width?: number) {
  const wanted = Math.max(1, Math.min(columns, panels.length));
  const total = width ?? (wanted === 1 ? 560 : wanted === 2 ? 800 : 320 * wanted);
  const [least, most] = LIMITS.figurePixels;
  if (!(total >= least && total <= most)) {
    throw new InputError(`A figure's width must be from ${least} to ${most} pixels, not ${total}.`, 'width');
  }
  const inner = total - 2 * PADDING;
  const perRow = Math.max(1, Math.min(wanted, Math.floor(inner / MIN_PANEL_WIDTH)));
  return { total, inner, perRow, panelWidth: Math.floor(inner / perRow) };
}

/** Draws a figure as one SVG element that needs no style sheet, script or other file. */
export function renderFigure(figure: Figure, options: RenderOptions = {}): SVGSVGElement {
  const { document = globalThis.document, theme = ON_PAPER, title = figure.title, lines = [] } = options;
  if (!document) throw new InputError('There is no page here: pass a document, or call toSvg.', 'document');
  if (figure.picture) throw new InputError('A map is drawn by toSvg, not by renderFigure.', 'figure');
  checkLines(figure, lines);
  const { total, inner, perRow, panelWidth } = arrange(figure, options.width);
  const svg = document.createElementNS(SVG_NAMESPACE, 'svg');
  const draw = (spec: PlotOptions, x: number, y: number) => place(svg, plot({ ...spec, document }), x, y);
  append(svg, 'title', {}, title || figure.title);
  append(svg, 'rect', { width: '100%', height: '100%', fill: theme.paper });

  const bold = { 'font-weight': 'bold' };
  let y = PADDING + appendWrapped(svg, title, { x: PADDING, y: PADDING, width: inner, fontSize: 14 }, bold) + 4;
  const entries = new Map(figure.panels.flatMap(({ legend = [] }) => legend.map((entry) => [entry.label, entry])));
  if (entries.size > 0) {
    const legend = seriesLegend([...entries.values()], inner);
    draw(legend, PADDING, y);
    y += legend.height + 4;
  }

  for (let first = 0; first < figure.panels.length; first += perRow) {
    const row = figure.panels.slice(first, first + perRow);
    const left = (column: number): number => PADDING + column * panelWidth;
    const sizes = row.map(({ aspect }) => ({ width: panelWidth, height: Math.round(panelWidth * aspect) }));
    const plots = row.map((panel, column) =>
      panel.plot(
        sizes[column],
        theme,
        lines.filter((line) => panel.takesLine?.(line)),
      ),
    );
    const titleHeights = row.map(({ title = '' }, column) => {
      const { marginLeft = 0, marginRight = 0 } = plots[column];
      const box = {
        x: left(column) + (panelWidth + marginLeft - marginRight) / 2,
        y: y + 4,
        width: panelWidth - 32,
        fontSize: FONT_SIZE,
      };
      return appendWrapped(svg, title, box, { ...bold, 'text-anchor': 'middle' });
    });
    y += Math.max(...titleHeights);
    const heights = row.map((panel, column) => {
      const size = sizes[column];
      draw({ ...size, ...plots[column] }, left(column), y);
      if (panel.ramp) draw(rampLegend(panel.ramp, panelWidth), left(column), y + size.height);
      return size.height + (panel.ramp ? RAMP_HEIGHT : 0);
    });
    y += Math.max(...heights) + 6;
  }

  setAttributes(svg, {
    width: total,
    height: y + 4,
    viewBox: `0 0 ${total} ${y + 4}`,
    role: 'img',
    color: theme.ink,
    fill: 'currentColor',
    'font-family': 'Arimo, Arial, Helvetica, sans-serif',
    'font-size': FONT_SIZE,
  });
  return svg;
}

import type { PlotOptions } from '@observablehq/plot';
import type { SeriesStyle } from './palette.js';

/** The colours of text and of the background. */
export interface Theme {
  ink: string;
  paper: string;
}

export interface LegendEntry extends SeriesStyle {
  label: string;
  line: boolean;
  marker: boolean;
}

/** A continuous colour scale. */
export interface Ramp {
  label: string;
  domain: [number, number];
  /** Where the values are a site's, each tick has one sector's share in brackets. */
  sectors?: number;
  /** Whether the values are counts, which have no ticks between whole numbers. */
  isWhole?: boolean;
}

/** A line across the curves at one value, in the unit of its axis. */
export interface ReferenceLine {
  axis: 'x' | 'y';
  value: number;
  label?: string;
}

/** One plot of a figure. */
export interface Panel {
  title?: string;
  /** Height over width. */
  aspect: number;
  /** Entries of all panels are gathered above the figure. */
  legend?: LegendEntry[];
  /** Drawn under the panel. */
  ramp?: Ramp;
  /** Whether its axes can show this line. `plot` is given those that they can. */
  takesLine?(line: ReferenceLine): boolean;
  plot(size: { width: number; height: number }, theme: Theme, lines?: ReferenceLine[]): PlotOptions;
}

/** What to draw. `renderFigure` turns it into SVG. */
export interface Figure {
  /** The stem of its files' names. */
  name: string;
  title: string;
  /** How to read it, for the text under the figure. */
  caption?: string;
  panels: Panel[];
  /** Panels in a row; up to three by default. */
  columns?: number;
  /** A map has no panels, and gives the text of its SVG by itself. Only `toSvg` draws it. */
  picture?(options: { width?: number; title: string }, addressOf: (pixels: Pixels) => string): string;
}

/** Rows from the top, with red, green and blue for each pixel. */
export interface Pixels {
  width: number;
  height: number;
  colors: Uint8Array<ArrayBuffer>;
}

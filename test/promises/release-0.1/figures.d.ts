// What release 0.1.0 declares as 'mimocell/figures', without the comments. What is exported here is public.
import type { PlotOptions } from '@observablehq/plot';
import type { Estimate, Optimum, Result, SweepResult } from './library.js';

type Interval = Pick<Estimate, 'mean' | 'halfWidth'>;
type Layout = Result['layout'];
type AreaMap = Result['map'];

export function readResult(path: string): Promise<Result | SweepResult | Optimum>;
export function toPng(svg: string): Promise<Uint8Array>;
export function toSvg(figure: Figure, options?: Omit<RenderOptions, 'document'>): string;
export function writeReport(result: Result | SweepResult | Optimum, folder: string): Promise<string[]>;
export function toCsv(result: Result | SweepResult, table?: CsvTable): string;
export function toLatex(result: Result | SweepResult): string;
export function parseResult(text: string, source?: string): Result | SweepResult | Optimum;
export function cdfPanel(cdfs: Cdfs): Panel;
export function curvePanel(curves: Curves): Panel;
export function gridPanel(grid: Grid): Panel;
export function heatPanel(heatMap: HeatMap): Panel;
export function layoutPanel(layoutMap: LayoutMap): Panel;
export function regionPanel(regionMap: RegionMap): Panel;
export function polarPanel(polar: Polar): Panel;
export function renderFigure(figure: Figure, options?: RenderOptions): SVGSVGElement;
export function figuresOf(result: Result | SweepResult | Optimum): Figure[];

export interface Figure {
  name: string;
  title: string;
  caption?: string;
  panels: Panel[];
  columns?: number;
}

export interface Panel {
  title?: string;
  aspect: number;
  legend?: LegendEntry[];
  ramp?: Ramp;
  plot: (size: { width: number; height: number }, theme: Theme) => PlotOptions;
}

interface LegendEntry extends SeriesStyle {
  label: string;
  line: boolean;
  marker: boolean;
}

interface SeriesStyle {
  color: string;
  dash: string;
  symbol: 'circle' | 'square' | 'triangle' | 'diamond' | 'wye' | 'star' | 'cross';
}

interface Ramp {
  label: string;
  domain: [number, number];
}

export interface Theme {
  ink: string;
  paper: string;
}

export interface RenderOptions {
  document?: Document;
  width?: number;
  theme?: Theme;
}

export type CsvTable = 'users' | 'capacity' | 'feedback' | 'regions' | 'distributions' | 'map' | 'serving';

interface Cdfs {
  title?: string;
  label: string;
  series: {
    label?: string;
    style?: SeriesStyle;
    probabilities: number[];
    quantiles: number[];
    halfWidths?: number[];
  }[];
}

interface Curves {
  title?: string;
  x: XAxis;
  y: { label: string; domain?: [number, number]; zero?: boolean };
  series: Series[];
  markers?: boolean;
}

interface XAxis {
  label: string;
  scale?: 'linear' | 'log' | 'category';
  ticks?: { value: number; label: string }[];
}

interface Series {
  label?: string;
  style?: SeriesStyle;
  points: CurvePoint[];
}

interface CurvePoint {
  x: number;
  mean: number;
  halfWidth?: number;
  xHalfWidth?: number;
}

interface Grid {
  title?: string;
  xLabel: string;
  yLabel: string;
  label: string;
  cells: GridCell[];
  domain?: [number, number];
}

interface GridCell extends Interval {
  x: number;
  y: number;
}

interface HeatMap {
  title?: string;
  layout: Layout;
  map: Pick<AreaMap, 'x' | 'y' | 'step'>;
  label: string;
  values: number[];
  domain?: [number, number];
}

interface LayoutMap {
  title?: string;
  layout: Layout;
  servingShares?: number[];
}

interface RegionMap {
  title?: string;
  layout: Layout;
  label?: string;
  values?: Record<string, Interval | undefined>;
  domain?: [number, number];
}

interface Polar {
  title?: string;
  series: { label?: string; gains: number[] }[];
  rings: number[];
  unit?: string;
}

export {};

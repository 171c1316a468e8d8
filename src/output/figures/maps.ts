import * as Plot from '@observablehq/plot';
import { groups } from 'd3-array';
import type { Interval } from '../../math/estimate.js';
import { formatInterval } from '../../math/numbers.js';
import type { Layout } from '../../radio/geometry/layout.js';
import type { Point } from '../../radio/model/setup.js';
import type { Panel } from './figure.js';
import { centroid, groundAxes, groundScale, MAP_ASPECT, polygons, towards, withinSquare, type Size } from './ground.js';
import { extent, seriesStyle } from './palette.js';
import { rampColors } from './ramp.js';
import { placeNames } from './site-names.js';
import { printable, textWidth } from './svg.js';

const AREA_FILL = '#56b4e966';
const AT = { x: 'x', y: 'y' };

/** The least share of snapshots that is written beside a sector. */
const LEAST_LABELLED_SHARE = 0.005;
const MOST_NAMED_SITES = 60;
const [NAME_FONT_SIZE, SHARE_FONT_SIZE] = [9, 10];

const partsOf = ({ area, parts = [area] }: Layout) => parts.map((outline) => ({ outline }));

/** A hall's plan is as flat as the hall, with room for the axes. */
function aspectOf({ hall }: Layout, usual: number): number {
  if (!hall) return usual;
  const [length, width] = (['x', 'y'] as const).map((axis) => 2 * Math.abs(hall.walls[0][axis]));
  return Math.min(usual, 0.16 + (0.85 * width) / length);
}

const wallMarks = ({ hall }: Layout): Plot.Markish => hall && polygons([{ outline: hall.walls }], { strokeWidth: 2.5 });

/** The sites that fall within a map of the studied area. */
function siteMarks({ sites, area, hall }: Layout, paper: string): Plot.Markish {
  const spans = (['x', 'y'] as const).map((axis) => ({
    axis,
    span: extent((hall?.walls ?? area).map((point) => point[axis])),
  }));
  const inside = sites.filter((site) =>
    spans.every(({ axis, span: [least, most] }) => site[axis] >= least - 1 && site[axis] <= most + 1),
  );
  return Plot.dot(inside, { ...AT, symbol: 'triangle', r: 4, fill: 'currentColor', stroke: paper, strokeWidth: 1 });
}

/** The sites' names, where they cover neither each other nor the sectors' shares. */
function nameMarks({ sites }: Layout, shares: (Point & { text: string })[], size: Size, points: Point[]): Plot.Markish {
  if (sites.length > MOST_NAMED_SITES) return null;
  const { frame, toPixels, toMetres } = groundScale(points, size);
  const taken = shares.map((share) => {
    const [{ x, y }, half] = [toPixels(share), textWidth(share.text, SHARE_FONT_SIZE) / 2];
    return [x - half, y - SHARE_FONT_SIZE / 2, x + half, y + SHARE_FONT_SIZE / 2];
  });
  const named = sites.flatMap(({ name, x, y }) => (name === undefined ? [] : { name, ...toPixels({ x, y }) }));
  const placed = placeNames(named, { frame, fontSize: NAME_FONT_SIZE, clearance: 5, taken });
  return groups(placed, ({ anchor }) => anchor).map(([textAnchor, names]) =>
    Plot.text(
      names.map((name) => ({ ...name, ...toMetres(name) })),
      { ...AT, text: 'text', textAnchor, lineAnchor: 'bottom', fontSize: NAME_FONT_SIZE, fontWeight: 'bold' },
    ),
  );
}

export interface LayoutMap {
  title?: string;
  layout: Layout;
  servingShares?: number[];
}

/** Sites, cells and boresights, with the studied area shaded, and the share of snapshots that each sector serves. */
export function layoutPanel({ title, layout, servingShares = [] }: LayoutMap): Panel {
  const { sites, area, hall } = layout;
  const facing = hall?.facing ?? 'boresight';
  const points = [...area, ...sites, ...sites.flatMap(({ cell }) => cell)];
  const [left, right] = extent(points.map(({ x }) => x));
  const [bottom, top] = extent(points.map(({ y }) => y));
  const reach = hall
    ? 0.13 * Math.min(Math.sqrt(((right - left) * (top - bottom)) / sites.length), top - bottom, right - left)
    : (0.1 * (right - left)) / Math.sqrt(sites.length);
  const sectors = sites
    .flatMap((site) => site.sectors.map(({ boresightDeg }) => ({ site, boresightDeg })))
    .map(({ site, boresightDeg }, index) => ({
      line: [site, towards(site, boresightDeg, reach)].map(({ x, y }) => ({ x, y, index })),
      ...towards(site, facing === 'boresight' || site.sectors.length > 1 ? boresightDeg : 90, 2.4 * reach),
      share: servingShares[index] ?? 0,
    }));
  const shares = sectors
    .filter(({ share }) => share >= LEAST_LABELLED_SHARE)
    .map(({ x, y, share }) => ({ x, y, text: `${(100 * share).toFixed(share < 0.1 ? 1 : 0)} %` }));
  const sectorStyle = { stroke: seriesStyle(1).color, strokeWidth: 1.8 };
  return {
    title,
    aspect: aspectOf(layout, MAP_ASPECT),
    plot: (size) => ({
      ...groundAxes(points, size),
      marks: [
        Plot.frame({ strokeOpacity: 0.5 }),
        polygons(
          partsOf(layout).map((part) => ({ ...part, fill: AREA_FILL })),
          { stroke: seriesStyle(0).color },
        ),
        polygons(
          sites.map(({ cell }) => ({ outline: cell })),
          { strokeOpacity: 0.45 },
        ),
        wallMarks(layout),
        facing === 'floor' ? Plot.dot(sites, { ...AT, ...sectorStyle, r: sites.length > 60 ? 3 : 7 }) : null,
        facing === 'boresight'
          ? Plot.line(
              sectors.flatMap(({ line }) => line),
              { ...AT, z: 'index', ...sectorStyle },
            )
          : null,
        Plot.dot(sites, { ...AT, fill: 'currentColor', r: sites.length > 60 ? 1.2 : 3 }),
        nameMarks(layout, shares, size, points),
        Plot.text(shares, { ...AT, text: 'text', fontSize: SHARE_FONT_SIZE }),
      ],
    }),
  };
}

export interface RegionMap {
  title?: string;
  layout: Layout;
  /** The quantity and its unit, and its value by region. Without them, the regions are only named. */
  label?: string;
  /** Where the values are a site's: its sectors, for one sector's share on the colour scale. */
  sectors?: number;
  values?: Record<string, Interval | undefined>;
  domain?: [number, number];
}

/** The studied area by region. */
export function regionPanel({ title, layout, label, sectors, values = {}, ...rest }: RegionMap): Panel {
  const domain = rest.domain ?? extent(Object.values(values).flatMap((value) => (value ? [value.mean] : [])));
  const colors = rampColors(domain);
  // The inner regions have room for three digits.
  const digits = Math.max(...domain.map(Math.abs)) < 5 ? 2 : 1;
  const shown = (value: Interval): string =>
    [formatInterval(value).mean, value.mean.toFixed(digits)].reduce((a, b) => (b.length < a.length ? b : a));
  const regions = layout.regions.map(({ name, outline }) => {
    const value = values[name];
    return {
      ...centroid(outline),
      outline,
      fill: value ? colors.fill(value.mean) : label ? 'none' : AREA_FILL,
      ink: value ? colors.text(value.mean) : 'currentColor',
      text: printable(name) + (value ? `\n${shown(value)}` : ''),
    };
  });
  return {
    title,
    aspect: 0.74,
    ramp: label ? { label, domain, sectors } : undefined,
    plot: (size, { paper }) => ({
      ...groundAxes(layout.area, size),
      marks: [
        polygons([...regions, { outline: layout.area }]),
        siteMarks(layout, paper),
        Plot.text(regions, { ...AT, text: 'text', fill: 'ink', fontSize: size.width < 350 ? 9 : 11 }),
      ],
    }),
  };
}

export interface HeatMap {
  title?: string;
  layout: Layout;
  map: { x: number[]; y: number[]; step: number };
  label: string;
  /** Where the values are a site's: its sectors, for one sector's share on the colour scale. */
  sectors?: number;
  /** One for each square of `map`. */
  values: number[];
  domain?: [number, number];
}

/** A quantity over the studied area. Squares in which no position fell stay blank. */
export function heatPanel({ title, layout, map, label, sectors, values, domain = extent(values) }: HeatMap): Panel {
  const { fill } = rampColors(domain);
  const squares = values.flatMap((value, index) =>
    partsOf(layout).map(({ outline }) => ({
      outline: withinSquare(outline, { x: map.x[index], y: map.y[index] }, map.step),
      fill: fill(value),
    })),
  );
  return {
    title,
    aspect: aspectOf(layout, 0.74),
    ramp: { label, domain, sectors },
    plot: (size, { paper }) => ({
      ...groundAxes(layout.hall?.walls ?? layout.area, size),
      marks: [
        polygons(squares, { stroke: 'fill', strokeWidth: 0.5 }),
        polygons(partsOf(layout)),
        wallMarks(layout),
        siteMarks(layout, paper),
      ],
    }),
  };
}

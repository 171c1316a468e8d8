/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLORS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#777777'];
const DASHES = ['none', '6 3', '1.5 3', '8 3 1.5 3', '12 4'];
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'wye', 'star', 'cross'] as const;

export interface SeriesStyle {
  color: string;
  dash: string;
  symbol: (typeof SYMBOLS)[number];
}

/** As many series as a panel can tell apart. */
export const MAX_SERIES = COLORS.length;

/** The marker goes with the colour, and the dashes do by default, so that series also differ in greyscale. */
export function seriesStyle(hue: number, dash = hue): SeriesStyle {
  return {
    color: COLORS[hue % COLORS.length],
    symbol: SYMBOLS[hue % SYMBOLS.length],
    dash: DASHES[dash % DASHES.length],
  };
}

/** The least and greatest of the values, set apart where they are equal. */
export function extent(values: readonly number[]): [number, number] {
  if (values.length === 0) return [0, 1];
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  return least < most ? [least, most] : [least - 0.5, most + 0.5];
}

import type { ScaleOptions } from '@observablehq/plot';
import { printable } from './svg.js';

export const MARGINS = { marginTop: 12, marginRight: 20, marginBottom: 42, marginLeft: 56 };

/** An axis as a journal prints it: the quantity in the middle, with no arrow. */
export function labelled(label: string, side: 'x' | 'y', extraPixels = 0): ScaleOptions {
  return {
    label: printable(label),
    labelAnchor: 'center',
    labelArrow: 'none',
    labelOffset: (side === 'x' ? 36 : 52) + extraPixels,
  };
}

/** Whole numbers from `first` to `last`, as many as have room. */
export function wholeTicks(first: number, last: number, most: number): number[] {
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((own) => (last - first + 1) / own <= most) ?? 1000;
  return Array.from({ length: last - first + 1 }, (_, index) => first + index).filter((tick) => tick % step === 0);
}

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

import { scale } from '@observablehq/plot';

/** Viridis, whose lightness rises evenly, and a colour of text that can be read on it. */
export function rampColors([least, most]: [number, number]) {
  const colors = scale({ color: { type: 'linear', scheme: 'viridis', domain: [least, most] } });
  return {
    fill: (value: number): string => String(colors.apply(value)),
    text: (value: number): string => ((value - least) / (most - least) > 0.55 ? '#000' : '#fff'),
  };
}

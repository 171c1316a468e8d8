// A layer of a map, ready to be drawn.

export type Rgb = readonly number[];

export interface StyledLayer {
  /** Its files' name, without an extension. */
  name: string;
  title: string;
  caption: string;
  /** Of its values, for its GeoTIFF. */
  unit: string;
  values: Float32Array | Uint16Array;
  colorOf(value: number): Rgb;
  /** With terrain or a backdrop, a factor on each pixel's colour. */
  brightness?: Float32Array;
  /** Whether a pixel lies within the line that is drawn at its target. */
  isInLine?(pixel: number): boolean;
  showsHomes?: boolean;
  /** A bar of colours, or else a few named ones. Those of classes have the `edges` between them. */
  legend: { domain: [number, number]; ticks: number[]; factor: number } | { keys: [Rgb, string][]; edges?: number[] };
}

export function rgbOf(color: string): Rgb {
  return color.startsWith('#')
    ? color.match(/\w\w/g)!.map((pair) => parseInt(pair, 16))
    : color.match(/[\d.]+/g)!.map(Number);
}

export const css = (color: Rgb): string => `rgb(${color.join()})`;

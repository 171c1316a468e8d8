// A map's layers as pictures, on a canvas and in a KMZ file.
import { paint } from '../../studies/map/output/layers.js';
import type { StyledLayer } from '../../studies/map/output/style.js';
import type { CoverageMap, MapGrid } from '../../studies/map/result.js';

/** The most pixels a side that are kept for the screen. */
const MOST_SIDE = 4096;

function toCanvas({ width, height, colors }: ReturnType<typeof paint>): HTMLCanvasElement {
  const image = new ImageData(width, height);
  for (let pixel = 0, { data } = image; pixel < width * height; pixel++) {
    for (let part = 0; part < 3; part++) data[4 * pixel + part] = colors[3 * pixel + part];
    data[4 * pixel + 3] = 255;
  }
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.putImageData(image, 0, 0);
  return canvas;
}

export const pictureOf = (layer: StyledLayer, grid: MapGrid) => ({
  grid,
  canvas: toCanvas(paint(layer, grid, MOST_SIDE)),
});

export type Picture = ReturnType<typeof pictureOf>;

/** `toBlob` would wait for the page to be idle, for seconds a picture on a busy machine. */
function toPng(canvas: HTMLCanvasElement): Uint8Array {
  const [, encoded] = canvas.toDataURL().split(',');
  if (!encoded) throw new Error('This browser cannot make so large a picture. Take a larger pixel.');
  return Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0));
}

async function ofSvg(svg: string): Promise<Uint8Array> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = Object.assign(document.createElement('canvas'), { width: 2 * image.width, height: 2 * image.height });
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return toPng(canvas);
}

/** Google Earth shows the first layer. */
export async function kmzOf(map: CoverageMap, layers: StyledLayer[]): Promise<Uint8Array> {
  if (map.grid.unit !== 'degrees')
    throw new Error(
      'These sites are in metres, so Google Earth needs to know where they are. Give their origin, under “Settings of the map”.',
    );
  const { toKmz } = await import('../../studies/map/output/kmz.js');
  return toKmz(map, layers, { ofPixels: (pixels) => toPng(toCanvas(pixels)), ofSvg });
}

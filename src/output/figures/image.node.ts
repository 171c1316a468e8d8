import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { DOMParser } from 'linkedom';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { encodePng } from '../png.node.js';
import type { Figure } from './figure.js';
import { checkLines } from './reference-lines.js';
import { renderFigure, type RenderOptions } from './render.js';
import { SVG_NAMESPACE } from './svg.js';

/** Pixels of a PNG for each of the SVG: 300 dots an inch where a two-panel figure spans a page. */
const PNG_ZOOM = 2.5;

const FONTS = ['Arimo-Regular.ttf', 'Arimo-Bold.ttf'].map((font) => new URL(`../../../fonts/${font}`, import.meta.url));

let fonts: Promise<Uint8Array[]> | undefined;

async function loadRasteriser(): Promise<Uint8Array[]> {
  await initWasm(readFile(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')));
  return Promise.all(FONTS.map((font) => readFile(font)));
}

/** A figure as the text of an SVG file. */
export function toSvg(figure: Figure, options: Omit<RenderOptions, 'document'> = {}): string {
  if (figure.picture) {
    const { width, title = figure.title, lines = [] } = options;
    checkLines(figure, lines);
    return figure.picture(
      { width, title },
      (pixels) => `data:image/png;base64,${encodePng(pixels).toString('base64')}`,
    );
  }
  // As XML, since linkedom escapes attributes only there. Its types are its own, but it has what Plot uses.
  const document = new DOMParser().parseFromString('<svg/>', 'image/svg+xml') as unknown as Document;
  const svg = renderFigure(figure, { ...options, document });
  svg.setAttribute('xmlns', SVG_NAMESPACE);
  return svg.outerHTML;
}

/** The text of an SVG file as a PNG, in a packaged font, so that it looks the same on every machine. */
export async function toPng(svg: string): Promise<Uint8Array> {
  const fontBuffers = await (fonts ??= loadRasteriser());
  // resvg does not know the browsers' value, which would hide from it the attribute that asks for the same.
  const rasteriser = new Resvg(svg.replaceAll(' style="image-rendering:pixelated"', ''), {
    font: { fontBuffers, defaultFontFamily: 'Arimo' },
    fitTo: { mode: 'zoom', value: PNG_ZOOM },
  });
  const image = rasteriser.render();
  const png = image.asPng();
  image.free();
  rasteriser.free();
  return png;
}

/** The text of an SVG file as a vector PDF of the same size, at 96 pixels an inch, with the packaged font embedded. */
export async function toPdf(svg: string): Promise<Uint8Array> {
  return (await import('./pdf.node.js')).pdfOf(svg, FONTS);
}

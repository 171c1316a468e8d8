// An SVG as a vector PDF, by PDFKit, with the glyphs that it uses embedded.
import { create } from 'fontkit';
import { DOMParser } from 'linkedom';
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { InputError } from '../../errors.js';

/** An SVG has 96 pixels an inch, and a PDF 72 points. */
const POINTS_A_PIXEL = 0.75;

/** Rewrites what the converter would draw wrongly. */
function simplify(root: Element): void {
  // It ignores the order of painting, and so would put a label's halo over its letters.
  for (const label of root.querySelectorAll('[paint-order="stroke"]')) {
    const halo = label.cloneNode(true) as Element;
    halo.setAttribute('fill', 'none');
    label.setAttribute('stroke', 'none');
    label.before(halo);
  }
  // It fills lines too, and viewers show an empty area as a hairline.
  for (const line of root.querySelectorAll('line')) line.setAttribute('fill', 'none');
}

type Color = [rgb: [number, number, number], opacity: number];

/** The converter does not know `#rrggbbaa`. */
function withOpacity(parsed: Color, text = ''): Color {
  const parts = /^#(..)(..)(..)(..)$/
    .exec(text)
    ?.slice(1)
    .map((part) => parseInt(part, 16));
  return parts ? [[parts[0], parts[1], parts[2]], parts[3] / 255] : parsed;
}

/** To parse a font takes most of a PDF's time, so documents share the parsed ones. PDFKit takes them, though its types say only files. */
let parsedFonts: string[] | undefined;

/** @param fonts The regular and the bold one, which are the same in every call. */
export function pdfOf(svg: string, fonts: URL[]): Promise<Uint8Array> {
  const root = new DOMParser().parseFromString(svg, 'image/svg+xml').querySelector('svg') as unknown as Element | null;
  const size = ['width', 'height'].map((side) => POINTS_A_PIXEL * Number(root?.getAttribute(side)));
  if (!root || !size.every((side) => side > 0))
    throw new InputError('toPdf needs the text of an SVG file with a width and a height in pixels.');
  simplify(root);
  const [regular, bold] = (parsedFonts ??= fonts.map((font) => create(readFileSync(font)) as unknown as string));
  // A fixed date makes equal figures equal files.
  const info = { Creator: 'mimocell', CreationDate: new Date(0) };
  const document = new PDFDocument({ size, margin: 0, font: regular, info });
  document.registerFont('regular', regular).registerFont('bold', bold);
  drawSvg(document, root.outerHTML, 0, 0, {
    colorCallback: withOpacity,
    fontCallback: (_, isBold) => (isBold ? 'bold' : 'regular'),
  });
  document.end();
  return buffer(document);
}

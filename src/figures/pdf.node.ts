// An SVG as a vector PDF, by PDFKit, with the glyphs that it uses embedded.
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { InputError } from '../errors.js';

/** An SVG has 96 pixels an inch, and a PDF 72 points. */
const POINTS_A_PIXEL = 0.75;

export function pdfOf(svg: string, [regular, bold]: URL[]): Promise<Uint8Array> {
  const [, root = ''] = /<svg\b([^>]*)>/.exec(svg) ?? [];
  const size = ['width', 'height'].map(
    (side) => POINTS_A_PIXEL * Number(new RegExp(`\\s${side}="([^"]*)"`).exec(root)?.[1]),
  );
  if (!size.every((side) => side > 0))
    throw new InputError('toPdf needs the text of an SVG file with a width and a height in pixels.');
  // A fixed date makes equal figures equal files.
  const info = { Creator: 'mimocell', CreationDate: new Date(0) };
  const document = new PDFDocument({ size, margin: 0, font: fileURLToPath(regular), info });
  document.registerFont('regular', fileURLToPath(regular)).registerFont('bold', fileURLToPath(bold));
  drawSvg(document, svg, 0, 0, { fontCallback: (_, isBold) => (isBold ? 'bold' : 'regular') });
  document.end();
  return buffer(document);
}

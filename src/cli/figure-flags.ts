// The flags that shape one figure for a paper, and the file that it goes to.
import type { Command } from 'commander';
import { extname } from 'node:path';
import { InputError } from '../errors.js';
import type { Figure, ReferenceLine } from '../output/figures/figure.js';
import { quote } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import { splitQuantity } from '../scenario/units.js';
import { collect } from './scenario-input.js';

export interface FigureFlags {
  out?: string;
  /** Its name. By default it is the first. */
  figure?: string;
  width?: string;
  title?: string;
  line?: string[];
}

export const IMAGE_EXTENSIONS = ['.svg', '.png', '.pdf'];

export const namesImage = (out = ''): boolean => IMAGE_EXTENSIONS.includes(extname(out).toLowerCase());

export const addFigureFlags = (command: Command): Command =>
  command
    .option('--width <LENGTH>', 'of the figure, such as "8.8 cm", "3.5 in" or "500 px"')
    .option('--title <TEXT>', 'in place of the figure\'s own; "" for none')
    .option('--line <AXIS=VALUE[:LABEL]>', 'a reference line, such as "y=7.8:Target" or x=10; repeats', collect);

const PIXELS: Record<string, number> = { '': 1, px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72 };

function parseWidth(text: string): number {
  const { value = NaN, unit = '' } = splitQuantity(text) ?? {};
  const [pixels, [least, most]] = [value * PIXELS[unit.toLowerCase()], LIMITS.figurePixels];
  if (pixels >= least && pixels <= most) return Math.round(pixels * 100) / 100;
  const advice = `It must be in cm, mm, in, pt or px, and from ${least} to ${most} px, of which an inch has 96`;
  throw new InputError(`--width is ${quote(text)}. ${advice}.`, 'width');
}

function parseLine(text: string): ReferenceLine {
  const [, axis, number = '', label] = /^\s*([xy])\s*=([^:]+)(?::(.*))?$/s.exec(text) ?? [];
  const { value = NaN, unit } = splitQuantity(number) ?? {};
  if (Number.isFinite(value) && unit === '') return { axis: axis as ReferenceLine['axis'], value, label };
  const advice =
    'It must be x= or y=, a plain number in the unit of that axis, and any label after a colon, such as "y=7.8:Target"';
  throw new InputError(`--line is ${quote(text)}. ${advice}.`, 'line');
}

export function renderOptionsOf({ width, title, line = [] }: FigureFlags) {
  if (title && title.length > LIMITS.titleCharacters)
    throw new InputError(
      `--title has ${title.length} characters, and the limit is ${LIMITS.titleCharacters}.`,
      'title',
    );
  return { width: width === undefined ? undefined : parseWidth(width), title, lines: line.map(parseLine) };
}

/** The content of an image file, by its extension. */
export async function imageOf(svg: string, path: string): Promise<string | Uint8Array> {
  const [{ toPdf, toPng }, extension] = [await import('../output/figures/image.node.js'), extname(path).toLowerCase()];
  return extension === '.svg' ? svg : extension === '.png' ? toPng(svg) : toPdf(svg);
}

export function checkFigureFlags(flags: FigureFlags): void {
  const stray = (['figure', 'width', 'title', 'line'] as const).find((name) => flags[name] !== undefined);
  if (!stray || namesImage(flags.out)) return;
  const verb = stray === 'figure' ? 'chooses' : 'shapes';
  throw new InputError(
    `--${stray} ${verb} one figure, so --out must name a file that ends in ${IMAGE_EXTENSIONS.join(', ')}.`,
    stray,
  );
}

/** Checks the flags before any work, and returns the function that gives the content of `out`, if that is an image. */
export function imageMaker(flags: FigureFlags): (figure: Figure) => Promise<string | Uint8Array> {
  const { out = '' } = flags;
  checkFigureFlags(flags);
  const options = renderOptionsOf(flags);
  return async (figure) => imageOf((await import('../output/figures/image.node.js')).toSvg(figure, options), out);
}

/** Without a name it is the first. */
export function figureNamed(figures: Figure[], name?: string, key = '--figure'): Figure {
  const figure = name ? figures.find((own) => own.name === name) : figures[0];
  if (figure) return figure;
  const names = figures.map((own) => own.name).join(', ');
  throw new InputError(`${key} is ${quote(name)}. This result has ${names || 'no figure'}.`, key.replace('--', ''));
}

// Pages that need no other file. Text is escaped unless it is already `Markup`.
import { plusMinus } from '../../math/numbers.js';
import type { TextTable } from '../text-table.js';
import { isNumericColumn } from '../text-table.js';
import type { Figure } from './figure.js';

export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | undefined | false | Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === undefined || content === false) return '';
  return String(content).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + sourceOf(contents[index])).join(''));
}

const STYLE = new Markup(`
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
h1 { line-height: 1.2; overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ddd; }
a { color: #0072b2; }
figure { margin: 2rem 0; break-inside: avoid; }
svg { max-width: 100%; height: auto; }
figcaption, footer { color: #555; font-size: 0.9rem; }
footer { margin-top: 3rem; }
pre { background: #f5f5f5; padding: 1rem; overflow-x: auto; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3rem 0.7rem; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd; }
.number { text-align: right; white-space: nowrap; }
.notice { background: #fff4d6; padding: 0.6rem 1rem; }
.holds { color: #00694d; }
.fails { color: #b03a00; }
`);

export function page(title: string, body: Markup): string {
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title>
<style>${STYLE}</style>
<h1>${title}</h1>
${body}
</html>
`.source;
}

export function tableMarkup(table: TextTable): Markup {
  const kinds = table.head.map((_, column) => isNumericColumn(table, column) && markup` class="number"`);
  const cells = (row: TextTable['rows'][number]) =>
    row.map((cell, column) => markup`<td${kinds[column]}>${typeof cell === 'object' ? plusMinus(cell) : cell}</td>`);
  return markup`<div class="scroll"><table>
<tr>${table.head.map((name, column) => markup`<th${kinds[column]}>${name}</th>`)}</tr>
${table.rows.map((row) => markup`<tr>${cells(row)}</tr>\n`)}</table></div>`;
}

/** A figure and the text of its SVG. */
export interface Drawn extends Figure {
  svg: string;
}

export const figureMarkup = ({ name, svg, caption }: Pick<Drawn, 'name' | 'svg' | 'caption'>): Markup =>
  markup`<figure id="${name}">${new Markup(svg)}<figcaption>${caption}</figcaption></figure>\n`;

// Reads a figure's SVG as a reader does: each mark's place, by the numbers on the axes.
import { DOMParser } from 'linkedom';
import { expect } from 'vitest';
import { toSvg } from '../../src/figures.node.js';

const numbersIn = (text: string): number[] => (text.match(/-?[\d.]+(e-?\d+)?/g) ?? []).map(Number);
const labelValue = (text: string): number => parseFloat(text.replace('−', '-').replaceAll(',', ''));
const placeOf = (node): number[] => numbersIn(node.getAttribute('transform'));
const paintOf = (node, name: string): string => node.closest(`[${name}]`).getAttribute(name);

/** The corners of a mark, in pixels. A symbol has one, at its centre. */
function cornersOf(node): number[][] {
  const read = (...names) => names.map((name) => Number(node.getAttribute(name)));
  if (node.hasAttribute('transform')) return [placeOf(node)];
  if (node.tagName === 'circle') return [read('cx', 'cy')];
  if (node.tagName === 'line') return [read('x1', 'y1'), read('x2', 'y2')];
  if (node.tagName !== 'rect') return node.getAttribute('d').split(/[ML]/).slice(1).map(numbersIn);
  const [x, y, width, height] = read('x', 'y', 'width', 'height');
  return [[x + width / 2, y + height / 2]];
}

function readPlot(plot) {
  const all = (label: string, tags = '*') => [...plot.querySelectorAll(`g[aria-label="${label}"] > ${tags}`)];
  /** `nth` is 1 for the second y axis. */
  const ticks = (axis: 'x' | 'y', nth = 0) =>
    [...(plot.querySelectorAll(`[aria-label="${axis}-axis tick label"]`)[nth]?.children ?? [])].map((node) => ({
      text: node.textContent,
      pixel: placeOf(node)[axis === 'x' ? 0 : 1],
    }));
  /** From pixels to the numbers on a linear axis. On an axis of names, to 0, 1, 2 and so on. */
  function scale(axis: 'x' | 'y', nth = 0, isNames = false) {
    const marked = ticks(axis, nth).map(({ text, pixel }, index) => [isNames ? index : labelValue(text), pixel]);
    const [[least, from], [most, to]] = [marked[0], marked.at(-1)];
    return (pixel: number): number => least + ((most - least) * (pixel - from)) / (to - from);
  }
  /** The marks of one kind, such as `dot`, `line`, `rule`, `area` or `text`, in the order in which they are drawn. */
  const marks = (kind: string, toX = scale('x'), toY = scale('y')) =>
    all(kind).map((node) => ({
      colour: paintOf(node, kind === 'line' || kind === 'rule' ? 'stroke' : 'fill'),
      text: node.textContent,
      at: cornersOf(node).map(([x, y]) => [toX(x), toY(y)]),
    }));
  const labels = (axis: 'x' | 'y'): string[] => all(`${axis}-axis label`).map(({ textContent }) => textContent);
  return { ticks, scale, marks, labels };
}

export const inPixels = (pixel: number): number => pixel;

/** `plots` are the panels and their colour scales, in order. `legend` has the colour beside each label. */
export function drawn(figure) {
  const svg = new DOMParser().parseFromString(toSvg(figure), 'image/svg+xml').documentElement;
  const plots = [...svg.children].filter(({ tagName }) => tagName === 'g').map(readPlot);
  const legend = {};
  if (figure.panels.some((panel) => panel.legend?.length > 0)) {
    const key = plots.shift();
    const [lines, dots, texts] = ['line', 'dot', 'text'].map((kind) => key.marks(kind, inPixels, inPixels));
    for (const { text, at } of texts) {
      const [x, y] = at[0];
      const swatches = [...lines, ...dots].filter(({ at: [[left, row]] }) => row === y && left < x && left > x - 40);
      legend[text] = [...new Set(swatches.map(({ colour }) => colour))].join();
    }
  }
  return { plots, legend };
}

/** Matches nested lists of numbers to so many decimals. */
export const near = (values, digits = 3) =>
  Array.isArray(values) ? values.map((value) => near(value, digits)) : expect.closeTo(values, digits);

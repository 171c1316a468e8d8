export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
export const FONT_SIZE = 12;

type Attributes = Record<string, string | number>;

/** Characters that XML cannot hold become spaces. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');

export function append(parent: Element, name: string, attributes: Attributes = {}, text?: string): Element {
  const element = parent.ownerDocument.createElementNS(SVG_NAMESPACE, name);
  setAttributes(element, attributes);
  if (text !== undefined) element.textContent = printable(text);
  return parent.appendChild(element);
}

export function setAttributes(element: Element, attributes: Attributes): void {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/** Moves a plot into a figure, without its style sheet, which would reach into the page around it. */
export function place(parent: Element, plot: Element, x: number, y: number): void {
  const group = append(parent, 'g', { transform: `translate(${x},${y})`, 'text-anchor': 'middle' });
  for (const child of Array.from(plot.children)) if (child.localName !== 'style') group.appendChild(child);
}

/** A generous guess, since a document outside a browser cannot measure text. */
export const textWidth = (text: string, fontSize = FONT_SIZE): number => text.length * fontSize * 0.55;

/** Appends lines of text that fit a width, and returns their height. */
export function appendWrapped(
  parent: Element,
  text: string,
  box: { x: number; y: number; width: number; fontSize: number },
  attributes: Attributes = {},
): number {
  const perLine = Math.max(8, Math.floor(box.width / textWidth('x', box.fontSize)));
  const lines = printable(text).match(new RegExp(`\\S.{0,${perLine - 1}}(?=\\s|$)|\\S{${perLine}}`, 'gu')) ?? [];
  const lineHeight = box.fontSize + 4;
  lines.forEach((line, index) => {
    const y = box.y + box.fontSize + index * lineHeight;
    append(parent, 'text', { x: box.x, y, 'font-size': box.fontSize, ...attributes }, line);
  });
  return lines.length * lineHeight;
}

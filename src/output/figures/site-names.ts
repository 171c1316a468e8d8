// Places the names of sites on a map, so that they can all be read.
import type { Point } from '../../radio/model/setup.js';
import { printable, textWidth } from './svg.js';

const MOST_LETTERS = 24;

/** Left, top, right and bottom, in pixels. */
export type Box = number[];

interface PlacedName extends Point {
  text: string;
  /** Which end of the text's baseline lies at the spot. */
  anchor: 'start' | 'end';
}

interface Room {
  frame: Box;
  fontSize: number;
  /** The pixels beside a site that its own mark takes. */
  clearance: number;
  /** Other text on the map. */
  taken?: Box[];
}

export function shortened(name: string): string {
  const letters = [...name];
  return letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join('')}…` : name;
}

/** Each name goes to the first corner of its site where it covers no other text and stays in the frame. One without room is left out. */
export function placeNames(sites: (Point & { name: string })[], room: Room): PlacedName[] {
  const { frame, fontSize, clearance } = room;
  const taken = [...(room.taken ?? [])];
  const isFree = ([left, top, right, bottom]: Box) =>
    left >= frame[0] &&
    top >= frame[1] &&
    right <= frame[2] &&
    bottom <= frame[3] &&
    taken.every((other) => right < other[0] || left > other[2] || bottom < other[1] || top > other[3]);
  return sites.flatMap(({ name, x, y }) => {
    const text = shortened(printable(name));
    const [width, height, rise] = [textWidth(text, fontSize), fontSize + 1, clearance - 4];
    const box = [x + clearance, x - clearance - width]
      .flatMap((left) => [y - rise - height, y + rise].map((top) => [left, top, left + width, top + height]))
      .find(isFree);
    if (!box) return [];
    taken.push(box);
    const isRight = box[0] > x;
    return { text, anchor: isRight ? 'start' : 'end', x: box[isRight ? 0 : 2], y: box[3] - 2 };
  });
}

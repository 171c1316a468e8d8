// From classes of land cover to the height of their clutter.
import { InputError } from '../../errors.js';
import { quote } from '../tree.js';

type Legend = Record<number, number>;

const open = (...classes: number[]): Legend => Object.fromEntries(classes.map((own) => [own, 0]));

const LEGENDS: Record<string, Legend> = {
  // Trees and built-up land, as the Communications Research Centre Canada's crc-covlib takes them.
  'ESA WorldCover': { 10: 15, 50: 15, ...open(20, 30, 40, 60, 70, 80, 90, 95, 100) },
  // Our choice among P.1812's heights: developed land by its density, forests and woody wetlands.
  NLCD: {
    22: 10,
    23: 10,
    24: 20,
    41: 15,
    42: 15,
    43: 15,
    90: 15,
    ...open(11, 12, 21, 31, 51, 52, 71, 72, 73, 74, 81, 82, 95),
  },
};

/** These mark voids in one legend or the other, whether or not a file says so. */
const VOIDS = [0, 127, 250, 255];
/** More values than any legend has. */
const MOST_CLASSES = 255;

/** In rising order. Of more than any legend has, it gives only one more. */
export function classesIn(values: Float32Array): number[] {
  const found = new Set<number>();
  for (let at = 0, last = NaN; at < values.length && found.size <= MOST_CLASSES; at++)
    if (values[at] !== last && !Number.isNaN(values[at])) found.add((last = values[at]));
  return [...found].sort((one, other) => one - other);
}

export const withoutVoids = (classes: number[]): number[] => classes.filter((own) => !VOIDS.includes(own));

/** The name of the first legend that has all these classes. */
export const legendOf = (classes: number[]): string | undefined =>
  Object.keys(LEGENDS).find((name) => classes.every((own) => own in LEGENDS[name]));

/** Changes each class to its clutter's height in metres, or to NaN for a void. `given` comes before any legend. */
export function toClutter(values: Float32Array, name: string, given: Legend = {}): void {
  const classes = classesIn(values);
  if (classes.length > MOST_CLASSES || !classes.every(Number.isInteger))
    throw new InputError(
      `${name} holds heights or other measures, and not classes of land cover. Heights go in terrain.elevation.`,
    );
  const others = withoutVoids(classes).filter((own) => !(own in given));
  const legend = legendOf(others);
  if (!legend) {
    throw new InputError(
      `${name} has the classes ${quote(others)}, which are not those of ${Object.keys(LEGENDS).join(' or ')}. If it is land cover, give each class its height in terrain.classes, such as { ${others[0]}: 10 m }.`,
    );
  }
  const heights = new Map(classes.map((own) => [own, given[own] ?? LEGENDS[legend][own] ?? NaN]));
  for (let at = 0; at < values.length; at++) values[at] = heights.get(values[at]) ?? NaN;
}

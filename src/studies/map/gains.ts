// A port's power gain along a straight line, from tables that spare a map all angles and logarithms.
import { atan2Deg, fromDecibels } from '../../math/portable-math.js';
import type { Antenna } from '../../radio/model/antenna.js';
import { patternDb, subarrayFactor } from '../../radio/reference/antenna.js';

/** A step is about 0.06° near the horizon, and at most 0.12° in azimuth. */
const STEPS = 2048;
/** An array's null is taken as this deep, so that every power has a logarithm. */
const LEAST_GAIN = 1e-20;

/** Tables over a number from −1 to 1. The gain is max(across · up, floor) · rows · columns. */
export interface GainTables {
  /** Over x / (|x| + |y|) on the left side, and then the same on the right. */
  across: Float32Array;
  /** Over z. */
  up: Float32Array;
  floor: number;
  /** Over z and over y, where a port has several elements that way. */
  rows?: Float32Array;
  columns?: Float32Array;
}

const tabulate = (value: (at: number) => number): number[] =>
  Array.from({ length: STEPS + 2 }, (_, step) => value(Math.min((2 * step) / STEPS - 1, 1)));

/** Makes each array's tables, and each table only once. */
export function gainTabulator(): (antenna: Antenna) => GainTables {
  const known = new Map<string, Float32Array>();
  const once = (key: unknown[], make: () => number[], text = JSON.stringify(key)) =>
    known.get(text) ?? known.set(text, Float32Array.from(make())).get(text)!;
  const numbers = new Map<unknown, number>();
  return ({ pattern: whole, patternTiltDeg = 0, subarray }) => {
    const pattern = whole.kind === 'parabolic' ? { ...whole, floorDb: Infinity } : whole;
    const number = numbers.get(whole) ?? numbers.set(whole, numbers.size).get(whole);
    const squared = (value: number): number => value * value;
    const side = (sign: number) =>
      tabulate((x) =>
        fromDecibels(patternDb(pattern, sign * atan2Deg(1 - Math.abs(x), x), 0) - patternDb(pattern, 0, 0)),
      );
    return {
      across: once(['across', number], () => [...side(1), ...side(-1)]),
      up: once(['up', number, patternTiltDeg], () =>
        tabulate((z) => fromDecibels(patternDb(pattern, 0, atan2Deg(z, Math.sqrt(1 - z * z)) + patternTiltDeg))),
      ),
      floor: whole.kind === 'parabolic' ? fromDecibels(-whole.floorDb) : 0,
      rows:
        subarray && subarray.rows > 1
          ? once(['rows', subarray], () => tabulate((z) => squared(subarrayFactor({ ...subarray, columns: 1 }, 0, z))))
          : undefined,
      columns:
        subarray && subarray.columns > 1
          ? once(['columns', subarray], () => tabulate((y) => squared(subarrayFactor({ ...subarray, rows: 1 }, y, 0))))
          : undefined,
    };
  };
}

function read(table: Float32Array, at: number, start: number): number {
  const place = (at + 1) * (STEPS / 2);
  const step = place | 0;
  return table[start + step] + (table[start + step + 1] - table[start + step]) * (place - step);
}

/** Relative to the element's peak. The unit vector is in the array's own frame: ahead, left and up. */
export function gainTowards({ across, up, floor, rows, columns }: GainTables, x: number, y: number, z: number): number {
  const element = read(across, x / (Math.abs(x) + Math.abs(y) + 1e-300), y < 0 ? STEPS + 2 : 0) * read(up, z, 0);
  let gain = element > floor ? element : floor;
  if (rows) gain *= read(rows, z, 0);
  if (columns) gain *= read(columns, y, 0);
  return gain > LEAST_GAIN ? gain : LEAST_GAIN;
}

// Arrays that a file keeps in several parts: real and imaginary apart, or one snapshot in each cell.
import { groups } from 'd3-array';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../scenario/limits.js';
import { shapeText, sizeOf, type StoredArray } from './stored.js';

const PART_NAMES = [
  ['real', 'imag'],
  ['real', 'imaginary'],
  ['re', 'im'],
  ['r', 'i'],
];

/** What two names share, such as `H` for `H_real` and `H_imag`, or for `ReH` and `ImH`. Undefined if they are no such pair. */
function stemOf(realName: string, imaginaryName: string): string | undefined {
  const [real, imaginary] = [realName.toLowerCase(), imaginaryName.toLowerCase()];
  for (const [ownReal, ownImaginary] of PART_NAMES) {
    const places = [real.length - ownReal.length, real.search(/[^./]*$/)];
    const at = places.find(
      (own) =>
        real.startsWith(ownReal, own) &&
        real.slice(0, own) + ownImaginary + real.slice(own + ownReal.length) === imaginary,
    );
    if (at !== undefined)
      return (realName.slice(0, at) + realName.slice(at + ownReal.length).replace(/^[_ -]/, '')).replace(
        /[_./ -]$/,
        '',
      );
  }
  return undefined;
}

/** Whether these fields of a record are its real and its imaginary part. */
export const isComplexPair = (real: string, imaginary: string): boolean => stemOf(real, imaginary) === '';

export const areAlike = (one: StoredArray, other: StoredArray): boolean =>
  !one.holds && !other.holds && one.shape.join() === other.shape.join() && one.columnMajor === other.columnMajor;

/** The two must be real and alike. */
export function joinParts(name: string, real: StoredArray, imaginary: StoredArray): StoredArray {
  return {
    ...{ ...real, name, isComplex: true, pair: [real, imaginary] },
    open() {
      const [readReal, readImaginary] = [real.open(), imaginary.open()];
      let spare = new Float64Array(0);
      return (starts, counts, out) => {
        const length = 2 * sizeOf(counts);
        if (spare.length < length) spare = new Float64Array(length);
        readReal(starts, counts, out);
        readImaginary(starts, counts, spare);
        for (let at = 0; at < length; at += 2) out[at + 1] = spare[at];
      };
    },
  };
}

/** The list with one complex array in the place of each pair such as `H_real` and `H_imag`. */
export function withPairsJoined(arrays: StoredArray[]): StoredArray[] {
  const reals = arrays.filter(({ holds, isComplex }) => !holds && !isComplex);
  const imaginaries = reals.filter(({ name }) => /(^|[./])i[^./]*$|(imaginary|imag|im|i)$/i.test(name));
  const joined = reals.flatMap((real) => {
    const imaginary = imaginaries.find((other) => stemOf(real.name, other.name) !== undefined && areAlike(real, other));
    const name = imaginary && (stemOf(real.name, imaginary.name) || `${real.name},${imaginary.name}`);
    return name && !arrays.some((other) => other.name === name) ? [joinParts(name, real, imaginary)] : [];
  });
  return [...joined, ...arrays.filter((array) => !joined.some(({ pair }) => pair!.includes(array)))];
}

/** The cells become one more axis, the slowest. */
function stackCells(name: string, cells: StoredArray[]): StoredArray {
  const [first] = cells;
  const odd = cells.find((cell) => !areAlike(first, cell));
  const describe = (cell: StoredArray): string => `${cell.name} is ${cell.holds ?? shapeText(cell.shape)}`;
  return {
    ...{ name, cells, shape: [...first.shape, cells.length], columnMajor: true },
    isComplex: cells.some(({ isComplex }) => isComplex),
    holds: odd && (first.holds ?? `cells that differ: ${describe(first)}, and ${describe(odd)}`),
    open: () => (starts, counts, out) => {
      const [ownStarts, ownCounts] = [starts.slice(0, -1), counts.slice(0, -1)];
      for (let cell = 0; cell < counts.at(-1)!; cell++)
        cells[starts.at(-1)! + cell].open()(ownStarts, ownCounts, out.subarray(2 * cell * sizeOf(ownCounts)));
    },
  };
}

/** All that lies within structs, groups and cells. The like fields of a MAT-file's cells and struct arrays are stacked. */
export function nestedArrays(path: string, holders: StoredArray[]): StoredArray[] {
  let count = 0;
  function leavesOf(array: StoredArray, depth: number): StoredArray[] {
    if (++count > LIMITS.nestedArrays || depth > LIMITS.arrayNesting) {
      throw new InputError(
        `${path} has over ${LIMITS.nestedArrays} nested arrays, or over ${LIMITS.arrayNesting} levels of them.`,
      );
    }
    return array.members?.().flatMap((member) => leavesOf(member, depth + 1)) ?? [array];
  }
  const leaves = holders.flatMap((holder) => leavesOf(holder, 0));
  const withoutIndices = ({ name, columnMajor }: StoredArray) =>
    columnMajor ? name.replace(/\{\d+\}|\(\d+\)/g, '') : name;
  return groups(leaves, withoutIndices).map(([name, cells]) =>
    name === cells[0].name ? cells[0] : stackCells(name, cells),
  );
}

// Arrays that a file keeps in several parts: real and imaginary apart, or one snapshot in each cell.
import { groups } from 'd3-array';
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { shapeText, sizeOf, type StoredArray } from './stored.js';

const PART_NAMES = [
  ['real', 'imag'],
  ['real', 'imaginary'],
  ['re', 'im'],
  ['r', 'i'],
];

/**
 * If this names a real part: each name that the imaginary part may have, in lower case, and what the two share. That is `H`
 * for `H_real` and `H_imag`, or for `ReH` and `ImH`.
 */
function partnersOf(name: string): { partner: string; stem: string }[] {
  const lower = name.toLowerCase();
  return PART_NAMES.flatMap(([real, imaginary]) =>
    [lower.length - real.length, lower.search(/[^./]*$/)]
      .filter((at) => lower.startsWith(real, at))
      .map((at) => ({
        partner: lower.slice(0, at) + imaginary + lower.slice(at + real.length),
        stem: (name.slice(0, at) + name.slice(at + real.length).replace(/^[_ -]/, '')).replace(/[_./ -]$/, ''),
      })),
  );
}

/** Whether these fields of a record are its real and its imaginary part. */
export const isComplexPair = (real: string, imaginary: string): boolean =>
  partnersOf(real).some(({ partner, stem }) => stem === '' && partner === imaginary.toLowerCase());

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
  const byName = new Map(reals.map((array) => [array.name.toLowerCase(), array]));
  const taken = new Set(arrays.map(({ name }) => name));
  // Variables called R and I are more likely a covariance and an identity.
  const joined = reals
    .filter(({ name }) => name.length > 1)
    .flatMap((real) =>
      partnersOf(real.name)
        .map(({ partner, stem }) => ({ imaginary: byName.get(partner)!, stem }))
        .filter(({ imaginary, stem }) => imaginary && areAlike(real, imaginary) && !taken.has(stem))
        .slice(0, 1)
        .map(({ imaginary, stem }) => joinParts(stem || `${real.name},${imaginary.name}`, real, imaginary)),
    );
  const parts = new Set(joined.flatMap(({ pair }) => pair!));
  return [...joined, ...arrays.filter((array) => !parts.has(array))];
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

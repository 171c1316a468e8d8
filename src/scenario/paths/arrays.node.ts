// The arrays that paths come in: finding them by name, checking their shapes, and reading their rows a few at a time.
import { InputError } from '../../errors.js';
import { cosDeg, pow10, sinDeg } from '../../math/portable-math.js';
import { shapeText, sizeOf, stridesOf, type ArrayFile, type StoredArray } from '../arrays/stored.js';

/** So many entries of each array are read at once. */
const CHUNK_ENTRIES = 1 << 17;

export function arrayNamed({ path, arrays }: ArrayFile, name: string): StoredArray {
  const array = arrays.find((own) => own.name === name);
  if (array) return array;
  throw new InputError(
    `${path} has no array ${name}. It has ${
      arrays
        .map((own) => own.name)
        .slice(0, 20)
        .join(', ') || 'none'
    }.`,
  );
}

/** MATLAB leaves out the last axes if their length is 1, and gives every array at least two. */
const hasShape = ({ shape }: StoredArray, wanted: number[]): boolean =>
  [...shape, ...wanted].every((_, axis) => (shape[axis] ?? 1) === (wanted[axis] ?? 1));

/** @param axes What the axes of `shape` are, such as `place, 3`. */
export function realArray(file: ArrayFile, name: string, shape: number[], axes: string): StoredArray {
  const array = arrayNamed(file, name);
  const source = `${name} in ${file.path}`;
  if (array.holds || array.isComplex)
    throw new InputError(`${source} holds ${array.holds ?? 'complex numbers'}. It must be real numbers.`);
  if (hasShape(array, shape)) return array;
  throw new InputError(
    `${source} has the shape ${shapeText(array.shape)}. It must be ${shapeText(shape)}${axes && `, as (${axes})`}.`,
  );
}

/** A row is all that has one index along the first axis. */
export interface Rows {
  /** Rows are best visited in order. */
  moveTo(row: number): void;
  /** The row's entries are counted in row-major order, whatever the file's. */
  real(entry: number): number;
  imaginary(entry: number): number;
}

export function rowsOf(array: StoredArray): Rows {
  const [rowCount = 1, ...rest] = array.shape;
  const width = sizeOf(rest);
  const chunkRows = Math.min(Math.ceil(CHUNK_ENTRIES / width), rowCount);
  const chunk = new Float64Array(2 * chunkRows * width);
  const read = array.open();
  const steps = stridesOf(rest, false);
  const ownSteps = stridesOf(rest, array.columnMajor);
  const order = Int32Array.from({ length: width }, (_, entry) =>
    rest.reduce((at, length, axis) => at + (Math.floor(entry / steps[axis]) % length) * ownSteps[axis], 0),
  );
  let first = 0;
  let count = 0;
  let start = 0;
  let step = 0;
  return {
    moveTo(row) {
      if (row < first || row >= first + count) {
        first = row;
        count = Math.min(chunkRows, rowCount - row);
        const axes = array.shape.length;
        read([first, ...rest.map(() => 0)].slice(0, axes), [count, ...rest].slice(0, axes), chunk);
      }
      start = 2 * (row - first) * (array.columnMajor ? 1 : width);
      step = 2 * (array.columnMajor ? count : 1);
    },
    real: (entry) => chunk[start + step * order[entry]],
    imaginary: (entry) => chunk[start + step * order[entry] + 1],
  };
}

/** The first three numbers of a row. */
export function positionIn(rows: Rows, row: number): number[] {
  rows.moveTo(row);
  return [rows.real(0), rows.real(1), rows.real(2)];
}

/** All the real parts of a small array, in the file's order. */
export function numbersOf({ shape, open }: StoredArray): number[] {
  const entries = new Float64Array(2 * sizeOf(shape));
  if (entries.length > 0)
    open()(
      shape.map(() => 0),
      shape,
      entries,
    );
  return [...entries.filter((_, at) => at % 2 === 0)];
}

/** A complex amplitude, from its power and its phase. */
export function gainOf(decibels: number, phaseDeg: number): number[] {
  const amplitude = pow10(decibels / 20);
  return [amplitude * cosDeg(phaseDeg), amplitude * sinDeg(phaseDeg)];
}

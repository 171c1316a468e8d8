import { InputError } from '../errors.js';

/** A complex matrix: row-major, with real and imaginary parts interleaved. */
export interface ComplexMatrix {
  shape: readonly [rows: number, columns: number];
  data: ArrayLike<number>;
}

export type Complex = readonly [re: number, im: number];

export function matrixOf(rows: number, columns: number, entry: (row: number, column: number) => Complex) {
  const data = new Float64Array(2 * rows * columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = entry(row, column);
      data[2 * (row * columns + column)] = value[0];
      data[2 * (row * columns + column) + 1] = value[1];
    }
  }
  return { shape: [rows, columns] as const, data };
}

export function entryOf({ shape, data }: ComplexMatrix, row: number, column: number): Complex {
  const at = 2 * (row * shape[1] + column);
  return [data[at], data[at + 1]];
}

export function conjugateTranspose(matrix: ComplexMatrix) {
  return matrixOf(matrix.shape[1], matrix.shape[0], (row, column) => {
    const [re, im] = entryOf(matrix, column, row);
    return [re, -im];
  });
}

export function multiply(left: ComplexMatrix, right: ComplexMatrix) {
  const [[rows, inner], columns, a, b] = [left.shape, right.shape[1], left.data, right.data];
  return matrixOf(rows, columns, (row, column) => {
    let re = 0;
    let im = 0;
    for (let k = 0, i = 2 * row * inner, j = 2 * column; k < inner; k++, i += 2, j += 2 * columns) {
      re += a[i] * b[j] - a[i + 1] * b[j + 1];
      im += a[i] * b[j + 1] + a[i + 1] * b[j];
    }
    return [re, im];
  });
}

export function checkMatrix(matrix: ComplexMatrix, name: string): void {
  const shape = matrix?.shape;
  if (!Array.isArray(shape) || shape.length !== 2 || !shape.every((size) => Number.isInteger(size) && size > 0)) {
    throw new InputError(`${name}.shape must be two positive whole numbers, [rx, tx].`, name);
  }
  const expected = 2 * shape[0] * shape[1];
  if (matrix.data?.length !== expected) {
    throw new InputError(
      `${name}.data must hold ${expected} numbers, real and imaginary parts interleaved, not ${matrix.data?.length}.`,
      name,
    );
  }
  const bad = Array.from(matrix.data).findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError(`${name}.data[${bad}] must be a finite number.`, name);
}

/** Transposes each of a stack of complex matrices. */
export function transposeInto(out: Float64Array, stack: Float64Array, rows: number, columns: number): Float64Array {
  for (let first = 0; first < out.length; first += 2 * rows * columns) {
    for (let entry = 0; entry < rows * columns; entry++) {
      const to = first + 2 * ((entry % columns) * rows + Math.floor(entry / columns));
      out[to] = stack[first + 2 * entry];
      out[to + 1] = stack[first + 2 * entry + 1];
    }
  }
  return out;
}

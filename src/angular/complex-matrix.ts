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
    for (let column = 0; column < columns; column++) data.set(entry(row, column), 2 * (row * columns + column));
  }
  return { shape: [rows, columns] as const, data };
}

export function entryOf({ shape, data }: ComplexMatrix, row: number, column: number): Complex {
  const at = 2 * (row * shape[1] + column);
  return [data[at], data[at + 1]];
}

export function conjugateTranspose(matrix: ComplexMatrix): ComplexMatrix {
  return matrixOf(matrix.shape[1], matrix.shape[0], (row, column) => {
    const [re, im] = entryOf(matrix, column, row);
    return [re, -im];
  });
}

export function multiply(left: ComplexMatrix, right: ComplexMatrix) {
  return matrixOf(left.shape[0], right.shape[1], (row, column) => {
    let [re, im] = [0, 0];
    for (let inner = 0; inner < left.shape[1]; inner++) {
      const [a, b] = entryOf(left, row, inner);
      const [c, d] = entryOf(right, inner, column);
      re += a * c - b * d;
      im += a * d + b * c;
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

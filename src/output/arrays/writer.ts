// Writing arrays whose sizes are known beforehand, so that each has its place in the file and grows there in pieces.
import { sizeOf } from '../../scenario/arrays/stored.js';

export interface ArraySpec {
  name: string;
  /** `text` is a list of code points. */
  type: 'complex' | 'real' | 'integer' | 'boolean' | 'text';
  /** Whether real and complex numbers are stored in single precision. */
  isSingle?: boolean;
  shape: number[];
  /** The order of its axes in a MAT-file, if that is not theirs here. The first must then come last. */
  matlabAxes?: number[];
}

export type Numbers = Float64Array | Float32Array;

/** A complex entry counts as two. */
export const numbersOf = ({ type, shape }: ArraySpec): number => sizeOf(shape) * (type === 'complex' ? 2 : 1);

export type Put = (offset: number, data: ArrayBufferView) => void;

export interface ArrayWriter {
  /** Of the finished file. */
  bytes: number;
  /** Adds whole rows, along the first axis, to one of the arrays: row-major, with real and imaginary parts in turn. An .npz file takes parts of rows too. */
  append(put: Put, array: number, values: Numbers): void;
  /** Once every array is full. */
  finish(put: Put): void;
}

/** Little-endian whole numbers, each of the given size in bytes. */
export function packed(...fields: [bytes: number, value: number][]): number[] {
  return fields.flatMap(([bytes, value]) =>
    Array.from({ length: bytes }, (_, at) => Math.floor(value / 256 ** at) % 256),
  );
}

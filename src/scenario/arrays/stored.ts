// An array in a file, whatever the format, and the decoding of its numbers.
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';

/** Part of a file, or of what was unpacked from one. */
export interface Bytes {
  length: number;
  /** Shorter than asked for only at the end. The result holds until the next call. */
  read(offset: number, length: number): Uint8Array;
}

/** Copies `count` entries, from number `first` in the file's order, to `out[at]`: real and imaginary parts in turn. */
export type ReadEntries = (first: number, count: number, out: Float64Array, at: number) => void;

/** Copies `counts` indices from `starts` on, along each axis, to the start of `out`, in the file's order and as `ReadEntries` does. */
export type ReadBox = (starts: number[], counts: number[], out: Float64Array) => void;

export interface StoredArray {
  name: string;
  shape: number[];
  /** Whether the first axis varies fastest. */
  columnMajor: boolean;
  isComplex: boolean;
  /** What it holds, such as "text", if that is not numbers. */
  holds?: string;
  /** Of a struct, a cell array or a group, under their full names, such as `chan.coeff` or `H{3}`. */
  members?(): StoredArray[];
  /** The real and the imaginary array that it was joined from. */
  pair?: StoredArray[];
  /** The arrays that it was stacked from, along its last axis. */
  cells?: StoredArray[];
  /** Checks that all its data are there, and unpacks them if need be. */
  open(): ReadBox;
}

export interface ArrayFile {
  path: string;
  /** A version 7.3 MAT-file counts as `mat`. */
  format: 'npy' | 'npz' | 'mat' | 'hdf5';
  /** That of a .npy file has the name `''`. */
  arrays: StoredArray[];
  close(): void;
}

/** Something other than an array of numbers. */
export const unreadable = (name: string, holds: string): StoredArray => ({
  ...{ name, holds, shape: [], columnMajor: true, isComplex: false },
  open() {
    throw new InputError(`${name} holds ${holds}.`);
  },
});

/** Of one cell, where there are cells. */
export const ownShape = ({ shape, cells }: StoredArray): number[] => cells?.[0].shape ?? shape;

export const shapeText = (shape: number[]): string => shape.join(' × ') || 'one number';

export const sizeOf = (shape: readonly number[]): number => shape.reduce((product, length) => product * length, 1);

/** The entries from one index to the next, along each axis. */
export const stridesOf = (shape: number[], columnMajor: boolean): number[] =>
  shape.map((_, axis) => sizeOf(columnMajor ? shape.slice(0, axis) : shape.slice(axis + 1)));

/** Reads a box as the runs of entries that follow each other in the file. */
export function byRuns(shape: number[], columnMajor: boolean, read: ReadEntries): ReadBox {
  const [strides, axes] = [stridesOf(shape, columnMajor), shape.map((_, axis) => axis)];
  const fastestFirst = columnMajor ? axes : axes.toReversed();
  return (starts, counts, out) => {
    const cut = fastestFirst.findIndex((axis) => counts[axis] < shape[axis]);
    const slower = cut < 0 ? [] : fastestFirst.slice(cut + 1);
    const runs = sizeOf(slower.map((axis) => counts[axis]));
    const [length, corner] = [
      sizeOf(counts) / runs,
      starts.reduce((first, start, axis) => first + start * strides[axis], 0),
    ];
    for (let run = 0; run < runs; run++) {
      let [first, rest] = [corner, run];
      for (const axis of slower)
        [first, rest] = [first + (rest % counts[axis]) * strides[axis], Math.floor(rest / counts[axis])];
      read(first, length, out, 2 * run * length);
    }
  };
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const bytesOf = (data: Uint8Array): Bytes => ({
  length: data.length,
  read: (offset, length) => data.subarray(offset, offset + length),
});

export function partOf(whole: Bytes, start: number, wanted = Infinity): Bytes {
  const length = Math.max(0, Math.min(wanted, whole.length - start));
  return { length, read: (offset, count) => whole.read(start + offset, Math.max(0, Math.min(count, length - offset))) };
}

export function checkComplete(source: string, claimed: number, held: number): void {
  if (claimed <= held) return;
  throw new InputError(`${source} is cut short: its header claims ${claimed} bytes of data, and it holds ${held}.`);
}

export function checkUnpackable(source: string, bytes: number, advice: string): void {
  if (bytes <= LIMITS.unpackedBytes) return;
  throw new InputError(`${source} unpacks to ${bytes} bytes, and the limit is ${LIMITS.unpackedBytes}. ${advice}`);
}

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size =
    exponent === 31 ? NaN : exponent === 0 ? fraction / (1 << 14) : ((1 + fraction) * (1 << exponent)) / (1 << 15);
  return bits & 0x8000 ? -size : size;
}

type Decode = (view: DataView, offset: number, littleEndian: boolean) => number;

/** By NumPy's names: a letter for the kind, then the size in bytes. */
export const NUMBER_TYPES: Record<string, Decode> = {
  f8: (view, offset, little) => view.getFloat64(offset, little),
  f4: (view, offset, little) => view.getFloat32(offset, little),
  f2: (view, offset, little) => halfFloat(view.getUint16(offset, little)),
  i8: (view, offset, little) => Number(view.getBigInt64(offset, little)),
  i4: (view, offset, little) => view.getInt32(offset, little),
  i2: (view, offset, little) => view.getInt16(offset, little),
  i1: (view, offset) => view.getInt8(offset),
  u8: (view, offset, little) => Number(view.getBigUint64(offset, little)),
  u4: (view, offset, little) => view.getUint32(offset, little),
  u2: (view, offset, little) => view.getUint16(offset, little),
  u1: (view, offset) => view.getUint8(offset),
};

export const bytesOfType = (type: string): number => Number(type.slice(1));

/** A list of numbers of one of `NUMBER_TYPES`. */
export interface NumberList {
  bytes: Bytes;
  type: string;
  littleEndian: boolean;
}

/** Copies `count` numbers, from number `first`, to every `step`-th place from `out[at]`. */
export function copyNumbers(
  list: NumberList,
  first: number,
  count: number,
  out: Float64Array,
  at: number,
  step: number,
) {
  const [size, decode] = [bytesOfType(list.type), NUMBER_TYPES[list.type]];
  const view = viewOf(list.bytes.read(first * size, count * size));
  for (let index = 0; index < count; index++) out[at + index * step] = decode(view, index * size, list.littleEndian);
}

/** For entries whose real and imaginary parts are kept apart, or that are real. */
export function splitEntries(real: NumberList, imaginary?: NumberList): ReadEntries {
  return (first, count, out, at) => {
    out.fill(0, at, at + 2 * count);
    copyNumbers(real, first, count, out, at, 2);
    if (imaginary) copyNumbers(imaginary, first, count, out, at + 1, 2);
  };
}

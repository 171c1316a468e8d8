// An array in a file, whatever the format, and the decoding of its numbers.
import { InputError } from '../../errors.js';
import { LIMITS } from '../../scenario/limits.js';

/** Part of a file, or of what was unpacked from one. */
export interface Bytes {
  length: number;
  /** Shorter than asked for only at the end. The result holds until the next call. */
  read(offset: number, length: number): Uint8Array;
}

/** Copies `count` entries, from number `first` in the file's order, to `out[at]`: real and imaginary parts in turn. */
export type ReadEntries = (first: number, count: number, out: Float64Array, at: number) => void;

export interface StoredArray {
  name: string;
  shape: number[];
  /** Whether the first axis varies fastest. */
  columnMajor: boolean;
  /** What it holds, such as "text", if that is not numbers. */
  holds?: string;
  /** Checks that all its data are there, and unpacks them if need be. */
  open(): ReadEntries;
}

export const sizeOf = (shape: readonly number[]): number => shape.reduce((product, length) => product * length, 1);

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
  const size = exponent === 31 ? NaN : exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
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

// MATLAB's level 5 MAT-file, which versions 5 to 7 write: 128 bytes of header, then tagged elements.
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { inflateStart, inflateWhole } from './inflate.node.js';
import type { Bytes, NumberList, StoredArray } from './stored.js';
import {
  byRuns,
  bytesOfType,
  checkComplete,
  checkUnpackable,
  partOf,
  sizeOf,
  splitEntries,
  unreadable,
  viewOf,
} from './stored.js';

export const HEADER_BYTES = 128;
export const COMPLEX_FLAG = 0x800;
export const LOGICAL_FLAG = 0x200;

/** The types of element that hold numbers. MATLAB may store doubles in a smaller one. */
export const NUMBER_TAGS = { i1: 1, u1: 2, i2: 3, u2: 4, i4: 5, u4: 6, f4: 7, f8: 9, i8: 12, u8: 13 };
export const MATRIX_TAG = 14;
const COMPRESSED_TAG = 15;

const OTHER_CLASSES: Record<number, string> = { 1: 'a cell array', 2: 'a struct', 4: 'text', 5: 'a sparse matrix' };
const [CELL_CLASS, STRUCT_CLASS, OPAQUE_CLASS] = [1, 2, 17];
const MAX_VARIABLES = 10_000;

const markOf = (start: Uint8Array): string => String.fromCharCode(start[126], start[127]);

export const isMat = (start: Uint8Array): boolean => ['IM', 'MI'].includes(markOf(start));

/** Versions 5 to 7 have the number 0x100 before that mark. Version 7.3 has 0x200, and is HDF5. */
export const isLevel5 = (start: Uint8Array): boolean => viewOf(start).getUint16(124, markOf(start) === 'IM') === 0x100;

interface Element {
  tag: number;
  /** As its tag claims; `data` may be shorter. */
  length: number;
  data: Bytes;
  next: number;
}

function elementAt(bytes: Bytes, offset: number, little: boolean, source: string): Element {
  const view = viewOf(bytes.read(offset, 8));
  if (view.byteLength < 8) throw new InputError(`${source} is damaged or cut short.`);
  const [first, second] = [view.getUint32(0, little), view.getUint32(4, little)];
  // Up to four bytes of data share their eight with the tag.
  const [tag, length, start] = first >>> 16 ? [first & 0xffff, Math.min(first >>> 16, 4), 4] : [first, second, 8];
  const padded = tag === COMPRESSED_TAG ? start + length : 8 * Math.ceil((start + length) / 8);
  return { tag, length, data: partOf(bytes, offset + start, length), next: offset + padded };
}

/** `start` need only hold the matrix's flags, dimensions and name. One within another has no name of its own, but a `member`'s. */
function readMatrix(
  path: string,
  little: boolean,
  start: Bytes,
  whole: (source: string) => Bytes,
  member?: string,
): StoredArray[] {
  const wordsOf = ({ data }: Element): number[] => {
    const view = viewOf(data.read(0, 128));
    return Array.from({ length: view.byteLength >> 2 }, (_, index) => view.getUint32(4 * index, little));
  };
  const flagged = elementAt(start, 0, little, path);
  const [flags = 0] = wordsOf(flagged);
  const matrixClass = flags & 0xff;
  if (matrixClass === OPAQUE_CLASS) return member ? [unreadable(member, 'an object')] : [];
  const dimensions = elementAt(start, flagged.next, little, path);
  const named = elementAt(start, dimensions.next, little, path);
  const [shape, name] = [wordsOf(dimensions), member ?? new TextDecoder().decode(named.data.read(0, 255))];
  const [source, isComplex] = [`${name} in ${path}`, Boolean(flags & COMPLEX_FLAG)];

  function listOf({ tag, data }: Element): NumberList {
    const [type] = Object.entries(NUMBER_TAGS).find(([, own]) => own === tag) ?? [];
    if (!type) throw new InputError(`${source} is damaged: its numbers are of no known type.`);
    checkComplete(source, sizeOf(shape) * bytesOfType(type), data.length);
    return { bytes: data, type, littleEndian: little };
  }

  function open() {
    const bytes = whole(source);
    const real = elementAt(bytes, named.next, little, source);
    const imaginary = isComplex ? listOf(elementAt(bytes, real.next, little, source)) : undefined;
    return byRuns(shape, true, splitEntries(listOf(real), imaginary));
  }

  /** A struct's field names, which have one length, and where its values begin. A cell array has none. */
  function fieldsIn(bytes: Bytes): [fields: string[] | undefined, next: number] {
    if (matrixClass === CELL_CLASS) return [undefined, named.next];
    const width = elementAt(bytes, named.next, little, source);
    const [[length = 0], { data, next }] = [wordsOf(width), elementAt(bytes, width.next, little, source)];
    const count = length > 0 ? Math.min(Math.floor(data.length / length), MAX_VARIABLES) : 0;
    const fieldAt = (at: number): string => new TextDecoder().decode(data.read(at * length, length)).split('\0')[0];
    return [Array.from({ length: count }, (_, at) => fieldAt(at)), next];
  }

  function members(): StoredArray[] {
    const [bytes, elements, found] = [whole(source), sizeOf(shape), [] as StoredArray[]];
    const [fields, first] = fieldsIn(bytes);
    const each = fields?.length ?? 1;
    // One past the limit is enough for the caller to refuse.
    for (let at = 0, offset = first; at < Math.min(elements * each, LIMITS.nestedArrays + 1); at++) {
      const [{ data, length, next }, index] = [elementAt(bytes, offset, little, source), Math.floor(at / each) + 1];
      const own = fields ? `${name}${elements > 1 ? `(${index})` : ''}.${fields[at % each]}` : `${name}{${index}}`;
      found.push(...(length > 0 ? readMatrix(path, little, data, () => data, own) : [unreadable(own, 'nothing')]));
      offset = next;
    }
    return found;
  }

  const isNumeric = matrixClass >= 6 && matrixClass <= 15;
  const holds = flags & LOGICAL_FLAG ? 'booleans' : isNumeric ? undefined : (OTHER_CLASSES[matrixClass] ?? 'an object');
  const isHolder = matrixClass === CELL_CLASS || matrixClass === STRUCT_CLASS;
  return name ? [{ name, shape, columnMajor: true, isComplex, holds, open, ...(isHolder && { members }) }] : [];
}

export function readMat(path: string, file: Bytes): StoredArray[] {
  const little = markOf(file.read(0, HEADER_BYTES)) === 'IM';
  const arrays: StoredArray[] = [];
  for (let offset = HEADER_BYTES, count = 0; offset + 8 <= file.length; count++) {
    if (count === MAX_VARIABLES) throw new InputError(`${path} has over ${MAX_VARIABLES} variables.`);
    const { tag, length, data, next } = elementAt(file, offset, little, path);
    checkComplete(path, length, data.length);
    if (tag === MATRIX_TAG && length > 0) arrays.push(...readMatrix(path, little, data, () => data));
    if (tag === COMPRESSED_TAG) {
      const inner = elementAt(inflateStart(path, data, 'zlib'), 0, little, path);
      const whole = (source: string): Bytes => {
        checkUnpackable(source, inner.length, "Save it with save(…, '-v6'), which does not compress.");
        return partOf(inflateWhole(source, data, 'zlib', inner.length + 8), 8);
      };
      if (inner.tag === MATRIX_TAG && inner.length > 0) arrays.push(...readMatrix(path, little, inner.data, whole));
    }
    offset = next;
  }
  return arrays;
}

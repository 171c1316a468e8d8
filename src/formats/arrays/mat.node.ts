// MATLAB's level 5 MAT-file, which versions 5 to 7 write: 128 bytes of header, then tagged elements.
import { InputError } from '../../errors.js';
import { inflateStart, inflateWhole } from './inflate.node.js';
import { bytesOfType, checkComplete, checkUnpackable, partOf, sizeOf, splitEntries, viewOf } from './stored.js';
import type { Bytes, NumberList, StoredArray } from './stored.js';

export const HEADER_BYTES = 128;
export const COMPLEX_FLAG = 0x800;
export const LOGICAL_FLAG = 0x200;

/** The types of element that hold numbers. MATLAB may store doubles in a smaller one. */
export const NUMBER_TAGS = { i1: 1, u1: 2, i2: 3, u2: 4, i4: 5, u4: 6, f4: 7, f8: 9, i8: 12, u8: 13 };
export const MATRIX_TAG = 14;
const COMPRESSED_TAG = 15;

const OTHER_CLASSES: Record<number, string> = { 1: 'a cell array', 2: 'a struct', 4: 'text', 5: 'a sparse matrix' };
const OPAQUE_CLASS = 17;
const MAX_VARIABLES = 10_000;

const markOf = (start: Uint8Array): string => String.fromCharCode(start[126], start[127]);

export const isMat = (start: Uint8Array): boolean => ['IM', 'MI'].includes(markOf(start));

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

/** `start` need only hold the matrix's flags, dimensions and name. */
function readMatrix(path: string, little: boolean, start: Bytes, whole: (source: string) => Bytes): StoredArray[] {
  const wordsOf = ({ data }: Element): number[] => {
    const view = viewOf(data.read(0, 128));
    return Array.from({ length: view.byteLength >> 2 }, (_, index) => view.getUint32(4 * index, little));
  };
  const flagged = elementAt(start, 0, little, path);
  const [flags = 0] = wordsOf(flagged);
  const matrixClass = flags & 0xff;
  if (matrixClass === OPAQUE_CLASS) return [];
  const dimensions = elementAt(start, flagged.next, little, path);
  const named = elementAt(start, dimensions.next, little, path);
  const [shape, name] = [wordsOf(dimensions), new TextDecoder().decode(named.data.read(0, 255))];
  const source = `${name} in ${path}`;

  function listOf({ tag, data }: Element): NumberList {
    const [type] = Object.entries(NUMBER_TAGS).find(([, own]) => own === tag) ?? [];
    if (!type) throw new InputError(`${source} is damaged: its numbers are of no known type.`);
    checkComplete(source, sizeOf(shape) * bytesOfType(type), data.length);
    return { bytes: data, type, littleEndian: little };
  }

  function open() {
    const bytes = whole(source);
    const real = elementAt(bytes, named.next, little, source);
    return splitEntries(
      listOf(real),
      flags & COMPLEX_FLAG ? listOf(elementAt(bytes, real.next, little, source)) : undefined,
    );
  }

  const isNumeric = matrixClass >= 6 && matrixClass <= 15;
  const holds = flags & LOGICAL_FLAG ? 'booleans' : isNumeric ? undefined : (OTHER_CLASSES[matrixClass] ?? 'an object');
  return name ? [{ name, shape, columnMajor: true, holds, open }] : [];
}

export function readMat(path: string, file: Bytes): StoredArray[] {
  const header = file.read(0, HEADER_BYTES);
  const little = markOf(header) === 'IM';
  if (viewOf(header).getUint16(124, little) !== 0x100) {
    throw new InputError(
      `${path} is a version 7.3 MAT-file. In MATLAB, save it again with save('channels.mat', 'H', '-v7').`,
    );
  }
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

// NumPy's .npy format, versions 1 to 3: a magic string, a Python dictionary, then the data.
import { InputError } from '../../errors.js';
import { isComplexPair } from './parts.js';
import type { Bytes, StoredArray } from './stored.js';
import {
  byRuns,
  bytesOfType,
  checkComplete,
  copyNumbers,
  NUMBER_TYPES,
  partOf,
  sizeOf,
  splitEntries,
  viewOf,
} from './stored.js';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];
const MAX_HEADER_BYTES = 65_535;
const KINDS: Record<string, string> = { O: 'Python objects', U: 'text', S: 'text', b: 'booleans' };

export const isNpy = (start: Uint8Array): boolean => MAGIC.every((byte, index) => start[index] === byte);

/** Records of a real and an imaginary part, as h5py gives them for a MAT-file, are laid out as complex numbers are. */
function numbersIn(header: string): { endian?: string; kind: string; size?: string; parts: number } {
  const [, real, endian, kind, size, imaginary] =
    /'descr':\[\('(\w+)','([<>|=]?)([fiu])(\d)'\),\('(\w+)','\2\3\4'\)\]/.exec(header) ?? [];
  if (real && isComplexPair(real, imaginary)) return { endian, kind, size, parts: 2 };
  const [, order, letter = '', bytes] = /'descr':'([<>|=]?)([a-zA-Z])(\d*)'/.exec(header) ?? [];
  return { endian: order, kind: letter, size: bytes, parts: letter === 'c' ? 2 : 1 };
}

/** `start` need only hold the header; `whole` is called when the data are wanted. */
export function readNpy(name: string, source: string, start: Bytes, whole = () => start): StoredArray {
  const damaged = () => new InputError(`${source} is damaged: it has no valid .npy header.`);
  const lead = Uint8Array.from(start.read(0, 12));
  if (lead.length < 12 || !isNpy(lead) || ![1, 2, 3].includes(lead[6])) throw damaged();
  const [offset, length] =
    lead[6] === 1 ? [10, viewOf(lead).getUint16(8, true)] : [12, viewOf(lead).getUint32(8, true)];
  if (length > MAX_HEADER_BYTES) throw damaged();
  const header = new TextDecoder().decode(start.read(offset, length)).replaceAll('"', "'").replace(/\s/g, '');
  const order = /'fortran_order':(True|False)/.exec(header);
  const lengths = /'shape':\(((?:\d{1,30}L?(?:,|(?=\))))*)\)/.exec(header);
  if (!order || !lengths || !header.includes("'descr':")) throw damaged();
  const shape = (lengths[1].match(/\d+/g) ?? []).map(Number);
  const [{ endian, kind, size, parts }, columnMajor] = [numbersIn(header), order[1] === 'True'];
  const type = kind === 'c' ? `f${Number(size) / 2}` : kind + size;
  return {
    name,
    shape,
    columnMajor,
    isComplex: parts === 2,
    holds: Object.hasOwn(NUMBER_TYPES, type)
      ? undefined
      : (KINDS[kind] ?? (kind ? `the type ${kind}${size}` : 'records')),
    open() {
      const list = { bytes: partOf(whole(), offset + length), type, littleEndian: endian !== '>' };
      checkComplete(source, sizeOf(shape) * parts * bytesOfType(type), list.bytes.length);
      if (parts === 1) return byRuns(shape, columnMajor, splitEntries(list));
      return byRuns(shape, columnMajor, (first, count, out, at) => copyNumbers(list, 2 * first, 2 * count, out, at, 1));
    },
  };
}

/** The header of a row-major array. `descr` is NumPy's name of its type, such as `<c16`. */
export function npyHeader(descr: string, shape: readonly number[]): Uint8Array {
  const lengths = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const dictionary = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${lengths}), }`;
  const text = `${dictionary.padEnd(64 * Math.ceil((dictionary.length + 11) / 64) - 11)}\n`;
  return Uint8Array.from([...MAGIC, 1, 0, text.length & 255, text.length >> 8, ...new TextEncoder().encode(text)]);
}

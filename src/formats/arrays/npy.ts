// NumPy's .npy format, versions 1 to 3: a magic string, a Python dictionary, then the data.
import { InputError } from '../../errors.js';
import {
  bytesOfType,
  checkComplete,
  copyNumbers,
  NUMBER_TYPES,
  partOf,
  sizeOf,
  splitEntries,
  viewOf,
} from './stored.js';
import type { Bytes, StoredArray } from './stored.js';

const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];
const MAX_HEADER_BYTES = 65_535;
const KINDS: Record<string, string> = { O: 'Python objects', U: 'text', S: 'text', b: 'booleans' };

export const isNpy = (start: Uint8Array): boolean => MAGIC.every((byte, index) => start[index] === byte);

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
  const [, endian, kind = '', size] = /'descr':'([<>|=]?)([a-zA-Z])(\d*)'/.exec(header) ?? [];
  const parts = kind === 'c' ? 2 : 1;
  const type = kind === 'c' ? `f${Number(size) / 2}` : kind + size;
  return {
    name,
    shape,
    columnMajor: order[1] === 'True',
    holds: Object.hasOwn(NUMBER_TYPES, type)
      ? undefined
      : (KINDS[kind] ?? (kind ? `the type ${kind}${size}` : 'records')),
    open() {
      const list = { bytes: partOf(whole(), offset + length), type, littleEndian: endian !== '>' };
      checkComplete(source, sizeOf(shape) * parts * bytesOfType(type), list.bytes.length);
      if (parts === 1) return splitEntries(list);
      return (first, count, out, at) => copyNumbers(list, 2 * first, 2 * count, out, at, 1);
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

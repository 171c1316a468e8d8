// An .npz file: .npy files in a zip archive, uncompressed and with 64-bit sizes (PKWARE's APPNOTE, section 4.3).
import { crc32 } from 'node:zlib';
import { npyHeader } from '../../scenario/arrays/npy.js';
import { numbersOf, packed, type ArraySpec, type ArrayWriter } from './writer.js';

const TYPES = {
  complex: { descr: '<c16', List: Float64Array },
  real: { descr: '<f8', List: Float64Array },
  integer: { descr: '<i4', List: Int32Array },
  boolean: { descr: '|b1', List: Uint8Array },
  text: { descr: '<U', List: Int32Array },
};
const SINGLE_TYPES = {
  ...TYPES,
  complex: { descr: '<c8', List: Float32Array },
  real: { descr: '<f4', List: Float32Array },
};
const typeOf = ({ type, isSingle }: ArraySpec) => (isSingle ? SINGLE_TYPES : TYPES)[type];

const ZIP64_VERSION = 45;
/** In a field of 32 bits: the value is in the extra field. */
const ELSEWHERE = 0xffffffff;
/** 1 January 1980, so that equal arrays make equal files. */
const DATE = 0x21;

interface Member {
  name: Uint8Array;
  header: Uint8Array;
  start: number;
  length: number;
  checksum: number;
}

/** The fields that a member's two headers share, up to the length of its name. */
const described = ({ name, checksum }: Member): number[] =>
  packed([2, ZIP64_VERSION], [6, 0], [2, DATE], [4, checksum], [4, ELSEWHERE], [4, ELSEWHERE], [2, name.length]);

function localHeader(member: Member): number[] {
  const extra = packed([2, 1], [2, 16], [8, member.length], [8, member.length]);
  return [...packed([4, 0x04034b50]), ...described(member), ...packed([2, extra.length]), ...member.name, ...extra];
}

function directory(members: Member[], start: number, comment: string): number[] {
  const entries = members.flatMap((member) => {
    const extra = packed([2, 1], [2, 24], [8, member.length], [8, member.length], [8, member.start]);
    const rest = packed([2, extra.length], [10, 0], [4, ELSEWHERE]);
    return [...packed([4, 0x02014b50], [2, ZIP64_VERSION]), ...described(member), ...rest, ...member.name, ...extra];
  });
  const count = members.length;
  return [
    ...entries,
    ...packed([4, 0x06064b50], [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [8, 0]),
    ...packed([8, count], [8, count], [8, entries.length], [8, start]),
    ...packed([4, 0x07064b50], [4, 0], [8, start + entries.length], [4, 1]),
    ...packed(
      [4, 0x06054b50],
      [4, 0],
      [2, count],
      [2, count],
      [4, entries.length],
      [4, Math.min(start, ELSEWHERE)],
      [2, comment.length],
    ),
    ...new TextEncoder().encode(comment),
  ];
}

/** @param comment The archive's, in ASCII. */
export function npzWriter(specs: ArraySpec[], comment = ''): ArrayWriter {
  let end = 0;
  const members = specs.map((spec) => {
    const [{ name, type, shape }, { descr, List }] = [spec, typeOf(spec)];
    const header = type === 'text' ? npyHeader(descr + shape[0], []) : npyHeader(descr, shape);
    const length = header.length + List.BYTES_PER_ELEMENT * numbersOf(spec);
    const member = {
      name: new TextEncoder().encode(`${name}.npy`),
      header,
      start: end,
      length,
      checksum: crc32(header),
    };
    end += localHeader(member).length + length;
    return { ...member, next: end - length + header.length };
  });
  return {
    bytes: end + directory(members, end, comment).length,
    append(put, array, values) {
      const [member, { List }] = [members[array], typeOf(specs[array])];
      const data = values.constructor === List ? values : new List(values);
      put(member.next, data);
      member.next += data.byteLength;
      member.checksum = crc32(data, member.checksum);
    },
    finish(put) {
      for (const member of members) put(member.start, Uint8Array.from([...localHeader(member), ...member.header]));
      put(end, Uint8Array.from(directory(members, end, comment)));
    },
  };
}

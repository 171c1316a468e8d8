import { Field } from './layout.js';

const ALIGNMENT = 64;

export const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

/** Fields by their number in layout.ts. */
export type Fields = Record<number, number | boolean | undefined>;

export function valuesOf(fields: Fields): number[] {
  const length = Math.max(...Object.keys(fields).map(Number)) + 1;
  return Array.from({ length }, (_, field) => Number(fields[field] ?? 0));
}

export function setField(table: DataView, field: number, value: number): void {
  table.setFloat64(field * Field.Bytes, value, true);
  table.setInt32(field * Field.Bytes + Field.Whole, value, true);
  table.setFloat32(field * Field.Bytes + Field.Single, value, true);
}

export function tableOf(values: readonly number[]): DataView {
  const table = new DataView(new ArrayBuffer(values.length * Field.Bytes));
  values.forEach((value, field) => setField(table, field, value));
  return table;
}

/** Lays out blocks and tables from an address on. Equal ones get one address, which is how setups come to share work. */
export class Blocks {
  private readonly addresses = new Map<string, number>();
  private readonly contents: [address: number, data: ArrayBufferView][] = [];

  constructor(public end: number) {}

  /** Room that nothing is written to. */
  reserve(bytes: number): number {
    const address = this.end;
    this.end += aligned(Math.max(bytes, 1));
    return address;
  }

  /** Makes the data only if the key is new. */
  keyed(key: string, make: () => ArrayBufferView): number {
    let address = this.addresses.get(key);
    if (address === undefined) {
      const data = make();
      address = this.reserve(data.byteLength);
      this.addresses.set(key, address);
      this.contents.push([address, data]);
    }
    return address;
  }

  table(values: readonly number[]): number {
    return this.keyed(values.join(), () => tableOf(values));
  }

  /** Name the last field even where it is undefined, so that the block has its full length. */
  block(fields: Fields): number {
    return this.table(valuesOf(fields));
  }

  writeTo({ buffer }: WebAssembly.Memory): void {
    for (const [address, data] of this.contents) new Uint8Array(buffer, address).set(new Uint8Array(data.buffer));
  }
}

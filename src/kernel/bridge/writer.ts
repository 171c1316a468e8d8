// Lays out declared blocks in the kernel's memory.
import { FIELD_BYTES, type Address, type Block, type FieldType } from './declare.js';

const ALIGNMENT = 64;

export const aligned = (bytes: number): number => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;

const isReal = (type: FieldType): boolean => type.kind === 'scalar' && type.assemblyType === 'f64';

function store(view: DataView, index: number, type: FieldType | undefined, number: number): void {
  if (type && isReal(type)) view.setFloat64(index * FIELD_BYTES, number, true);
  else view.setInt32(index * FIELD_BYTES, number, true);
}

/** Blocks that are equal get one address, which is how the setups of a sweep come to share their work. */
export class BlockWriter {
  private readonly addresses = new Map<string, number>();
  private readonly contents: [address: number, data: ArrayBufferView][] = [];

  /** @param end The first free address. It rises as blocks are written. */
  constructor(public end: number) {}

  /** Room that nothing is written to. */
  reserve(bytes: number): number {
    const address = this.end;
    this.end += aligned(Math.max(bytes, 1));
    return address;
  }

  /** Plain numbers, which are made only if their key is new. */
  data(key: string, make: () => ArrayBufferView): number {
    let address = this.addresses.get(key);
    if (address === undefined) {
      const data = make();
      address = this.reserve(data.byteLength);
      this.addresses.set(key, address);
      this.contents.push([address, data]);
    }
    return address;
  }

  write<Fields>(block: Block<Fields>, fields: NoInfer<Fields>): Address<Fields> {
    return this.encode(block, fields, block.name);
  }

  /** Writes a block straight to memory, at an address from `reserve`. It may hold only numbers and flags. */
  overwrite<Fields>({ buffer }: WebAssembly.Memory, at: number, block: Block<Fields>, fields: NoInfer<Fields>): void {
    const view = new DataView(buffer, at);
    Object.entries(block.fields).forEach(([name, type], index) =>
      store(view, index, type, this.encode(type, fields[name as keyof Fields], name)),
    );
  }

  copyTo({ buffer }: WebAssembly.Memory): void {
    for (const [address, data] of this.contents) new Uint8Array(buffer, address).set(new Uint8Array(data.buffer));
  }

  /** The number that stands in a field. A block or a list is written first, and stands there as its address. */
  private encode(type: FieldType, value: unknown, name: string): number {
    if (type.kind === 'optional') return value === undefined ? 0 : this.encode(type.block, value, name);
    if (value === undefined || Number.isNaN(value)) throw new TypeError(`The kernel's field ${name} is ${value}.`);
    switch (type.kind) {
      case 'scalar':
        return Number(value);
      case 'choice':
        if (!type.members.includes(value as string)) throw new TypeError(`The kernel has no ${type.name} ${value}.`);
        return type.members.indexOf(value as string);
      case 'list': {
        const entries = (value as unknown[]).map((entry) => this.encode(type.entry, entry, name));
        const typeAt = (index: number) => (index > 0 ? type.entry : undefined);
        return this.place(isReal(type.entry) ? 'reals' : name, [entries.length, ...entries], typeAt);
      }
      case 'block': {
        if (typeof value === 'number') return value;
        const fields = Object.entries(type.fields);
        const numbers = fields.map(([field, inner]) =>
          this.encode(inner, (value as Record<string, unknown>)[field], `${type.name}.${field}`),
        );
        return this.place(type.name, numbers, (index) => fields[index][1]);
      }
    }
  }

  private place(label: string, numbers: number[], typeAt: (index: number) => FieldType | undefined): number {
    return this.data(`${label} ${numbers.join()}`, () => {
      const view = new DataView(new ArrayBuffer(numbers.length * FIELD_BYTES));
      numbers.forEach((number, index) => store(view, index, typeAt(index), number));
      return view;
    });
  }
}

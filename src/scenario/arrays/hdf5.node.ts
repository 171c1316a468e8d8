// HDF5 files, by NIST's h5wasm. A version 7.3 MAT-file is one, whose datasets have their axes reversed.
import { Dataset, File, Group, ready, type Metadata, type Reference } from 'h5wasm/node';
import { InputError } from '../../errors.js';
import { isComplexPair } from './parts.js';
import { NUMBER_TYPES, sizeOf, unreadable, viewOf, type ReadBox, type StoredArray } from './stored.js';

/** The classes of HDF5's types, and its filters that the library has: deflate, shuffle, Fletcher, szip, n-bit and scale-offset. */
const [INTEGER, FLOAT, STRING, ENUMERATION] = [0, 1, 3, 8];
const LAST_KNOWN_FILTER = 6;
const MATLAB_NUMBERS = /^(double|single|u?int\d+)$/;
const MATLAB_KINDS: Record<string, string> = { char: 'text', logical: 'booleans' };

/** `readHdf5` waits for it. A wait at the top of the module would stop a bundler that writes CommonJS. */
let library: Awaited<typeof ready>;

/** The library's message is its whole stack of calls, whose last line has the cause. */
function guarded<Value>(source: string, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const [, cause = 'the HDF5 library cannot read it'] =
      [...String((error as Error)?.message).matchAll(/\(\): (.*)/g)].at(-1) ?? [];
    throw new InputError(`${source} is damaged or incomplete: ${cause}.`);
  }
}

/** By NumPy's name, if it is one of `NUMBER_TYPES`. */
function numberType({ type, signed, size }: Metadata): string | undefined {
  const name = `${type === FLOAT ? 'f' : signed ? 'i' : 'u'}${size}`;
  return (type === FLOAT || type === INTEGER) && Object.hasOwn(NUMBER_TYPES, name) ? name : undefined;
}

/** Where the real part lies in an entry, and then any imaginary part. Complex numbers are records of two fields. */
function partsOf(metadata: Metadata): { type: string; offset: number }[] | undefined {
  const members = metadata.compound_type?.members ?? [];
  const fields = [members, members.toReversed()].find(
    (own) => own.length === 2 && isComplexPair(own[0].name, own[1].name),
  );
  const parts = (fields ?? [{ ...metadata, offset: 0 }]).map((part) => ({
    type: numberType(part)!,
    offset: part.offset,
  }));
  return parts.every(({ type }) => type) ? parts : undefined;
}

function boxReader(source: string, dataset: Dataset, isMatlab: boolean): ReadBox {
  const { metadata, filters, file_id, path } = dataset;
  const unknown = filters.find(({ id }) => id > LAST_KNOWN_FILTER);
  if (unknown)
    throw new InputError(
      `${source} is compressed with ${unknown.name || `filter ${unknown.id}`}. Save it with gzip, or with no compression.`,
    );
  const [parts, inFileOrder] = [
    partsOf(metadata)!,
    (list: number[]) => (isMatlab ? list.toReversed() : list).map(BigInt),
  ];
  // The library's own reader would make a list of each complex entry, so this decodes the bytes, which come little-endian.
  return (starts, counts, out) =>
    guarded(source, () => {
      const [entries, strides] = [sizeOf(counts), counts.map(() => 1n)];
      const address = library._malloc(entries * metadata.size);
      if (!address) throw new InputError(`${source} has snapshots too large for the HDF5 library's memory.`);
      try {
        library.get_dataset_data(file_id, path, inFileOrder(counts), inFileOrder(starts), strides, BigInt(address));
        const view = viewOf(library.HEAPU8.subarray(address, address + entries * metadata.size));
        out.fill(0, 0, 2 * entries);
        parts.forEach(({ type, offset }, part) => {
          const decode = NUMBER_TYPES[type];
          for (let entry = 0; entry < entries; entry++)
            out[2 * entry + part] = decode(view, entry * metadata.size + offset, true);
        });
      } finally {
        library._free(address);
      }
    });
}

/** What a dataset holds, if that is not numbers. */
function contentOf({ metadata, attrs }: Dataset): string | undefined {
  const matlabClass = String(attrs.MATLAB_class?.value ?? 'double');
  if (!MATLAB_NUMBERS.test(matlabClass)) return MATLAB_KINDS[matlabClass] ?? 'an object';
  if (partsOf(metadata)) return undefined;
  return { [STRING]: 'text', [ENUMERATION]: 'booleans' }[metadata.type] ?? 'records';
}

/** Links to other files are not followed. */
function childrenOf(group: unknown): [string, Group | Dataset][] {
  if (!(group instanceof Group)) return [];
  return group.keys().flatMap((name): [string, Group | Dataset][] => {
    const child = group.get(name);
    return child instanceof Group || child instanceof Dataset ? [[name, child]] : [];
  });
}

export async function readHdf5(path: string, isMatlab: boolean): Promise<{ arrays: StoredArray[]; close(): void }> {
  library = await ready;
  library.activate_throwing_error_handler();
  const file = guarded(path, () => new File(path, 'r'));

  /** MATLAB keeps the contents of cells in one group. The library would search all of the file for each. */
  let cells: Map<string, Group | Dataset> | undefined;
  function dereference(reference: Reference) {
    const keyOf = ({ ref_data }: Reference): string => ref_data.join();
    cells ??= new Map(childrenOf(file.get('#refs#')).map(([, child]) => [keyOf(child.create_reference()), child]));
    return cells.get(keyOf(reference)) ?? file.dereference(reference);
  }

  function arrayOf(name: string, entity: unknown): StoredArray {
    const source = `${name} in ${path}`;
    const holder = (holds: string, members: () => StoredArray[]) => ({
      ...unreadable(name, holds),
      members: () => guarded(source, members),
    });
    if (entity instanceof Group) {
      if (entity.attrs.MATLAB_sparse) return unreadable(name, 'a sparse matrix');
      const [holds, separator] = isMatlab ? ['a struct', '.'] : ['a group', '/'];
      return holder(holds, () => childrenOf(entity).map(([key, child]) => arrayOf(name + separator + key, child)));
    }
    if (!(entity instanceof Dataset)) return unreadable(name, 'an object');
    // The data of an empty matrix are its dimensions.
    const stored = entity.attrs.MATLAB_empty ? [0, 0] : (entity.shape ?? [0]);
    if (entity.metadata.ref_type === 'object' && stored.length > 0) {
      const references = () => entity.value as Reference[];
      return holder('a cell array', () =>
        references().map((own, at) => arrayOf(`${name}{${at + 1}}`, dereference(own))),
      );
    }
    return {
      ...{ name, shape: isMatlab ? stored.toReversed() : stored, columnMajor: isMatlab },
      ...{ isComplex: partsOf(entity.metadata)?.length === 2, holds: contentOf(entity) },
      open: () => guarded(source, () => boxReader(source, entity, isMatlab)),
    };
  }

  const close = (): void => void file.close();
  try {
    const variables = () => childrenOf(file).filter(([name]) => !(isMatlab && name.startsWith('#')));
    return { arrays: guarded(path, () => variables().map(([name, child]) => arrayOf(name, child))), close };
  } catch (error) {
    close();
    throw error;
  }
}

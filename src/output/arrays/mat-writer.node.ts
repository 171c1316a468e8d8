// A level 5 MAT-file, uncompressed. Its arrays are column-major, with all real parts before the imaginary ones.
import { InputError } from '../../errors.js';
import { COMPLEX_FLAG, HEADER_BYTES, LOGICAL_FLAG, MATRIX_TAG, NUMBER_TAGS } from '../../scenario/arrays/mat.node.js';
import { sizeOf } from '../../scenario/arrays/stored.js';
import { packed, type ArraySpec, type ArrayWriter, type Numbers, type Put } from './writer.js';

const [CHAR_CLASS, DOUBLE_CLASS, SINGLE_CLASS, UINT8_CLASS, INT32_CLASS] = [4, 6, 7, 9, 12];
const TYPES = {
  complex: { flags: DOUBLE_CLASS | COMPLEX_FLAG, tag: NUMBER_TAGS.f8, List: Float64Array },
  real: { flags: DOUBLE_CLASS, tag: NUMBER_TAGS.f8, List: Float64Array },
  integer: { flags: INT32_CLASS, tag: NUMBER_TAGS.i4, List: Int32Array },
  boolean: { flags: UINT8_CLASS | LOGICAL_FLAG, tag: NUMBER_TAGS.u1, List: Uint8Array },
  text: { flags: CHAR_CLASS, tag: NUMBER_TAGS.u2, List: Uint16Array },
};
const SINGLE_TYPES = {
  ...TYPES,
  complex: { flags: SINGLE_CLASS | COMPLEX_FLAG, tag: NUMBER_TAGS.f4, List: Float32Array },
  real: { flags: SINGLE_CLASS, tag: NUMBER_TAGS.f4, List: Float32Array },
};
const MAX_VARIABLE_BYTES = 2 ** 31 - 1;

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);
const ascii = (text: string): number[] => [...new TextEncoder().encode(text)];

function element(tag: number, data: number[]): number[] {
  return [...packed([4, tag], [4, data.length]), ...data, ...packed([padded(data.length) - data.length, 0])];
}

/** For each entry of a row, in the file's order, its place in the row-major row. */
function rowOrder(shape: number[], axes: number[]): number[] {
  let order = [0];
  for (const axis of axes.filter((each) => each > 0)) {
    const [faster, step] = [order, sizeOf(shape.slice(axis + 1))];
    order = Array.from({ length: shape[axis] }, (_, index) => faster.map((place) => place + index * step)).flat();
  }
  return order;
}

function variableAt(start: number, { name, type, isSingle, shape, matlabAxes }: ArraySpec, rowsName: string) {
  const { flags, tag, List } = (isSingle ? SINGLE_TYPES : TYPES)[type];
  const axes = matlabAxes ?? shape.map((_, axis) => axis);
  const lengths = axes.map((axis) => shape[axis]);
  const dimensions = type === 'text' ? [1, ...lengths] : lengths.length === 1 ? [...lengths, 1] : lengths;
  const described = [
    ...element(NUMBER_TAGS.u4, packed([4, flags], [4, 0])),
    ...element(
      NUMBER_TAGS.i4,
      dimensions.flatMap((length) => packed([4, length])),
    ),
    ...element(NUMBER_TAGS.i1, ascii(name)),
  ];
  const [parts, partBytes] = [type === 'complex' ? 2 : 1, sizeOf(shape) * List.BYTES_PER_ELEMENT];
  const length = described.length + parts * (8 + padded(partBytes));
  if (length > MAX_VARIABLE_BYTES) {
    throw new InputError(
      `${name} would take ${length} bytes, and a .mat file holds 2 GiB an array. Write .npz, or fewer ${rowsName}.`,
    );
  }
  const partStart = (part: number): number => start + 8 + described.length + part * (8 + padded(partBytes));
  const order = rowOrder(shape, axes);
  let written = 0;

  function append(put: Put, values: Numbers): void {
    const rows = values.length / parts / order.length;
    const list = new List(rows * order.length);
    const [rowStep, entryStep] = matlabAxes ? [order.length, 1] : [1, rows];
    for (let part = 0; part < parts; part++) {
      order.forEach((place, entry) => {
        for (let row = 0; row < rows; row++) {
          list[row * rowStep + entry * entryStep] = values[(row * order.length + place) * parts + part];
        }
      });
      const offsetOf = (index: number): number => partStart(part) + 8 + index * List.BYTES_PER_ELEMENT;
      if (matlabAxes || rows === shape[0]) put(offsetOf(written * order.length), list);
      else
        order.forEach((_, entry) =>
          put(offsetOf(entry * shape[0] + written), list.subarray(entry * rows, (entry + 1) * rows)),
        );
    }
    written += rows;
  }

  function finish(put: Put): void {
    put(start, Uint8Array.from([...packed([4, MATRIX_TAG], [4, length]), ...described]));
    for (let part = 0; part < parts; part++) {
      put(partStart(part), Uint8Array.from(packed([4, tag], [4, partBytes])));
      put(partStart(part) + 8 + partBytes, new Uint8Array(padded(partBytes) - partBytes));
    }
  }

  return { end: start + 8 + length, append, finish };
}

/**
 * @param rowsName What the first axis counts, for a message.
 * @param comment For the header's text, in ASCII.
 */
export function matWriter(specs: ArraySpec[], rowsName: string, comment = ''): ArrayWriter {
  let end = HEADER_BYTES;
  const variables = specs.map((spec) => {
    const variable = variableAt(end, spec, rowsName);
    end = variable.end;
    return variable;
  });
  return {
    bytes: end,
    append: (put, array, values) => variables[array].append(put, values),
    finish(put) {
      const title = ascii(`MATLAB 5.0 MAT-file, written by mimocell ${comment}`.padEnd(116));
      put(0, Uint8Array.from([...title, ...packed([8, 0], [2, 0x100]), ...ascii('IM')]));
      for (const variable of variables) variable.finish(put);
    },
  };
}

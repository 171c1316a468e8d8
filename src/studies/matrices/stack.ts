// A stored array as a stack of snapshots, read a block at a time whatever the order of its axes.
import { InputError } from '../../errors.js';
import { sizeOf, stridesOf, type StoredArray } from '../../scenario/arrays/stored.js';
import { AXES, type Axis } from './axes.js';

export interface Stack {
  /** An axis that the array lacks has the length 1. Several axes of snapshots count as one. */
  sizes: Record<(typeof AXES)[number], number>;
  /** (subband, rx, tx), with real and imaginary parts interleaved. It holds until the next call. Rising order is fast. */
  at(snapshot: number): Float64Array;
}

const BLOCK_ENTRIES = 1 << 21;

export const sizesOf = (shape: number[], axes: Axis[]): Stack['sizes'] =>
  Object.fromEntries(AXES.map((axis) => [axis, sizeOf(shape.filter((_, at) => axes[at] === axis))])) as Stack['sizes'];

export interface StackOptions {
  /** They name the array's axes, and may go on past them. */
  axes: Axis[];
  source: string;
  /** Places in messages count from it. */
  origin: 0 | 1;
  /** Whether snapshots are counted along the first of their axes first. That is fast for a column-major array. */
  isFirstFastest: boolean;
}

export function stackOf(array: StoredArray, { axes, source, origin, isFirstFastest }: StackOptions): Stack {
  const [{ shape }, read, sizes] = [array, array.open(), sizesOf(array.shape, axes)];
  const snapshotAxes = shape.flatMap((_, at) => (axes[at] === 'snapshot' ? [at] : []));
  if (!isFirstFastest) snapshotAxes.reverse();

  // A block has all of the fastest axes of snapshots, as many as fit, then part of one, and one index of the rest.
  const blockShape = [...shape];
  let room = Math.ceil(BLOCK_ENTRIES / (sizeOf(shape) / sizes.snapshot));
  for (const axis of snapshotAxes) {
    blockShape[axis] = Math.min(shape[axis], room);
    room = Math.floor(room / blockShape[axis]);
  }
  const [block, matrices] = [sizeOf(blockShape), sizes.subband * sizes.rx * sizes.tx].map(
    (size) => new Float64Array(2 * size),
  );
  const [index, starts] = [shape.map(() => 0), shape.map(() => -1)];
  /** In the block, along each of the array's axes, and then along the named ones. */
  let [strides, steps] = [index, sizes];

  function load(): void {
    index.forEach((own, axis) => (starts[axis] = own - (own % blockShape[axis])));
    const counts = shape.map((length, axis) => Math.min(blockShape[axis], length - starts[axis]));
    read(starts, counts, block);
    strides = stridesOf(counts, array.columnMajor).map((stride) => 2 * stride);
    steps = Object.fromEntries(AXES.map((axis) => [axis, strides[axes.indexOf(axis)] ?? 0])) as Stack['sizes'];
  }

  /** Where a snapshot begins in the block, which is loaded if need be. */
  function find(snapshot: number): number {
    let isLoaded = starts[0] >= 0;
    for (const axis of snapshotAxes) {
      index[axis] = snapshot % shape[axis];
      snapshot = Math.floor(snapshot / shape[axis]);
      isLoaded &&= index[axis] >= starts[axis] && index[axis] < starts[axis] + blockShape[axis];
    }
    if (!isLoaded) load();
    return snapshotAxes.reduce((first, axis) => first + (index[axis] - starts[axis]) * strides[axis], 0);
  }

  function notFinite(value: number, place: Partial<Record<Axis, number>>): InputError {
    const indices = axes.map((axis, at) => (place[axis] ?? index[at] ?? 0) + origin).join(', ');
    return new InputError(
      `${source} has ${value} at (${indices}), as (${axes.join(', ')}) counted from ${origin}. Every entry must be finite.`,
    );
  }

  return {
    sizes,
    at(snapshot) {
      const first = find(snapshot);
      const [txStep, toImaginary] = [steps.tx, steps.complex || 1];
      for (let subband = 0, to = 0; subband < sizes.subband; subband++) {
        for (let rx = 0; rx < sizes.rx; rx++) {
          for (
            let tx = 0, from = first + subband * steps.subband + rx * steps.rx;
            tx < sizes.tx;
            tx++, from += txStep
          ) {
            const real = (matrices[to++] = block[from]);
            const imaginary = (matrices[to++] = block[from + toImaginary]);
            if (Number.isFinite(real) && Number.isFinite(imaginary)) continue;
            const complex = Number(Number.isFinite(real));
            throw notFinite(complex ? imaginary : real, { subband, rx, tx, complex });
          }
        }
      }
      return matrices;
    },
  };
}

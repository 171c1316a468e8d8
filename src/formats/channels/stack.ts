// A stored array as a stack of snapshots, read a block at a time whatever the order of its axes.
import { InputError } from '../../errors.js';
import { sizeOf, type StoredArray } from '../arrays/stored.js';
import { AXES, type Axis } from './axes.js';

export interface Stack {
  /** An axis that the array lacks has the length 1. */
  sizes: Record<Axis, number>;
  /** (subband, rx, tx), with real and imaginary parts interleaved. It holds until the next call. Rising order is fast. */
  at(snapshot: number): Float64Array;
}

const BLOCK_ENTRIES = 1 << 21;

export const sizesOf = (shape: number[], axes: Axis[]): Stack['sizes'] =>
  Object.fromEntries(AXES.map((axis) => [axis, shape[axes.indexOf(axis)] ?? 1])) as Stack['sizes'];

/** `axes` name those of `array`, and may go on past them. Places in messages count from `origin`. */
export function stackOf(array: StoredArray, axes: Axis[], source: string, origin: 0 | 1): Stack {
  const read = array.open();
  const sizes = sizesOf(array.shape, axes);
  const fastestFirst = array.columnMajor ? axes : axes.toReversed();
  const faster = (axis: Axis): Axis[] =>
    fastestFirst.slice(0, axes.includes(axis) ? fastestFirst.indexOf(axis) : undefined);
  const entries = sizes.subband * sizes.rx * sizes.tx;
  const blockSnapshots = Math.min(sizes.snapshot, Math.ceil(BLOCK_ENTRIES / entries));
  // The file is `entries / run` stretches, each with `run` entries of every snapshot in turn. A block is laid out alike.
  const run = sizeOf(faster('snapshot').map((axis) => sizes[axis]));
  const [subbandStep, rxStep, txStep] = (['subband', 'rx', 'tx'] as const).map(
    (axis) => 2 * sizeOf(faster(axis).map((other) => (other === 'snapshot' ? blockSnapshots : sizes[other]))),
  );
  const [block, matrices] = [new Float64Array(2 * blockSnapshots * entries), new Float64Array(2 * entries)];
  let blockStart = -1;

  function load(first: number): void {
    const count = Math.min(blockSnapshots, sizes.snapshot - first);
    for (let stretch = 0; stretch < entries / run; stretch++) {
      read((stretch * sizes.snapshot + first) * run, count * run, block, 2 * stretch * blockSnapshots * run);
    }
    blockStart = first;
  }

  function notFinite(value: number, place: Record<Axis, number>): InputError {
    const [index, names] = [axes.map((axis) => place[axis] + origin).join(', '), axes.join(', ')];
    return new InputError(
      `${source} has ${value} at (${index}), as (${names}) counted from ${origin}. Every entry must be finite.`,
    );
  }

  return {
    sizes,
    at(snapshot) {
      const within = snapshot % blockSnapshots;
      if (blockStart !== snapshot - within) load(snapshot - within);
      for (let subband = 0, to = 0; subband < sizes.subband; subband++) {
        for (let rx = 0; rx < sizes.rx; rx++) {
          for (
            let tx = 0, from = 2 * within * run + subband * subbandStep + rx * rxStep;
            tx < sizes.tx;
            tx++, from += txStep
          ) {
            const real = (matrices[to++] = block[from]);
            const imaginary = (matrices[to++] = block[from + 1]);
            if (Number.isFinite(real) && Number.isFinite(imaginary)) continue;
            throw notFinite(Number.isFinite(real) ? imaginary : real, { snapshot, subband, rx, tx });
          }
        }
      }
      return matrices;
    },
  };
}

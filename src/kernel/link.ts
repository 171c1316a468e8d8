// The rates of one link whose matrices the user gives.
import { CSIT_MODES } from '../model/setup.js';
import { rateOf } from '../reference/rate.js';
import { workbenchOf, type KernelInstance } from './binary.js';
import { aligned } from './blocks.js';
import type { Kernel } from './kernel.js';
import { HEAP_BASE, type Arena } from './memory.js';

export interface LinkShape {
  subbands: number;
  rx: number;
  tx: number;
}

/** Offsets into the arena, which begins with the rates. */
function offsetsOf({ subbands, rx, tx }: LinkShape) {
  const channel = aligned(8 * CSIT_MODES.length);
  const covariance = channel + aligned(16 * subbands * rx * tx);
  return { channel, covariance, scratch: covariance + aligned(16 * subbands * rx * rx) };
}

export async function linkArenaBytes(kernel: Kernel, shape: LinkShape): Promise<number> {
  if (!kernel.module) return 0;
  const { exports } = await workbenchOf(kernel, HEAP_BASE);
  return offsetsOf(shape).scratch + (exports?.linkScratchBytes(shape.subbands, shape.rx, shape.tx) ?? 0);
}

/** Where each diagonal entry's real part is. */
const diagonalsOf = ({ subbands, rx }: LinkShape): number[] =>
  Array.from({ length: subbands * rx }, (_, row) => 2 * (row * rx + (row % rx)));

/**
 * In the order of `CSIT_MODES`; NaN if the covariance is not positive definite. Arrays are by rows, with real and
 * imaginary parts interleaved.
 */
export function linkRates(
  { memory, exports }: KernelInstance,
  arena: Arena,
  shape: LinkShape,
  channel: Float64Array,
  given?: Float64Array,
): number[] {
  const { subbands, rx, tx } = shape;
  const covariance = given ?? new Float64Array(2 * subbands * rx * rx);
  if (!given) for (const at of diagonalsOf(shape)) covariance[at] = 1;
  else if (!diagonalsOf(shape).every((at) => given[at] > 0)) return CSIT_MODES.map(() => NaN);

  if (!exports) {
    const matrix = (data: Float64Array, s: number, columns: number) => ({
      shape: [rx, columns] as const,
      data: data.subarray(2 * s * rx * columns, 2 * (s + 1) * rx * columns),
    });
    const bands = Array.from({ length: subbands }, (_, s) => ({
      channel: matrix(channel, s, tx),
      covariance: matrix(covariance, s, rx),
    }));
    return CSIT_MODES.map((mode) => rateOf(bands, mode));
  }
  const [offsets, start] = [offsetsOf(shape), arena.offset];
  new Float64Array(memory.buffer, start + offsets.channel, channel.length).set(channel);
  new Float64Array(memory.buffer, start + offsets.covariance, covariance.length).set(covariance);
  exports.linkRates(
    start,
    start + offsets.scratch,
    subbands,
    rx,
    tx,
    start + offsets.channel,
    start + offsets.covariance,
  );
  return [...new Float64Array(memory.buffer, start, CSIT_MODES.length)];
}

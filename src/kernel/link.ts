// The rates of one link whose matrices the user gives.
import { InputError } from '../errors.js';
import { CSIT_MODES } from '../model/setup.js';
import { rateOf } from '../reference/rate.js';
import { workbenchOf, type KernelInstance } from './binary.js';
import { GivenLinkBlock } from './blocks/given-link.js';
import { bytesOf } from './bridge/declare.js';
import { BEYOND_DOUBLE_PRECISION, SIZING_BYTES } from './bridge/interface.js';
import { BlockWriter } from './bridge/writer.js';
import type { Kernel } from './kernel.js';
import { HEAP_BASE, type Arena } from './memory.js';

export interface LinkShape {
  subbands: number;
  rx: number;
  tx: number;
}

/** The block comes first, so that a link can be measured without room for its matrices. */
function layOutLink(start: number, { subbands, rx, tx }: LinkShape) {
  const writer = new BlockWriter(start);
  const link = writer.reserve(bytesOf(GivenLinkBlock));
  const [rates, channel, covariance] = [CSIT_MODES.length, 2 * subbands * rx * tx, 2 * subbands * rx * rx].map(
    (doubles) => writer.reserve(Float64Array.BYTES_PER_ELEMENT * doubles),
  );
  const fields = { subbands, rxPorts: rx, txPorts: tx, rates, channel, covariance };
  const write = (memory: WebAssembly.Memory) => writer.overwrite(memory, link, GivenLinkBlock, fields);
  return { ...fields, link, scratch: writer.end, write };
}

export async function linkArenaBytes(kernel: Kernel, shape: LinkShape): Promise<number> {
  if (!kernel.module) return 0;
  const layout = layOutLink(HEAP_BASE, shape);
  const { memory, exports } = await workbenchOf(kernel, layout.channel + SIZING_BYTES);
  layout.write(memory);
  return layout.scratch - HEAP_BASE + exports!.linkScratchBytes(layout.link, layout.channel);
}

/** Where each diagonal entry's real part is. */
const diagonalsOf = ({ subbands, rx }: LinkShape): number[] =>
  Array.from({ length: subbands * rx }, (_, row) => 2 * (row * rx + (row % rx)));

/**
 * In the order of `CSIT_MODES`; NaN if the covariance is not positive definite, or double precision cannot hold the rates.
 * Arrays are by rows, with real and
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
    try {
      return CSIT_MODES.map((mode) => rateOf(bands, mode));
    } catch (error) {
      if (error instanceof InputError) return CSIT_MODES.map(() => NaN);
      throw error;
    }
  }
  const layout = layOutLink(arena.offset, shape);
  layout.write(memory);
  new Float64Array(memory.buffer, layout.channel, channel.length).set(channel);
  new Float64Array(memory.buffer, layout.covariance, covariance.length).set(covariance);
  if (exports.linkRates(layout.link, layout.scratch) === BEYOND_DOUBLE_PRECISION) return CSIT_MODES.map(() => NaN);
  return [...new Float64Array(memory.buffer, layout.rates, CSIT_MODES.length)];
}

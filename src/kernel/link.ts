import { CSIT_MODES } from '../model/setup.js';
import { identity } from '../reference/algebra.js';
import { rateOf } from '../reference/rate.js';
import type { KernelInstance } from './engine.js';
import type { Kernel } from './kernel.js';
import type { Arena } from './memory.js';
type Shape = { subbands: number; rx: number; tx: number };
export const linkArenaBytes = async (_k: Kernel, _s: Shape): Promise<number> => 0;
export function linkRates(
  _i: KernelInstance,
  _a: Arena,
  { subbands, rx, tx }: Shape,
  channel: Float64Array,
  covariance?: Float64Array,
): number[] {
  const bands = Array.from({ length: subbands }, (_, s) => ({
    channel: { shape: [rx, tx] as const, data: channel.slice(2 * s * rx * tx, 2 * (s + 1) * rx * tx) },
    covariance: covariance
      ? { shape: [rx, rx] as const, data: covariance.slice(2 * s * rx * rx, 2 * (s + 1) * rx * rx) }
      : identity(rx),
  }));
  return CSIT_MODES.map((mode) => rateOf(bands, mode));
}

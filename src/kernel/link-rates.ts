// The rates of one link whose matrices the user gives, on any backend.
import { InputError } from '../errors.js';
import type { GivenLink } from '../radio/model/engine.js';
import { CSIT_MODES } from '../radio/model/setup.js';
import { backendOf } from './backend.js';
import type { Kernel } from './kernel.js';

/** Without a covariance, that is the identity. */
export type CheckedLink = Omit<GivenLink, 'covariance'> & Partial<GivenLink>;

/**
 * A link's rate under each of `CSIT_MODES`. They are NaN if the covariance is not positive definite, or if double
 * precision cannot hold them.
 */
export async function computeRates(kernel: Kernel, link: CheckedLink): Promise<number[]> {
  const [{ subbands, rx }, noRates] = [link.shape, CSIT_MODES.map(() => NaN)];
  const diagonal = Array.from({ length: subbands * rx }, (_, row) => 2 * (row * rx + (row % rx)));
  const covariance = link.covariance ?? new Float64Array(2 * subbands * rx * rx);
  if (!link.covariance) for (const at of diagonal) covariance[at] = 1;
  if (!diagonal.every((at) => covariance[at] > 0)) return noRates;
  try {
    return await backendOf(kernel).linkRates({ ...link, covariance });
  } catch (error) {
    if (error instanceof InputError) return noRates;
    throw error;
  }
}

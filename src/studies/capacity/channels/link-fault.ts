// Why a link that the user gives has no finite rates.
import { InputError } from '../../../errors.js';
import { cholesky } from '../../../radio/reference/algebra.js';

export const NOT_POSITIVE = 'covariance is not positive definite. It must include the noise.';

function isPositiveDefinite(covariance: Float64Array, rx: number): boolean {
  for (let at = 0; at < covariance.length; at += 2 * rx * rx) {
    const factor = cholesky({ shape: [rx, rx], data: covariance.subarray(at, at + 2 * rx * rx) });
    if (factor.data.some(Number.isNaN)) return false;
  }
  return true;
}

/** @param covariance [subband, rx, rx], if the link has one. */
export function linkFault(rx: number, covariance?: Float64Array): InputError {
  if (covariance && !isPositiveDefinite(covariance, rx)) return new InputError(NOT_POSITIVE, 'covariance');
  const cause =
    'Double precision cannot hold the rates of this link: its signal is over 120 dB above the noise, and the channel is nearly of lower rank or too large to rate.';
  const advice = covariance
    ? 'Lower the SNR, or check that covariance includes the noise, since one that is barely positive definite does this too.'
    : 'Lower the SNR, or scale channel so that the noise is the identity.';
  return new InputError(`${cause} ${advice}`, 'channel');
}

// The SINR of each stream after a receiver, and the rate that follows.
import { conjugateTranspose, entryOf, multiply } from '../../math/complex-matrix.js';
import { MOST_NOISE_RISE, type Efficiency, type LinkOptions, type Receiver } from '../model/delivery.js';
import {
  accumulate,
  checkedCholesky,
  diagonal,
  identity,
  inverse,
  log2,
  outer,
  solveLower,
  squared,
  withoutEmptyColumns,
  type Matrix,
} from './algebra.js';
import { range, sum } from './link.js';
import type { Subband } from './spectrum.js';

const gramOf = (matrix: Matrix): Matrix => outer(conjugateTranspose(matrix));

/** |w* e|² / (Σ_others |w* e|² + w* R w), for each column w of the combiners and the same column e of the streams. */
function afterCombining(combiners: Matrix, streams: Matrix, covariance: Matrix): number[] {
  const combined = multiply(conjugateTranspose(combiners), streams);
  const noise = diagonal(multiply(conjugateTranspose(combiners), multiply(covariance, combiners)));
  return noise.map((own, k) => {
    const powers = range(noise.length).map((j) => squared(entryOf(combined, k, j)));
    return powers[k] / (sum(powers.filter((_, j) => j !== k)) + own);
  });
}

/** I + (H F)* R⁻¹ H F, whose inverse is the covariance of the LMMSE receiver's errors. */
const inverseErrorCovariance = (streams: Matrix, covariance: Matrix): Matrix =>
  accumulate(gramOf(solveLower(checkedCholesky(covariance), streams)), identity(streams.shape[1]));

function zeroForcingSinrs(streams: Matrix, covariance: Matrix): number[] {
  const gram = gramOf(streams);
  const [inverseGram, powers] = [inverse(gram), diagonal(gram)];
  const sinrs = afterCombining(multiply(streams, inverseGram), streams, covariance);
  return diagonal(inverseGram).map((noiseGain, k) => (noiseGain * powers[k] < MOST_NOISE_RISE ? sinrs[k] : 0));
}

/** Each receiver's SINRs, from the streams as they arrive (H F) and the covariance R of noise and interference. */
const SINRS: Record<Receiver, (streams: Matrix, covariance: Matrix) => number[]> = {
  optimal: (streams, covariance) =>
    diagonal(checkedCholesky(inverseErrorCovariance(streams, covariance))).map((root) => root * root - 1),
  lmmse: (streams, covariance) =>
    diagonal(inverse(inverseErrorCovariance(streams, covariance))).map((error) => 1 / error - 1),
  zf: zeroForcingSinrs,
  mrc: (streams, covariance) => afterCombining(streams, streams, covariance),
};

export function streamRate(sinr: number, efficiency?: Efficiency): number {
  const { bandwidth = 1, sinr: loss = 1, cap = Infinity } = efficiency ?? {};
  return Math.min(cap, bandwidth * log2(1 + Math.max(sinr, 0) / loss));
}

/** Under the optimal receiver and no `efficiency`, this is log₂ det(R + H F F* H*) − log₂ det R. */
export function subbandRate(link: LinkOptions, { channel, covariance }: Subband, precoder: Matrix): number {
  const streams = withoutEmptyColumns(multiply(channel, precoder));
  return sum(SINRS[link.receiver](streams, covariance).map((sinr) => streamRate(sinr, link.efficiency)));
}

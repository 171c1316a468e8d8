// The SINR of each stream after a receiver, and the rate that follows.
import { conjugateTranspose, entryOf, multiply } from '../angular/complex-matrix.js';
import { MOST_NOISE_RISE, type Efficiency, type LinkOptions } from '../model/delivery.js';
import {
  accumulate,
  cholesky,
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
  const heard = multiply(conjugateTranspose(combiners), streams);
  const noise = diagonal(multiply(conjugateTranspose(combiners), multiply(covariance, combiners)));
  return noise.map((own, k) => {
    const powers = range(noise.length).map((j) => squared(entryOf(heard, k, j)));
    return powers[k] / (sum(powers.filter((_, j) => j !== k)) + own);
  });
}

/** @param streams H F: each stream as it arrives. */
function sinrsOf({ receiver }: LinkOptions, streams: Matrix, covariance: Matrix): number[] {
  if (receiver === 'mrc') return afterCombining(streams, streams, covariance);
  if (receiver === 'zf') {
    const gram = gramOf(streams);
    const [unmixing, powers] = [inverse(gram), diagonal(gram)];
    const sinrs = afterCombining(multiply(streams, unmixing), streams, covariance);
    return diagonal(unmixing).map((rise, k) => (rise * powers[k] < MOST_NOISE_RISE ? sinrs[k] : 0));
  }
  const loaded = accumulate(gramOf(solveLower(cholesky(covariance), streams)), identity(streams.shape[1]));
  if (receiver === 'lmmse') return diagonal(inverse(loaded)).map((error) => 1 / error - 1);
  return diagonal(cholesky(loaded)).map((root) => root * root - 1);
}

export function streamRate(sinr: number, efficiency?: Efficiency): number {
  const { bandwidth = 1, sinr: loss = 1, cap = Infinity } = efficiency ?? {};
  return Math.min(cap, bandwidth * log2(1 + Math.max(sinr, 0) / loss));
}

/** Under the optimal receiver and no `efficiency`, this is log₂ det(R + H F F* H*) − log₂ det R. */
export function subbandRate(link: LinkOptions, { channel, covariance }: Subband, precoder: Matrix): number {
  const streams = withoutEmptyColumns(multiply(channel, precoder));
  return sum(sinrsOf(link, streams, covariance).map((sinr) => streamRate(sinr, link.efficiency)));
}

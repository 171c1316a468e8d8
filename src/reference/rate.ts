// The transmit strategies, and the rate of each. Brackets are the thesis's equations.
import { multiply } from '../angular/complex-matrix.js';
import type { Csit } from '../model/setup.js';
import {
  accumulate,
  cholesky,
  diagonal,
  eigenmodes,
  identity,
  log2Determinant,
  outer,
  scaledColumns,
  solveLower,
  type Matrix,
} from './algebra.js';
import { range, sum } from './link.js';
import type { Subband } from './spectrum.js';

export const mean = (values: readonly number[]): number => sum(values) / values.length;

/** Powers max(μ − 1/gain, 0) under one level μ, with a sum of 1 for each sub-band. */
export function waterfilled(gains: number[][]): number[][] {
  const floors = gains
    .flat()
    .map((gain) => 1 / gain)
    .sort((a, b) => a - b);
  const lowest = floors[0];
  let [depth, total] = [0, gains.length];
  for (let count = 0; count < floors.length && (count === 0 || floors[count] - lowest < depth); count++) {
    total += floors[count] - lowest;
    depth = total / (count + 1);
  }
  return gains.map((modes) => modes.map((gain) => (gain > 0 ? Math.max(depth - (1 / gain - lowest), 0) : 0)));
}

/** Sends along the eigenvectors of A* A, waterfilled on its eigenvalues over the noise that is assumed. */
function alongEigenmodes(channels: Matrix[], noise: (subband: number) => number): Matrix[] {
  const modes = channels.map(eigenmodes);
  const powers = waterfilled(modes.map(({ gains }, s) => gains.map((gain) => gain / noise(s))));
  return modes.map(({ vectors }, s) => scaledColumns(vectors, powers[s].map(Math.sqrt)));
}

export const whitened = ({ channel, covariance }: Subband): Matrix => solveLower(cholesky(covariance), channel);

/** For each sub-band, an F with Q = F F*. */
function precoders(subbands: Subband[], mode: Csit): Matrix[] {
  const channels = subbands.map(({ channel }) => channel);
  const tx = channels[0].shape[1];
  const interference = subbands.map(({ covariance }) => mean(diagonal(covariance)));
  const average = mean(interference);
  switch (mode) {
    case 'none': // [4.4]
      return new Array<Matrix>(subbands.length).fill(scaledColumns(identity(tx), range(tx).fill(1 / Math.sqrt(tx))));
    case 'full': // [4.5]
      return alongEigenmodes(subbands.map(whitened), () => 1);
    case 'lisit': // [4.6]
      return alongEigenmodes(channels, (s) => interference[s]);
    case 'visit':
      return alongEigenmodes(channels, () => average);
  }
}

/** The mean of log₂ det(R + H Q H*) − log₂ det R. */
export function rateOf(subbands: Subband[], mode: Csit): number {
  const rates = precoders(subbands, mode).map((precoder, s) => {
    const received = outer(multiply(whitened(subbands[s]), precoder));
    return log2Determinant(accumulate(received, identity(received.shape[0])));
  });
  return mean(rates);
}

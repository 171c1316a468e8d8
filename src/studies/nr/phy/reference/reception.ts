// An LMMSE receiver, with its estimates of the interference's covariance and of its layers' channels.
import { conjugateTranspose, matrixOf, multiply } from '../../../../math/complex-matrix.js';
import { ln } from '../../../../math/portable-math.js';
import type { Stream } from '../../../../math/random.js';
import { accumulate, cholesky, scaledColumns, solveLower, type Matrix } from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { lmmseSinrs, loadedGram, timesReal, type DropState } from './state.js';

/** The covariance of some samples, by Bartlett's decomposition, with the noise power added to its diagonal. */
export function sampleCovariance(factor: Matrix, samples: number, random: Stream): Matrix {
  const ports = factor.shape[0];
  const gamma = (column: number): number =>
    -sum(range(samples - column).map((term) => ln(random.uniform(2 * ports * ports + column * samples + term))));
  const bartlett = matrixOf(ports, Math.min(ports, samples), (row, column) => {
    if (row === column) return [Math.sqrt(gamma(column)), 0];
    return row < column ? [0, 0] : random.gaussian(2 * (row * ports + column));
  });
  return loadedGram(timesReal(multiply(factor, bartlett), 1 / Math.sqrt(samples)), 1);
}

export interface Arrival {
  /** A column for each of the sector's own layers, and the deviation of each one's estimate. */
  signatures: Matrix;
  deviations: number[];
  /** Of the noise and the other sectors: where the layers are, and over the PRBs that the receiver's estimates come from. */
  covariance: Matrix;
  meanCovariance: Matrix;
}

export function receivedSinrs({ system: { estimation } }: DropState, arrival: Arrival, random: Stream): number[] {
  const { signatures, deviations, covariance } = arrival;
  if (!estimation) return lmmseSinrs(solveLower(cholesky(covariance), signatures));
  const [ports, layers] = signatures.shape;
  const samples = estimation.covarianceSamples;
  const factor = cholesky(arrival.meanCovariance);
  const normals = matrixOf(ports, layers, (port, layer) =>
    random.gaussian(2 * (ports * (ports + samples + layer) + port)),
  );
  const estimates = accumulate(scaledColumns(multiply(factor, normals), deviations), signatures);
  const assumed = cholesky(sampleCovariance(factor, samples, random));
  const whitened = (matrix: Matrix): Matrix => solveLower(assumed, matrix);
  return lmmseSinrs(whitened(signatures), whitened(estimates), whitened(conjugateTranspose(whitened(covariance))));
}

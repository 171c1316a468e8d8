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

/** A column for each layer that has a matrix, and the power of the noise with all the others. */
export interface Interference {
  columns: Matrix;
  whitePower: number;
}

export interface Arrival {
  /** A column for each of the sector's own layers, and the deviation of each one's estimate. */
  signatures: Matrix;
  deviations: number[];
  /** Of the noise and the other sectors: where the layers are, and over the PRBs that the receiver's estimates come from. */
  covariance: Matrix;
  meanCovariance: Matrix;
  /** What that mean is made of, where its samples are drawn one by one. */
  sampled?: Interference;
}

/** The covariance that a receiver assumes, and a column for each layer: an error that has the mean covariance. */
function estimatesOf(
  { shape }: DropState,
  arrival: Arrival,
  samples: number,
  random: Stream,
): { assumed: Matrix; errors: Matrix } {
  const [ports, layers] = arrival.signatures.shape;
  if (!arrival.sampled) {
    const factor = cholesky(arrival.meanCovariance);
    const normals = matrixOf(ports, layers, (port, layer) =>
      random.gaussian(2 * (ports * (ports + samples + layer) + port)),
    );
    return { assumed: sampleCovariance(factor, samples, random), errors: multiply(factor, normals) };
  }
  const { columns, whitePower } = arrival.sampled;
  const draws = samples + shape.layers;
  function drawn(first: number, count: number): Matrix {
    const noise = matrixOf(ports, count, (port, draw) => random.gaussian(2 * ((first + draw) * ports + port)));
    const symbols = matrixOf(columns.shape[1], count, (other, draw) =>
      random.gaussian(2 * (draws * (ports + other) + first + draw)),
    );
    return accumulate(timesReal(noise, Math.sqrt(whitePower)), multiply(columns, symbols));
  }
  return {
    assumed: loadedGram(timesReal(drawn(0, samples), 1 / Math.sqrt(samples)), 1),
    errors: drawn(samples, layers),
  };
}

export function receivedSinrs(state: DropState, arrival: Arrival, random: Stream): number[] {
  const { estimation } = state.system;
  const { signatures, deviations, covariance } = arrival;
  if (!estimation) return lmmseSinrs(solveLower(cholesky(covariance), signatures));
  const { assumed, errors } = estimatesOf(state, arrival, estimation.covarianceSamples, random);
  const estimates = accumulate(scaledColumns(errors, deviations), signatures);
  const factor = cholesky(assumed);
  const whitened = (matrix: Matrix): Matrix => solveLower(factor, matrix);
  return lmmseSinrs(whitened(signatures), whitened(estimates), whitened(conjugateTranspose(whitened(covariance))));
}

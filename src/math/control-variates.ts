// Control variates: a value is corrected by how far some of its predictors lie from their expectations, times its slopes on them.
import { group, mean, range } from 'd3-array';

export interface ControlledSample {
  value: number;
  controls: ArrayLike<number>;
  /** Of each control from an independent estimate of its expectation. */
  deviations: ArrayLike<number>;
  /** Samples of one block may depend on each other. */
  block: number;
}

/** It is added to each control's own sum of squares, as a share, so that one which is constant or repeats another gets no slope. */
const RIDGE = 1e-6;

/** By Gauss–Jordan elimination, which needs no pivoting on a positive definite matrix. The last column is the right-hand side. */
function solve(rows: number[][]): number[] {
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[k] / pivot[k];
      for (let column = k; column < row.length; column++) row[column] -= factor * pivot[column];
    }
  });
  return rows.map((row, k) => row.at(-1)! / row[k]);
}

/**
 * What to take off each sample's value. A block's slopes are fitted by least squares to all the other blocks. So they are independent of
 * its deviations, the corrected mean is unbiased, and the spread of the corrected values includes the slopes' own error.
 */
export function controlCorrections(samples: readonly ControlledSample[]): number[] {
  const count = samples[0].controls.length;
  const centres = range(count).map((k) => mean(samples, ({ controls }) => controls[k])!);
  function normalEquations(some: readonly ControlledSample[]): number[][] {
    const sums = range(count + 1).map(() => new Array<number>(count + 2).fill(0));
    for (const { controls, value } of some) {
      const terms = [...centres.map((centre, k) => controls[k] - centre), 1, value];
      sums.forEach((row, k) => terms.forEach((term, column) => (row[column] += terms[k] * term)));
    }
    return sums;
  }
  const all = normalEquations(samples);
  all.forEach((row, k) => (row[k] += RIDGE * (row[k] + 1)));
  const slopes = new Map(
    Array.from(
      group(samples, ({ block }) => block),
      ([block, own]) => {
        const left = normalEquations(own);
        return [block, solve(all.map((row, k) => row.map((total, column) => total - left[k][column])))];
      },
    ),
  );
  return samples.map(({ deviations, block }) =>
    range(count).reduce((total, k) => total + slopes.get(block)![k] * deviations[k], 0),
  );
}

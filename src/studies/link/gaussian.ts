// Gaussian taps: Rayleigh, Kronecker, Rician and TDL (TR 38.901, 7.7.2 and 7.7.5.2).
import { matrixOf } from '../../math/complex-matrix.js';
import type { Stream } from '../../math/random.js';
import type { Matrix } from '../../radio/reference/algebra.js';
import { LIMITS } from '../../scenario/limits.js';
import type { LinkParameters } from './models.js';
import type { Paths } from './paths.js';

export interface Fading {
  /** Fills (path, rx, tx), with real and imaginary parts interleaved. */
  draw(random: Stream, taps: Float64Array): void;
  /** The mean of H* H. */
  meanGram(): Matrix;
}

/** Every size takes its entries from the same places of the stream, so sizes are compared on shared draws. */
const ROW_STRIDE = LIMITS.bsAntennas[1];

/** Ports i and k correlate as ρ^|i − k|. */
export function exponentialCorrelation(ports: number, correlation: number): Matrix {
  const byLag = [1];
  while (byLag.length < ports) byLag.push(byLag.at(-1)! * correlation);
  return matrixOf(ports, ports, (row, column) => [byLag[Math.abs(row - column)], 0]);
}

/** x[i] = ρ x[i − 1] + √(1 − ρ²) w[i] along one axis, which multiplies by the Cholesky factor of that matrix. */
function correlate(tap: Float64Array, step: number, ports: number, correlation: number): void {
  const fresh = Math.sqrt(1 - correlation * correlation);
  for (let first = 0; first < tap.length; first += step * ports) {
    for (let at = first + step; at < first + step * ports; at++)
      tap[at] = correlation * tap[at - step] + fresh * tap[at];
  }
}

/** The direct ray reaches both arrays broadside, so all its entries are equal. */
export function gaussianFading(link: LinkParameters, { isLos, powers }: Paths): Fading {
  const { tx, rx, txCorrelation = 0, rxCorrelation = 0 } = link;
  const directPower = isLos ? powers[0] : 0;
  return {
    draw(random, taps) {
      powers.forEach((power, path) => {
        const tap = taps.subarray(2 * path * rx * tx, 2 * (path + 1) * rx * tx);
        const [isDirect, amplitude] = [isLos && path === 0, Math.sqrt(power)];
        const own = random.fork(path - Number(isLos));
        for (let row = 0, at = 0; row < rx; row++) {
          for (let column = 0; column < tx; column++) {
            const entry = isDirect ? [1, 0] : own.gaussian(2 * (row * ROW_STRIDE + column));
            tap[at++] = amplitude * entry[0];
            tap[at++] = amplitude * entry[1];
          }
        }
        if (isDirect) return;
        correlate(tap, 2, tx, txCorrelation);
        correlate(tap, 2 * tx, rx, rxCorrelation);
      });
    },
    meanGram() {
      const { shape, data } = exponentialCorrelation(tx, txCorrelation);
      return { shape, data: data.map((part, at) => (at % 2 ? 0 : rx * (directPower + (1 - directPower) * part))) };
    },
  };
}

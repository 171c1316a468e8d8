// Exact ergodic capacities, as integrals over one variable.
import { exp, ln } from '../../math/portable-math.js';
import { CSIT_MODES, type Mode } from '../../radio/model/setup.js';
import { eigenmodes, log2 } from '../../radio/reference/algebra.js';
import { range, sum } from '../../radio/reference/link.js';
import { exponentialCorrelation } from './gaussian.js';
import { MODELS, type LinkParameters } from './models.js';
import type { Paths } from './paths.js';

/** The capacity in b/s/Hz, from the power on each stream over the noise. */
type Formula = (streamSnr: number) => number;

/** Even steps in ln x. Over these the integrands are smooth and vanish at both ends, so their plain sum is exact to rounding. */
const logGrid = (first: number, last: number, step: number): number[] =>
  range(Math.ceil((last - first) / step)).map((index) => exp(first + index * step));

/**
 * For independent Rayleigh entries: ∫ log₂(1 + ρλ) Σ φₖ(λ)² dλ, where the φₖ are the first min(tx, rx) orthonormal
 * Laguerre functions of order |tx − rx| (Telatar, "Capacity of multi-antenna Gaussian channels", 1999, theorem 2).
 */
function telatar(tx: number, rx: number): Formula {
  const [modes, order] = [Math.min(tx, rx), Math.abs(tx - rx)];
  const [lnFactorial, step] = [sum(range(order).map((k) => ln(k + 1))), 1 / (4 + 2 * modes + Math.sqrt(order) * 4)];
  const gains = logGrid(-40, 7, step);
  const weights = gains.map((gain) => {
    let [earlier, phi, density] = [0, exp((order * ln(gain) - gain - lnFactorial) / 2), 0];
    for (let k = 0; k < modes; k++) {
      density += phi * phi;
      const next = (2 * k + order + 1 - gain) * phi - Math.sqrt(k * (k + order)) * earlier;
      [earlier, phi] = [phi, next / Math.sqrt((k + 1) * (k + 1 + order))];
    }
    return density * gain * step;
  });
  return (snr) => sum(gains.map((gain, at) => weights[at] * log2(1 + snr * gain)));
}

/**
 * For one port at either end: E ln(1 + ρ|h|²) = ∫ (1 − M(ρs)) e⁻ˢ ds / s, where M(t) is the mean of exp(−t|h|²) (Hamdi,
 * IEEE Transactions on Communications 58, 2010). Along the eigenvectors of their correlation, the entries of h are
 * independent, so M is a product.
 */
function vectorFormula(ports: number, correlation: number, directPower: number): Formula {
  const { gains: squares, vectors } = eigenmodes(exponentialCorrelation(ports, correlation));
  const parts = squares.map((square, mode) => {
    // The correlation is real, and so are its eigenvectors.
    const mean = sum(range(ports).map((port) => vectors.data[2 * (port * ports + mode)]));
    return { variance: (1 - directPower) * Math.sqrt(square), power: directPower * mean * mean };
  });
  function transform(t: number): number {
    let [scale, exponent] = [1, 0];
    for (const { variance, power } of parts) {
      scale /= 1 + t * variance;
      exponent -= (t * power) / (1 + t * variance);
    }
    return scale * exp(exponent);
  }
  const step = 0.2;
  const grid = logGrid(-60, 4, step);
  return (snr) => (sum(grid.map((s) => (1 - transform(snr * s)) * exp(-s))) * step) / Math.LN2;
}

/** At an SNR, the ergodic capacity of each mode that has a formula. Each sub-band of a TDL fades as a flat link does. */
export function closedFormsOf(link: LinkParameters, paths: Paths): (snr: number) => Partial<Record<Mode, number>> {
  const { tx, rx, subbands } = link;
  const correlations = [tx > 1 && link.txCorrelation, rx > 1 && link.rxCorrelation].filter(Boolean) as number[];
  const isVector = Math.min(tx, rx) === 1;
  if (MODELS[link.model].hasRays || (!isVector && (paths.isLos || correlations.length > 0))) return () => ({});
  const formula = isVector
    ? vectorFormula(tx * rx, correlations[0] ?? 0, paths.isLos ? paths.powers[0] : 0)
    : telatar(tx, rx);
  // With one eigenmode and one sub-band, waterfilling puts all the power there.
  const beamformed = isVector && subbands === 1 ? CSIT_MODES.filter((mode) => mode !== 'none') : [];
  return (snr) => {
    const full = beamformed.length > 0 && formula(snr);
    return { none: formula(snr / tx), ...Object.fromEntries(beamformed.map((mode) => [mode, full])) };
  };
}

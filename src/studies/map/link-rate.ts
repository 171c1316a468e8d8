// The mean rate of a link with independent Rayleigh fading, equal power on every port, and white interference. It is an
// integral over the density of the eigenvalues of HH* (Telatar, "Capacity of multi-antenna Gaussian channels", 1999, theorem 2).
import { bisectLeft, cumsum } from 'd3-array';
import { exp, ln } from '../../math/portable-math.js';
import type { LinkOptions } from '../../radio/model/delivery.js';
import { range, sum } from '../../radio/reference/link.js';
import { isSystemScenario } from '../nr/scenario.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { timeShare } from '../nr/frame.js';

const NODES = 400;

/** Of the time. Only a scenario with `nr` can have a TDD pattern. */
export const downlinkShare = (scenario: AnyResolved): number =>
  isSystemScenario(scenario) ? timeShare(scenario.nr.duplex, 'downlink') : 1;

/** The sum of the squares of the first `count` orthonormal Laguerre functions of order `excess`. */
function eigenvalueDensity(eigenvalue: number, count: number, excess: number, logFactorial: number): number {
  let [before, present, total] = [0, exp((excess * ln(eigenvalue) - eigenvalue - logFactorial) / 2), 0];
  for (let k = 0; k < count; k++) {
    total += present * present;
    const next =
      ((2 * k + 1 + excess - eigenvalue) * present - Math.sqrt(k * (k + excess)) * before) /
      Math.sqrt((k + 1) * (k + 1 + excess));
    [before, present] = [present, next];
  }
  return total;
}

/** Nodes, and how many singular values lie at each, in the mean. */
function singularValues(txPorts: number, rxPorts: number) {
  const [count, excess] = [Math.min(txPorts, rxPorts), Math.abs(txPorts - rxPorts)];
  const logFactorial = sum(range(excess).map((k) => ln(k + 1)));
  // The nodes are even in the singular value, up to far beyond the greatest that is likely.
  const step = (Math.sqrt(txPorts) + Math.sqrt(rxPorts) + 3) / NODES;
  const singulars = range(NODES).map((node) => (node + 0.5) * step);
  const weights = singulars.map(
    (singular) => 2 * singular * step * eigenvalueDensity(singular * singular, count, excess, logFactorial),
  );
  return { singulars, weights };
}

/** The fading of one eigenmode is taken at this many equally likely levels. */
const LEVELS = 8;

/** For each eigenvalue of HH*, the greatest first, its quantiles. They are those of equal parts of the eigenvalues' density. */
function eigenvalueLevels(txPorts: number, rxPorts: number): number[][] {
  const { singulars, weights } = singularValues(txPorts, rxPorts);
  const [below, modes] = [cumsum(weights), Math.min(txPorts, rxPorts)];
  return range(modes).map((mode) =>
    range(LEVELS).map((level) => {
      const singular = singulars[bisectLeft(below, modes - mode - (level + 0.5) / LEVELS)];
      return singular * singular;
    }),
  );
}

/**
 * For each layer, the strongest first, its gains over one port's as it fades. Between two dual-polarised arrays each
 * polarisation is a channel of its own, with half of the ports. Where only one array is such, each port loses half of the power.
 */
export function modeGains(ports: number, otherPorts: number, isDual: boolean, isOtherDual: boolean): number[][] {
  if (isDual && isOtherDual && ports > 1 && otherPorts > 1)
    return eigenvalueLevels(Math.ceil(ports / 2), Math.ceil(otherPorts / 2)).flatMap((gains) => [gains, gains]);
  return eigenvalueLevels(ports, otherPorts).map((gains) =>
    gains.map((gain) => (isDual || isOtherDual ? gain / 2 : gain)),
  );
}

/** Gives b/s/Hz against the SINR. With `efficiency`, each eigenmode has Mogensen's rate in place of Shannon's. */
export function ergodicRate(
  txPorts: number,
  rxPorts: number,
  efficiency?: LinkOptions['efficiency'],
): (sinr: number) => number {
  const { singulars, weights } = singularValues(txPorts, rxPorts);
  const { bandwidth = 1, sinr: gap = 1, cap = Infinity } = efficiency ?? {};
  const modeRate = (sinr: number): number => Math.min((bandwidth * ln(1 + sinr / gap)) / Math.LN2, cap);
  return (sinr) =>
    singulars.reduce(
      (total, singular, node) => total + weights[node] * modeRate((sinr * singular * singular) / txPorts),
      0,
    );
}

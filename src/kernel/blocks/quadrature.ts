// The nodes at which the kernel samples smooth functions: over a path's angles, and over the band.
import { cosDeg, log10, pow10, sinDeg } from '../../math/portable-math.js';

const cubeRoot = (value: number): number => pow10(log10(value) / 3);

/** The degree past which the Chebyshev coefficients of exp(jωx), which are Bessel's Jₙ(ω), are lost in rounding. */
export function degreeFor(omega: number, precision: 'single' | 'double'): number {
  return precision === 'single' ? omega + 5.6 * cubeRoot(omega) + 2 : omega + 10 * cubeRoot(omega) + 4;
}

/** The ω that a degree serves in single precision. */
export function omegaFor(degree: number): number {
  let [low, high] = [0, degree];
  for (let halving = 0; halving < 30; halving++) {
    const middle = (low + high) / 2;
    [low, high] = degreeFor(middle, 'single') < degree ? [middle, high] : [low, middle];
  }
  return low;
}

type Rule = { node: number; weight: number }[];

/** The work grows with the square of the count, and a sweep asks for the same rule again and again. */
const knownRules = new Map<number, Rule>();
const MAX_KNOWN_RULES = 16;

/** Nodes on (−1, 1), with weights that sum to 1. */
export function gaussLegendre(count: number): Rule {
  const rule = knownRules.get(count) ?? legendreRoots(count);
  if (knownRules.size >= MAX_KNOWN_RULES) knownRules.clear();
  knownRules.set(count, rule);
  return rule;
}

/** Each node is a root of Legendre's polynomial, found by Newton's method. */
function legendreRoots(count: number): Rule {
  return Array.from({ length: count }, (_, index) => {
    let [node, slope] = [cosDeg((180 * (index + 0.75)) / (count + 0.5)), 0];
    for (let step = 0; step < 5; step++) {
      let [before, value] = [1, node];
      for (let n = 2; n <= count; n++) {
        const next = ((2 * n - 1) * node * value - (n - 1) * before) / n;
        before = value;
        value = next;
      }
      slope = (count * (node * value - before)) / (node * node - 1);
      node -= value / slope;
    }
    return { node, weight: 1 / ((1 - node * node) * slope * slope) };
  });
}

/** The positive half of an even number of Chebyshev's nodes on (−1, 1). */
export const chebyshevNodes = (pairs: number): number[] =>
  Array.from({ length: pairs }, (_, k) => cosDeg((90 * (k + 0.5)) / pairs));

/**
 * For each x, the weights that give a function's even part there from its even parts at the nodes, and then the same
 * for the odd part (the barycentric formula, with the nodes ±xₖ taken together).
 */
export function interpolationWeights(pairs: number, places: readonly number[]): Float32Array {
  const nodes = chebyshevNodes(pairs);
  const signs = nodes.map((_, k) => (k & 1 ? -1 : 1) * sinDeg((90 * (k + 0.5)) / pairs));
  const weights = new Float32Array(2 * pairs * places.length);
  places.forEach((x, row) => {
    const terms = nodes.map((node, k) => signs[k] / (x * x - node * node || Number.EPSILON * Number.EPSILON));
    const total = terms.reduce((sum, term, k) => sum + term * nodes[k], 0);
    terms.forEach((term, k) => {
      weights[2 * row * pairs + k] = (term * nodes[k]) / total;
      weights[(2 * row + 1) * pairs + k] = (term * x) / total;
    });
  });
  return weights;
}

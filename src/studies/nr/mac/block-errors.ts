// From the SINRs of a transport block's resources to its chance of failing. The curves are a fit of our own to the LDPC
// results of NVIDIA's Sionna 1.2.1: docs/reference/system.md gives its error.
import { roughDecibels, roughExp, roughLn } from '../../../math/portable-math.js';
import type { Mcs } from '../tables.js';

/** Half of all code blocks fail this far above the limit of their modulation and code rate. */
export const GAP_DB = 0.8;

/** A code block fails with the probability Q((SINR − limit − gap) / width), all in dB. */
const curveWidthDb = ({ qm, codeRate }: Mcs, codeBlockBits: number): number =>
  (7.58 + 1.13 * qm * codeRate) / Math.sqrt(codeBlockBits);

/** The SINRs of a block's resources, and how many resource elements each has. */
export interface Resources {
  count: number;
  sinrs: Float64Array;
  elements: Float64Array;
  /** Where the sender's power depends on its modulation: what then multiplies every SINR. */
  powerFactor?: (qm: number) => number;
}

/** Terms whose exponent is lower than this add nothing that a double could hold. */
const LEAST_EXPONENT = -40;

/** The exponential effective SINR mapping, −β ln(mean of exp(−SINR / β)), measured from the least SINR. */
export function effectiveSinr({ count, sinrs, elements }: Resources, beta: number): number {
  let least = Infinity;
  let total = 0;
  let sum = 0;
  for (let index = 0; index < count; index++) least = Math.min(least, sinrs[index]);
  for (let index = 0; index < count; index++) {
    const exponent = (least - sinrs[index]) / beta;
    total += elements[index];
    if (exponent > LEAST_EXPONENT) sum += elements[index] * roughExp(exponent);
  }
  return least - beta * roughLn(sum / total);
}

/** How many of its curve's widths an effective SINR lies above the point where half of the code blocks fail. */
export const marginOf = (sinr: number, mcs: Mcs, codeBlockBits: number): number =>
  (roughDecibels(sinr) - mcs.limitDb - GAP_DB) / curveWidthDb(mcs, codeBlockBits);

/** The harmonic mean of 1 + SINR, less 1. Like an effective SINR it leans to the weak resources, and it takes no logarithms. */
export function typicalSinr({ count, sinrs }: Resources): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += 1 / (1 + sinrs[index]);
  return count / total - 1;
}

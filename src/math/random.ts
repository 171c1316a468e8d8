// The random numbers, one at a time. The kernel draws the same ones a vector at a time.
import type { Complex } from './complex-matrix.js';
import { cosDeg, ln, sinDeg } from './portable-math.js';

/** A keyed hash of a counter. The multipliers are from Wellons's search for 32-bit mixers of low bias. */
function mix(first: number, second: number, counter: number): number {
  let x = (Math.imul(counter, 0x9e3779b9) + first) | 0;
  x = Math.imul(x ^ (x >>> 16), 0x21f0aaad) ^ second;
  return Math.imul(x ^ (x >>> 15), 0x735a2d97) >>> 0;
}

const folded = (word: number): number => (word ^ (word >>> 15)) >>> 0;

/** Strictly between 0 and 1, and exact in single precision. */
export const uniformOf = (bits: number): number => ((bits >>> 9) + 0.5) / 0x800000;

/** The normal quantile, to seven digits (Wichura's PPND7, Applied Statistics 37, 1988). */
export function normalOf(uniform: number): number {
  const q = uniform - 0.5;
  if (Math.abs(q) <= 0.425) {
    const r = 0.180625 - q * q;
    const above = ((59.10937472 * r + 159.29113202) * r + 50.434271938) * r + 3.3871327179;
    return (q * above) / (((67.1875636 * r + 78.757757664) * r + 17.895169469) * r + 1);
  }
  const r = Math.sqrt(-ln(0.5 - Math.abs(q))) - 1.6;
  const above = ((0.17023821103 * r + 1.3067284816) * r + 2.75681539) * r + 1.4234372777;
  return (Math.sign(q) * above) / ((0.12021132975 * r + 0.7370016425) * r + 1);
}

/** Numbers that are addressed, not taken in turn: `model/draws.ts` says which one decides what. */
export class Stream {
  constructor(
    private readonly first: number,
    private readonly second: number,
  ) {}

  fork(index: number): Stream {
    return new Stream(folded(mix(this.second, this.first, index)), folded(mix(~this.first, ~this.second, index)));
  }

  bits(index: number): number {
    return mix(this.first, this.second, index);
  }

  uniform(index: number): number {
    return uniformOf(this.bits(index));
  }

  normal(index: number): number {
    return normalOf(this.uniform(index));
  }

  /** Of unit length, with a uniform phase. */
  phasor(index: number): Complex {
    const degrees = 360 * (this.uniform(index) - 0.5);
    return [cosDeg(degrees), sinDeg(degrees)];
  }

  /** Complex normal of unit power (Box–Muller). It takes two numbers. */
  gaussian(index: number): Complex {
    const [length, [re, im]] = [Math.sqrt(-ln(this.uniform(index))), this.phasor(index + 1)];
    return [length * re, length * im];
  }

  /** Fisher–Yates, inside out. It takes one number for each value. */
  shuffled(values: readonly number[], firstIndex: number): number[] {
    const shuffled: number[] = [];
    values.forEach((value, count) => {
      const place = ((this.bits(firstIndex + count) >>> 8) * (count + 1)) >>> 24;
      shuffled[count] = shuffled[place];
      shuffled[place] = value;
    });
    return shuffled;
  }
}

/** A seed may have more than 32 bits. */
export const streamOfSeed = (seed: number): Stream => new Stream(seed >>> 0, Math.floor(seed / 0x100000000));

// Endless sequences of points in the unit square. Any point can be computed without those before it.

/** Two random 32-bit words, which choose one of the possible sequences. */
export type Scramble = readonly [number, number];

type PointSet = (scramble: Scramble, index: number) => [number, number];

/** MurmurHash3's finaliser. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

const hash = (seed: number, word: number): number => mix(mix(word + 0x9e3779b9) ^ seed);
const toUnit = (word: number): number => ((word >>> 0) + 0.5) / 0x1_0000_0000;

/** Owen's scrambling: each binary digit is flipped or not at random, according to the digits before it. */
function scrambled(digits: number, seed: number): number {
  let flips = 0;
  for (let place = 0, before = 1; place < 32; place++) {
    flips |= (hash(seed, before) & 1) << (31 - place);
    before = (before << 1) | ((digits >>> (31 - place)) & 1);
  }
  return digits ^ flips;
}

/** Sobol's first two dimensions, scrambled: each point is uniform, and any run from the start is evenly spread. */
const stratified: PointSet = (scramble, index) => {
  let [first, second] = [0, 0];
  for (let bit = 0, direction = 1 << 31; index >>> bit; bit++, direction ^= direction >>> 1) {
    if (((index >>> bit) & 1) === 0) continue;
    first ^= 1 << (31 - bit);
    second ^= direction;
  }
  return [toUnit(scrambled(second, scramble[0])), toUnit(scrambled(first, scramble[1]))];
};

const random: PointSet = (scramble, index) => [toUnit(hash(scramble[0], index)), toUnit(hash(scramble[1], index))];

/** A scramble derived from a point, used to draw its replacement if it is rejected. */
export const scrambleOf = (point: readonly number[]): Scramble => {
  const [first, second] = point.map((unit) => Math.floor(unit * 0x1_0000_0000));
  return [hash(first, second), hash(~second, first)];
};

export const POINT_SETS = { stratified, random };

/**
 * The point of user 1, 2, … in the snapshot whose first user is at `index`. Each user has its own sequence, in a shuffled
 * order that keeps it stratified (Burley's shuffle), so the users of one snapshot are independent.
 */
export function companionPoint(pointSet: PointSet, scramble: Scramble, index: number, user: number): [number, number] {
  const own = [hash(scramble[0], -user), hash(scramble[1], -user)] as const;
  return pointSet(own, scrambled(index, hash(own[0], own[1])) & 0x3fff_ffff);
}

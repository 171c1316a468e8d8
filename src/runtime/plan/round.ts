import seedrandom from 'seedrandom';
import type { Scramble } from '../../math/point-sets.js';
import type { Plan } from './plan.js';

/** The randomness of one replicate. */
export interface Stream {
  /** For the kernel's draws. */
  key: readonly [number, number];
  /** For the positions. */
  scramble: Scramble;
}

/** One pass over all of a plan's batches. Only `sampling.precision` takes more than one. */
export interface Round {
  /** From 0. */
  index: number;
  /** By group, then replicate. */
  streams: Stream[][];
}

export function streamOf(seed: number, replicate: number): Stream {
  // seedrandom repeats a short seed, so it needs an end mark.
  const generator = seedrandom(`${seed} ${replicate}\0`);
  const word = (): number => generator.int32() >>> 0;
  return { key: [word(), word()], scramble: [word(), word()] };
}

export function roundOf(plan: Plan, index: number): Round {
  const streams = plan.groups.map(({ replicates, seed }) =>
    Array.from({ length: replicates }, (_, replicate) => streamOf(seed, index * replicates + replicate)),
  );
  return { index, streams };
}

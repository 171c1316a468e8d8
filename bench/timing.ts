// Timing that survives a machine whose speed drifts: rivals take short turns, and are compared turn by turn.

/** Does a short stretch of work, and returns its snapshots a second. */
export type Contestant = () => number;

export interface Speed {
  median: number;
  /** Half the range between the quartiles, over the median. */
  spread: number;
  /** Of each turn. */
  samples: number[];
}

export const TURNS = 9;

function quantile(values: readonly number[], share: number): number {
  return [...values].sort((a, b) => a - b)[Math.round(share * (values.length - 1))];
}

export const median = (values: readonly number[]): number => quantile(values, 0.5);

/** Repeats work, which returns how many snapshots it did, for at least this long. */
export function repeating(work: () => number, milliseconds = 40): Contestant {
  return () => {
    const start = performance.now();
    let done = 0;
    do done += work();
    while (performance.now() - start < milliseconds);
    return (1000 * done) / (performance.now() - start);
  };
}

/** The first turn is a warm-up. */
export function race(contestants: readonly Contestant[], turns = TURNS): Speed[] {
  const [, ...rounds] = Array.from({ length: turns + 1 }, () => contestants.map((contestant) => contestant()));
  return contestants.map((_, index) => {
    const samples = rounds.map((round) => round[index]);
    return {
      median: median(samples),
      spread: (quantile(samples, 0.75) - quantile(samples, 0.25)) / 2 / median(samples),
      samples,
    };
  });
}

/** How many times as fast the first is. */
export const ratio = (first: Speed, second: Speed): number =>
  median(first.samples.map((speed, turn) => speed / second.samples[turn]));

import type { Progress } from './options.js';

/** For work that only counts its snapshots. Returns the function to tell the count so far, which rises by `step`. */
export function countProgress(total: number, onProgress?: (progress: Progress<never>) => void, step = 1) {
  let start: number | undefined;
  return (done: number): void => {
    // Timed from the first snapshot, since whatever came before it does not recur.
    const seconds = (performance.now() - (start ??= performance.now())) / 1000;
    if (done > step)
      onProgress?.({
        done,
        total,
        seconds,
        secondsLeft: (seconds * (total - done)) / (done - step),
        estimate: () => undefined,
      });
  };
}

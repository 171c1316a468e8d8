import { useLayoutEffect, useState } from 'preact/hooks';
import type { RunOptions } from '../run/options.js';

export interface Run<Outcome> {
  /** The latest estimate, which is of an earlier request while `isStale`. */
  result?: Outcome;
  isStale: boolean;
  isDone: boolean;
  /** From 0 to 1. */
  progress: number;
  error?: Error;
  /** Those that the request alone decides. They come before any estimate. */
  warnings?: string[];
}

interface Latest<Outcome> extends Partial<Run<Outcome>> {
  request?: string;
}

/**
 * Keeps one run going for the current `request`, a text that stands for all of `start`'s input. A new request cancels
 * the old one, and none pauses. Estimates come at most every `milliseconds`, after the first.
 */
export function useRun<Outcome>(
  request: string | undefined,
  start: (options: RunOptions<Outcome>) => Promise<Outcome>,
  milliseconds = 0,
): Run<Outcome> {
  const [latest, setLatest] = useState<Latest<Outcome>>({});
  const [early, setEarly] = useState<Latest<Outcome>>({});
  useLayoutEffect(() => {
    if (request === undefined || (request === latest.request && latest.isDone)) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    const warnings: string[] = [];
    const show = (news: Latest<Outcome>): void => void (signal.aborted || setLatest({ request, ...news }));
    let shownAt = -Infinity;
    start({
      signal,
      onWarning(text) {
        warnings.push(text);
        if (!signal.aborted) setEarly({ request, warnings });
      },
      onProgress({ done, total, likelyTotal = total, estimate }) {
        const result = performance.now() - shownAt < milliseconds ? undefined : estimate();
        if (!result) return;
        shownAt = performance.now();
        show({ result, progress: done / likelyTotal });
      },
    }).then(
      (result) => show({ result, progress: 1, isDone: true }),
      (error: Error) => show({ error }),
    );
    return () => controller.abort();
  }, [request]);
  const { result, progress = 0, isDone = false, error } = latest;
  const warnings = request === early.request ? early.warnings : undefined;
  return request === latest.request
    ? { result, progress, isDone, error, warnings, isStale: false }
    : { result, progress: 0, isDone: false, warnings, isStale: true };
}

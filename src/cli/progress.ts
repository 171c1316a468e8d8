// How a run is going, on standard error: a bar on a terminal, and otherwise a line now and then.
import { formatDuration } from '../math/numbers.js';
import type { Forecast, Progress } from '../runtime/options.js';
import { LONG_SECONDS, type Outlook } from './long-run.js';
import { createProgressBar } from './progress-bar.js';

const TICK_MILLISECONDS = 250;
/** A run that had no forecast is judged by its own speed over this long, from its first batch on. */
const SETTLED_SECONDS = 0.6;
/** Lines come at half the time spent so far, within these bounds. */
const [LEAST_GAP_SECONDS, MOST_GAP_SECONDS] = [10, 600];

/** @param noticeOf The words for a run that turns out to be long. */
export async function watchProgress(noticeOf: (outlook: Outlook) => string) {
  const bar = process.stderr.isTTY ? await createProgressBar() : undefined;
  const start = performance.now();
  const elapsed = (): number => (performance.now() - start) / 1000;
  /** `endsAt` is in seconds from the start. A batch may take minutes, so the clock runs on between updates. */
  let latest: { done: number; total: number; endsAt: number } | undefined;
  /** The wait for the first batch is mostly for threads to start, and says little of the rest. */
  let first: { done: number; at: number } | undefined;
  let [isAnnounced, nextLineAt, secondsPerSnapshot] = [false, LEAST_GAP_SECONDS, 0];

  function say(message: string): void {
    bar?.stop();
    console.error(message);
  }

  function announce(outlook: Outlook): void {
    if (isAnnounced || outlook.seconds < LONG_SECONDS) return;
    isAnnounced = true;
    say(noticeOf(outlook));
  }

  function tick(): void {
    const now = elapsed();
    const left = Math.max((latest?.endsAt ?? 0) - now, 0);
    if (bar) return latest && bar.update(latest.done, latest.total, left);
    if (now < nextLineAt) return;
    nextLineAt = now + Math.min(Math.max(now / 2, LEAST_GAP_SECONDS), MOST_GAP_SECONDS);
    const share = latest ? `${Math.floor((100 * latest.done) / latest.total)} % done` : 'Still working';
    say(`${share} after ${formatDuration(now)}${left > 0 ? `, about ${formatDuration(left)} left` : ''}.`);
  }

  const timer = setInterval(tick, TICK_MILLISECONDS);
  return {
    say,
    onForecast(forecast: Forecast, isOwnTime: boolean): void {
      announce(forecast);
      if (isOwnTime) latest = { done: 0, total: forecast.snapshots, endsAt: elapsed() + forecast.seconds };
    },
    onProgress({ done, total, likelyTotal = total, seconds, secondsLeft }: Progress<unknown>): void {
      secondsPerSnapshot = done < total ? secondsLeft / (total - done) : secondsPerSnapshot || seconds / done;
      latest = { done, total: likelyTotal, endsAt: elapsed() + (likelyTotal - done) * secondsPerSnapshot };
      first ??= { done, at: elapsed() };
      const [span, snapshots] = [elapsed() - first.at, likelyTotal - done];
      if (span < SETTLED_SECONDS || done === first.done) return;
      announce({ snapshots, seconds: (snapshots * span) / (done - first.done) });
    },
    stop(): void {
      clearInterval(timer);
      bar?.stop();
    },
  };
}

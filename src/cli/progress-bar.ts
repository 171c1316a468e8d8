import { formatDuration } from '../math/numbers.js';

/** A bar on standard error. It appears with the first update, and leaves nothing behind. */
export async function createProgressBar() {
  const { SingleBar, Presets } = (await import('cli-progress')).default;
  const format = '{bar} {percentage} %  {left} left';
  const bar = new SingleBar({ format, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  return {
    update(done: number, total: number, secondsLeft: number): void {
      const payload = { left: formatDuration(secondsLeft) };
      if (!bar.isActive) bar.start(total, done, payload);
      bar.setTotal(total);
      bar.update(done, payload);
    },
    stop: (): void => bar.stop(),
  };
}

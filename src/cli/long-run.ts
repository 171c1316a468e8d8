// What the command says of a run's size and time.
import { formatDuration } from '../math/numbers.js';
import type { Forecast } from '../runtime/options.js';
import type { Advice } from './speed-advice.js';

/** A run that will take longer is announced. */
export const LONG_SECONDS = 10;
const WORTH_A_CHECKPOINT_SECONDS = 600;

/** From a trial before the run, or only its first two fields from the run's own early speed. */
export type Outlook = Pick<Forecast, 'snapshots' | 'seconds'> & Partial<Forecast> & { unit?: string };

export function outlookText(
  { snapshots, seconds, megabytes, threads, isLowerBound, unit = 'snapshots' }: Outlook,
  onQueue = false,
): string {
  const where = !threads
    ? ''
    : onQueue
      ? ' on one core like this one'
      : ` on ${threads} ${threads === 1 ? 'thread' : 'threads'}`;
  const memory = megabytes && !onQueue ? `, in about ${megabytes} MB of memory` : '';
  const more = isLowerBound ? ' sampling.precision may add more rounds.' : '';
  return `${snapshots.toLocaleString('en')} ${unit} to compute: about ${formatDuration(seconds)}${where}${memory}.${more}`;
}

/** The size and the likely time, and then a line for each piece of advice. */
export function longRunNotice(
  outlook: Outlook,
  flags: { checkpoint?: string; queue?: string | true },
  takesCheckpoint: boolean,
  speedAdvice: Advice[] = [],
): string {
  const isAtRisk = takesCheckpoint && !flags.checkpoint && outlook.seconds > WORTH_A_CHECKPOINT_SECONDS;
  const advice = [
    isAtRisk && 'With --checkpoint, it could be stopped and resumed.',
    ...speedAdvice.map((lineFor) => lineFor(outlook.seconds)),
  ];
  return [outlookText(outlook, flags.queue !== undefined), ...advice.filter(Boolean)].join('\n');
}

// What every command that simulates has in common: its flags, its progress and its signals.
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { DEFAULT_KERNEL, NATIVE_KERNEL } from '../kernel/variants.js';
import { checkOptions, type RunOptions } from '../runtime/options.js';
import type { Spec } from '../runtime/study.js';
import { longRunNotice } from './long-run.js';
import { warnOnce } from './print.js';
import { watchProgress } from './progress.js';
import { Interrupted, withSignals, type StopSignal } from './signals.js';
import { speedAdviceOf } from './speed-advice.js';

export interface EngineFlags {
  threads?: number;
  kernel?: string;
  checkpoint?: string;
  /** True for the flag without a URL. */
  queue?: string | true;
  policy?: string[];
}

/** Other text is passed on as it is, for the library to refuse by name. */
export const parseCount = (text: string) => (/^\d+$/.test(text) ? Number(text) : text);

const addKernelFlag = (command: Command): Command =>
  command.option(
    '--kernel <NAME>',
    `the kernel variant; see "mimocell kernels" (default: ${NATIVE_KERNEL} once it is built, else ${DEFAULT_KERNEL})`,
  );

export const addThreadsFlag = (command: Command): Command =>
  command.option('--threads <N>', 'how many threads to use (default: one a core)', parseCount);

export const addEngineFlags = (command: Command): Command => addKernelFlag(addThreadsFlag(command));

export const addCheckpointFlag = (command: Command): Command =>
  command.option('--checkpoint <FILE>', 'save finished batches there, and resume from it');

export const addQueueFlag = (command: Command): Command =>
  command.option('--queue [URL]', 'compute on the workers at this Redis; without a URL, at $MIMOCELL_QUEUE');

/** The variable alone never sends a run to a queue: it only saves typing the URL, and its password. */
export function queueUrl(flag: string | true): string {
  if (flag !== true) return flag;
  if (process.env.MIMOCELL_QUEUE) return process.env.MIMOCELL_QUEUE;
  throw new InputError('--queue needs a URL, such as redis://host:6379, after it or in MIMOCELL_QUEUE.', 'queue');
}

/** For a command that works on one thread, whatever the limit. */
export const addSerialFlags = (command: Command): Command =>
  addKernelFlag(
    command
      .option('--threads <N>', 'the most threads to use; this command needs one', parseCount)
      .hook('preAction', () => checkOptions({ threads: command.opts().threads })),
  );

interface Supervision<Outcome> {
  /** Whether the command has `--checkpoint`. */
  takesCheckpoint?: boolean;
  /** What the command runs, if its user can change that, for advice on a long run. */
  specs?: () => Spec[];
  /** What its progress counts, if it has no specs. */
  unit?: string;
  /** What to print after an interruption. It is given the estimate so far, if there is one. */
  unfinishedText?: (estimate?: Outcome) => string | undefined;
}

/** Runs `work` with the flags' options, its warnings and progress on standard error, and a signal that stops it. */
export async function supervise<Outcome>(
  flags: EngineFlags,
  work: (options: RunOptions<unknown>) => Promise<Outcome>,
  { takesCheckpoint = false, specs, unit, unfinishedText }: Supervision<Outcome> = {},
): Promise<Outcome> {
  const { threads, kernel, checkpoint, queue, policy } = flags;
  const controller = new AbortController();
  const advice = checkpoint
    ? ` The same command resumes from ${checkpoint}.`
    : takesCheckpoint
      ? ' Only a run with --checkpoint can be resumed.'
      : '';
  // The commands that take a checkpoint are those whose long runs are simulations.
  const speedAdvice = takesCheckpoint ? await speedAdviceOf(flags, specs) : [];
  const progress = await watchProgress((outlook) =>
    longRunNotice({ ...outlook, unit: unit ?? specs?.()[0].unit }, flags, takesCheckpoint, speedAdvice),
  );
  let estimate: (() => unknown) | undefined;
  try {
    const options: RunOptions<unknown> = {
      ...{ threads, kernel, checkpoint, signal: controller.signal, onWarning: (text) => warnOnce(text, progress.say) },
      ...(policy && { policy }),
      ...(queue !== undefined && { queue: queueUrl(queue) }),
      onNotice: progress.say,
      onForecast: (forecast) => progress.onForecast(forecast, queue === undefined),
      onProgress(news) {
        estimate = news.estimate;
        progress.onProgress(news);
      },
    };
    const stop = (signal: StopSignal): void => controller.abort(new Interrupted(signal, `Interrupted.${advice}`));
    return await withSignals(stop, () => work(options));
  } catch (error) {
    const soFar = error instanceof Interrupted && unfinishedText?.(estimate?.() as Outcome | undefined);
    if (soFar) progress.say(soFar);
    throw error;
  } finally {
    progress.stop();
  }
}

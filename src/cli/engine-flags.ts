// What every command that simulates has in common: its flags, its progress bar and Ctrl-C.
import type { Command } from 'commander';
import { InputError, MimocellError } from '../errors.js';
import { DEFAULT_KERNEL } from '../kernel/variants.js';
import { checkOptions, type RunOptions } from '../run/options.js';
import { createProgressBar } from './progress-bar.js';

export interface EngineFlags {
  threads?: number;
  kernel?: string;
  checkpoint?: string;
  /** True for the flag without a URL. */
  queue?: string | true;
}

export class Interrupted extends MimocellError {
  override name = 'Interrupted';
}

/** Other text is passed on as it is, for the library to refuse by name. */
export const parseCount = (text: string) => (/^\d+$/.test(text) ? Number(text) : text);

const addKernelFlag = (command: Command): Command =>
  command.option('--kernel <NAME>', `the kernel variant; see "mimocell kernels" (default: ${DEFAULT_KERNEL})`);

export const addEngineFlags = (command: Command): Command =>
  addKernelFlag(command.option('--threads <N>', 'how many threads to use (default: one a core)', parseCount));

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
  addKernelFlag(command.option('--threads <N>', 'the most threads to use; this command needs one', parseCount)).hook(
    'preAction',
    () => checkOptions({ threads: command.opts().threads }),
  );

/** Runs `work` with the flags' options, a progress bar on a terminal, and a signal that Ctrl-C aborts. */
export async function supervise<Outcome>(
  { threads, kernel, checkpoint, queue }: EngineFlags,
  work: (options: RunOptions<unknown>) => Promise<Outcome>,
): Promise<Outcome> {
  const controller = new AbortController();
  const advice = checkpoint ? ` The same command resumes from ${checkpoint}.` : '';
  const interrupt = (): void => controller.abort(new Interrupted(`Interrupted.${advice}`));
  process.on('SIGINT', interrupt);
  const bar = process.stderr.isTTY ? await createProgressBar() : undefined;
  function onNotice(message: string): void {
    bar?.stop();
    console.error(message);
  }
  try {
    const onQueue = queue !== undefined && { queue: queueUrl(queue), onNotice };
    return await work({ threads, kernel, checkpoint, ...onQueue, signal: controller.signal, onProgress: bar?.update });
  } finally {
    bar?.stop();
    process.off('SIGINT', interrupt);
  }
}

// `--estimate`: what a command would take here, in place of running it.
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import type { Task } from '../run/estimate.node.js';
import { supervise, type EngineFlags } from './engine-flags.js';
import { outlookText, type Outlook } from './long-run.js';
import { printLine } from './print.js';

export interface EstimateFlags {
  estimate?: boolean;
  json?: boolean;
}

export const addEstimateFlag = (command: Command): Command =>
  command.option('--estimate', 'print the time and memory that this would take here, and do not run it');

/** @param startSeconds What the command took to start and read its input, which the real run takes too. */
export function printOutlook(outlook: Outlook, startSeconds: number, { json }: EstimateFlags): void {
  const [seconds, { megabytes, isLowerBound }] = [Number((startSeconds + outlook.seconds).toPrecision(3)), outlook];
  printLine(json ? JSON.stringify({ seconds, megabytes }) : outlookText({ ...outlook, seconds }));
  if (json && isLowerBound) console.error('sampling.precision may add rounds that this does not count.');
}

export async function printEstimate(tasks: Task[], warnings: string[], flags: EstimateFlags & EngineFlags) {
  if (flags.queue !== undefined) {
    throw new InputError("--estimate times this machine, and not a queue's workers. Leave --queue out.", 'queue');
  }
  for (const warning of warnings) console.error(warning);
  const { estimateTasks } = await import('../run/estimate.node.js');
  const startSeconds = process.uptime();
  const { threads, kernel } = flags;
  printOutlook(
    await supervise({}, ({ signal }) => estimateTasks(tasks, { threads, kernel, signal })),
    startSeconds,
    flags,
  );
}

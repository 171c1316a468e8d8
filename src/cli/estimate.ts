// `--estimate`: what a command would take here, in place of running it.
import type { Command } from 'commander';
import { sum } from 'd3-array';
import { InputError } from '../errors.js';
import type { Task } from '../runtime/estimate.node.js';
import { NODE } from '../studies/platform.node.js';
import { supervise, type EngineFlags } from './engine-flags.js';
import { LONG_SECONDS, outlookText, type Outlook } from './long-run.js';
import { printLine } from './print.js';
import { speedAdviceOf } from './speed-advice.js';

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

/** How long the command's code took to load. */
const LOAD_SECONDS = process.uptime();
/** What drawing a report adds, roughly. Like starting, it is mostly the loading of code, so it is timed in starts. */
const REPORT = { starts: 4, megabytes: 100 };
/** Roughly, to write and draw a large result. */
const WRITING_SECONDS_PER_BYTE = 6e-8;

export async function printEstimate(
  tasksOf: () => Task[] | Promise<Task[]>,
  warnings: string[],
  flags: EstimateFlags & EngineFlags,
  drawsReport: boolean,
  takesSet = true,
): Promise<void> {
  if (flags.queue !== undefined) {
    throw new InputError("--estimate times this machine, and not a queue's workers. Leave --queue out.", 'queue');
  }
  for (const warning of warnings) console.error(warning);
  const { estimateTasks } = await import('../runtime/estimate.node.js');
  const [readSeconds, { threads, kernel, policy }] = [process.uptime(), flags];
  const found = await supervise({}, ({ signal, onWarning }) =>
    estimateTasks(NODE, tasksOf, { threads, kernel, signal, onWarning }),
  );
  const writing =
    REPORT.starts * LOAD_SECONDS + WRITING_SECONDS_PER_BYTE * sum(found.work, ({ plan }) => plan.resultBytes);
  const [seconds, megabytes] = drawsReport ? [writing, REPORT.megabytes] : [0, 0];
  const specs = found.tasks.map(({ spec }) => spec);
  const unit = specs[0]?.unit;
  printOutlook({ ...found, unit, megabytes: found.megabytes + megabytes }, readSeconds + seconds, flags);
  if (policy) console.error("That is with the built-in rule. It does not count the time of a policy's own code.");
  if (found.seconds < LONG_SECONDS) return;
  const advice = await speedAdviceOf(flags, takesSet ? () => specs : undefined);
  const lines = advice.flatMap((lineFor) => lineFor(found.seconds) ?? []);
  for (const line of lines) console.error(line);
}

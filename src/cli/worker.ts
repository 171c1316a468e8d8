import type { Command } from 'commander';
import { checkOptions } from '../runtime/options.js';
import { NODE } from '../studies/platform.node.js';
import { addEngineFlags, queueUrl, type EngineFlags } from './engine-flags.js';
import { Interrupted, withSignals, type StopSignal } from './signals.js';

const EXAMPLES = `
Examples:
  mimocell worker --queue redis://head:6379         on each machine
  mimocell run cell.yaml --queue redis://head:6379  on any one

Ctrl-C or SIGTERM returns the unfinished jobs to the queue, and ends the worker.`;

async function work({ queue = true, threads, kernel }: EngineFlags): Promise<void> {
  const url = queueUrl(queue);
  checkOptions({ threads, kernel });
  const controller = new AbortController();
  const { signal } = controller;
  const stop = (name: StopSignal): void => controller.abort(name === 'SIGINT' ? new Interrupted(name) : undefined);
  await withSignals(stop, async () => {
    const { serveQueue } = await import('../runtime/queue/worker.node.js');
    await serveQueue(NODE, url, { threads, kernel, signal, log: console.error });
  }).catch((error) => {
    if (!signal.aborted) throw error;
  });
  // SIGTERM is how a service is meant to end, so it is no failure.
  if (signal.reason instanceof Interrupted) throw signal.reason;
}

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('compute for the runs on a queue, until stopped')
    .option('--queue [URL]', 'the Redis to take work from (default: $MIMOCELL_QUEUE)')
    .addHelpText('after', EXAMPLES);
  addEngineFlags(command).action(work);
}

import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import type { RunOptions } from '../run/options.js';
import { channels } from '../run/simulate.node.js';
import { isSystemScenario } from '../scenario/engines.js';
import { resolveAny } from '../scenario/resolve.js';
import type { ResolvedScenario } from '../scenario/schema.js';
import type { ExportFlags } from './channel-slots.js';
import { addSerialFlags, parseCount, supervise } from './engine-flags.js';
import { addEstimateFlag, printOutlook } from './estimate.js';
import { checkNotOverwritten } from './inputs.js';
import { printLine } from './print.js';
import { countProgress } from '../run/count-progress.js';
import { addScenarioInput, withScenario, type ScenarioFlags } from './scenario-input.js';

const EXAMPLES = `
Examples:
  mimocell channels --snapshots 1000 --out channels.npz
  mimocell channels cell.yaml --snapshots 200 --response --out channels.mat
  mimocell channels --set preset=imt2020-rural-a --slots 10 --out slots.npz`;

type Flags = ScenarioFlags & ExportFlags;

const TRIAL_SECONDS = 0.5;

async function* reporting<Item>(items: AsyncIterable<Item>, report: (done: number) => void) {
  let done = 0;
  for await (const item of items) {
    yield item;
    report(++done);
  }
}

async function write(out: string, scenario: ResolvedScenario, count: number, flags: Flags, options: RunOptions<never>) {
  const { writeChannels } = await import('../formats/channels/export.node.js');
  const { kernel, signal, onWarning, onProgress } = options;
  const drawn = channels(scenario, { snapshots: count, kernel, signal, onWarning });
  const snapshots = reporting(drawn, countProgress(count, onProgress));
  return writeChannels(out, { scenario, count, snapshots, response: flags.response });
}

/** Writing takes much of the time, so the trials write real files, which are then removed. */
async function estimateExport(scenario: ResolvedScenario, snapshots: number, flags: Flags): Promise<void> {
  const startSeconds = process.uptime();
  const folder = await mkdtemp(join(tmpdir(), 'mimocell-'));
  const seconds = await supervise({ kernel: flags.kernel }, async ({ kernel, signal }) => {
    for (let count = 1; ; count = Math.min(4 * count, snapshots)) {
      const start = performance.now();
      await write(join(folder, basename(flags.out)), scenario, count, flags, { kernel, signal });
      const spent = (performance.now() - start) / 1000;
      if (count === snapshots || (count > 1 && spent > TRIAL_SECONDS)) return (spent * snapshots) / count;
    }
  }).finally(() => rm(folder, { recursive: true, force: true }));
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1000);
  printOutlook({ snapshots, seconds, megabytes, threads: 1 }, startSeconds, flags);
}

async function exportChannels(path: string | undefined, flags: Flags): Promise<void> {
  const { snapshotCount } = await import('../run/channels.js');
  const { out, json } = flags;
  await withScenario(path, flags, async (given, inputs) => {
    const scenario = resolveAny(given);
    await checkNotOverwritten('--out', out, inputs);
    if (isSystemScenario(scenario)) return (await import('./channel-slots.js')).exportSlots(scenario, flags);
    if (flags.slots !== undefined) {
      throw new InputError(
        '--slots is for a system-level scenario, which has an nr section or an imt2020 preset. For this one, give --snapshots.',
      );
    }
    const count = snapshotCount(scenario, flags.snapshots);
    if (flags.estimate) return estimateExport(scenario, count, flags);
    const { bytes, shapes } = await supervise(flags, (options) => write(out, scenario, count, flags, options));
    console.error(
      `Wrote ${out}: ${count} ${count === 1 ? 'snapshot' : 'snapshots'} in ${(bytes / 1e6).toFixed(1)} MB, with taps of ${shapes.taps.join(' × ')}`,
    );
    if (json) printLine(JSON.stringify({ file: out, bytes, snapshots: count, shapes }));
  });
}

export function addChannels(program: Command): void {
  const command = program
    .command('channels')
    .description('export channel matrices for NumPy or MATLAB')
    .requiredOption('--out <FILE>', 'the .npz or .mat file to write')
    .option('--snapshots <N>', 'how many, each at a position of its own (default: sampling.positions)', parseCount)
    .option('--slots <N>', 'for a system-level scenario: how many counted slots of its first drop', parseCount)
    .option('--response', "add each sub-band's channel H and covariance R")
    .option('--json', "print the file's size and its arrays' shapes as JSON")
    .addHelpText('after', EXAMPLES);
  addEstimateFlag(addSerialFlags(addScenarioInput(command))).action(exportChannels);
}

import type { Command } from 'commander';
import type { Progress } from '../run/options.js';
import { channels } from '../run/simulate.node.js';
import { resolveScenario } from '../scenario/resolve.js';
import { addSerialFlags, parseCount, supervise, type EngineFlags } from './engine-flags.js';
import { addScenarioInput, withScenario, type ScenarioFlags } from './scenario-input.js';

const EXAMPLES = `
Examples:
  mimocell channels --snapshots 1000 --out channels.npz
  mimocell channels cell.yaml --snapshots 200 --response --out channels.mat`;

type Flags = ScenarioFlags & EngineFlags & { out: string; snapshots?: number; response?: boolean; json?: boolean };

async function* reporting<Item>(
  items: AsyncIterable<Item>,
  total: number,
  report?: (progress: Progress<never>) => void,
) {
  const start = performance.now();
  let done = 0;
  for await (const item of items) {
    yield item;
    const seconds = (performance.now() - start) / 1000;
    report?.({
      done: ++done,
      total,
      seconds,
      secondsLeft: (seconds * (total - done)) / done,
      estimate: () => undefined,
    });
  }
}

async function exportChannels(path: string | undefined, flags: Flags): Promise<void> {
  const { snapshotCount } = await import('../run/channels.js');
  const { writeChannels } = await import('../formats/channels/export.node.js');
  const { out, response, json } = flags;
  await withScenario(path, flags, async (given) => {
    const scenario = resolveScenario(given);
    const count = snapshotCount(scenario, flags.snapshots);
    const { bytes, shapes } = await supervise(flags, ({ kernel, signal, onProgress }) => {
      const snapshots = reporting(channels(scenario, { snapshots: count, kernel, signal }), count, onProgress);
      return writeChannels(out, { scenario, count, snapshots, response });
    });
    if (json) console.log(JSON.stringify({ file: out, bytes, snapshots: count, shapes }));
    console.error(
      `Wrote ${out}: ${count} snapshots in ${(bytes / 1e6).toFixed(1)} MB, with taps of ${shapes.taps.join(' × ')}`,
    );
  });
}

export function addChannels(program: Command): void {
  const command = program
    .command('channels')
    .description('export channel matrices for NumPy or MATLAB')
    .requiredOption('--out <FILE>', 'the .npz or .mat file to write')
    .option('--snapshots <N>', 'how many, each at a position of its own (default: sampling.positions)', parseCount)
    .option('--response', "add each sub-band's channel H and covariance R")
    .option('--json', "print the file's size and its arrays' shapes as JSON")
    .addHelpText('after', EXAMPLES);
  addSerialFlags(addScenarioInput(command)).action(exportChannels);
}

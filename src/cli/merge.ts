import type { Command } from 'commander';
import type { Spec } from '../runtime/study.js';
import { resultKindOf } from '../studies/jobs.js';
import { findStudy } from '../studies/registry.js';
import { supervise } from './engine-flags.js';
import { heldFiles, type Input } from './inputs.js';
import { addResultFlags, prepareDelivery, type OutputFlags } from './output.js';

const EXAMPLES = `
Examples:
  mimocell run cell.yaml --shard 1/2 --checkpoint 1.part
  mimocell run cell.yaml --shard 2/2 --checkpoint 2.part
  mimocell merge 1.part 2.part --out report/`;

async function mergeShards(paths: string[], flags: OutputFlags): Promise<void> {
  const { readHeader } = await import('../runtime/storage/checkpoint-file.node.js');
  const inputs: Input[] = paths.map((path) => ({ role: 'checkpoint', path }));
  const specs: Spec[] = [];
  for (const path of paths) {
    // The merge itself says what is wrong with a file that cannot be read.
    const header = await readHeader(path, findStudy).catch(() => undefined);
    if (!header) continue;
    inputs.push(...heldFiles(header.spec.scenarios, path));
    specs[0] ??= header.spec;
    if (flags.out === undefined) break;
  }
  // If no file can be read, no result will come.
  const deliver = specs[0] && (await prepareDelivery(flags, resultKindOf(specs[0]), inputs));
  const { merge } = await import('../runtime/merge.node.js');
  const result = await supervise({}, ({ signal }) => merge(findStudy, paths, { signal }));
  await deliver(result);
}

export function addMerge(program: Command): void {
  const command = program
    .command('merge')
    .description("join the checkpoints of a run's shards into its result")
    .argument('<files...>', 'the checkpoints, in any order')
    .addHelpText('after', EXAMPLES);
  addResultFlags(command).action(mergeShards);
}

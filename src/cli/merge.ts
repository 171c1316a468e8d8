import type { Command } from 'commander';
import { scenariosOf, type Job } from '../runtime/plan/job.js';
import { supervise } from './engine-flags.js';
import { heldFiles, type Input } from './inputs.js';
import { addResultFlags, prepareOutput, type OutputFlags } from './output.js';

const EXAMPLES = `
Examples:
  mimocell run cell.yaml --shard 1/2 --checkpoint 1.part
  mimocell run cell.yaml --shard 2/2 --checkpoint 2.part
  mimocell merge 1.part 2.part --out report/`;

async function mergeShards(paths: string[], flags: OutputFlags): Promise<void> {
  const { readHeader } = await import('../runtime/storage/checkpoint-file.node.js');
  const inputs: Input[] = paths.map((path) => ({ role: 'checkpoint', path }));
  let job: Job | undefined;
  for (const path of flags.out === undefined ? [] : paths) {
    // The merge itself says what is wrong with a file that cannot be read.
    const header = await readHeader(path).catch(() => undefined);
    if (header) inputs.push(...heldFiles(scenariosOf(header.job), path));
    job ??= header?.job;
  }
  const deliver = await prepareOutput(flags, job, inputs);
  const { merge } = await import('../runtime/merge.node.js');
  await deliver(await supervise({}, ({ signal }) => merge(paths, { signal })));
}

export function addMerge(program: Command): void {
  const command = program
    .command('merge')
    .description("join the checkpoints of a run's shards into its result")
    .argument('<files...>', 'the checkpoints, in any order')
    .addHelpText('after', EXAMPLES);
  addResultFlags(command).action(mergeShards);
}

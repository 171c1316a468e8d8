import type { Command } from 'commander';
import { type Job } from '../runtime/plan/job.js';
import type { Spec } from '../runtime/study.js';
import { findStudy } from '../studies/registry.js';
import { supervise } from './engine-flags.js';
import { checkNotOverwritten, heldFiles, type Input } from './inputs.js';
import { addResultFlags, prepareOutput, type OutputFlags } from './output.js';

const EXAMPLES = `
Examples:
  mimocell run cell.yaml --shard 1/2 --checkpoint 1.part
  mimocell run cell.yaml --shard 2/2 --checkpoint 2.part
  mimocell merge 1.part 2.part --out report/`;

/** Checks the outputs for the result of a job, or of none if no shard can be read. */
async function prepare(flags: OutputFlags, spec: Spec | undefined, inputs: Input[]) {
  if (spec?.kind === 'map') return (await import('./map-action.js')).prepareMapOutput(flags, inputs);
  if (spec?.kind !== 'link') return prepareOutput(flags, spec?.job as Job | undefined, inputs);
  await checkNotOverwritten('--out', flags.out, inputs);
  return (await import('./curve-output.js')).prepareCurveOutput(
    flags,
    0,
    (await import('./link-action.js')).LINK_FORMATS,
  );
}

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
  const deliver = await prepare(flags, specs[0], inputs);
  const { merge } = await import('../runtime/merge.node.js');
  await deliver((await supervise({}, ({ signal }) => merge(findStudy, paths, { signal }))) as never);
}

export function addMerge(program: Command): void {
  const command = program
    .command('merge')
    .description("join the checkpoints of a run's shards into its result")
    .argument('<files...>', 'the checkpoints, in any order')
    .addHelpText('after', EXAMPLES);
  addResultFlags(command).action(mergeShards);
}

// `--shard`, on `run` and `sweep`.
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { scenariosOf, type Job } from '../runtime/plan/job.js';
import { runShardOf } from '../runtime/shard.js';
import { NODE } from '../studies/simulate.node.js';
import { supervise, type EngineFlags } from './engine-flags.js';
import type { OutputFlags } from './output.js';
import { printLine } from './print.js';

export interface ShardFlags {
  shard?: string;
}

export const addShardFlag = (command: Command): Command =>
  command.option('--shard <I/N>', 'compute part I of N into the checkpoint, for "mimocell merge"');

export async function computeShard(flags: ShardFlags & EngineFlags & OutputFlags, job: Job): Promise<void> {
  if (flags.out !== undefined) throw new InputError('A shard has no result to write. Give --out to "mimocell merge".');
  const report = await supervise(
    flags,
    (options) => runShardOf(NODE, job, { ...options, shard: flags.shard!, checkpoint: flags.checkpoint! }),
    { takesCheckpoint: true, scenarios: () => scenariosOf(job) },
  );
  if (flags.json) printLine(JSON.stringify(report, null, 2));
  console.error(
    `Shard ${report.shard} is complete in ${report.checkpoint} (${report.kernel.name} kernel). "mimocell merge" joins the shards.`,
  );
}

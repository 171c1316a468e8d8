// `--shard`.
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { NO_KERNEL } from '../kernel/kernel.js';
import { runShardOf } from '../runtime/shard.js';
import type { Spec } from '../runtime/study.js';
import { NODE } from '../studies/platform.node.js';
import { supervise, type EngineFlags } from './engine-flags.js';
import type { OutputFlags } from './output.js';
import { printLine } from './print.js';

export interface ShardFlags {
  shard?: string;
}

export const addShardFlag = (command: Command): Command =>
  command.option('--shard <I/N>', 'compute part I of N into the checkpoint, for "mimocell merge"');

export async function computeShard(flags: ShardFlags & EngineFlags & OutputFlags, spec: Spec): Promise<void> {
  if (flags.out !== undefined) throw new InputError('A shard has no result to write. Give --out to "mimocell merge".');
  const report = await supervise(
    flags,
    (options) => runShardOf(NODE, spec, { ...options, shard: flags.shard!, checkpoint: flags.checkpoint! }),
    { takesCheckpoint: true, specs: () => [spec] },
  );
  if (flags.json) printLine(JSON.stringify(report, null, 2));
  const kernel = report.kernel.name === NO_KERNEL.name ? '' : ` (${report.kernel.name} kernel)`;
  console.error(
    `Shard ${report.shard} is complete in ${report.checkpoint}${kernel}. "mimocell merge" joins the shards.`,
  );
}

// `--shard`, on `run` and `sweep`.
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { runShard } from '../run/simulate.node.js';
import type { Scenario } from '../scenario/schema.js';
import type { SweepAxes } from '../scenario/sweep.js';
import { supervise, type EngineFlags } from './engine-flags.js';
import type { OutputFlags } from './output.js';

export interface ShardFlags {
  shard?: string;
}

export const addShardFlag = (command: Command): Command =>
  command.option('--shard <I/N>', 'compute part I of N into the checkpoint, for "mimocell merge"');

export async function computeShard(
  flags: ShardFlags & EngineFlags & OutputFlags,
  scenario: Scenario,
  axes?: SweepAxes,
): Promise<void> {
  if (flags.out !== undefined) throw new InputError('A shard has no result to write. Give --out to "mimocell merge".');
  const report = await supervise(flags, (options) =>
    runShard(scenario, { ...options, shard: flags.shard!, checkpoint: flags.checkpoint!, axes }),
  );
  if (flags.json) console.log(JSON.stringify(report, null, 2));
  console.error(`Shard ${report.shard} is complete in ${report.checkpoint}. "mimocell merge" joins the shards.`);
}

import type { Command } from 'commander';
import { sweep } from '../run/simulate.node.js';
import { addEngineFlags, addQueueFlag, supervise, type EngineFlags } from './engine-flags.js';
import { addOutputFlags, prepareOutput, type OutputFlags } from './output.js';
import {
  addScenarioInput,
  axesOf,
  checkNotSwept,
  collect,
  withScenario,
  type ScenarioFlags,
} from './scenario-input.js';
import { addShardFlag, computeShard, type ShardFlags } from './shard.js';

const EXAMPLES = `
Values:
  0.125,0.25,0.5    a list                 1..4           steps of 1
  20..46dBm:2       steps of 2             0..1:lin5      five values, evenly spaced
  0.0625..4:log7    seven values, evenly spaced on a logarithmic scale

Examples:
  mimocell sweep --over ms.spacing=0.125,0.25,0.5 --over channel.model=scm,kronecker
  mimocell sweep --over bs.antennas=1..4 --over ms.antennas=1..4 --out grid/
  mimocell sweep study.yaml --checkpoint study.checkpoint --out study.csv`;

type Flags = ScenarioFlags & OutputFlags & EngineFlags & ShardFlags & { over?: string[] };

async function runSweep(path: string | undefined, flags: Flags): Promise<void> {
  const axes = axesOf(flags.over);
  await withScenario(
    path,
    flags,
    async (scenario) => {
      checkNotSwept(flags, scenario, axes);
      if (flags.shard !== undefined) return computeShard(flags, scenario, axes);
      const deliver = await prepareOutput(flags, path);
      await deliver(await supervise(flags, (options) => sweep(scenario, axes, options)));
    },
    axes,
  );
}

export function addSweep(program: Command): void {
  const command = program
    .command('sweep')
    .description('simulate a grid of scenarios on shared random numbers')
    .option('--over <KEY=VALUES>', 'vary a key over a list or a range; repeats', collect)
    .addHelpText('after', EXAMPLES);
  addShardFlag(addQueueFlag(addEngineFlags(addOutputFlags(addScenarioInput(command))))).action(runSweep);
}

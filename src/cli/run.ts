import type { Command } from 'commander';
import { simulate } from '../run/simulate.node.js';
import { resolveScenario } from '../scenario/resolve.js';
import { addEngineFlags, addQueueFlag, supervise, type EngineFlags } from './engine-flags.js';
import { addOutputFlags, prepareOutput, type OutputFlags } from './output.js';
import { addScenarioInput, withScenario, type ScenarioFlags } from './scenario-input.js';
import { addShardFlag, computeShard, type ShardFlags } from './shard.js';

const EXAMPLES = `
Examples:
  mimocell run
  mimocell run --set bs.antennas=4 --set ms.antennas=4 --set "bs.power=46 dBm"
  mimocell run --set environment=suburban-macro --set sampling.precision=0.01
  mimocell run cell.yaml --checkpoint cell.checkpoint --out report/`;

export function addRun(program: Command): void {
  const command = program.command('run').description('simulate one scenario').addHelpText('after', EXAMPLES);
  addShardFlag(addQueueFlag(addEngineFlags(addOutputFlags(addScenarioInput(command))))).action(
    (path: string | undefined, flags: ScenarioFlags & OutputFlags & EngineFlags & ShardFlags) =>
      withScenario(path, flags, async (scenario) => {
        // Checked first, or a sweep section would make a sweep of it.
        if (flags.shard !== undefined) return computeShard(flags, resolveScenario(scenario));
        const deliver = await prepareOutput(flags, path);
        await deliver(await supervise(flags, (options) => simulate(scenario, options)));
      }),
  );
}

import type { Command } from 'commander';
import { sweepJobWith } from '../studies/nr/policy/option.js';
import { axesOf, checkNotSwept, collect, withScenario } from './scenario-input.js';
import { addSimulationFlags, carryOut, type SimulationFlags } from './simulation.js';

const EXAMPLES = `
Values:
  0.125,0.25,0.5    a list                 1..4           steps of 1
  20..46dBm:2       steps of 2             0..1:lin5      five values, evenly spaced
  0.0625..4:log7    seven values, evenly spaced on a logarithmic scale

Examples:
  mimocell sweep --over ms.spacing=0.125,0.25,0.5 --over channel.model=scm,kronecker
  mimocell sweep --over bs.antennas=1..4 --over ms.antennas=1..4 --out grid/
  mimocell sweep study.yaml --checkpoint study.checkpoint --out study.csv`;

type Flags = SimulationFlags & { over?: string[] };

async function runSweep(path: string | undefined, flags: Flags): Promise<void> {
  const axes = axesOf(flags.over);
  await withScenario(
    path,
    flags,
    async (scenario, inputs) => {
      checkNotSwept(flags, scenario, axes);
      await carryOut(sweepJobWith(flags.policy, scenario, axes), flags, inputs);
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
  addSimulationFlags(command).action(runSweep);
}

import type { Command } from 'commander';
import { singleJob } from '../runtime/plan/job.js';
import { withScenario } from './scenario-input.js';
import { addSimulationFlags, carryOut, type SimulationFlags } from './simulation.js';

const EXAMPLES = `
Examples:
  mimocell run
  mimocell run --set bs.antennas=4 --set ms.antennas=4 --set "bs.power=46 dBm"
  mimocell run --set environment=suburban-macro --set sampling.precision=0.01
  mimocell run cell.yaml --checkpoint cell.checkpoint --out report/
  mimocell run examples/policies/cell.yaml --policy examples/policies/zero-forcing.mjs`;

export function addRun(program: Command): void {
  const command = program.command('run').description('simulate one scenario').addHelpText('after', EXAMPLES);
  addSimulationFlags(command).action((path: string | undefined, flags: SimulationFlags) =>
    withScenario(path, flags, (scenario, inputs) => carryOut(singleJob(scenario), flags, inputs)),
  );
}

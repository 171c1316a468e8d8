import type { Command } from 'commander';
import type { ChannelsFlags } from './channels-action.js';
import { addEngineFlags, parseCount } from './engine-flags.js';
import { addEstimateFlag } from './estimate.js';
import { addScenarioInput } from './scenario-input.js';

const EXAMPLES = `
Examples:
  mimocell channels --snapshots 1000 --out channels.npz
  mimocell channels cell.yaml --snapshots 200 --response --out channels.mat
  mimocell channels cell.yaml --snapshots 50000 --arrays H,positions,labels --single --out train.npz
  mimocell channels cell.yaml --arrays H --steps 40 --interval "0.5 ms" --speed "60 km/h" --out series.npz
  mimocell channels cell.yaml --arrays paths --out paths.npz
  mimocell channels --set preset=imt2020-rural-a --slots 10 --out slots.npz`;

export function addChannels(program: Command): void {
  const command = program
    .command('channels')
    .description('export channel matrices for NumPy or MATLAB')
    .requiredOption('--out <FILE>', 'the .npz or .mat file to write')
    .option('--snapshots <N>', 'how many, each at a position of its own (default: sampling.positions)', parseCount)
    .option('--slots <N>', 'for a system-level scenario: how many counted slots of a drop', parseCount)
    .option('--drops <N>', 'with --slots: how many drops, as a first axis of every array', parseCount)
    .option('--first-drop <N>', 'the number of the first drop (default: 0)', parseCount)
    .option('--serving', 'with --slots: keep only the serving links in H')
    .option('--response', "add each sub-band's channel H and covariance R")
    .option(
      '--arrays <LIST>',
      'compute and write only these, such as H,positions; labels, paths and all stand for several',
    )
    .option('--single', 'write real and complex numbers in single precision')
    .option('--steps <N>', 'make each snapshot a time series of this many instants', parseCount)
    .option('--interval <TIME>', 'from one step to the next (default: 1 ms)')
    .option('--speed <SPEED>', 'of the mobile in a time series (default: 3 km/h)')
    .option('--json', "print the file's size and its arrays' shapes as JSON")
    .addHelpText('after', EXAMPLES);
  addEstimateFlag(addEngineFlags(addScenarioInput(command))).action(
    async (path: string | undefined, flags: ChannelsFlags) =>
      (await import('./channels-action.js')).exportScenario(path, flags),
  );
}

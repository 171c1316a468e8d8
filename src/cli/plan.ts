import type { Command } from 'commander';
import { addThreadsFlag, parseCount } from './engine-flags.js';
import { addForceFlag } from './force.js';
import { addMapFlags } from './map.js';
import type { PlanFlags } from './plan-action.js';
import { addSetFlag, collect } from './scenario-input.js';

const EXAMPLES = `
Examples:
  mimocell plan network.yaml --vary tilt=0..12 --vary azimuth=-30..30 --out plan
  mimocell plan network.yaml --vary electricalTilt=2..10 --vary Hill.electricalTilt=6..10 --max-changes 5
  mimocell plan network.yaml --candidates roofs.csv --choose 3 --out plan`;

export function addPlan(program: Command): void {
  const command = addSetFlag(program.command('plan').argument('<scenario>', 'a YAML or JSON file'))
    .description('search for the tilts, azimuths and new sites that serve the most demand')
    .option(
      '--vary <KEY=VALUES>',
      'the limits of tilt, electricalTilt, azimuth (from where it stands), height or power; SECTOR.KEY or SITE.KEY for one; repeats',
      collect,
    )
    .option('--candidates <FILE>', 'a list of places for new sites')
    .option('--choose <N>', 'the most candidates to build (default: all that pay)', parseCount)
    .option('--max-changes <N>', 'the most changes, where each is one sector or one new site', parseCount);
  addMapFlags(command)
    .option('--out <PATH>', 'write a folder with planned.yaml, the maps and a report, or one .yaml, .json or .csv file')
    .option('--json', 'print the whole result as JSON')
    .addHelpText('after', EXAMPLES);
  addThreadsFlag(addForceFlag(command)).action(async (path: string, flags: PlanFlags) =>
    (await import('./plan-action.js')).runPlan(path, flags),
  );
}

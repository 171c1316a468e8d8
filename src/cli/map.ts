import type { Command } from 'commander';
import { addEngineFlags } from './engine-flags.js';
import { addForceFlag } from './force.js';
import type { MapFlags } from './map-action.js';
import { addScenarioInput } from './scenario-input.js';
import { addRunFlags } from './simulation.js';

const EXAMPLES = `
Examples:
  mimocell map network.yaml --step "20 m" --out map
  mimocell map network.yaml --set network.changes.S0/30.tilt=4 --against network.yaml --out change`;

/** Those that `plan` has too. */
export const addMapFlags = (command: Command): Command =>
  command
    .option('--step <LENGTH>', 'the side of a pixel, such as "20 m" (default: 200 to 500 pixels a side)')
    .option('--min-sinr <RATIO>', 'the SINR from which a place is covered (default: "0 dB")')
    .option('--min-power <POWER>', 'a power over the whole band that coverage needs too; for an RSRP, set targets.rsrp')
    .option('--origin <LAT,LON>', 'where x = 0, y = 0 is on the Earth, for sites in metres')
    .option('--backdrop <FILE>', 'a GeoTIFF picture, such as a street map, to draw the maps over');

export function addMap(program: Command): void {
  const command = addScenarioInput(program.command('map'))
    .description("map a network's RSRP, SINR, rates and coverage, and count the demand that it serves")
    .option('--against <FILE>', 'a scenario from before, to give the differences from; --set does not change it');
  addMapFlags(command)
    .option(
      '--out <PATH>',
      'write a folder of GeoTIFFs, a KMZ file, the sectors and a report, or one .json, .csv or picture',
    )
    .option('--json', 'print the figures of the network and its sectors as JSON')
    .addHelpText('after', EXAMPLES);
  addRunFlags(addEngineFlags(addForceFlag(command))).action(async (path: string | undefined, flags: MapFlags) =>
    (await import('./map-action.js')).runMap(path, flags),
  );
}

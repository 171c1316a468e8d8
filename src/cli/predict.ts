// The commands `predict` and `tune`, which both take a scenario and a table of places.
import type { Command } from 'commander';
import { addForceFlag } from './force.js';
import { addResultFlags } from './output.js';
import type { PredictFlags, TuneFlags } from './predict-action.js';
import { addSetFlag, collect } from './scenario-input.js';

const addInputs = (command: Command, table: string, description: string): Command =>
  addSetFlag(command.argument('<scenario>', 'a YAML or JSON file').argument(table, description)).option(
    '--column <NAME=HEADING>',
    'say which heading is which, where one is not understood, such as latitude=LAT_WGS; repeats',
    collect,
  );

const PREDICT_EXAMPLES = `
Examples:
  mimocell predict network.yaml homes.csv
  mimocell predict network.yaml homes.csv --out predicted.csv`;

export function addPredict(program: Command): void {
  const command = addInputs(program.command('predict'), '<points>', 'a table with latitude and longitude, or x and y')
    .description('the server, loss, RSRP and SINR at some places')
    .addHelpText('after', PREDICT_EXAMPLES);
  addResultFlags(command).action(async (scenario: string, points: string, flags: PredictFlags) =>
    (await import('./predict-action.js')).runPredict(scenario, points, flags),
  );
}

const TUNE_EXAMPLES = `
Examples:
  mimocell tune network.yaml drive.csv --out tuned.yaml
  mimocell tune network.yaml drive.csv --column rsrp=Level --out tuned.yaml --out report`;

export function addTune(program: Command): void {
  const command = addInputs(program.command('tune'), '<drive>', 'a drive test, with RSRP or a column "loss (dB)"')
    .description("fit a scenario's loss to a drive test, and give its error before and after")
    .option('--json', 'print the whole result as JSON')
    .option(
      '--out <PATH>',
      'write the tuned scenario as .yaml, or a .json or .csv file, a figure, or a folder with a report; repeats',
      collect,
    )
    .addHelpText('after', TUNE_EXAMPLES);
  addForceFlag(command).action(async (scenario: string, drive: string, flags: TuneFlags) =>
    (await import('./predict-action.js')).runTune(scenario, drive, flags),
  );
}

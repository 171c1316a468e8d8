import { Option, type Command } from 'commander';
import type { CapacityFlags } from './capacity-action.js';
import { addSerialFlags } from './engine-flags.js';
import { addFigureFlags } from './figure-flags.js';
import { addResultFlags } from './output.js';

const EXAMPLES = `
Axes are (snapshot, subband, rx, tx) in .npy, .npz and HDF5 files, and (rx, tx, subband, snapshot) in .mat files.

Examples:
  mimocell capacity measured.npy --snr "10 dB"
  mimocell capacity measured.mat --variable G --axes snapshot,rx,tx --normalise --snr "-10..30dB:5" --out curve.svg
  mimocell capacity channels.npz --covariance R`;

export function addCapacity(program: Command): void {
  const command = program
    .command('capacity')
    .description('the capacity of your own channel matrices')
    .argument('<file>', 'a .npy, .npz, .mat or HDF5 file')
    .option('--snr <DB>', 'multiply the power by this; a list or a range gives a curve (default: 0 dB)')
    .option('--normalise', 'first scale the whole file to a mean power of 1 an entry')
    .option(
      '--variable <NAME>',
      'the array that holds the matrices, such as G or chan.coeff (default: H, or the only one)',
    )
    .option('--axes <LIST>', 'what its axes are, such as snapshot,rx,tx,complex; those of length 1 may be left out')
    .option('--covariance <SOURCE>', 'of noise and interference together: NAME, FILE or FILE:NAME (default: identity)')
    .addOption(
      new Option('--interference <SOURCE>', 'the same without the noise, which is added').conflicts('covariance'),
    )
    .option('--outage <LEVELS>', 'outage probabilities, or none (default: 0.01,0.1, where there are enough snapshots)')
    .addHelpText('after', EXAMPLES);
  addSerialFlags(addFigureFlags(addResultFlags(command))).action(async (path: string, flags: CapacityFlags) =>
    (await import('./capacity-action.js')).rateFile(path, flags),
  );
}

import type { Command } from 'commander';
import { addThreadsFlag, parseCount } from './engine-flags.js';
import { addFigureFlags } from './figure-flags.js';
import type { LinkFlags } from './link-action.js';
import { addResultFlags } from './output.js';
import { addRunFlags } from './simulation.js';

const EXAMPLES = `
Examples:
  mimocell link --size 4x2 --snr "0..30dB:10"
  mimocell link --model rayleigh,cdl-c --size 2x2,4x4 --csit none --width "8.8 cm" --out capacity.pdf
  mimocell link --model kronecker --correlation 0.9 --size 4x4 --snr "-10..30dB:2" --powers --out powers.png`;

/** Other text is passed on as it is, for the library to refuse by name. */
const parseNumber = (text: string) => (text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text);

/** The second of two flags is added to the first, as if both were in one list. */
const listed = (text: string, earlier?: string): string => (earlier === undefined ? text : `${earlier},${text}`);

export function addLink(program: Command): void {
  const command = program
    .command('link')
    .description('the capacity of one fading link against SNR')
    .option('--model <LIST>', 'rayleigh, kronecker, rician, tdl-a to tdl-e, cdl-a to cdl-e (default: rayleigh)', listed)
    .option('--size <LIST>', 'transmit × receive ports, such as 4x2 (default: 2x2)', listed)
    .option('--snr <DB>', 'total power over the noise at a port: a value, a list or a range (default: 0..30dB:5)')
    .option('--csit <LIST>', 'none, full, lisit, visit, codebook, covariance (default: the first four)', listed)
    .option('--snapshots <N>', 'independent draws of each link (default: 10000)', parseCount)
    .option('--seed <N>', 'of the random numbers (default: 1)', parseCount)
    .option('--outage <LEVELS>', 'outage probabilities, or none (default: 0.01,0.1, where there are enough snapshots)')
    .option('--powers', "add waterfilling's powers, and draw them in place of the capacity")
    .option(
      '--correlation <R>',
      'of neighbouring ports (default: 0.7 for kronecker, 0 for rician and TDL)',
      parseNumber,
    )
    .option('--tx-correlation <R>', 'the same, at the transmitter alone', parseNumber)
    .option('--rx-correlation <R>', 'the same, at the receiver alone', parseNumber)
    .option('--k-factor <DB>', "of the direct ray (default: 10 dB for rician, the table's for profiles D and E)")
    .option('--delay-spread <TIME>', 'of TDL and CDL (default: 100 ns)')
    .option('--bandwidth <HZ>', 'of TDL and CDL (default: 10 MHz)')
    .option('--subbands <N>', 'of TDL and CDL (default: 50)', parseCount)
    .option('--tx-spacing <D>', "of CDL's transmit array, in wavelengths (default: 0.5)")
    .option('--rx-spacing <D>', "of CDL's receive array, in wavelengths (default: 0.5)")
    .option('--polarisation <KIND>', "of CDL's ports: vertical or cross (default: vertical)")
    .addHelpText('after', EXAMPLES);
  addRunFlags(addThreadsFlag(addFigureFlags(addResultFlags(command)))).action(async (flags: LinkFlags) =>
    (await import('./link-action.js')).runLink(flags),
  );
}

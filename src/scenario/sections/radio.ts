// The section `radio`, and the band and noise that engines read from it.
import { tidy } from '../../math/numbers.js';
import { toDecibels } from '../../math/portable-math.js';
import type { Radio } from '../../radio/model/setup.js';
import { count, quantity, type Parsed } from '../fields.js';
import { LIMITS } from '../limits.js';
import { formatMeasure } from '../units.js';

export const THERMAL_NOISE_DBM_PER_HZ = -174;

const noiseDensityOf = (noiseFigureDb: number): number => tidy(THERMAL_NOISE_DBM_PER_HZ + noiseFigureDb);

/** A file may hold its frequency in single precision, or rounded. */
const SAME_CARRIER_SHARE = 1e-4;

export const radioKeys = {
  carrier: quantity('frequency', LIMITS.carrierHz, {
    label: 'Carrier',
    description: 'Sets path loss, within the range over which the model holds.',
    default: '1900 MHz',
    aliases: ['frequency', 'freq', 'fc', 'carrierFrequency'],
    follows: ({ pathsFile }) => pathsFile?.frequencyHz && `${tidy(pathsFile.frequencyHz / 1e6)} MHz`,
    fault: ({ radio, channel, pathsFile }) =>
      pathsFile?.frequencyHz !== undefined &&
      Math.abs(radio.carrierHz / pathsFile.frequencyHz - 1) > SAME_CARRIER_SHARE &&
      `The paths of ${channel.file} were traced at ${formatMeasure('frequency', pathsFile.frequencyHz)}, and their gains hold only there. Leave it out.`,
  }),
  bandwidth: quantity('frequency', LIMITS.bandwidthHz, {
    label: 'Bandwidth',
    description: 'The band that all sectors share.',
    default: '5 MHz',
    aliases: ['bw'],
  }),
  subbands: count(LIMITS.subbands, {
    label: 'Sub-bands',
    description: 'Flat pieces that the band is cut into.',
    default: 128,
    aliases: ['subcarriers'],
    unused: (s) =>
      s.channel.fastFading === false &&
      !s.isGiven('users') &&
      'without fast fading every sub-band has the same channel',
  }),
  noise: quantity('noise', LIMITS.noiseDbmPerHz, {
    label: 'Noise',
    description: 'At each mobile antenna: a density (dBm/Hz), or a power over the whole band (dBm).',
    default: '-165 dBm/Hz',
    aliases: ['noisePower', 'noiseDensity', 'n0'],
    follows: ({ radio }) =>
      radio.noiseFigureDb === undefined ? undefined : `${noiseDensityOf(radio.noiseFigureDb)} dBm/Hz`,
  }),
  noiseFigure: quantity('ratio', LIMITS.noiseFigureDb, {
    label: 'Noise figure',
    description: "The mobile's, over −174 dBm/Hz. It takes the place of radio.noise.",
    aliases: ['nf'],
    // A result echoes both keys and must run again, so the two are accepted together where they agree.
    fault: ({ radio, isGiven }) =>
      isGiven('radio.noise') &&
      radio.noiseDbmPerHz !== noiseDensityOf(radio.noiseFigureDb!) &&
      'It takes the place of radio.noise, which is set to another level. Leave one of them out.',
  }),
};

/** With frequency reuse, a sector has that fraction of the band. */
export function toRadio(radio: Parsed<typeof radioKeys>, reuse: number): Radio {
  const bandwidthHz = radio.bandwidthHz / reuse;
  return { bandwidthHz, subbands: radio.subbands, noiseDbm: radio.noiseDbmPerHz + toDecibels(bandwidthHz) };
}

// Writes the stages' blocks for a list of setups, so that they share as much work as they can.
import { portCount, type Antenna } from '../../model/antenna.js';
import type { Setup } from '../../model/setup.js';
import type { BlockWriter } from '../bridge/writer.js';
import { AntennasBlock, antennasFields } from './antennas.js';
import { SpectrumBlock, spectrumFields, type Algorithms } from './spectrum.js';
import { TapsBlock, tapsFields } from './taps.js';

export interface SharingOptions extends Algorithms {
  /** Keep every sector's rays and taps in full, as `inspect` needs them. */
  keepsEverything?: boolean;
}

const beginsWith = (whole: Antenna, part: Antenna): boolean =>
  part.positions.every((position, index) => position.every((value, axis) => value === whole.positions[index]?.[axis]));

const entriesOf = ({ bs, ms }: Setup): number => portCount(bs) * portCount(ms);

/** For each setup, the addresses of its blocks from the first stage to the fourth. */
export function writeStages(writer: BlockWriter, setups: readonly Setup[], options: SharingOptions): number[][] {
  const antennaFields = setups.map((setup) => antennasFields(writer, setup));
  const antennas = antennaFields.map((fields) => writer.write(AntennasBlock, fields));

  // Taps are formed for the largest arrays that begin with a setup's own.
  const taps = setups.map((setup, index) => {
    const alike = setups.filter((other, at) => antennas[at] === antennas[index] && other.fading === setup.fading);
    const holders = alike.filter((other) => beginsWith(other.bs, setup.bs) && beginsWith(other.ms, setup.ms));
    const largest = holders.reduce((most, other) => (entriesOf(other) > entriesOf(most) ? other : most));
    return writer.write(TapsBlock, {
      ...tapsFields(largest),
      antennas: antennas[index],
      needsEverySector: options.keepsEverything || holders.some((other) => other.interference),
      needsLongTerm: holders.some(({ modes }) => modes.includes('covariance')),
    });
  });

  // Setups whose spectra differ only in the receive ports share the one with the most.
  const spectra = setups.map((setup, index) => ({ ...spectrumFields(writer, setup, options), taps: taps[index] }));
  const kinds = spectra.map((fields) => writer.write(SpectrumBlock, { ...fields, rxPorts: 0 }));
  return setups.map((_, index) => {
    const rxPorts = Math.max(...setups.filter((_, at) => kinds[at] === kinds[index]).map(({ ms }) => portCount(ms)));
    const spectrum = writer.write(SpectrumBlock, { ...spectra[index], rxPorts });
    return [antennaFields[index].links as number, antennas[index], taps[index], spectrum];
  });
}

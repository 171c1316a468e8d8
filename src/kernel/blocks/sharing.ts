// Writes the stages' blocks for a list of setups, so that they share as much work as they can.
import { portCount, type Antenna } from '../../radio/model/antenna.js';
import { raysByTap } from '../../radio/model/propagation.js';
import { keptInterferers, type Setup } from '../../radio/model/setup.js';
import type { BlockWriter } from '../bridge/writer.js';
import { AntennasBlock, antennasFields } from './antennas.js';
import type { LandTable } from './land.js';
import { SpectrumBlock, spectrumFields, type Algorithms } from './spectrum.js';
import { TapsBlock, tapsFields } from './taps.js';

export interface SharingOptions extends Algorithms {
  /** Keep every sector's rays and taps in full, as `inspect` needs them. */
  keepsEverything?: boolean;
}

const beginsWith = (whole: Antenna, part: Antenna): boolean =>
  part.positions.every((position, index) => position.every((value, axis) => value === whole.positions[index]?.[axis]));

const entriesOf = ({ bs, ms }: Setup): number => portCount(bs) * portCount(ms);

/** Above this many entries in all sites' taps, forming them again for each spectrum is better than keeping them. */
const MAX_KEPT_ENTRIES = 1 << 21;

function keptEntriesOf(setup: Setup): number {
  const sectors = setup.network.sites.flatMap((site) => site.sectors).length;
  return Math.min(sectors, 1 + (keptInterferers(setup) ?? Infinity)) * raysByTap(setup).length * entriesOf(setup);
}

/** For each setup, the addresses of its blocks from the first stage to the fourth. */
export function writeStages(
  writer: BlockWriter,
  setups: readonly Setup[],
  options: SharingOptions,
  lands: (LandTable | undefined)[],
): number[][] {
  const { keepsEverything = false } = options;
  const antennaFields = setups.map((setup, index) =>
    antennasFields(writer, setup, keepsEverything, lands[index]?.address),
  );
  const antennas = antennaFields.map((fields) => writer.write(AntennasBlock, fields));

  // Taps are formed for the largest arrays that begin with a setup's own.
  const taps = setups.map((setup, index) => {
    const alike = setups.filter((other, at) => antennas[at] === antennas[index] && other.fading === setup.fading);
    const holders = alike.filter((other) => beginsWith(other.bs, setup.bs) && beginsWith(other.ms, setup.ms));
    const largest = holders.reduce((most, other) => (entriesOf(other) > entriesOf(most) ? other : most));
    const fields = {
      ...tapsFields(largest),
      antennas: antennas[index],
      needsEverySector: keepsEverything || holders.some((other) => other.interference),
      needsLongTerm: holders.some(({ modes }) => modes.includes('covariance')),
      keepsEverySite: false,
    };
    return { fields, address: writer.write(TapsBlock, fields), canBeKept: keptEntriesOf(largest) <= MAX_KEPT_ENTRIES };
  });

  // Setups whose spectra differ only in the receive ports share the one with the most.
  const spectrumOf = (index: number, rxPorts: number, tapsAddress: number) =>
    writer.write(SpectrumBlock, { ...spectrumFields(writer, setups[index], rxPorts, options), taps: tapsAddress });
  const kinds = setups.map((_, index) => spectrumOf(index, 1, taps[index].address));
  return setups.map((_, index) => {
    const { fields, address, canBeKept } = taps[index];
    const isShared = kinds.some((kind, at) => kind !== kinds[index] && taps[at].address === address);
    const keepsEverySite = keepsEverything || (isShared && canBeKept && fields.needsEverySector);
    const tapsAddress = writer.write(TapsBlock, { ...fields, keepsEverySite });
    const rxPorts = Math.max(...setups.filter((_, at) => kinds[at] === kinds[index]).map(({ ms }) => portCount(ms)));
    return [
      antennaFields[index].links as number,
      antennas[index],
      tapsAddress,
      spectrumOf(index, rxPorts, tapsAddress),
    ];
  });
}

// All that the kernel is compiled against: the blocks that its exports take, and the numbers that it shares with the host.
import { fromDecibels } from '../../math/portable-math.js';
import { DOPPLER_WAVES, MOST_NOISE_RISE } from '../../radio/model/delivery.js';
import { NO_PATH_LOSS_DB } from '../../radio/model/paths.js';
import { ARRIVAL_HALF_WIDTH_DEG } from '../../radio/model/scm.js';
import { GivenLinkBlock } from '../blocks/given-link.js';
import { InspectionBlock } from '../blocks/inspection.js';
import { JobBlock, Place, REFERENCE_LOSS_DB } from '../blocks/job.js';
import { StateValue } from '../blocks/tr38901.js';
import { numbering, type FieldType } from './declare.js';

/** What an export returns, in place of a count, when even double precision cannot hold a result. */
export const BEYOND_DOUBLE_PRECISION = -1;

/** The doubles that `inspect` writes for each ray. */
export const RayValue = numbering('RayValue', [
  'power',
  'departureAzimuth',
  'departureZenith',
  'arrivalAzimuth',
  'arrivalZenith',
]);

export interface KernelInterface {
  /** The types that these refer to belong to the interface too. */
  types: FieldType[];
  constants: Record<string, number>;
}

/** That of snapshots. The system-level engine declares its own beside its block. */
export const INTERFACE: KernelInterface = {
  types: [JobBlock, GivenLinkBlock, InspectionBlock, Place, StateValue, RayValue],
  constants: {
    ARRIVAL_HALF_WIDTH_DEG,
    BEYOND_DOUBLE_PRECISION,
    DOPPLER_WAVES,
    MAX_NOISE_RISE: MOST_NOISE_RISE,
    NO_PATH_POWER: fromDecibels(REFERENCE_LOSS_DB - NO_PATH_LOSS_DB),
    REFERENCE_LOSS_DB,
  },
};

/** FNV-1a of an interface, as a signed 32-bit number. A binary with another hash is refused. */
export function interfaceHash(declared = INTERFACE): number {
  const text = JSON.stringify(declared);
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

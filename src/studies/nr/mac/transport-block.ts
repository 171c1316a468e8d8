// The size of a transport block (TS 38.214, 5.1.3.2), and a carrier's peak rate (TS 38.306, 4.1.2).
import { frequencyRange, SMALL_BLOCK_BITS, type Mcs } from '../tables.js';

export const SUBCARRIERS_PER_PRB = 12;
export const SYMBOLS_PER_SLOT = 14;

/** The most resource elements of one PRB that count towards a block's size. */
export const MOST_ELEMENTS_PER_PRB = 156;

const CRC_BITS = 24;

/** 2 to the power ⌊log₂ value⌋ − `less`. */
function powerOfTwoBelow(value: number, less: number): number {
  let power = 1;
  while (2 * power <= value) power *= 2;
  return power / (1 << less);
}

/** @param elements The resource elements that carry data, summed over the block's PRBs and layers. */
export function transportBlock(elements: number, { qm, codeRate }: Mcs): { bits: number; codeBlocks: number } {
  const informationBits = elements * codeRate * qm;
  if (informationBits <= 3824) {
    const step = Math.max(8, powerOfTwoBelow(informationBits, 6));
    const quantised = step * Math.floor(informationBits / step);
    return { bits: SMALL_BLOCK_BITS.find((bits) => bits >= quantised)!, codeBlocks: 1 };
  }
  const step = powerOfTwoBelow(informationBits - CRC_BITS, 5);
  const withCrc = Math.max(3840, step * Math.round((informationBits - CRC_BITS) / step)) + CRC_BITS;
  const codeBlocks = codeRate <= 1 / 4 ? Math.ceil(withCrc / 3816) : withCrc > 8448 ? Math.ceil(withCrc / 8424) : 1;
  return { bits: 8 * codeBlocks * Math.ceil(withCrc / (8 * codeBlocks)) - CRC_BITS, codeBlocks };
}

const PEAK_OVERHEADS = { FR1: { downlink: 0.14, uplink: 0.08 }, FR2: { downlink: 0.18, uplink: 0.1 } };

/** What one user could get on the whole carrier, in bits a second, if this direction had all the time. */
export function peakRate(
  carrier: { carrierHz: number; prbs: number; slotSeconds: number; direction: 'downlink' | 'uplink' },
  layers: number,
  qm: number,
): number {
  const elements = SUBCARRIERS_PER_PRB * SYMBOLS_PER_SLOT * carrier.prbs;
  const overhead = PEAK_OVERHEADS[frequencyRange(carrier.carrierHz)][carrier.direction];
  return (layers * qm * (948 / 1024) * elements * (1 - overhead)) / carrier.slotSeconds;
}

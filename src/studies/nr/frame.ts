// Which symbols of each slot a direction has, and how many of their resource elements are left for data.
import { MOST_ELEMENTS_PER_PRB, SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT } from './mac/transport-block.js';

export const DIRECTIONS = ['downlink', 'uplink'] as const;
export type Direction = (typeof DIRECTIONS)[number];

/** One slot of the repeating pattern, in one direction. */
export interface SlotFormat {
  /** Those that carry this direction's data channel, with its control and reference signals. */
  symbols: number;
  /** Of a PRB, before the DM-RS. */
  elements: number;
  hasDmrs: boolean;
  /** Whether the slot has any symbols in each direction, for reports, sounding and acknowledgements. */
  hasDownlink: boolean;
  hasUplink: boolean;
}

export const carriesData = ({ symbols }: SlotFormat): boolean => symbols > 0;

/** The special slot has 10 downlink symbols, 2 of guard, and 2 in the uplink, which only sound and acknowledge. */
const TDD_SYMBOLS: Record<Direction, Record<string, number>> = {
  downlink: { D: SYMBOLS_PER_SLOT, S: 10, U: 0 },
  uplink: { D: 0, S: 0, U: SYMBOLS_PER_SLOT },
};

/** The guard is shared between the directions, which leaves the downlink 11 of the special slot's 14 symbols. */
const SPECIAL_SHARE = { downlink: 11 / SYMBOLS_PER_SLOT, uplink: 3 / SYMBOLS_PER_SLOT };

/** Of a PRB in a downlink slot: two symbols of PDCCH, and CSI-RS, CSI-IM, TRS and SSB on average. */
const DOWNLINK_OVERHEAD = 24 + 9;

/** The uplink gives one symbol in this many slots to sounding, unless a special slot has room for it. */
const SOUNDING_SLOTS = 5;

/** A single symbol of type 2 DM-RS has this many ports. More layers take a second symbol. */
export const SINGLE_SYMBOL_LAYERS = 6;

/** The resource elements of a PRB that the DM-RS of a sector's layers take. */
export const dmrsElements = (layers: number): number => (layers > SINGLE_SYMBOL_LAYERS ? 24 : 12);

/** The pilots that one layer has in a PRB. */
export const pilotsPerPrb = (layers: number): number => dmrsElements(layers) / 3;

export const dataElements = ({ elements, hasDmrs }: SlotFormat, layers: number): number =>
  hasDmrs ? Math.min(elements - dmrsElements(layers), MOST_ELEMENTS_PER_PRB) : elements;

/** @param duplex `fdd`, or the letters of a TDD pattern. */
export function slotFormats(duplex: string, direction: Direction, hasOverhead = true): SlotFormat[] {
  const letters = duplex === 'fdd' ? [direction === 'downlink' ? 'D' : 'U'] : [...duplex];
  const soundingSymbols = letters.includes('S') ? 0 : 1 / SOUNDING_SLOTS;
  return letters.map((letter) => {
    const symbols = TDD_SYMBOLS[direction][letter];
    const overhead = direction === 'downlink' ? DOWNLINK_OVERHEAD : SUBCARRIERS_PER_PRB * soundingSymbols;
    return {
      symbols,
      elements: SUBCARRIERS_PER_PRB * symbols - (hasOverhead && symbols > 0 ? overhead : 0),
      hasDmrs: hasOverhead,
      hasDownlink: duplex === 'fdd' || letter !== 'U',
      hasUplink: duplex === 'fdd' || letter !== 'D',
    };
  });
}

/** The direction's share of time, by which ITU-R M.2410 scales the bandwidth. */
export function timeShare(duplex: string, direction: Direction): number {
  if (duplex === 'fdd') return 1;
  const own = direction === 'downlink' ? 'D' : 'U';
  const shares = [...duplex].map((letter) => (letter === 'S' ? SPECIAL_SHARE[direction] : Number(letter === own)));
  return shares.reduce((total, share) => total + share) / duplex.length;
}

/** A carrier's PRBs in sub-bands that are as equal as can be. */
export const splitPrbs = (prbs: number, subbands: number): number[] =>
  Array.from({ length: subbands }, (_, subband) => Math.ceil((prbs - subband) / subbands));

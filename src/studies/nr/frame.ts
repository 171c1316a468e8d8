// Which symbols of each slot a direction has, and how many of their resource elements are left for data.
import { sum } from 'd3-array';
import type { Overhead } from './mac/overhead.js';
import { SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT } from './mac/transport-block.js';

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

const SLOT_LETTERS: Record<Direction, string> = { downlink: 'D', uplink: 'U' };

/** The special slot has 10 downlink symbols, 2 of guard, and 2 in the uplink, which only sound and acknowledge. */
const TDD_SYMBOLS: Record<Direction, Record<string, number>> = {
  downlink: { D: SYMBOLS_PER_SLOT, S: 10, U: 0 },
  uplink: { D: 0, S: 0, U: SYMBOLS_PER_SLOT },
};

/** The guard is shared between the directions, which leaves the downlink 11 of the special slot's 14 symbols. */
const SPECIAL_SHARE = { downlink: 11 / SYMBOLS_PER_SLOT, uplink: 3 / SYMBOLS_PER_SLOT };

/** @param duplex `fdd`, or the letters of a TDD pattern. */
const lettersOf = (duplex: string, direction: Direction): string[] =>
  duplex === 'fdd' ? [SLOT_LETTERS[direction]] : [...duplex];

/** The shares of the slots that are special and uplink slots, as the uplink sees them. */
export function uplinkSlotShares(duplex: string): { special: number; uplink: number } {
  const letters = lettersOf(duplex, 'uplink');
  const shareOf = (wanted: string): number => letters.filter((letter) => letter === wanted).length / letters.length;
  return { special: shareOf('S'), uplink: shareOf('U') };
}

/** The overhead's signals are spread evenly over the direction's symbols. */
export function slotFormats(duplex: string, direction: Direction, overhead?: Overhead): SlotFormat[] {
  const letters = lettersOf(duplex, direction);
  const meanSymbols = sum(letters, (letter) => TDD_SYMBOLS[direction][letter]) / letters.length;
  return letters.map((letter) => {
    const symbols = TDD_SYMBOLS[direction][letter];
    return {
      symbols,
      elements:
        SUBCARRIERS_PER_PRB * symbols -
        (overhead && symbols > 0 ? overhead.control + (overhead.signals * symbols) / meanSymbols : 0),
      hasDmrs: overhead !== undefined,
      hasDownlink: duplex === 'fdd' || letter !== 'U',
      hasUplink: duplex === 'fdd' || letter !== 'D',
    };
  });
}

/** The direction's share of time, by which ITU-R M.2410 scales the bandwidth. */
export function timeShare(duplex: string, direction: Direction): number {
  if (duplex === 'fdd') return 1;
  const shares = [...duplex].map((letter) =>
    letter === 'S' ? SPECIAL_SHARE[direction] : Number(letter === SLOT_LETTERS[direction]),
  );
  return shares.reduce((total, share) => total + share) / duplex.length;
}

/** A pattern of slots that repeats from slot 0 on. */
export class Frame {
  constructor(readonly formats: readonly SlotFormat[]) {}

  formatOf(slot: number): SlotFormat {
    return this.formats[slot % this.formats.length];
  }

  carriesData(slot: number): boolean {
    return carriesData(this.formatOf(slot));
  }

  /** The first slot from `slot` on whose format passes a test. */
  firstSlotThat(slot: number, test: (format: SlotFormat) => boolean): number {
    while (!test(this.formatOf(slot))) slot++;
    return slot;
  }

  /** How many slots that carry data come before this one. */
  dataSlotsBefore(slot: number): number {
    const { formats } = this;
    const countBefore = (end: number): number => formats.slice(0, end).filter(carriesData).length;
    return Math.floor(slot / formats.length) * countBefore(formats.length) + countBefore(slot % formats.length);
  }
}

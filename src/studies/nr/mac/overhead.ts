// The resource elements of a PRB that control channels and reference signals take from the data.
import { MOST_ELEMENTS_PER_PRB, SUBCARRIERS_PER_PRB } from './transport-block.js';

/** Two symbols of PDCCH, and CSI-RS, CSI-IM, TRS and SSB on average. */
export const DOWNLINK_OVERHEAD = 24 + 9;

/** The uplink gives one symbol in this many slots to sounding. */
const SOUNDING_SLOTS = 5;

/** A pattern with a special slot sounds there, at no cost to the data. */
export const uplinkOverhead = (hasSpecialSlot: boolean): number =>
  hasSpecialSlot ? 0 : SUBCARRIERS_PER_PRB * (1 / SOUNDING_SLOTS);

/** A single symbol of type 2 DM-RS has this many ports. More layers take a second symbol. */
export const SINGLE_SYMBOL_LAYERS = 6;

/** The resource elements of a PRB that the DM-RS of a sector's layers take. */
const dmrsElements = (layers: number): number => (layers > SINGLE_SYMBOL_LAYERS ? 24 : 12);

/** The pilots that one layer has in a PRB. */
export const pilotsPerPrb = (layers: number): number => dmrsElements(layers) / 3;

/** @param format A slot's resource elements in a PRB, before the DM-RS. */
export const dataElements = (format: { elements: number; hasDmrs: boolean }, layers: number): number =>
  format.hasDmrs ? Math.min(format.elements - dmrsElements(layers), MOST_ELEMENTS_PER_PRB) : format.elements;

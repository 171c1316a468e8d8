// What control channels and reference signals take from the data, apart from the DM-RS. docs/reference/system.md lists the counts.
import { SUBCARRIERS_PER_PRB } from './transport-block.js';

/** In resource elements a PRB. */
export interface Overhead {
  /** In every slot that carries data. */
  control: number;
  /** In a mean slot of the pattern, whatever its direction. */
  signals: number;
}

/** PDCCH takes two symbols of up to this many PRBs, and the tracking reference signal (TRS) spans no more. */
const CONTROL_PRBS = 52;
const PDCCH_ELEMENTS = 2 * SUBCARRIERS_PER_PRB;
const CSI_IM_ELEMENTS = 4;
/** CSI-RS has an element a port in every PRB, and beyond this many ports in every other. */
const FULL_DENSITY_PORTS = 32;
const TRS_ELEMENTS = 12;
/** Of the whole carrier. */
const SSB_ELEMENTS = 960;
const SSB_AND_TRS_SECONDS = 0.02;

export function downlinkOverhead(carrier: {
  prbs: number;
  ports: number;
  periodSlots: number;
  slotSeconds: number;
  ssbSeconds?: number;
}): Overhead {
  const { prbs, ports, periodSlots, slotSeconds, ssbSeconds = SSB_AND_TRS_SECONDS } = carrier;
  const controlShare = Math.min(CONTROL_PRBS / prbs, 1);
  const measuring = (ports > FULL_DENSITY_PORTS ? ports / 2 : ports) + CSI_IM_ELEMENTS;
  const synchronising = TRS_ELEMENTS * controlShare + (SSB_ELEMENTS / prbs) * (SSB_AND_TRS_SECONDS / ssbSeconds);
  return {
    control: PDCCH_ELEMENTS * controlShare,
    signals: measuring / periodSlots + (synchronising * slotSeconds) / SSB_AND_TRS_SECONDS,
  };
}

/**
 * Each occasion of sounding takes one symbol, and a special slot holds one at no cost to the data. The shares
 * are of the pattern's slots.
 */
export function uplinkOverhead(periodSlots: number, shares: { special: number; uplink: number }): Overhead {
  const occasions = Math.min(Math.max(1 / periodSlots - shares.special, 0), shares.uplink);
  return { control: 0, signals: SUBCARRIERS_PER_PRB * occasions };
}

export const pucchPrbs = (prbs: number): number => Math.max(2, Math.round(0.04 * prbs));

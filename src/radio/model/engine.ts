import { InputError } from '../../errors.js';
import type { Place, Setup } from './setup.js';

/** A mobile's position, and its number within its replicate, which keys its random numbers. */
export interface Position extends Place {
  index: number;
  /** With `Setup.users`, where the other users stand: at least as many as any setup needs. */
  others?: readonly Place[];
}

/** Snapshots to compute: `draws` at each position, with the mobile's orientation stepped evenly round the circle. */
export interface Batch {
  /** Two 32-bit words that key the random numbers of one replicate: one independent set of positions. */
  key: readonly [number, number];
  positions: readonly Position[];
  draws: number;
  /**
   * Whether shadowing is spread evenly over a replicate's positions, which are then numbered 0, 1, 2, … The draws
   * of any one position stay independent, so its outage keeps its meaning.
   */
  stratified: boolean;
}

/** What one setup gave, as one column a quantity. Snapshot `draw` of the batch's position `p` is at `p * draws + draw`. */
export interface Snapshots {
  /** The link's capacity in b/s/Hz, for each of `Setup.modes` in turn. */
  capacity: Float64Array[];
  /** Mean power from the serving sector over that of the interferers and the noise, without fast fading. */
  sinrDb: Float64Array;
  /** Loss from the serving sector, with shadowing and antenna gains and without fast fading. */
  couplingLossDb: Float64Array;
  /** Number of the serving sector. */
  serving: Float64Array;
  /**
   * With `Setup.users`, each user's mean rate for each mode, at `snapshot * count + user`. `capacity` is then their sum,
   * and the three columns above are the first user's.
   */
  userRates?: Float64Array[];
}

/**
 * Computes snapshots for a fixed list of setups, on the same random numbers, sharing the work that they have in
 * common. The bits of a result depend on the setups, the batch and the kernel variant, and on nothing else.
 */
export interface Engine {
  /** One entry a setup. The arrays are the engine's own, and hold until the next call. */
  run(batch: Batch): Snapshots[];
}

/** What an engine throws in place of a rate that rounding has spoiled. */
export const beyondDoublePrecision = (): InputError =>
  new InputError(
    'Double precision cannot hold these rates: a signal is over 120 dB above the noise, at antennas so close that their channels are almost the same. Lower bs.power, raise radio.noise, or widen bs.spacing and ms.spacing.',
    'bs.power',
  );

/** One ray from a site. Azimuths are counter-clockwise from the x axis, zeniths from straight up. */
export interface Ray {
  /** The tap that it belongs to. */
  tap: number;
  /** Its share of the link's power, before any antenna gain. What oxygen absorbs on its detour is taken off. */
  power: number;
  departureAzimuthDeg: number;
  departureZenithDeg: number;
  arrivalAzimuthDeg: number;
  arrivalZenithDeg: number;
}

/** The channel from one site. Every link of a setup has equally many taps and rays; unused ones have no power. */
export interface LinkDetail {
  /** Path loss less shadowing, without antenna gains. */
  lossDb: number;
  delaysSeconds: Float64Array;
  rays: Ray[];
}

/** The inside of one snapshot. With `Setup.users`, all but `capacity` is of the first user in the first slot. */
export interface SnapshotDetail {
  orientationDeg: number;
  /** One a site. */
  links: LinkDetail[];
  /** (sector, tap, rx, tx), real and imaginary parts interleaved, scaled so that the noise is the identity. */
  taps: Float64Array;
  serving: number;
  sinrDb: number;
  couplingLossDb: number;
  /** For each of `Setup.modes` in turn. */
  capacity: number[];
}

/** How much of a snapshot is wanted. What is left out is empty in its detail, and need not be computed. */
export interface InspectionScope {
  /** With `serving`, a detail's `taps` are those of that sector alone. */
  taps: 'none' | 'serving' | 'all';
  hasRays: boolean;
  hasRates: boolean;
  /** Gives a detail for each step of a mobile that moves so many wavelengths a step. It is not for `Setup.users`. */
  series?: { steps: number; turnsPerStep: number };
}

export const FULL_SCOPE: InspectionScope = { taps: 'all', hasRays: true, hasRates: true };

/** Gives each snapshot of a batch, in full by default, in the order of `Snapshots`. */
export type Inspector = (setup: Setup, batch: Batch, scope?: InspectionScope) => Iterable<SnapshotDetail>;

/** One link whose matrices the user gives, by rows, with real and imaginary parts interleaved. */
export interface GivenLink {
  shape: { subbands: number; rx: number; tx: number };
  channel: Float64Array;
  /** Of noise and interference together. */
  covariance: Float64Array;
}

/** The centres of the sub-bands, about zero. */
export function subbandFrequenciesHz({ radio: { bandwidthHz, subbands } }: Pick<Setup, 'radio'>): Float64Array {
  return Float64Array.from({ length: subbands }, (_, s) => ((s - (subbands - 1) / 2) * bandwidthHz) / subbands);
}

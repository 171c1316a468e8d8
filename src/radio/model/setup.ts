import type { Point } from '../geometry/point.js';
import type { Land } from '../terrain/land.js';
import type { Antenna, OwnAntenna } from './antenna.js';
import type { Fading } from './channel-model.js';
import type { Interferers, LinkOptions, Users } from './delivery.js';
import type { Propagation } from './propagation.js';

export type { Point };

/** Where a mobile stands. */
export interface Place extends Point {
  /** With a user's own paths: those of all its links, as path-layout.ts describes them. */
  paths?: Float64Array;
}

export interface Sector {
  /** Counter-clockwise from the x axis. */
  boresightDeg: number;
  powerDbm: number;
  /** Sectors interfere only within one band. It is 0 if unset. */
  band?: number;
  name?: string;
  /** Its compass bearing, for tables. Engines read `boresightDeg`. */
  azimuthDeg?: number;
  /** The fork of its site's random stream that is its own. If unset, that is its place among the site's sectors. */
  stream?: number;
  /** Where it differs from `Setup.bs`. */
  antenna?: OwnAntenna;
}

/**
 * Sectors that share one link to a mobile. A mast with sectors at several heights is one of these for each height, all
 * with one place and one stream, so that they have the same shadowing and clusters.
 */
export interface Site extends Point {
  sectors: Sector[];
  name?: string;
  /** The fork of a mobile's random stream that is its own. If unset, that is its place among the sites. */
  stream?: number;
  /** If unset, it is the height in `Setup.propagation`. */
  heightMetres?: number;
}

/** Sectors are numbered through the sites in order. */
export interface Network {
  sites: Site[];
  /** With wrap-around, each site stands at the nearest of its own place and that place plus one of these. */
  wrapShifts: Point[];
}

export const CSIT_MODES = ['none', 'full', 'lisit', 'visit'] as const;

/** What the transmitter knows of the channel. */
export type Csit = (typeof CSIT_MODES)[number];

/** With those of limited feedback: a codebook, and the long-term covariance. */
export const MODES = [...CSIT_MODES, 'codebook', 'covariance'] as const;
export type Mode = (typeof MODES)[number];

export interface Radio {
  bandwidthHz: number;
  subbands: number;
  /** Noise power over the whole band. */
  noiseDbm: number;
}

/**
 * All that decides a snapshot's value besides its position and random numbers, as plain numbers. The WebAssembly
 * kernel and the reference read this, never a scenario.
 */
export interface Setup {
  network: Network;
  propagation: Propagation;
  /** The terrain and the tuning of a real place. */
  land?: Land;
  fading: Fading;
  bs: Antenna;
  ms: Antenna;
  radio: Radio;
  interference: boolean;
  modes: Mode[];
  link?: LinkOptions;
  interferers?: Interferers;
  users?: Users;
}

/** Whether a mode's rate is Shannon's bound for its transmit covariance, which needs no streams. */
export function isBound({ link, users }: Setup, mode: Mode): mode is Csit {
  if (users || mode === 'codebook' || mode === 'covariance') return false;
  return !link || (link.receiver === 'optimal' && !link.efficiency && !(mode === 'none' && link.rankAdaptation));
}

/** How many interferers keep their matrices, or nothing if all of them do. */
export function keptInterferers({ network, interference, interferers }: Setup): number | undefined {
  const others = network.sites.reduce((count, { sectors }) => count + sectors.length, -1);
  return interference && interferers?.strongest !== undefined && interferers.strongest < others
    ? interferers.strongest
    : undefined;
}

/** The same setup with the matrices of every interferer, as an inspection shows them. */
export const withEveryInterferer = (setup: Setup): Setup =>
  keptInterferers(setup) === undefined
    ? setup
    : { ...setup, interferers: { ...setup.interferers!, strongest: undefined } };

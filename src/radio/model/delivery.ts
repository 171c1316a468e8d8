// The parts of a network that lower its throughput below Shannon's bound: receivers, feedback, interferers and scheduling.

export const RECEIVERS = ['optimal', 'lmmse', 'zf', 'mrc'] as const;
export type Receiver = (typeof RECEIVERS)[number];

export const SCHEDULERS = ['round-robin', 'max-rate', 'proportional-fair'] as const;
export type Scheduler = (typeof SCHEDULERS)[number];

/** A stream carries min(cap, bandwidth · log₂(1 + SINR / sinr)) b/s/Hz (Mogensen et al., VTC 2007). */
export interface Efficiency {
  bandwidth: number;
  /** As a ratio. */
  sinr: number;
  cap: number;
}

/** That paper's fit to LTE's link in white noise, and the downlink's ceiling in TR 36.942, annex A. */
export const MOGENSEN: Efficiency = { bandwidth: 0.75, sinr: 1.25, cap: 4.4 };

export interface LinkOptions {
  /** `optimal` decodes the streams in turn and cancels each, the last first. */
  receiver: Receiver;
  /** Whether `none` sends from the first few antennas alone, as many as carry most over the band. */
  rankAdaptation: boolean;
  efficiency?: Efficiency;
  /** Beams of the codebook for each orthogonal one. */
  oversampling: number;
  /** Sub-bands that share one precoder from the codebook. The last group may have fewer. */
  groupSubbands: number;
}

export const PLAIN_LINK: LinkOptions = {
  receiver: 'optimal',
  rankAdaptation: false,
  oversampling: 4,
  groupSubbands: Infinity,
};

/** Each interferer sends one beam, towards a user who is anywhere in this wedge of its own. */
export interface Beamforming {
  halfWidthDeg: number;
  reachMetres: number;
  /** Of the sector above its users. It is 0 in a model without elevation. */
  heightMetres: number;
  /** Of the users above the ground, for sites that have a height of their own. It is unset in a model without elevation. */
  userHeightMetres?: number;
}

/** How far a site stands above the users at whom it aims its beams. */
export const beamDropMetres = (
  { heightMetres, userHeightMetres }: Beamforming,
  site: { heightMetres?: number },
): number =>
  site.heightMetres === undefined || userHeightMetres === undefined
    ? heightMetres
    : site.heightMetres - userHeightMetres;

export interface Interferers {
  /** The chance that a sector which does not serve the mobile is sending. */
  load: number;
  /** The share of the network's spectrum that `radio` and each `Sector.band` stand for. Rates are multiplied by it. */
  bandShare: number;
  beamforming?: Beamforming;
  /** How many of the strongest keep their matrices. The others are white noise of their mean power. All, if unset. */
  strongest?: number;
}

export const PLAIN_INTERFERERS: Interferers = { load: 1, bandShare: 1 };

/**
 * Users who share a sector's sub-bands and time slots. Each sub-band has the same power, so waterfilling stays within
 * it. A snapshot's capacity is then the sum of the users' mean rates.
 */
export interface Users {
  count: number;
  scheduler: Scheduler;
  slots: number;
  /** The greatest Doppler shift times the length of a slot. */
  turnsPerSlot: number;
  /** Zero-forcing to several users at once, one stream each. It needs `full` as the only mode, and an `optimal` or `lmmse` receiver. */
  multiUser: boolean;
}

/** A Gaussian tap that fades in time is a sum of this many waves, each with a Doppler shift of its own. */
export const DOPPLER_WAVES = 8;

/** Zero-forcing gives no rate to a stream whose noise it would amplify by more than this factor. */
export const MOST_NOISE_RISE = 1e10;

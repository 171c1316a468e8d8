export const CSI_KINDS = ['ideal', 'type1', 'etype2', 'srs', 'none'] as const;
export type CsiKind = (typeof CSI_KINDS)[number];

/** How a sector comes to know its users' channels. In the uplink it is always by sounding. */
export interface Feedback {
  kind: CsiKind;
  periodSlots: number;
  delaySlots: number;
  /** It takes this many reports to cover the band. */
  hops: number;
  /** The error of an estimate from CSI-RS or SRS, as a share of the noise and interference. */
  error: number;
  /** The most layers that one user gets. */
  maxRank: number;
  /** The row of `ETYPE2_COMBINATIONS`, from 1. */
  combination: number;
}

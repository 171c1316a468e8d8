// All that a drop's loop does differently in the downlink and in the uplink. downlink.ts and uplink.ts have the two records.
import type { Allocation } from './mac/mac.js';
import type { Parts } from './parts.js';
import type { Phy } from './phy/phy.js';
import type { Candidate } from './scheduler/requests.js';
import type { Mcs } from './tables.js';
import type { Beam, Sector } from './topology.js';

export type DropParts = Parts & Phy;

export interface LinkDirection {
  /** By beam, what turns a mean power of the downlink into one of this direction. */
  sectorGains(uplinkGains: number[]): number[];
  /** The PRBs and the ports that a mobile sounds at once, and whether the sector's estimate then has errors. */
  sounding(drop: DropParts): { prbs: number; ports: number; isNoisy: boolean };
  /** Whether a user's sector measures its channel itself. */
  isSounded(drop: DropParts, user: number): boolean;
  /** Until it has been met, a user's interference is taken to be white. `soundingLevel` is that at its sector. */
  beginInterference(drop: DropParts, user: number, soundingLevel: number): void;
  /** For a user who stops reporting. */
  forgetInterference(drop: DropParts, user: number): void;
  /** The most power on a PRB of a user's link, over that of the sender's limit spread across the band. */
  greatestDensity(drop: DropParts, user: number): number;
  /** Makes a user's report, and keeps it in one of its places. `occasion` counts the user's reports. */
  report(drop: DropParts, user: number, place: number, slot: number, occasion: number): void;
  /** The most RBGs of a user's grant, where that must be one run. */
  longestRun(drop: DropParts, user: number): number | undefined;
  /** Makes a beam send nothing, and grant nothing. */
  silence(drop: DropParts, beam: Beam): void;
  /** Chooses a beam's layers by the scheduler's requests. */
  schedule(drop: DropParts, beam: Beam, users: readonly Candidate[]): void;
  /** Where the sender's power depends on its modulation: what then multiplies the SINRs of a grant of so many PRBs. */
  powerFactor(drop: DropParts, user: number, prbs: number): Allocation['powerFactor'];
  /** Once a user's block has its MCS, if there are blocks. */
  setPower(drop: DropParts, user: number, expected: Allocation, scheme: Mcs | undefined): void;
  /** Once a cluster's layers are final: turns each member's part of them by its error of calibration. */
  miscalibrate(drop: DropParts, lead: Sector): void;
  /** Has the receivers of one beam's layers find their SINRs, and those who report next measure the interference. */
  receive(drop: DropParts, beam: Beam, slot: number, isSending: boolean): void;
  /** Lets the sector learn from the SINRs of a block that it received itself. */
  measure(drop: DropParts, user: number, beam: Beam): void;
  /** What to lower, and what to raise, where a link is too far above the noise. */
  keys: { power: string; noise: string };
}

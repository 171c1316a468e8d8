import type { LinkCapacity } from './capacity.js';
import type { Reading } from './matrices.js';

/** What `mimocell capacity` stores of a user's own channel matrices. */
export interface MatricesResult {
  kind: 'matrices';
  format: number;
  channel: Reading;
  axesAssumed: boolean;
  covariance?: Reading;
  interference?: Reading;
  snapshots: number;
  subbands: number;
  rx: number;
  tx: number;
  /** Of an entry, as stored. There is none where all are zero. */
  meanPowerDb?: number;
  normalised: boolean;
  /** With several SNRs. A result of one SNR has `snrDb` and `capacity` in its place. */
  points?: { at: { snr: string }; snrDb: number; capacity: LinkCapacity }[];
  snrDb?: number;
  capacity?: LinkCapacity;
  warnings: string[];
  version: string;
}

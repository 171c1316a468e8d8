// One link whose matrices the user gives, for assembly/given-link.ts.
import { address, block, int } from '../bridge/declare.js';

export const GivenLinkBlock = block('GivenLinkBlock', {
  subbands: int,
  rxPorts: int,
  txPorts: int,
  /** Doubles by rows, with real and imaginary parts interleaved. */
  channel: address,
  covariance: address,
  /** A double for each of `CSIT_MODES`. */
  rates: address,
});

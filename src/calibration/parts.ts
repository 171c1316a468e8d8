import type { Findings, Product } from './check.js';
import { calibratePeer } from './peer.js';
import { calibrateTr25996 } from './tr25996.js';
import { calibrateTr38901 } from './tr38901.js';

/** By the names that `--only` takes. */
export const PARTS: Record<string, { title: string; run(product: Product): Promise<Findings> }> = {
  tr25996: { title: 'TR 25.996 and SCME beside their tables', run: calibrateTr25996 },
  peer: { title: 'Single links beside SCM for MATLAB', run: calibratePeer },
  tr38901: { title: "TR 38.901 beside 3GPP's calibration curves", run: calibrateTr38901 },
};

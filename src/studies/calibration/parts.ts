import { calibrateImt2020 } from '../nr/calibration/imt2020.js';
import type { Findings, Product } from './check.js';
import { compare } from './comparison.js';
import { FACTORY_COMPARISONS } from './factory.js';
import { LEGACY_COMPARISONS } from './legacy.js';
import { OFFICE_COMPARISONS } from './office.js';
import { calibratePeer } from './peer.js';
import { RELEASE_19_COMPARISONS } from './release19.js';
import { calibrateTr25996 } from './tr25996.js';
import { calibrateTr38901 } from './tr38901.js';

/** By the names that `--only` takes. */
export const PARTS: Record<string, { title: string; run(product: Product): Promise<Findings> }> = {
  tr25996: { title: 'TR 25.996 and SCME beside their tables', run: calibrateTr25996 },
  peer: { title: 'Single links beside SCM for MATLAB', run: calibratePeer },
  tr38901: { title: "TR 38.901 beside 3GPP's calibration curves", run: calibrateTr38901 },
  office: {
    title: "The office beside 3GPP's calibration curves",
    run: (product) => compare(product, OFFICE_COMPARISONS),
  },
  factory: { title: "The factory beside 3GPP's medians", run: (product) => compare(product, FACTORY_COMPARISONS) },
  release19: {
    title: "Release 19 beside 3GPP's draft medians",
    run: (product) => compare(product, RELEASE_19_COMPARISONS),
  },
  legacy: {
    title: "The legacy indoor loss beside 3GPP's models A and B",
    run: (product) => compare(product, LEGACY_COMPARISONS),
  },
  imt2020: { title: "The system-level engine beside 3GPP's results for IMT-2020", run: calibrateImt2020 },
};

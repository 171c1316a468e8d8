import type { Kernel } from '../kernel/kernel.js';
import { NUMERICS_VERSION } from '../kernel/variants.js';
import { VERSION } from '../version.js';
import { FORMAT, type Provenance } from './result.js';

export const provenanceOf = ({ name, hash }: Kernel): Omit<Provenance, 'timing'> => ({
  format: FORMAT,
  version: VERSION,
  kernel: { name, hash, numerics: NUMERICS_VERSION },
});

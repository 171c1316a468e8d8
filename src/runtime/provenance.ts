import type { Kernel } from '../kernel/kernel.js';
import { isSystemScenario } from '../scenario/engines.js';
import type { AnyResolved } from '../scenario/schema.js';
import { FORMAT, type Provenance } from '../studies/capacity/result.js';
import { VERSION } from '../version.js';

/**
 * One for each engine. It rises whenever a change moves that engine's results by more than their last bits, or divides
 * its batches differently. Work of two versions is never joined.
 */
export const NUMERICS_VERSIONS = { capacity: 2, nr: 3 };

export type EngineName = keyof typeof NUMERICS_VERSIONS;

export const engineOf = (scenario: AnyResolved): EngineName => (isSystemScenario(scenario) ? 'nr' : 'capacity');

export const provenanceOf = ({ name, hash }: Kernel, engine: EngineName): Omit<Provenance, 'timing'> => ({
  format: FORMAT,
  version: VERSION,
  kernel: { name, hash, numerics: NUMERICS_VERSIONS[engine] },
});

export const hasCurrentNumerics = ({ kernel }: Pick<Provenance, 'kernel'>, engine: EngineName): boolean =>
  kernel.numerics === NUMERICS_VERSIONS[engine];

/** For stored work that today's engine might not give again. */
export function numericsWarnings(made: Pick<Provenance, 'version' | 'kernel'>, engine: EngineName): string[] {
  if (hasCurrentNumerics(made, engine)) return [];
  return [
    `These numbers are from mimocell ${made.version}, with numerics version ${made.kernel.numerics}. This release has version ${NUMERICS_VERSIONS[engine]}, so running the scenario again may give other numbers. CHANGELOG.md says which results changed.`,
  ];
}

// What the results of all studies share.
import type { Kernel } from '../kernel/kernel.js';
import { VERSION } from '../version.js';

/** The version of stored results and checkpoints. */
export const FORMAT = 1;

const PERCENTILES = Array.from({ length: 99 }, (_, index) => (index + 1) / 100);

/** Those at which a result gives its distributions. */
export const PROBABILITIES = [0.001, 0.002, 0.005, ...PERCENTILES, 0.995, 0.998, 0.999];

/** How a run with `sampling.precision` ended. */
export interface PrecisionOutcome {
  target: number;
  /** The largest half-width over its mean under `capacity`, or of a system's two efficiencies. */
  achieved: number;
  /** False where the run stopped at `maxRounds` short of the target, or has not ended. */
  reached: boolean;
  rounds: number;
  maxRounds: number;
}

/** What made a result. */
export interface Provenance {
  format: typeof FORMAT;
  /** Of the package. */
  version: string;
  /** The one that ran. `numerics` rises whenever a release changes this engine's results. `remark` says why `native` did not run. */
  kernel: { name: string; hash: string; numerics: number; remark?: string };
  /** Of this call alone, without work taken from a checkpoint. A sweep's points all carry the whole sweep's. */
  timing: { seconds: number; threads: number; snapshotsPerSecond: number };
}

/** As much of it as is known before the work. */
export type Maker = Omit<Provenance, 'timing'>;

export const makerOf = ({ name, hash }: Kernel, { numerics }: { numerics: number }): Maker => ({
  format: FORMAT,
  version: VERSION,
  kernel: { name, hash, numerics },
});

/** For a result that is put together from stored batches. */
export const untimed = ({ format, version, kernel }: Maker): Provenance => ({
  format,
  version,
  kernel,
  timing: { seconds: 0, threads: 0, snapshotsPerSecond: 0 },
});

export const isSweepResult = <Own extends { kind: string }>(
  result: Own,
): result is Extract<Own, { kind: `${string}-sweep` }> => /-sweep$/.test(result.kind);

export const kernelWarnings = ({ kernel: { remark } }: Provenance): string[] => (remark ? [remark] : []);

/** For stored work that today's study, of the version `numerics`, might not give again. */
export function numericsWarnings({ version, kernel }: Pick<Maker, 'version' | 'kernel'>, numerics: number): string[] {
  if (kernel.numerics === numerics) return [];
  return [
    `These numbers are from mimocell ${version}, with numerics version ${kernel.numerics}. This release has version ${numerics}, so running the scenario again may give other numbers. CHANGELOG.md says which results changed.`,
  ];
}

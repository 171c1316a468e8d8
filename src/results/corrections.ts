// Which work of an earlier numerics version can be joined with today's, and why the rest cannot.
import { NUMERICS_VERSION } from '../kernel/variants.js';
import { portCount } from '../model/antenna.js';
import { codebookPanel } from '../model/codebook.js';
import { isSystemScenario } from '../scenario/engines.js';
import { familyOf } from '../scenario/own-antennas.js';
import { toParsed } from '../scenario/parsed.js';
import { sharedLossDb } from '../scenario/patterns.js';
import type { AnyResolved, ResolvedScenario } from '../scenario/schema.js';
import { toAntenna, toSetup } from '../scenario/setup.js';
import type { Result } from './result.js';
import { hasSmallRounds, SMALL_ROUNDS_NUMERICS, TRUSTED_POSITIONS } from './stopping.js';

/** A change to some results. One that moves only their last bits needs no entry. */
export interface Correction {
  /** The first numerics version that has it. */
  numerics: number;
  touches(scenario: ResolvedScenario): boolean;
  /** What was wrong before, as a clause. */
  reason: string;
  /** True where every batch is as it was, so that only a run which had already ended is touched. */
  keepsBatches?: boolean;
}

const FIRST_NUMERICS = 1;

function hasCorrectedCodebook(scenario: ResolvedScenario): boolean {
  if (!scenario.csit.includes('codebook')) return false;
  const [bs, ms] = [toAntenna(scenario, 'bs'), toAntenna(scenario, 'ms')];
  const { halves, sizes } = codebookPanel(bs);
  const mostRank = Math.min(portCount(bs), portCount(ms));
  return halves === 2 && (mostRank >= 5 || (mostRank >= 2 && sizes[0] === sizes[1] && sizes[0] > 2));
}

function hasSharedLoss(scenario: ResolvedScenario): boolean {
  const parsed = toParsed(scenario);
  return parsed.patternFile !== undefined && familyOf(parsed).hasElevation && sharedLossDb(parsed.patternFile) > 0;
}

const CORRECTIONS: Correction[] = [
  {
    numerics: 2,
    touches: hasSharedLoss,
    reason: 'a loss that both cuts of the antenna pattern share was counted twice',
  },
  {
    numerics: 2,
    touches: hasCorrectedCodebook,
    reason: 'the Type I codebook departed from TS 38.214 at ranks 5 to 8, and at rank 2 on square panels',
  },
  {
    numerics: SMALL_ROUNDS_NUMERICS,
    touches: hasSmallRounds,
    reason: `sampling.precision stopped short of ${TRUSTED_POSITIONS} positions, before its intervals could be trusted`,
    keepsBatches: true,
  },
];

/** Earlier numerics versions gave wrong rates where later ones refuse to give any. */
export const LOST_PRECISION = {
  numerics: 2,
  reason: 'double precision could not hold the rates of nearly singular channels over 120 dB above the noise',
};
/** Below the 120 dB at which the kernel begins to refuse, since fading and array gain add to the stored mean power. */
const DOUBTFUL_SNR_DB = 110;
/** In wavelengths. Closer antennas have almost the same channel, whatever the scattering. */
const COINCIDENT_SPACING = 0.01;

/** Whether a result is old enough, and its signals strong enough, for that. Only computing it again can tell. */
export function mayHaveLostPrecision({ kernel, scenario, distributions }: Result): boolean {
  if (kernel.numerics >= LOST_PRECISION.numerics || scenario.bs.antennas * scenario.ms.antennas === 1) return false;
  const { network, radio } = toSetup(scenario);
  const powerDbm = Math.max(...network.sites.flatMap(({ sectors }) => sectors.map((sector) => sector.powerDbm)));
  return powerDbm - distributions.couplingLossDb[0] - radio.noiseDbm > DOUBTFUL_SNR_DB;
}

export function hasCoincidentAntennas(scenario: ResolvedScenario): boolean {
  const { bs, ms } = toParsed(scenario);
  return [bs, ms].some(
    ({ antennas, polarisation, spacingWavelengths = Infinity }) =>
      antennas > (polarisation === 'vertical' ? 1 : 2) && spacingWavelengths < COINCIDENT_SPACING,
  );
}

/** The first correction between two numerics versions that touches any of the scenarios. */
export function correctionBetween(
  versions: readonly [number, number],
  scenarios: readonly AnyResolved[],
  kind: 'batches' | 'ending' = 'batches',
): Correction | undefined {
  return CORRECTIONS.find(
    ({ numerics, touches, keepsBatches = false }) =>
      numerics > Math.min(...versions) &&
      numerics <= Math.max(...versions) &&
      keepsBatches === (kind === 'ending') &&
      scenarios.some((scenario) => !isSystemScenario(scenario) && touches(scenario)),
  );
}

/** Whether the list of corrections covers this version. */
const isKnown = (numerics: number): boolean => numerics >= FIRST_NUMERICS && numerics <= NUMERICS_VERSION;

/** Whether two numerics versions give these scenarios the same batches, but for their last bits. */
export const haveSameBatches = (versions: readonly [number, number], scenarios: readonly AnyResolved[]): boolean =>
  versions[0] === versions[1] || (versions.every(isKnown) && !correctionBetween(versions, scenarios));

/** The name of the kernel whose bits this one has. */
export const kernelFamily = (name: string): string => (name === 'native' ? 'simd' : name);

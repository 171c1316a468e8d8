// The parameters of TR 25.996's and SCME's links, for assembly/propagation/scm.ts.
import {
  ARRIVAL_OFFSETS_DEG,
  DELAY_STEPS,
  macroFactor,
  signedOffsets,
  type ScmPropagation,
} from '../../radio/model/scm.js';
import type { Setup } from '../../radio/model/setup.js';
import { block, int, list, optional, real, reals, type FieldsOf } from '../bridge/declare.js';
import { foldScm } from '../folding.js';
import { turns } from './angles.js';

const LossLawBlock = block('LossLawBlock', reals('interceptDb', 'slopeDb', 'shadowingDb'));
const SpreadBlock = block('SpreadBlock', reals('logMean', 'logDeviation', 'ratio'));

export const ScmBlock = block('ScmBlock', {
  paths: int,
  loss: LossLawBlock,
  shadowingCorrelation: real,
  /** An environment has one of these two. */
  micro: optional(block('MicroBlock', reals('maxDelaySeconds', 'departureRange'))),
  macro: optional(
    block('MacroBlock', { delaySeconds: SpreadBlock, angleDeg: SpreadBlock, correlationFactor: list(real) }),
  ),
  arrivalDecay: real,
  /** One for each ray of a path, in the order of its taps. */
  departureOffsets: list(real),
  arrivalOffsets: list(real),
  midPathDelaysSeconds: list(real),
  /** The steps to which delays are rounded in the time 1 / bandwidth, or 0 for no rounding. */
  delaySteps: real,
  lineOfSight: optional(
    block('LineOfSightBlock', {
      loss: LossLawBlock,
      ...reals('peakProbability', 'rangeMetres', 'riceDb', 'riceDbPerMetre', 'riceDbPerDecade'),
    }),
  ),
  crossPolarisation: optional(block('CrossPolarBlock', reals('meanDb', 'perPowerDb', 'deviationDb'))),
});

export function scmFields(model: ScmPropagation, { fading }: Setup): FieldsOf<typeof ScmBlock> {
  const { spreads, lineOfSight, midPaths } = model;
  const [{ nlos, los }, offsets, hasRays] = [
    foldScm(model),
    signedOffsets(model.departureOffsetsDeg),
    fading === 'rays',
  ];
  return {
    paths: model.paths,
    loss: nlos,
    shadowingCorrelation: model.shadowingCorrelation,
    micro:
      spreads.kind === 'micro'
        ? { maxDelaySeconds: spreads.maxDelaySeconds, departureRange: turns(spreads.aodRangeDeg) }
        : undefined,
    macro:
      spreads.kind === 'macro'
        ? { ...spreads, correlationFactor: macroFactor(model.shadowingCorrelation).flat() }
        : undefined,
    arrivalDecay: model.arrivalDecay,
    departureOffsets: hasRays ? midPaths.flatMap(({ rays }) => rays.map((ray) => turns(offsets[ray]))) : [0],
    arrivalOffsets: hasRays ? signedOffsets(ARRIVAL_OFFSETS_DEG).map(turns) : [0],
    midPathDelaysSeconds: hasRays ? midPaths.map(({ delaySeconds }) => delaySeconds) : [0],
    delaySteps: model.roundDelays ? DELAY_STEPS : 0,
    lineOfSight: los &&
      lineOfSight && {
        loss: los,
        peakProbability: lineOfSight.probability.peak,
        rangeMetres: lineOfSight.probability.rangeMetres,
        riceDb: lineOfSight.riceDb.intercept,
        riceDbPerMetre: lineOfSight.riceDb.perMetre,
        riceDbPerDecade: lineOfSight.riceDb.perDecade,
      },
    crossPolarisation: model.crossPolarisation,
  };
}

/** Micro environments draw delays evenly up to a bound. Rounding may add half a step to that, and one step is allowed. */
export function longestScmDelaySeconds({ spreads, midPaths, paths }: ScmPropagation, { radio }: Setup): number {
  const excess = paths === 1 ? 0 : spreads.kind === 'micro' ? spreads.maxDelaySeconds : Infinity;
  return excess + 1 / (DELAY_STEPS * radio.bandwidthHz) + Math.max(...midPaths.map(({ delaySeconds }) => delaySeconds));
}

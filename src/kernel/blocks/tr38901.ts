// The parameters of TR 38.901's links, for assembly/propagation/tr38901*.ts. model/tr38901-folded.ts explains the formulas.
import type { FoldedLoss } from '../../radio/model/tr38901-folded.js';
import type { Tr38901State } from '../../radio/model/tr38901-state.js';
import {
  CAR_LOSS,
  clusterCount,
  RAY_OFFSETS,
  ROUNDED_LIGHT_SPEED,
  SUB_CLUSTERS,
  type Tr38901Propagation,
} from '../../radio/model/tr38901.js';
import { block, flag, int, list, numbering, optional, real, reals, rowOf, type FieldsOf } from '../bridge/declare.js';
import { foldTr38901 } from '../folding.js';
import { turns } from './angles.js';

const NormalBlock = block('NormalBlock', reals('mean', 'deviation'));

const UserPlacementBlock = block('UserPlacementBlock', {
  ...reals('heightMetres', 'indoorShare', 'maxDepthMetres', 'minOutdoorMetres', 'highLossShare', 'carShare'),
  hasUpperFloors: flag,
  mixedBuildings: optional(
    block('MixedBuildingsBlock', reals('homeFloors', 'commercialShare', 'commercialFloors', 'commercialDepthMetres')),
  ),
  hasDepthPerLink: flag,
  lowLossDb: NormalBlock,
  highLossDb: NormalBlock,
  carLossDb: NormalBlock,
});

const PathLossBlock = block('PathLossBlock', {
  ...reals('losInterceptDb', 'losSlopeDb', 'losPerMetreDb', 'farShadowingDb'),
  ...reals('breakpointPerSquareMetre', 'environmentMetres'),
  breakpointIsSlant: flag,
  ...reals('nlosInterceptDb', 'nlosSlopeDb', 'nlosPerHeightDb', 'nlosPerSquaredLogHeightDb'),
  nlosFloor: optional(block('LossLineBlock', reals('interceptDb', 'slopeDb'))),
  nlosMayUndercutLos: flag,
  losProbability: block('LosProbabilityBlock', {
    ...reals('certainMetres', 'nearMetres', 'startMetres', 'decayMetres'),
    far: optional(block('FarProbabilityBlock', reals('start', 'scale', 'decay'))),
    clutter: list(block('ClutterBlock', reals('perMetre', 'heightMetres'))),
  }),
  favoursHighUsers: flag,
});

/** The numbers of a link state besides its large-scale parameters. */
export const StateValue = numbering('StateValue', [
  'xprDb',
  'xprDeviationDb',
  'delayScaling',
  'clusters',
  'clusterShadowingDb',
  'clusterAsd',
  'clusterAsa',
  'clusterZsa',
  'clusterDelaySeconds',
  'azimuthScaling',
  'zenithScaling',
]);

const StateBlock = block('StateBlock', {
  /** A row of `StateValue`. */
  values: list(real),
  /** Of the seven large-scale parameters. */
  means: list(real),
  deviations: list(real),
  correlationFactor: list(real),
});

const ZenithSpreadBlock = block(
  'ZenithSpreadBlock',
  reals('floor', 'constant', 'perKm', 'heightMetres', 'above', 'below', 'deviation'),
);

export const Tr38901Block = block('Tr38901Block', {
  bsHeightMetres: real,
  users: UserPlacementBlock,
  loss: PathLossBlock,
  los: StateBlock,
  nlos: StateBlock,
  indoor: StateBlock,
  losZenith: ZenithSpreadBlock,
  nlosZenith: ZenithSpreadBlock,
  zodOffset: block('ZenithOffsetBlock', reals('e', 'scale', 'a', 'b', 'c', 'perMetre', 'h1', 'h2')),
  indoorsUsesNlosZenith: flag,
  hasFastFading: flag,
  hasGivenFields: flag,
  /** What oxygen absorbs along the direct line, and for each second of a cluster's delay. */
  ...reals('oxygenDbPerMetre', 'oxygenDbPerSecond'),
  /** The most that any state has. */
  clusterCount: int,
  rayOffsets: list(real),
  /** In units of the cluster delay spread. */
  subClusterDelays: list(real),
});

function pathLossFields({ los, breakpoint, nlos, probability, tallUsers }: FoldedLoss): FieldsOf<typeof PathLossBlock> {
  return {
    losInterceptDb: los.interceptDb,
    losSlopeDb: los.slopeDb,
    losPerMetreDb: los.perMetreDb,
    farShadowingDb: los.farShadowingDb,
    breakpointPerSquareMetre: breakpoint.perSquareMetre,
    environmentMetres: breakpoint.environmentMetres,
    breakpointIsSlant: breakpoint.slant,
    nlosInterceptDb: nlos.interceptDb,
    nlosSlopeDb: nlos.slopeDb,
    nlosPerHeightDb: nlos.perHeightDb,
    nlosPerSquaredLogHeightDb: nlos.perSquaredLogHeightDb ?? 0,
    nlosFloor: nlos.floor,
    nlosMayUndercutLos: nlos.mayUndercutLos ?? false,
    losProbability: {
      certainMetres: probability.certain,
      nearMetres: probability.near,
      startMetres: probability.start,
      decayMetres: probability.decay,
      far: probability.far,
      clutter: probability.clutter ?? [],
    },
    favoursHighUsers: tallUsers,
  };
}

function stateFields(state: Tr38901State): FieldsOf<typeof StateBlock> {
  const [[xprDb, xprDeviationDb], [azimuthScaling, zenithScaling]] = [state.xprDb, state.scaling];
  const [clusterAsd, clusterAsa, clusterZsa] = state.clusterSpreadsDeg.map(turns);
  return {
    values: rowOf(StateValue, {
      ...state,
      xprDb,
      xprDeviationDb,
      clusterAsd,
      clusterAsa,
      clusterZsa,
      azimuthScaling,
      zenithScaling,
    }),
    means: state.means,
    deviations: state.deviations,
    correlationFactor: state.factor.flat(),
  };
}

export function tr38901Fields(model: Tr38901Propagation): FieldsOf<typeof Tr38901Block> {
  const [{ users, states }, { loss, zenith }] = [model, foldTr38901(model)];
  const normal = ([mean, deviation]: readonly number[]) => ({ mean, deviation });
  return {
    bsHeightMetres: model.bsHeightMetres,
    users: {
      ...users,
      hasUpperFloors: users.upperFloors,
      mixedBuildings: users.mixedBuildings,
      hasDepthPerLink: users.hasDepthPerLink ?? false,
      lowLossDb: normal(users.lowLoss),
      highLossDb: normal(users.highLoss),
      carLossDb: normal(CAR_LOSS),
    },
    loss: pathLossFields(loss),
    los: stateFields(states.los),
    nlos: stateFields(states.nlos),
    indoor: stateFields(states.indoor),
    losZenith: zenith.los,
    nlosZenith: zenith.nlos,
    zodOffset: zenith.offset,
    indoorsUsesNlosZenith: zenith.indoorsAlwaysNlos,
    hasFastFading: model.fastFading,
    hasGivenFields: model.hasGivenFields ?? false,
    oxygenDbPerMetre: model.oxygenDbPerMetre,
    oxygenDbPerSecond: model.oxygenDbPerMetre * ROUNDED_LIGHT_SPEED,
    clusterCount: clusterCount(model),
    rayOffsets: RAY_OFFSETS,
    subClusterDelays: SUB_CLUSTERS.map(({ delay }) => delay),
  };
}

// The blocks of the first stage: the sites, and a propagation model's parameters.
import { slantsOf } from '../model/antenna.js';
import { channelModelOf, raysByTap, type Family, type Propagation } from '../model/propagation.js';
import {
  ARRIVAL_OFFSETS_DEG,
  DELAY_STEPS,
  macroFactor,
  signedOffsets,
  type LogNormalSpread,
  type LossLaw,
  type ScmPropagation,
} from '../model/scm.js';
import type { Setup } from '../model/setup.js';
import { strataSteps } from '../model/strata.js';
import { clusterCount, RAY_OFFSETS, SUB_CLUSTERS, type Tr38901Propagation } from '../model/tr38901.js';
import type { ZenithRow } from '../model/tr38901-folded.js';
import type { Tr38901State } from '../model/tr38901-state.js';
import type { Blocks } from './blocks.js';
import { foldScm, foldTr38901 } from './folding.js';
import * as layout from './layout.js';

const { Links, Model, Scm, State, Tr38901 } = layout;

export const turns = (degrees: number): number => degrees / 360;

function scmBlock(blocks: Blocks, model: ScmPropagation, { fading }: Setup): number {
  const { spreads, lineOfSight, crossPolarisation, midPaths } = model;
  const { nlos, los } = foldScm(model);
  const law = ({ interceptDb, slopeDb, shadowingDb }: LossLaw) =>
    blocks.block({
      [layout.LossLaw.InterceptDb]: interceptDb,
      [layout.LossLaw.SlopeDb]: slopeDb,
      [layout.LossLaw.ShadowingDb]: shadowingDb,
    });
  const spread = ({ logMean, logDeviation, ratio }: LogNormalSpread) =>
    blocks.block({
      [layout.Spread.LogMean]: logMean,
      [layout.Spread.LogDeviation]: logDeviation,
      [layout.Spread.Ratio]: ratio,
    });
  const offsets = signedOffsets(model.departureOffsetsDeg);
  const departures = fading === 'rays' ? midPaths.flatMap(({ rays }) => rays.map((ray) => offsets[ray])) : [0];
  const lags = fading === 'rays' ? midPaths.map(({ delaySeconds }) => delaySeconds) : [0];
  return blocks.block({
    [Scm.Paths]: model.paths,
    [Scm.Loss]: law(nlos),
    [Scm.ShadowingCorrelation]: model.shadowingCorrelation,
    ...(spreads.kind === 'micro'
      ? { [Scm.MaxDelaySeconds]: spreads.maxDelaySeconds, [Scm.DepartureRange]: turns(spreads.aodRangeDeg) }
      : {
          [Scm.DelaySpread]: spread(spreads.delaySeconds),
          [Scm.AngleSpread]: spread(spreads.angleDeg),
          [Scm.Factor]: blocks.table(macroFactor(model.shadowingCorrelation).flat()),
        }),
    [Scm.ArrivalDecay]: model.arrivalDecay,
    [Scm.DepartureOffsets]: blocks.table(departures.map(turns)),
    [Scm.ArrivalOffsets]: blocks.table(fading === 'rays' ? signedOffsets(ARRIVAL_OFFSETS_DEG).map(turns) : [0]),
    [Scm.PathRays]: departures.length,
    [Scm.MidPathSeconds]: blocks.table(lags),
    [Scm.MidPaths]: lags.length,
    [Scm.DelaySteps]: model.roundDelays ? DELAY_STEPS : 0,
    [Scm.DirectLoss]: los && law(los),
    [Scm.SightPeak]: lineOfSight?.probability.peak,
    [Scm.SightRangeMetres]: lineOfSight?.probability.rangeMetres,
    [Scm.RiceDb]: lineOfSight?.riceDb.intercept,
    [Scm.RicePerMetre]: lineOfSight?.riceDb.perMetre,
    [Scm.RicePerDecade]: lineOfSight?.riceDb.perDecade,
    [Scm.Leaky]: crossPolarisation !== undefined,
    [Scm.XpdDb]: crossPolarisation?.meanDb,
    [Scm.XpdPerPowerDb]: crossPolarisation?.perPowerDb,
    [Scm.XpdDeviationDb]: crossPolarisation?.deviationDb,
  });
}

function stateBlock(blocks: Blocks, state: Tr38901State): number {
  const from = (first: number, values: readonly number[]) =>
    Object.fromEntries(values.map((value, k) => [first + k, value]));
  return blocks.block({
    ...from(State.Means, state.means),
    ...from(State.Deviations, state.deviations),
    ...from(State.Factor, state.factor.flat()),
    ...from(State.XprDb, state.xprDb),
    [State.DelayScaling]: state.delayScaling,
    [State.Clusters]: state.clusters,
    [State.ClusterShadowingDb]: state.clusterShadowingDb,
    ...from(State.ClusterAsd, state.clusterSpreadsDeg.map(turns)),
    [State.ClusterDelaySeconds]: state.clusterDelaySeconds,
    ...from(State.AzimuthScaling, state.scaling),
  });
}

function tr38901Block(blocks: Blocks, model: Tr38901Propagation): number {
  const { users, states } = model;
  const { loss, zenith } = foldTr38901(model);
  const { los: direct, breakpoint, nlos: blocked, probability } = loss;
  const zenithRow = (row: ZenithRow) =>
    blocks.table([row.floor, row.constant, row.perKm, row.heightMetres, row.above, row.below, row.deviation]);
  const { e, scale, a, b, c, perMetre, h1, h2 } = zenith.offset;
  return blocks.block({
    [Tr38901.BsHeight]: model.bsHeightMetres,
    [Tr38901.UserHeight]: users.heightMetres,
    [Tr38901.IndoorShare]: users.indoorShare,
    [Tr38901.UpperFloors]: users.upperFloors,
    [Tr38901.MaxDepth]: users.maxDepthMetres,
    [Tr38901.MinOutdoor]: users.minOutdoorMetres,
    [Tr38901.HighLossShare]: users.highLossShare,
    [Tr38901.LowLoss]: blocks.table(users.lowLoss),
    [Tr38901.HighLoss]: blocks.table(users.highLoss),
    [Tr38901.OutdoorLoss]: blocks.table(users.outdoorLoss),
    [Tr38901.DirectDb]: direct.interceptDb,
    [Tr38901.DirectSlopeDb]: direct.slopeDb,
    [Tr38901.DirectPerMetreDb]: direct.perMetreDb,
    [Tr38901.FarShadowingDb]: direct.farShadowingDb,
    [Tr38901.BreakPerSquareMetre]: breakpoint.perSquareMetre,
    [Tr38901.BreakEnvironment]: breakpoint.environmentMetres,
    [Tr38901.BreakSlant]: breakpoint.slant,
    [Tr38901.BlockedDb]: blocked.interceptDb,
    [Tr38901.BlockedSlopeDb]: blocked.slopeDb,
    [Tr38901.BlockedPerHeightDb]: blocked.perHeightDb,
    [Tr38901.SightCertain]: probability.certain,
    [Tr38901.SightNear]: probability.near,
    [Tr38901.SightStart]: probability.start,
    [Tr38901.SightDecay]: probability.decay,
    [Tr38901.TallUsers]: loss.tallUsers,
    [Tr38901.Los]: stateBlock(blocks, states.los),
    [Tr38901.Nlos]: stateBlock(blocks, states.nlos),
    [Tr38901.Indoor]: stateBlock(blocks, states.indoor),
    [Tr38901.LosZenith]: zenithRow(zenith.los),
    [Tr38901.NlosZenith]: zenithRow(zenith.nlos),
    [Tr38901.ZenithOffset]: blocks.table([e, scale, a, b, c, perMetre, h1, h2]),
    [Tr38901.IndoorsAlwaysNlos]: zenith.indoorsAlwaysNlos,
    [Tr38901.FastFading]: model.fastFading,
    [Tr38901.Clusters]: clusterCount(model),
    [Tr38901.RayOffsets]: blocks.table(RAY_OFFSETS),
    [Tr38901.SubClusterDelays]: blocks.table(SUB_CLUSTERS.map(({ delay }) => delay)),
  });
}

const FAMILIES: {
  [F in Family]: { id: layout.Model; block(blocks: Blocks, model: Propagation<F>, setup: Setup): number };
} = {
  scm: { id: Model.Scm, block: scmBlock },
  '38.901': { id: Model.Tr38901, block: tr38901Block },
};

const familyBlock = <F extends Family>(family: F, blocks: Blocks, model: Propagation<F>, setup: Setup): number =>
  FAMILIES[family].block(blocks, model, setup);

export function linksBlock(blocks: Blocks, setup: Setup): number {
  const { network, propagation, bs, ms, radio } = setup;
  const [commonStep, ...steps] = strataSteps(network.sites.length);
  const tapRays = raysByTap(setup);
  const family = channelModelOf(propagation);
  return blocks.block({
    [Links.Model]: FAMILIES[propagation.model].id,
    [Links.Parameters]: familyBlock(propagation.model, blocks, propagation, setup),
    [Links.Sites]: blocks.table(network.sites.flatMap(({ x, y }, site) => [x, y, steps[site]])),
    [Links.SiteCount]: network.sites.length,
    [Links.CommonStratumStep]: commonStep,
    [Links.Shifts]: blocks.table([0, 0, ...network.wrapShifts.flatMap(({ x, y }) => [x, y])]),
    [Links.ShiftCount]: network.wrapShifts.length + 1,
    [Links.TapRays]: blocks.table(tapRays),
    [Links.Taps]: tapRays.length,
    [Links.Rays]: tapRays.reduce((total, rays) => total + rays),
    [Links.Direct]: family.hasDirectRay(propagation),
    [Links.Elevated]: family.hasElevation,
    [Links.Polarised]: [bs, ms].some((end) => end.downtiltDeg || slantsOf(end).length > 1 || slantsOf(end)[0] !== 0),
    [Links.BandwidthHz]: radio.bandwidthHz,
  });
}

// A link's state and large-scale parameters (TR 38.901, 7.5, step 4, with tables 7.5-6 to 7.5-9).
import { SiteDraw } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { StateValue, Tr38901Block, ZenithOffsetBlock, ZenithSpreadBlock } from '../generated/blocks';
import { List } from '../list';
import { atan2Turns, log10, pow10 } from '../math/functions';
import {
  add,
  affine,
  at,
  greater,
  lesser,
  mul,
  mulAdd,
  mulSub,
  not,
  plus,
  set,
  splat,
  sub,
  times,
  where,
} from '../math/lanes';
import { normal } from '../math/random';
import { SiteView } from './mobile';
import { Angle } from './rays';
import { User } from './tr38901-loss';

/** The large-scale parameters. The four angle spreads are in the order of `Angle`. */
export enum LargeScale {
  ShadowingDb,
  RiceDb,
  LogDelaySpread,
  LogAngleSpreads,
  LogZsd = LogAngleSpreads + 2,
  Count = LogAngleSpreads + 4,
}

/** The link that is being drawn. Each lane may be in another state, so the state's numbers are vectors too. */
@unmanaged export class LinkState {
  /** A row of `StateValue`. */
  values: i32;
  /** Rows of `LargeScale`: the parameters' means and deviations, and the parameters as they were drawn. */
  means: i32;
  deviations: i32;
  drawn: i32;
  /** Rows of `Angle`: the direction about which the clusters lie, and the spread of the rays within a cluster. */
  centres: i32;
  raySpreads: i32;
}

export function createLinkState(arena: Arena): LinkState {
  const state = arena.create<LinkState>();
  state.values = arena.vectors(StateValue.Count);
  state.means = arena.vectors(LargeScale.Count);
  state.deviations = arena.vectors(LargeScale.Count);
  state.drawn = arena.vectors(LargeScale.Count);
  state.centres = arena.vectors(Angle.Count);
  state.raySpreads = arena.vectors(Angle.Count);
  return state;
}

/** Each lane's entry of the list for its state. */
@inline function byState<V>(user: i32, los: List<f64>, nlos: List<f64>, indoor: List<f64>, index: i32): V {
  const outdoors = where(at<V>(user, User.IsLos), splat<V>(los[index]), splat<V>(nlos[index]));
  return where(at<V>(user, User.IsIndoors), splat<V>(indoor[index]), outdoors);
}

function chooseState<V>(state: LinkState, model: Tr38901Block, user: i32, hasDirectRay: V): void {
  const los = model.los,
    nlos = model.nlos,
    indoor = model.indoor;
  for (let k = 0; k < StateValue.Count; k++)
    set(state.values, k, byState<V>(user, los.values, nlos.values, indoor.values, k));
  for (let k = 0; k < LargeScale.Count; k++) {
    set(state.means, k, byState<V>(user, los.means, nlos.means, indoor.means, k));
    set(state.deviations, k, byState<V>(user, los.deviations, nlos.deviations, indoor.deviations, k));
  }
  const isFar = mul(hasDirectRay, at<V>(user, User.IsPastBreakpoint)),
    nearDb = at<V>(state.deviations, LargeScale.ShadowingDb);
  set(state.deviations, LargeScale.ShadowingDb, where(isFar, splat<V>(model.loss.farShadowingDb), nearDb));
}

function meanLogZsd<V>(law: ZenithSpreadBlock, heightMetres: V, metres: V): V {
  const rise = plus(heightMetres, -law.heightMetres),
    above = greater(rise, splat<V>(0)),
    below = lesser(rise, splat<V>(0));
  const byDistance = affine(law.constant, law.perKm / 1000, metres);
  return greater(
    mulSub(below, splat<V>(law.below), mulAdd(above, splat<V>(law.above), byDistance)),
    splat<V>(law.floor),
  );
}

function zodOffset<V>(law: ZenithOffsetBlock, heightMetres: V, metres: V): V {
  const exponent = affine(law.c, law.a, log10(greater(metres, splat<V>(law.b))));
  const power = pow10(mulAdd(plus(heightMetres, -1.5), splat<V>(law.perMetre), exponent));
  const between = sub(atan2Turns(splat<V>(law.h1), metres), atan2Turns(splat<V>(law.h2), metres));
  return add(affine(law.e / 360, -law.scale / 360, power), between);
}

/** Tables 7.5-7 to 7.5-9, and the centres and ray spreads of step 7. */
function setAngleStatistics<V>(state: LinkState, model: Tr38901Block, user: i32, view: i32, zenith: V): void {
  const metres = at<V>(view, SiteView.DistanceMetres),
    bearing = at<V>(view, SiteView.Bearing);
  const isIndoors = at<V>(user, User.IsIndoors),
    height = at<V>(user, User.HeightMetres);
  const usesLosRow = mul(at<V>(user, User.IsLos), not(times(isIndoors, model.indoorsUsesNlosZenith ? 1 : 0)));
  const logMean = where(
    usesLosRow,
    meanLogZsd(model.losZenith, height, metres),
    meanLogZsd(model.nlosZenith, height, metres),
  );
  set(state.means, LargeScale.LogZsd, logMean);
  set(
    state.deviations,
    LargeScale.LogZsd,
    where(usesLosRow, splat<V>(model.losZenith.deviation), splat<V>(model.nlosZenith.deviation)),
  );
  set(state.centres, Angle.DepartureAzimuth, bearing);
  set(state.centres, Angle.ArrivalAzimuth, plus(bearing, 0.5));
  set(
    state.centres,
    Angle.DepartureZenith,
    mulAdd(not(usesLosRow), zodOffset(model.zodOffset, height, metres), zenith),
  );
  set(state.centres, Angle.ArrivalZenith, where(isIndoors, splat<V>(0.25), sub(splat<V>(0.5), zenith)));
  set(state.raySpreads, Angle.DepartureAzimuth, at<V>(state.values, StateValue.ClusterAsd));
  set(state.raySpreads, Angle.ArrivalAzimuth, at<V>(state.values, StateValue.ClusterAsa));
  set(state.raySpreads, Angle.DepartureZenith, times(pow10(logMean), 3.0 / 8 / 360));
  set(state.raySpreads, Angle.ArrivalZenith, at<V>(state.values, StateValue.ClusterZsa));
}

/** Colours seven independent normals by the Cholesky factor of their correlation. From the last row up it needs no copy. */
function drawCorrelated<V>(state: LinkState, model: Tr38901Block, user: i32, view: i32): void {
  const drawn = state.drawn,
    los = model.los.correlationFactor,
    nlos = model.nlos.correlationFactor,
    indoor = model.indoor.correlationFactor;
  set(drawn, LargeScale.ShadowingDb, at<V>(view, SiteView.Shadowing));
  for (let k = 1; k < LargeScale.Count; k++)
    set(
      drawn,
      k,
      model.hasGivenFields ? at<V>(view, SiteView.Shadowing + k) : normal<V>(view, SiteDraw.LargeScale + k),
    );
  for (let row = LargeScale.Count - 1; row >= 0; row--) {
    let total = splat<V>(0);
    for (let k = 0; k <= row; k++)
      total = mulAdd(byState<V>(user, los, nlos, indoor, row * LargeScale.Count + k), at<V>(drawn, k), total);
    set(drawn, row, mulAdd(total, at<V>(state.deviations, row), at<V>(state.means, row)));
  }
}

/** After `drawPathLoss`. The zenith is that of the straight line from the site to the user. */
export function drawLargeScale<V>(
  state: LinkState,
  model: Tr38901Block,
  user: i32,
  view: i32,
  zenith: V,
  hasDirectRay: V,
): void {
  chooseState(state, model, user, hasDirectRay);
  setAngleStatistics(state, model, user, view, zenith);
  drawCorrelated<V>(state, model, user, view);
}

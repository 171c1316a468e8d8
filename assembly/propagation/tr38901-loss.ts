// A user's place indoors or outdoors, and a link's line of sight and path loss (TR 38.901, 7.2 and 7.4). The host folds
// each environment's formulas into the one form that is evaluated here.
import { SiteDraw, SnapshotDraw } from '../../src/radio/model/draws';
import {
  LosProbabilityBlock,
  MixedBuildingsBlock,
  NormalBlock,
  PathLossBlock,
  Tr38901Block,
  UserPlacementBlock,
} from '../generated/blocks';
import { exists } from '../list';
import { norm } from '../math/complex';
import { exp, log10 } from '../math/functions';
import {
  add,
  affine,
  at,
  div,
  floored,
  greater,
  ifLess,
  inverse,
  isLess,
  lesser,
  mul,
  mulAdd,
  not,
  plus,
  root,
  set,
  splat,
  square,
  sub,
  times,
  where,
  whereLess,
} from '../math/lanes';
import { needsDoubleIfTied } from '../math/precision';
import { normal, uniform } from '../math/random';
import { Mobile, SiteView, lineOfSightOnLand, lossOnLand } from './mobile';
import { drawEvent } from './rays';

/** The vectors of a user's row. The last two are flags of the link that was drawn last. */
export enum User {
  IsIndoors,
  HeightMetres,
  DepthMetres,
  PenetrationDb,
  IsLos,
  IsPastBreakpoint,
  Size,
}

/** A whole number below `count`, each as likely as the others. */
function drawChoice<V>(stream: i32, index: i32, count: V): V {
  const place = mul(count, uniform<V>(stream, index)),
    chosen = floored(place);
  needsDoubleIfTied(place, chosen, splat<V>(1e-7));
  return chosen;
}


@inline function penetrationDb<V>(law: NormalBlock, draw: V): V {
  return affine(law.mean, law.deviation, draw);
}

/** Sets the floor and the depth of a user in a suburb's home or commercial building (table 7.2-5). */
function placeInSuburb<V>(user: i32, users: UserPlacementBlock, mix: MixedBuildingsBlock, stream: i32, depth: V): void {
  const isIndoors = at<V>(user, User.IsIndoors),
    isCommercial = drawEvent(stream, SnapshotDraw.Commercial, splat<V>(mix.commercialShare));
  const floors = where(isCommercial, splat<V>(mix.commercialFloors), splat<V>(mix.homeFloors)),
    maxDepth = where(isCommercial, splat<V>(mix.commercialDepthMetres), splat<V>(users.maxDepthMetres));
  const floor = mul(isIndoors, drawChoice(stream, SnapshotDraw.Floor, floors));
  set(user, User.HeightMetres, affine(users.heightMetres, 3, floor));
  set(user, User.DepthMetres, mul(mul(isIndoors, depth), maxDepth));
}

export function drawUser<V>(user: i32, users: UserPlacementBlock, mobile: Mobile): void {
  const stream = mobile.stream;
  const isIndoors = drawEvent(stream, SnapshotDraw.Indoors, splat<V>(users.indoorShare));
  const floors = plus(drawChoice(stream, SnapshotDraw.Floors, splat<V>(5)), 4);
  const floor = times(mul(isIndoors, drawChoice(stream, SnapshotDraw.Floor, floors)), users.hasUpperFloors ? 1 : 0);
  const depth = lesser(uniform<V>(stream, SnapshotDraw.Depth), uniform<V>(stream, SnapshotDraw.OtherDepth));
  const isHighLoss = drawEvent(stream, SnapshotDraw.Building, splat<V>(users.highLossShare));
  const draw = normal<V>(stream, SnapshotDraw.Penetration);
  const wallDb = where(isHighLoss, penetrationDb(users.highLossDb, draw), penetrationDb(users.lowLossDb, draw));
  set(user, User.IsIndoors, isIndoors);
  set(user, User.HeightMetres, affine(users.heightMetres, 3, floor));
  set(user, User.DepthMetres, times(mul(isIndoors, depth), users.maxDepthMetres));
  const carDb = ifLess(
    uniform<V>(stream, SnapshotDraw.Car),
    splat<V>(users.carShare),
    penetrationDb(users.carLossDb, draw),
  );
  set(user, User.PenetrationDb, where(isIndoors, wallDb, carDb));
  if (exists(users.mixedBuildings)) placeInSuburb(user, users, users.mixedBuildings, stream, depth);
}

/** UMa's C(d, h), by which a user high above the street sees the site more often (tables 7.4.1-1 and 7.4.2-1). */
function highUserTerm<V>(loss: PathLossBlock, user: i32, metres: V): V {
  if (!loss.favoursHighUsers) return splat<V>(0);
  const height = times(greater(plus(at<V>(user, User.HeightMetres), -13), splat<V>(0)), 0.1),
    hundreds = times(metres, 0.01);
  const byDistance = mul(
    times(mul(square(hundreds), hundreds), 1.25),
    exp(greater(times(metres, -1.0 / 150), splat<V>(-60))),
  );
  return ifLess(splat<V>(18), metres, mul(mul(height, root(height)), byDistance));
}

/** SMa's chance that a link clears every kind of clutter. Each kind counts by the share of the link that is below its top. */
function clearOfClutter<V>(law: LosProbabilityBlock, mastMetres: f64, height: V, metres: V): V {
  const clutter = law.clutter;
  let blocking = splat<V>(0);
  for (let kind = 0; kind < clutter.length; kind++) {
    const above = greater(sub(splat<V>(clutter[kind].heightMetres), height), splat<V>(0));
    blocking = mulAdd(above, splat<V>(clutter[kind].perMetre), blocking);
  }
  needsDoubleIfTied(metres, splat<V>(law.certainMetres), splat<V>(law.certainMetres * 1e-6));
  return exp(div(mul(blocking, metres), plus(height, -mastMetres)));
}

/** An office's probability, which jumps to a second piece far from the site. */
function withFarPiece<V>(law: LosProbabilityBlock, probability: V, metres: V): V {
  const far = law.far,
    start = splat<V>(far.start);
  needsDoubleIfTied(metres, start, times(start, 1e-6));
  const beyond = times(exp(affine(far.start / far.decay, -1 / far.decay, metres)), far.scale);
  return whereLess(start, metres, beyond, probability);
}

function drawIsLos<V>(model: Tr38901Block, user: i32, view: i32, outdoorMetres: V): V {
  const loss = model.loss,
    law = loss.losProbability,
    near = div(splat<V>(law.nearMetres), outdoorMetres);
  const beyond = mulAdd(
    exp(affine(law.startMetres / law.decayMetres, -1 / law.decayMetres, outdoorMetres)),
    not(near),
    near,
  );
  let probability = mul(beyond, plus(highUserTerm(loss, user, outdoorMetres), 1));
  if (exists(law.far)) probability = withFarPiece(law, probability, outdoorMetres);
  if (law.clutter.length > 0)
    probability = mul(
      probability,
      clearOfClutter(law, model.bsHeightMetres, at<V>(user, User.HeightMetres), outdoorMetres),
    );
  return drawEvent(
    view,
    SiteDraw.LineOfSight,
    whereLess(splat<V>(law.certainMetres), outdoorMetres, probability, splat<V>(2)),
  );
}

/** h_E of table 7.4.1-1, note 1. */
function drawEnvironmentHeight<V>(loss: PathLossBlock, user: i32, view: i32): V {
  const usual = splat<V>(loss.environmentMetres);
  if (!loss.favoursHighUsers) return usual;
  const choices = plus(floored(div(plus(at<V>(user, User.HeightMetres), -13.5), splat<V>(3))), 1);
  const term = highUserTerm(loss, user, at<V>(view, SiteView.DistanceMetres));
  const isUsual = drawEvent(view, SiteDraw.RaisedEnvironment, inverse(plus(term, 1)));
  const raised = affine(12, 3, drawChoice(view, SiteDraw.EnvironmentHeight, greater(choices, splat<V>(1))));
  return where(mul(not(isUsual), choices), raised, usual);
}


@inline function nlosLossDb<V>(loss: PathLossBlock, slant: V, height: V, losDb: V): V {
  const decades = log10(slant),
    floor = loss.nlosFloor;
  const streetLevelDb = affine(loss.nlosInterceptDb, loss.nlosSlopeDb, decades);
  let lossDb = mulAdd(plus(height, -1.5), splat<V>(loss.nlosPerHeightDb), streetLevelDb);
  if (loss.nlosPerSquaredLogHeightDb != 0)
    lossDb = mulAdd(square(log10(times(height, 11.75))), splat<V>(loss.nlosPerSquaredLogHeightDb), lossDb);
  if (exists(floor)) lossDb = greater(lossDb, affine(floor.interceptDb, floor.slopeDb, decades));
  return loss.nlosMayUndercutLos ? lossDb : greater(losDb, lossDb);
}

/** The part of a link that is indoors. */
@inline function drawDepth<V>(users: UserPlacementBlock, user: i32, view: i32): V {
  const depth = users.hasDepthPerLink
    ? times(mul(at<V>(user, User.IsIndoors), uniform<V>(view, SiteDraw.Depth)), users.maxDepthMetres)
    : at<V>(user, User.DepthMetres);
  return lesser(depth, greater(plus(at<V>(view, SiteView.DistanceMetres), -users.minOutdoorMetres), splat<V>(0)));
}

/** Returns the loss with the penetration and oxygen, and without shadowing, and sets the user's two flags for this link. */
export function drawPathLoss<V>(model: Tr38901Block, user: i32, view: i32, hasLand: bool): V {
  const loss = model.loss;
  const ground = at<V>(view, SiteView.DistanceMetres),
    height = at<V>(user, User.HeightMetres),
    mast = splat<V>(model.bsHeightMetres);
  const depth = drawDepth<V>(model.users, user, view);
  const drawn = model.hasGivenFields ? at<V>(view, SiteView.IsLos) : drawIsLos(model, user, view, sub(ground, depth));
  const isLos = hasLand ? lineOfSightOnLand(view, drawn) : drawn;

  const drop = sub(mast, height),
    slant = greater(root(norm(ground, drop)), splat<V>(1)),
    environment = drawEnvironmentHeight<V>(loss, user, view);
  const breakpointMetres = times(mul(sub(mast, environment), sub(height, environment)), loss.breakpointPerSquareMetre);
  const isPastBreakpoint = isLess(breakpointMetres, ground);
  needsDoubleIfTied(breakpointMetres, ground, times(ground, 1e-6));
  // The first slope holds as far as the breakpoint, and 40 dB a decade from there on.
  const firstSlopeMetres = where(
    isPastBreakpoint,
    loss.breakpointIsSlant ? root(norm(breakpointMetres, drop)) : breakpointMetres,
    slant,
  );
  const firstSlopeDb = affine(loss.losInterceptDb, loss.losSlopeDb, log10(firstSlopeMetres));
  const losDb = add(
    mulAdd(firstSlopeMetres, splat<V>(loss.losPerMetreDb), firstSlopeDb),
    times(log10(div(slant, firstSlopeMetres)), 40),
  );
  const basicDb = where(isLos, losDb, nlosLossDb(loss, slant, height, losDb));
  set(user, User.IsLos, isLos);
  set(user, User.IsPastBreakpoint, isPastBreakpoint);
  const lossDb = add(
    hasLand ? lossOnLand(view, basicDb) : basicDb,
    add(at<V>(user, User.PenetrationDb), times(depth, 0.5)),
  );
  return mulAdd(slant, splat<V>(model.oxygenDbPerMetre), lossDb);
}

// A user's place indoors or out, and a link's line of sight and path loss. Its twin is src/reference/tr38901-loss.ts.
import { Tr38901 } from '../../src/kernel/layout';
import { SiteDraw, SnapshotDraw } from '../../src/model/draws';
import { norm } from '../math/complex';
import { doubtTie } from '../math/doubt';
import { exp, log10 } from '../math/functions';
import {
  SLOT,
  add,
  all,
  at,
  div,
  floored,
  greater,
  ifLess,
  isLess,
  lesser,
  line,
  mul,
  mulAdd,
  not,
  plus,
  root,
  set,
  square,
  sub,
  times,
  where,
  whereLess,
} from '../math/lanes';
import { normal, uniform } from '../math/random';
import { real, spread, take, whole } from '../memory';
import { Site, mobile } from './mobile';

/** The slots of `user`. `Indoors`, `Sight` and `Far` are flags, and the last two are of the latest link. */
export enum User {
  Indoors,
  Height,
  Depth,
  PenetrationDb,
  Sight,
  Far,
  Size,
}

export let user = 0;

export function placeUser(): void {
  user = take(User.Size, SLOT);
}

function happens<V>(stream: i32, draw: i32, chance: V): V {
  const luck = uniform<V>(stream, draw);
  doubtTie(luck, chance, all<V>(1e-6));
  return isLess(luck, chance);
}

/** A whole number below `count`, each as likely. */
function choice<V>(stream: i32, draw: i32, count: V): V {
  const place = mul(count, uniform<V>(stream, draw)),
    chosen = floored(place);
  doubtTie(place, chosen, all<V>(1e-7));
  return chosen;
}

function penetration<V>(model: i32, field: i32, normal: V): V {
  return line(real(whole(model, field), 0), real(whole(model, field), 1), normal);
}

export function drawUser<V>(model: i32): void {
  const indoors = happens(mobile, SnapshotDraw.Indoors, spread<V>(model, Tr38901.IndoorShare));
  const floors = plus(choice(mobile, SnapshotDraw.Floors, all<V>(5)), 4);
  const floor = times(mul(indoors, choice(mobile, SnapshotDraw.Floor, floors)), real(model, Tr38901.UpperFloors));
  const depth = lesser(uniform<V>(mobile, SnapshotDraw.Depth), uniform<V>(mobile, SnapshotDraw.OtherDepth));
  const highLoss = happens(mobile, SnapshotDraw.Building, spread<V>(model, Tr38901.HighLossShare));
  const luck = normal<V>(mobile, SnapshotDraw.Penetration);
  const wallDb = where(highLoss, penetration(model, Tr38901.HighLoss, luck), penetration(model, Tr38901.LowLoss, luck));
  set(user, User.Indoors, indoors);
  set(user, User.Height, line(real(model, Tr38901.UserHeight), 3, floor));
  set(user, User.Depth, times(mul(indoors, depth), real(model, Tr38901.MaxDepth)));
  set(user, User.PenetrationDb, where(indoors, wallDb, penetration(model, Tr38901.OutdoorLoss, luck)));
}

/** UMa's C. */
function overRoofs<V>(model: i32, metres: V): V {
  if (!whole(model, Tr38901.TallUsers)) return all<V>(0);
  const height = times(greater(plus(at<V>(user, User.Height), -13), all<V>(0)), 0.1),
    hundreds = times(metres, 0.01);
  const reach = mul(times(mul(square(hundreds), hundreds), 1.25), exp(greater(times(metres, -1.0 / 150), all<V>(-60))));
  return ifLess(all<V>(18), metres, mul(mul(height, root(height)), reach));
}

function drawSight<V>(model: i32, site: i32, outdoors: V): V {
  const near = div(spread<V>(model, Tr38901.SightNear), outdoors),
    decay = real(model, Tr38901.SightDecay);
  const beyond = mulAdd(exp(line(real(model, Tr38901.SightStart) / decay, -1 / decay, outdoors)), not(near), near);
  const chance = mul(beyond, plus(overRoofs(model, outdoors), 1));
  return happens(
    site,
    SiteDraw.LineOfSight,
    whereLess(spread<V>(model, Tr38901.SightCertain), outdoors, chance, all<V>(2)),
  );
}

function drawEnvironmentHeight<V>(model: i32, site: i32): V {
  const usual = spread<V>(model, Tr38901.BreakEnvironment);
  if (!whole(model, Tr38901.TallUsers)) return usual;
  const choices = plus(floored(div(plus(at<V>(user, User.Height), -13.5), all<V>(3))), 1);
  const low = happens(
    site,
    SiteDraw.RaisedEnvironment,
    div(all<V>(1), plus(overRoofs(model, at<V>(site, Site.Distance)), 1)),
  );
  const raised = line(12, 3, choice(site, SiteDraw.EnvironmentHeight, greater(choices, all<V>(1))));
  return where(mul(not(low), choices), raised, usual);
}

/** With the penetration, and without shadowing. */
export function drawPathLoss<V>(model: i32, site: i32): V {
  const ground = at<V>(site, Site.Distance),
    height = at<V>(user, User.Height),
    mast = spread<V>(model, Tr38901.BsHeight);
  const depth = lesser(at<V>(user, User.Depth), greater(plus(ground, -real(model, Tr38901.MinOutdoor)), all<V>(0)));
  const sight = drawSight(model, site, sub(ground, depth));

  const drop = sub(mast, height),
    slant = root(norm(ground, drop)),
    environment = drawEnvironmentHeight<V>(model, site);
  const bend = times(mul(sub(mast, environment), sub(height, environment)), real(model, Tr38901.BreakPerSquareMetre));
  const far = isLess(bend, ground);
  doubtTie(bend, ground, times(ground, 1e-6));
  const straight = where(far, whole(model, Tr38901.BreakSlant) ? root(norm(bend, drop)) : bend, slant);
  const straightDb = line(real(model, Tr38901.DirectDb), real(model, Tr38901.DirectSlopeDb), log10(straight));
  const directDb = add(
    mulAdd(straight, spread<V>(model, Tr38901.DirectPerMetreDb), straightDb),
    times(log10(div(slant, straight)), 40),
  );
  const levelDb = line(real(model, Tr38901.BlockedDb), real(model, Tr38901.BlockedSlopeDb), log10(slant));
  const blockedDb = mulAdd(plus(height, -1.5), spread<V>(model, Tr38901.BlockedPerHeightDb), levelDb);
  set(user, User.Sight, sight);
  set(user, User.Far, far);
  return add(
    where(sight, directDb, greater(directDb, blockedDb)),
    add(at<V>(user, User.PenetrationDb), times(depth, 0.5)),
  );
}

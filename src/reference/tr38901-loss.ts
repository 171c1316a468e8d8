// A user's place indoors or out, and a link's line of sight and path loss (TR 38.901, 7.2 and 7.4).
import { SiteDraw, SnapshotDraw } from '../model/draws.js';
import { exp, log10 } from '../model/portable-math.js';
import type { Tr38901Users } from '../model/tr38901-loss.js';
import type { Tr38901Propagation } from '../model/tr38901.js';
import type { SiteView } from './mobile.js';
import type { Stream } from './random.js';

export interface User {
  indoors: boolean;
  heightMetres: number;
  depthMetres: number;
  /** Of the wall or the car, without the depth. */
  penetrationDb: number;
}

export function drawUser(users: Tr38901Users, random: Stream): User {
  const indoors = random.uniform(SnapshotDraw.Indoors) < users.indoorShare;
  const floors = 4 + Math.floor(5 * random.uniform(SnapshotDraw.Floors));
  const floor = indoors && users.upperFloors ? Math.floor(floors * random.uniform(SnapshotDraw.Floor)) : 0;
  const building = random.uniform(SnapshotDraw.Building) < users.highLossShare ? users.highLoss : users.lowLoss;
  const [meanDb, deviationDb] = indoors ? building : users.outdoorLoss;
  const depth = Math.min(random.uniform(SnapshotDraw.Depth), random.uniform(SnapshotDraw.OtherDepth));
  return {
    indoors,
    heightMetres: users.heightMetres + 3 * floor,
    depthMetres: indoors ? users.maxDepthMetres * depth : 0,
    penetrationDb: meanDb + deviationDb * random.normal(SnapshotDraw.Penetration),
  };
}

/** UMa's C: how much more often a high user sees over the roofs. */
function overRoofs(heightMetres: number, metres: number): number {
  if (heightMetres <= 13 || metres <= 18) return 0;
  const [height, hundreds] = [(heightMetres - 13) / 10, metres / 100];
  return height * Math.sqrt(height) * 1.25 * hundreds * hundreds * hundreds * exp(-metres / 150);
}

/** h_E of table 7.4.1-1, note 1. */
function environmentMetres({ loss }: Tr38901Propagation, user: User, { random, distanceMetres }: SiteView): number {
  const choices = Math.floor((user.heightMetres - 1.5 - 12) / 3) + 1;
  const low = 1 / (1 + overRoofs(user.heightMetres, distanceMetres));
  if (!loss.tallUsers || choices < 1 || random.uniform(SiteDraw.RaisedEnvironment) < low) {
    return loss.breakpoint.environmentMetres;
  }
  return 12 + 3 * Math.floor(choices * random.uniform(SiteDraw.EnvironmentHeight));
}

/** The loss has the penetration in it, and no shadowing. `far` says that the user is past the breakpoint. */
export function drawLoss(model: Tr38901Propagation, user: User, site: SiteView) {
  const { direct, breakpoint, blocked, probability, tallUsers } = model.loss;
  const ground = site.distanceMetres;
  const depth = Math.min(user.depthMetres, Math.max(ground - model.users.minOutdoorMetres, 0));
  const outdoors = ground - depth;
  const near = probability.near / outdoors;
  const beyond = near + exp(-(outdoors - probability.start) / probability.decay) * (1 - near);
  const chance = beyond * (1 + (tallUsers ? overRoofs(user.heightMetres, outdoors) : 0));
  const sight = outdoors <= probability.certain || site.random.uniform(SiteDraw.LineOfSight) < chance;

  const drop = model.bsHeightMetres - user.heightMetres;
  const slant = (metres: number): number => Math.sqrt(metres * metres + drop * drop);
  const environment = environmentMetres(model, user, site);
  const bend = breakpoint.perSquareMetre * (model.bsHeightMetres - environment) * (user.heightMetres - environment);
  const far = ground > bend;
  const straight = far ? (breakpoint.slant ? slant(bend) : bend) : slant(ground);
  const directDb =
    direct.interceptDb +
    direct.slopeDb * log10(straight) +
    direct.perMetreDb * straight +
    40 * log10(slant(ground) / straight);
  const blockedDb =
    blocked.interceptDb + blocked.slopeDb * log10(slant(ground)) + blocked.perHeightDb * (user.heightMetres - 1.5);
  return { sight, far, lossDb: (sight ? directDb : Math.max(directDb, blockedDb)) + user.penetrationDb + 0.5 * depth };
}

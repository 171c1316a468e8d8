// A user's place indoors or out, and a link's line of sight and path loss (TR 38.901, 7.2 and 7.4).
import type { Stream } from '../../math/random.js';
import { environmentOf } from '../environments/registry.js';
import { SiteDraw, SnapshotDraw } from '../model/draws.js';
import { CAR_LOSS, type LinkGeometry, type Tr38901Propagation, type Tr38901Users } from '../model/tr38901.js';
import { lineOfSightOn, lossOn } from '../terrain/land.js';
import type { SiteView } from './link.js';

export interface User {
  indoors: boolean;
  isInCar: boolean;
  heightMetres: number;
  depthMetres: number;
  /** Of the wall or the car, without the depth. */
  penetrationDb: number;
}

/** Table 7.2-1, or table 7.2-5 in a suburb. */
function drawBuilding({ mixedBuildings: mix, upperFloors, maxDepthMetres }: Tr38901Users, random: Stream) {
  if (!mix)
    return { floors: upperFloors ? 4 + Math.floor(5 * random.uniform(SnapshotDraw.Floors)) : 1, maxDepthMetres };
  return random.uniform(SnapshotDraw.Commercial) < mix.commercialShare
    ? { floors: mix.commercialFloors, maxDepthMetres: mix.commercialDepthMetres }
    : { floors: mix.homeFloors, maxDepthMetres };
}

/** Section 7.2 for the floor, and section 7.4.3 for the depth and the wall. */
export function drawUser(users: Tr38901Users, random: Stream): User {
  const indoors = random.uniform(SnapshotDraw.Indoors) < users.indoorShare;
  const { floors, maxDepthMetres } = drawBuilding(users, random);
  const floor = indoors ? Math.floor(floors * random.uniform(SnapshotDraw.Floor)) : 0;
  const building = random.uniform(SnapshotDraw.Building) < users.highLossShare ? users.highLoss : users.lowLoss;
  const isInCar = !indoors && random.uniform(SnapshotDraw.Car) < users.carShare;
  const [meanDb, deviationDb] = indoors ? building : isInCar ? CAR_LOSS : [0, 0];
  const depth = Math.min(random.uniform(SnapshotDraw.Depth), random.uniform(SnapshotDraw.OtherDepth));
  return {
    indoors,
    isInCar,
    heightMetres: users.heightMetres + 3 * floor,
    depthMetres: indoors ? maxDepthMetres * depth : 0,
    penetrationDb: meanDb + deviationDb * random.normal(SnapshotDraw.Penetration),
  };
}

/** Step 1, with the height of the environment drawn as in table 7.4.1-1, note 1. */
export function drawGeometry(
  model: Tr38901Propagation,
  user: User,
  { random, distanceMetres: d2D }: Pick<SiteView, 'random' | 'distanceMetres'>,
): LinkGeometry {
  const [hBS, hUT] = [model.bsHeightMetres, user.heightMetres];
  const { hasDepthPerLink, maxDepthMetres, minOutdoorMetres } = model.users;
  const depth = user.indoors && hasDepthPerLink ? maxDepthMetres * random.uniform(SiteDraw.Depth) : user.depthMetres;
  // Our own choice: near a site the depth is shortened, so that the standard's least distance stays outdoors.
  const d2DIn = Math.min(depth, Math.max(d2D - minOutdoorMetres, 0));
  const d3D = Math.max(Math.sqrt(d2D * d2D + (hBS - hUT) * (hBS - hUT)), 1); // 7.4-1
  const link = { d2D, d2DOut: d2D - d2DIn, d3D, hBS, hUT, hE: 1, fc: model.carrierHz / 1e9 };
  const { probability = 1, otherMetres = [] } = environmentOf(model).environmentHeight?.(link, model) ?? {};
  if (otherMetres.length === 0 || random.uniform(SiteDraw.RaisedEnvironment) < probability) return link;
  return { ...link, hE: otherMetres[Math.floor(otherMetres.length * random.uniform(SiteDraw.EnvironmentHeight))] };
}

/** Steps 2 and 3. The loss includes that of the wall or car and of oxygen along the direct line, and no shadowing. */
export function drawLoss(
  model: Tr38901Propagation,
  user: User,
  link: LinkGeometry,
  { random, fields, land }: SiteView,
) {
  const { losProbability, pathLoss } = environmentOf(model);
  const isLos =
    fields?.isLos ?? lineOfSightOn(land) ?? random.uniform(SiteDraw.LineOfSight) < losProbability(link, model); // Table 7.4.2-1
  const { lossDb: basicDb, shadowingDb } = pathLoss[isLos ? 'los' : 'nlos'](link, model); // Table 7.4.1-1
  const insideDb = 0.5 * (link.d2D - link.d2DOut); // Table 7.4.3-2
  return {
    isLos,
    lossDb: lossOn(land, basicDb) + user.penetrationDb + insideDb + model.oxygenDbPerMetre * link.d3D, // 7.4-2, 7.6-1
    shadowingDb: user.indoors ? model.states.indoor.deviations[0] : shadowingDb,
  };
}

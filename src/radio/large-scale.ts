// What a map needs of each family of channel models: a link's loss in each state, and what its mobile loses indoors.
import { Stream } from '../math/random.js';
import { environmentOf } from './environments/registry.js';
import type { Family, Propagation } from './model/propagation.js';
import { CAR_LOSS, type PathLoss, type Tr38901Users } from './model/tr38901.js';
import { scmPathLoss } from './reference/scm.js';
import { drawGeometry, drawUser } from './reference/tr38901-loss.js';

export interface LargeScale {
  /** How far the site stands above the mobile. It is 0 in a model without elevation. */
  dropMetres: number;
  /** Of a mobile outdoors, at this distance along the ground. */
  linkAt(metres: number): { losProbability: number; los: PathLoss; nlos: PathLoss };
  /** Between the shadowings of two sites. */
  correlation: number;
  /** The loss of one mobile's wall or car, which is the same to every site, and the shadowing that it has if indoors. */
  drawMobile(random: Stream): { lossDb: number; shadowingDb?: number };
  meanMobileLossDb: number;
}

const INDOOR_DB_PER_METRE = 0.5;
const OUTDOORS = { indoors: false, isInCar: false, depthMetres: 0, penetrationDb: 0 };

function meanMobileLossDb(users: Tr38901Users): number {
  const { indoorShare, highLossShare, carShare, maxDepthMetres, mixedBuildings: mix, hasDepthPerLink } = users;
  const deepest = maxDepthMetres + (mix ? mix.commercialShare * (mix.commercialDepthMetres - maxDepthMetres) : 0);
  // The mean of one uniform draw is a half, and that of the lesser of two a third.
  const depthMetres = hasDepthPerLink ? maxDepthMetres / 2 : deepest / 3;
  const wallDb = highLossShare * users.highLoss[0] + (1 - highLossShare) * users.lowLoss[0];
  return indoorShare * (wallDb + INDOOR_DB_PER_METRE * depthMetres) + (1 - indoorShare) * carShare * CAR_LOSS[0];
}

const FAMILIES: { [F in Family]: (model: Propagation<F>) => LargeScale } = {
  scm: (model) => ({
    dropMetres: 0,
    linkAt(metres) {
      const [nlos, chance] = [scmPathLoss(model, metres, false), model.lineOfSight?.probability];
      if (!chance) return { losProbability: 0, los: nlos, nlos };
      return {
        losProbability: chance.peak * (1 - metres / chance.rangeMetres),
        los: scmPathLoss(model, metres, true),
        nlos,
      };
    },
    correlation: model.shadowingCorrelation,
    drawMobile: () => ({ lossDb: 0 }),
    meanMobileLossDb: 0,
  }),
  '38.901': (model) => ({
    dropMetres: model.bsHeightMetres - model.msHeightMetres,
    linkAt(distanceMetres) {
      const { losProbability, pathLoss } = environmentOf(model);
      const user = { ...OUTDOORS, heightMetres: model.msHeightMetres };
      const link = { ...drawGeometry(model, user, { random: new Stream(0, 0), distanceMetres }), hE: 1 };
      const [los, nlos] = [pathLoss.los(link, model), pathLoss.nlos(link, model)].map(({ lossDb, shadowingDb }) => ({
        lossDb: lossDb + model.oxygenDbPerMetre * link.d3D,
        shadowingDb,
      }));
      return { losProbability: losProbability(link, model), los, nlos };
    },
    correlation: 0,
    drawMobile(random) {
      const { indoors, penetrationDb, depthMetres } = drawUser(model.users, random);
      if (!indoors) return { lossDb: penetrationDb };
      const depth = model.users.hasDepthPerLink ? model.users.maxDepthMetres / 2 : depthMetres;
      return { lossDb: penetrationDb + INDOOR_DB_PER_METRE * depth, shadowingDb: model.states.indoor.deviations[0] };
    },
    meanMobileLossDb: meanMobileLossDb(model.users),
  }),
};

const recordOf = <F extends Family>(family: F, model: Propagation<F>): LargeScale => FAMILIES[family](model);

export const largeScaleOf = (model: Propagation): LargeScale => recordOf(model.model, model);

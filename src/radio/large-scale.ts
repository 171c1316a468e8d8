// From a site and a point to the loss, line of sight and direction between them, for each family of channel models. Maps and
// drops ask here. The kernel evaluates the same formulas from their coefficients.
import { InputError } from '../errors.js';
import { atan2Deg, exp, fromDecibels } from '../math/portable-math.js';
import { Stream } from '../math/random.js';
import { environmentOf } from './environments/registry.js';
import type { Family, Propagation } from './model/propagation.js';
import type { Point } from './model/setup.js';
import { CAR_LOSS, type PathLoss, type Tr38901Users } from './model/tr38901.js';
import { scmPathLoss } from './reference/scm.js';
import { drawGeometry, drawUser } from './reference/tr38901-loss.js';

interface Path {
  /** From the site, anticlockwise from east, and down from the zenith. */
  azimuthDeg: number;
  zenithDeg: number;
  losProbability: number;
  /** Without the mobile's wall or car. */
  los: PathLoss;
  nlos: PathLoss;
}

/** The random numbers that put a mobile on its floor and at its depth, and those of its link to one site. */
interface MobileDraws {
  own: Stream;
  link: Stream;
}

/** Of the sites of one height. */
export interface LargeScale {
  /** How far the site stands above a mobile in the street. It is 0 in a model without elevation. */
  dropMetres: number;
  /** @param offset Of the point from the site, over the ground. Without `mobile`, the point is in the street. */
  pathTo(offset: Point, mobile?: MobileDraws): Path;
  /** Between the shadowings of two sites. */
  correlation: number;
  /** The loss of one mobile's wall or car, which is the same to every site, and the shadowing that it has if indoors. */
  drawMobile(random: Stream): { lossDb: number; shadowingDb?: number };
  meanMobileLossDb: number;
}

/** Oxygen can absorb thousands of dB, which no double holds. */
const MOST_LOSS_DB = 500;

export const gainOf = (lossDb: number): number => fromDecibels(-Math.min(lossDb, MOST_LOSS_DB));

/** With the mean of its log-normal shadowing. */
export function meanGain({ lossDb, shadowingDb }: PathLoss): number {
  const nepers = (shadowingDb * Math.LN10) / 10;
  return gainOf(lossDb) * exp((nepers * nepers) / 2);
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

const lengthOf = ({ x, y }: Point): number => Math.sqrt(x * x + y * y);

const directionOf = (offset: Point, dropMetres: number): Pick<Path, 'azimuthDeg' | 'zenithDeg'> => ({
  azimuthDeg: atan2Deg(offset.y, offset.x),
  zenithDeg: 90 + atan2Deg(dropMetres, lengthOf(offset)),
});

const FAMILIES: { [F in Family]: (model: Propagation<F>) => LargeScale } = {
  scm: (model) => ({
    dropMetres: 0,
    pathTo(offset) {
      const metres = lengthOf(offset);
      const chance = model.lineOfSight?.probability;
      return {
        ...directionOf(offset, 0),
        losProbability: chance ? chance.peak * (1 - metres / chance.rangeMetres) : 0,
        los: scmPathLoss(model, metres, chance !== undefined),
        nlos: scmPathLoss(model, metres, false),
      };
    },
    correlation: model.shadowingCorrelation,
    drawMobile: () => ({ lossDb: 0 }),
    meanMobileLossDb: 0,
  }),
  '38.901': (model) => ({
    dropMetres: model.bsHeightMetres - model.msHeightMetres,
    pathTo(offset, mobile) {
      const { losProbability, pathLoss } = environmentOf(model);
      const user = mobile ? drawUser(model.users, mobile.own) : { ...OUTDOORS, heightMetres: model.msHeightMetres };
      const view = { random: mobile?.link ?? new Stream(0, 0), distanceMetres: lengthOf(offset) };
      const link = { ...drawGeometry(model, user, view), ...(!mobile && { hE: 1 }) };
      const [los, nlos] = [pathLoss.los(link, model), pathLoss.nlos(link, model)].map(({ lossDb, shadowingDb }) => ({
        lossDb: lossDb + model.oxygenDbPerMetre * link.d3D,
        shadowingDb,
      }));
      return { ...directionOf(offset, link.hBS - link.hUT), losProbability: losProbability(link, model), los, nlos };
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
  paths() {
    throw new InputError(
      'A file of paths has the loss at its own places alone, and this needs it everywhere. Use run or channels, or another channel.model.',
      'channel.model',
    );
  },
};

const recordOf = <F extends Family>(family: F, model: Propagation<F>): LargeScale => FAMILIES[family](model);

export const largeScaleOf = (model: Propagation): LargeScale => recordOf(model.model, model);

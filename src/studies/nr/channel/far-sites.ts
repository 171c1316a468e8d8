// Which sites of a large network a user has rays from, and the floor of white noise that stands for the others. A far site in line of
// sight can be 30 dB stronger than its neighbours, and even be the server, so no mean can stand for it. The floor is a sum of mean path
// gains. The antennas' gains are left to one factor for the whole drop, which is measured on the outer half of the sites with rays.
import { mean, range, sort, sum } from 'd3-array';
import { fastLandLinks } from '../../../kernel/terrain.js';
import { exp, fromDecibels, power, roughLn } from '../../../math/portable-math.js';
import { normalOf, Stream } from '../../../math/random.js';
import { SiteIndex } from '../../../radio/geometry/nearby-sites.js';
import { distanceBetween } from '../../../radio/geometry/polygon.js';
import { gainOf, largeScaleOf, meanGain } from '../../../radio/large-scale.js';
import { antennaOf } from '../../../radio/model/sectors.js';
import type { Point, Setup } from '../../../radio/model/setup.js';
import type { PathLoss, Tr38901Propagation } from '../../../radio/model/tr38901.js';
import { lineOfSightOn, type LossOnLand } from '../../../radio/terrain/land.js';
import type { ArraySource } from '../shared-arrays.js';
import type { Topology } from '../topology.js';
import { sightField } from './fields.js';

/** The mean path gain is tabulated at this many distances for each factor of e. */
const STEPS_PER_NEPER = 32;

/** The height of the environment is drawn for each link, and shortens the line of sight of upper floors. The mean is over so many. */
const LINKS = 32;

/** The table's steps and a user's depth indoors may each raise the probability of line of sight a little. */
const SIGHT_MARGIN = 1.1;

/** What a user's mean path gain depends on. Indoors it has a shadowing of its own, in place of each link's. */
export interface Standing {
  heightMetres: number;
  shadowingDb?: number;
}

interface MeanPath {
  /** A site may be in line of sight only where its `sightField` is below this. */
  sightLevel: number;
  los: MeanState;
  nlos: MeanState;
}

/** The mean gain, and the factor in it that shadowing gives. */
interface MeanState {
  gain: number;
  byShadowing: number;
}

/** `lossOn`, for a mean gain. */
const gainOn = (link: LossOnLand | undefined, { gain, byShadowing }: MeanState): number =>
  link ? byShadowing * power(gain / byShadowing, 1 - link.terrainShare) * gainOf(link.addedDb) : gain;

function meanPathByDistance(
  model: Tr38901Propagation,
  { heightMetres, shadowingDb }: Standing,
): (metres: number) => MeanPath {
  const { pathTo } = largeScaleOf({ ...model, users: { ...model.users, indoorShare: 0, heightMetres } });
  const links = range(LINKS).map((link) => ({ own: new Stream(0, 0), link: new Stream(1, link) }));
  const shadowed = (loss: PathLoss): number => meanGain({ ...loss, shadowingDb: shadowingDb ?? loss.shadowingDb });
  const meanState = (losses: PathLoss[]): MeanState => ({
    gain: mean(losses, shadowed)!,
    byShadowing: shadowed({ ...losses[0], lossDb: 0 }),
  });
  const table: MeanPath[] = [];
  function pathAt(step: number): MeanPath {
    const paths = links.map((link) => pathTo({ x: exp(step / STEPS_PER_NEPER), y: 0 }, link));
    const probability = SIGHT_MARGIN * paths[0].losProbability;
    return {
      sightLevel: probability >= 1 ? Infinity : probability > 0 ? normalOf(probability) : -Infinity,
      los: meanState(paths.map(({ los }) => los)),
      nlos: meanState(paths.map(({ nlos }) => nlos)),
    };
  }
  return (metres) => {
    const step = Math.round(STEPS_PER_NEPER * roughLn(Math.max(metres, 1)));
    return (table[step] ??= pathAt(step));
  };
}

/** What one user has round it. Powers are without its wall or car, and in units that are the same for all users. */
export interface Outlook {
  /** Those that it has rays from, the nearest first. */
  sites: number[];
  expectedPower(site: number, isLos: boolean): number;
  /** Of all the others. */
  farPower: number;
}

/**
 * Returns the function that gives a user its outlook. Half of its `count` sites are the nearest, and the rest the nearest others in line of sight,
 * or over terrain the strongest others.
 * @param random The drop's random numbers.
 */
export function outlooks(setup: Setup, random: Stream, count: number): (place: Point, standing: Standing) => Outlook {
  const { sites } = setup.network;
  const index = new SiteIndex(sites);
  const sights = sites.map((_, site) => sightField(setup, random, site));
  const weights = sites.map(({ sectors }) =>
    sum(sectors, (sector) => fromDecibels(sector.powerDbm + antennaOf(setup, sector).gainDbi)),
  );
  const finders = setup.land && sites.map(fastLandLinks(setup.land));
  const pathsByStanding = new Map<string, (metres: number) => MeanPath>();
  return (place, standing) => {
    const key = JSON.stringify(standing);
    const pathAt = pathsByStanding.get(key) ?? meanPathByDistance(setup.propagation as Tr38901Propagation, standing);
    pathsByStanding.set(key, pathAt);
    const metresTo = (site: number): number => distanceBetween(sites[site], place);
    const links = finders?.map((linkTo) => linkTo(place, standing.heightMetres));
    const expectedPower = (site: number, isLos: boolean): number =>
      weights[site] * gainOn(links?.[site], pathAt(metresTo(site))[isLos ? 'los' : 'nlos']);
    const nearest = new Set(index.nearest(place, Math.ceil(count / 2)));
    if (setup.land?.terrain) {
      const powers = links!.map((link, site) => expectedPower(site, lineOfSightOn(link) ?? false));
      const strongest = sort(
        range(sites.length).filter((site) => !nearest.has(site)),
        (site) => -powers[site],
      );
      const weakest = strongest.splice(count - nearest.size);
      return { sites: [...nearest, ...strongest], expectedPower, farPower: sum(weakest, (site) => powers[site]) };
    }
    const inSight: number[] = [];
    let hiddenPower = 0;
    for (let site = 0; site < sites.length; site++) {
      if (nearest.has(site)) continue;
      const { sightLevel, nlos } = pathAt(metresTo(site));
      if (sights[site]({ x: place.x - sites[site].x, y: place.y - sites[site].y }) < sightLevel) inSight.push(site);
      else hiddenPower += weights[site] * gainOn(links?.[site], nlos);
    }
    const beyond = inSight.sort((one, other) => metresTo(one) - metresTo(other)).splice(count - nearest.size);
    return {
      sites: [...nearest, ...inSight],
      expectedPower,
      farPower: hiddenPower + sum(beyond, (site) => expectedPower(site, true)),
    };
  };
}

export class FarSites {
  /** By user: the mean over its outer sites of the power that was drawn, over that which was expected. */
  private readonly factors: Float64Array;
  /** By user, with its wall or car. */
  private readonly farPowers: Float64Array;

  /** @param users It is 0 where every site is near every user. */
  constructor(users: number, arrays: ArraySource) {
    this.factors = arrays.take(users);
    this.farPowers = arrays.take(users);
  }

  /**
   * @param drawn In step with the outlook's sites.
   * @param wallGain What the user's wall or car leaves of every site's power.
   */
  note(user: number, outlook: Outlook, drawn: { power: number; isLos: boolean }[], wallGain: number): void {
    const factors = drawn.map(
      ({ power, isLos }, place) => power / (wallGain * outlook.expectedPower(outlook.sites[place], isLos)),
    );
    this.factors[user] = mean(factors.slice(factors.length >> 1))!;
    this.farPowers[user] = outlook.farPower * wallGain;
  }

  /** Once every user is noted and attached. */
  addFloors(topology: Topology): void {
    const factor = mean(this.factors)!;
    this.farPowers.forEach((power, user) => topology.addFloor(user, factor * power));
  }
}

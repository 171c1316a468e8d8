// The sites beyond those near a user, as one floor of white noise. Their power is summed with the mean path gain over line of
// sight and shadowing. The antennas' gains and the polarisations are left to one factor for the whole drop, which is measured on
// the outer half of the sites that do have rays: those are seen as near to the horizon, and from as many sides.
import { mean, range, sum } from 'd3-array';
import { exp, fromDecibels, roughLn } from '../../../math/portable-math.js';
import { Stream } from '../../../math/random.js';
import { SiteIndex } from '../../../radio/geometry/nearby-sites.js';
import { distanceBetween } from '../../../radio/geometry/polygon.js';
import { largeScaleOf, meanGain } from '../../../radio/large-scale.js';
import { antennaOf } from '../../../radio/model/sectors.js';
import type { Point, Setup } from '../../../radio/model/setup.js';
import type { PathLoss, Tr38901Propagation } from '../../../radio/model/tr38901.js';
import type { ArraySource } from '../shared-arrays.js';
import type { Topology } from '../topology.js';

/** The mean path gain is tabulated at this many distances for each factor of e. */
const STEPS_PER_NEPER = 32;

/** The height of the environment is drawn for each link, and shortens the line of sight of upper floors. The mean is over so many. */
const LINKS = 32;

/** What a user's mean path gain depends on. Indoors it has a shadowing of its own, in place of each link's. */
export interface Standing {
  heightMetres: number;
  shadowingDb?: number;
}

function meanGainByDistance(
  model: Tr38901Propagation,
  { heightMetres, shadowingDb }: Standing,
): (metres: number) => number {
  const { pathTo } = largeScaleOf({ ...model, users: { ...model.users, indoorShare: 0, heightMetres } });
  const links = range(LINKS).map((link) => ({ own: new Stream(0, 0), link: new Stream(1, link) }));
  const gainOf = (loss: PathLoss): number => meanGain({ ...loss, shadowingDb: shadowingDb ?? loss.shadowingDb });
  const table: number[] = [];
  const gainAt = (step: number): number =>
    mean(links, (link) => {
      const { losProbability, los, nlos } = pathTo({ x: exp(step / STEPS_PER_NEPER), y: 0 }, link);
      return losProbability * gainOf(los) + (1 - losProbability) * gainOf(nlos);
    })!;
  return (metres) => {
    const step = Math.round(STEPS_PER_NEPER * roughLn(Math.max(metres, 1)));
    return (table[step] ??= gainAt(step));
  };
}

/** What the mean path gain says of one user, in units that are the same for all. */
export interface ExpectedPowers {
  outer: number;
  far: number;
}

/** The later half of a user's nearby sites, which are listed from the nearest on. */
export const outerHalf = <Entry>(nearby: Entry[]): Entry[] => nearby.slice(nearby.length >> 1);

export class SiteRanges {
  readonly index: SiteIndex;
  private readonly weights: number[];
  private readonly gainsByStanding = new Map<string, (metres: number) => number>();

  constructor(private readonly setup: Setup) {
    const { sites } = setup.network;
    this.weights = sites.map(({ sectors }) =>
      sum(sectors, (sector) => fromDecibels(sector.powerDbm + antennaOf(setup, sector).gainDbi)),
    );
    this.index = new SiteIndex(sites, (site) => this.weights[site]);
  }

  expectedAt(place: Point, standing: Standing, nearby: number[]): ExpectedPowers {
    const { network, propagation } = this.setup;
    const key = JSON.stringify(standing);
    const gainAt = this.gainsByStanding.get(key) ?? meanGainByDistance(propagation as Tr38901Propagation, standing);
    this.gainsByStanding.set(key, gainAt);
    const metresTo = (site: number): number => distanceBetween(network.sites[site], place);
    return {
      outer: sum(outerHalf(nearby), (site) => this.weights[site] * gainAt(metresTo(site))),
      far: this.index.sumBeyond(place, metresTo(nearby.at(-1)!), gainAt),
    };
  }
}

export class FarSites {
  /** By user, without its wall or car: the power of its outer sites as it was drawn, and as it was expected. */
  private readonly drawnOuter: Float64Array;
  private readonly expectedOuter: Float64Array;
  /** By user, with its wall or car. */
  private readonly expectedFar: Float64Array;

  /** @param users It is 0 where every site is near every user. */
  constructor(users: number, arrays: ArraySource) {
    this.drawnOuter = arrays.take(users);
    this.expectedOuter = arrays.take(users);
    this.expectedFar = arrays.take(users);
  }

  /** @param wallGain What the user's wall or car leaves of every site's power. */
  note(user: number, drawnOuter: number, expected: ExpectedPowers, wallGain: number): void {
    this.drawnOuter[user] = drawnOuter / wallGain;
    this.expectedOuter[user] = expected.outer;
    this.expectedFar[user] = expected.far * wallGain;
  }

  /** Once every user is noted and attached. */
  addFloors(topology: Topology): void {
    const factor = sum(this.drawnOuter) / (sum(this.expectedOuter) || 1);
    this.expectedFar.forEach((power, user) => topology.addFloor(user, factor * power));
  }
}

// Finds the mean power of each beam near each user, summed over its rays, and attaches the user. No matrix is formed.
import { cumsum, range, sum } from 'd3-array';
import { fromDecibels } from '../../../math/portable-math.js';
import { largeScaleOf } from '../../../radio/large-scale.js';
import type { Tr38901Propagation } from '../../../radio/model/tr38901.js';
import { drawUser } from '../../../radio/reference/tr38901-loss.js';
import { FIELD_VALUES, type Rays, type Surveyed } from '../phy/phy.js';
import { hasFarSites, type SystemSetup } from '../system-setup.js';
import type { HeardBeam } from '../topology.js';
import { outerHalf, SiteRanges } from './far-sites.js';
import type { Fields } from './fields.js';

/** By site: the lanes whose users are near it, each with the site's place among that user's. */
function lanesBySite(nearby: number[][]): Map<number, { lane: number; place: number }[]> {
  const lanes = new Map<number, { lane: number; place: number }[]>();
  nearby.forEach((sites, lane) =>
    sites.forEach((site, place) => (lanes.get(site) ?? lanes.set(site, []).get(site)!).push({ lane, place })),
  );
  return lanes;
}

/** Returns the function that surveys up to `rays.groupSize` users at once. */
export function surveyor(
  system: SystemSetup,
  rays: Rays,
  { population, topology, farSites }: Surveyed,
  fields: Fields,
) {
  const { network, propagation } = system.setup;
  const firstBeams = [0, ...cumsum(network.sites, ({ sectors }) => sectors.length)];
  const ranges = hasFarSites(system) ? new SiteRanges(system.setup) : undefined;
  const values = new Float64Array(rays.groupSize * FIELD_VALUES);
  const laneValues = range(rays.groupSize).map((lane) => values.subarray(lane * FIELD_VALUES));
  const sitesNear = (user: number): number[] =>
    ranges?.index.nearest(population.placeOf(user), system.nearbySites) ?? range(network.sites.length);

  function noteFarSites(user: number, nearby: number[], heard: HeardBeam[][]): void {
    const mobile = population.streamOf(user);
    const { heightMetres } = drawUser((propagation as Tr38901Propagation).users, mobile);
    const { lossDb, shadowingDb } = largeScaleOf(propagation).drawMobile(mobile);
    const expected = ranges!.expectedAt(population.placeOf(user), { heightMetres, shadowingDb }, nearby);
    const drawnOuter = sum(outerHalf(heard).flat(), ({ power }) => power);
    farSites.note(user, drawnOuter, expected, fromDecibels(-lossDb));
  }

  return (users: number[]): void => {
    const nearby = users.map(sitesNear);
    const writers = users.map((user) => fields(population.placeOf(user), population.streamOf(user)));
    /** By lane, and then in the order of `nearby`. */
    const heard = nearby.map((sites) => new Array<HeardBeam[]>(sites.length));
    rays.meet(population.key, population.places, users);
    for (const [site, lanes] of lanesBySite(nearby)) {
      for (const { lane } of lanes) writers[lane](laneValues[lane], site);
      const powers = rays.powersFrom(site, values);
      for (const { lane, place } of lanes) {
        heard[lane][place] = network.sites[site].sectors.map((_, sector) => ({
          beam: firstBeams[site] + sector,
          power: powers[sector * rays.groupSize + lane],
        }));
      }
    }
    users.forEach((user, lane) => {
      if (ranges) noteFarSites(user, nearby[lane], heard[lane]);
      topology.attach(user, heard[lane].flat(), system.leastInterfererShare, ranges !== undefined);
    });
  };
}

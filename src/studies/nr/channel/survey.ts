// Finds the mean power of each beam near each user, summed over its rays, and attaches the user. No matrix is formed.
import { cumsum, range, sum } from 'd3-array';
import { fromDecibels } from '../../../math/portable-math.js';
import { largeScaleOf } from '../../../radio/large-scale.js';
import type { Tr38901Propagation } from '../../../radio/model/tr38901.js';
import { drawUser } from '../../../radio/reference/tr38901-loss.js';
import type { Rays, Surveyed } from '../phy/phy.js';
import { hasFarSites, type SystemSetup } from '../system-setup.js';
import type { HeardBeam } from '../topology.js';
import { outlooks } from './far-sites.js';
import { FIELD_VALUES, NORMALS, type Fields } from './fields.js';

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
  const outlookAt = hasFarSites(system) ? outlooks(system.setup, population.random, system.nearbySites) : undefined;
  const values = new Float64Array(rays.groupSize * FIELD_VALUES);
  const laneValues = range(rays.groupSize).map((lane) => values.subarray(lane * FIELD_VALUES));

  function surroundingsOf(user: number) {
    if (!outlookAt) return undefined;
    const mobile = population.streamOf(user);
    const { heightMetres } = drawUser((propagation as Tr38901Propagation).users, mobile);
    const { lossDb, shadowingDb } = largeScaleOf(propagation).drawMobile(mobile);
    return {
      outlook: outlookAt(population.placeOf(user), { heightMetres, shadowingDb }),
      wallGain: fromDecibels(-lossDb),
    };
  }

  return (users: number[]): void => {
    const surroundings = users.map(surroundingsOf);
    const nearby = surroundings.map((own) => own?.outlook.sites ?? range(network.sites.length));
    const writers = users.map((user) => fields(population.placeOf(user), population.streamOf(user)));
    /** By lane, and then in the order of `nearby`. */
    const heard = nearby.map((sites) => new Array<{ beams: HeardBeam[]; isLos: boolean }>(sites.length));
    rays.meet(population.key, population.places, users);
    for (const [site, lanes] of lanesBySite(nearby)) {
      for (const { lane } of lanes) writers[lane](laneValues[lane], site);
      const powers = rays.powersFrom(site, values);
      for (const { lane, place } of lanes) {
        const beams = network.sites[site].sectors.map((_, sector) => ({
          beam: firstBeams[site] + sector,
          power: powers[sector * rays.groupSize + lane],
        }));
        heard[lane][place] = { beams, isLos: laneValues[lane][NORMALS] === 1 };
      }
    }
    users.forEach((user, lane) => {
      const own = surroundings[lane];
      if (own) {
        const drawn = heard[lane].map(({ beams, isLos }) => ({ power: sum(beams, ({ power }) => power), isLos }));
        farSites.note(user, own.outlook, drawn, own.wallGain);
      }
      topology.attach(
        user,
        heard[lane].flatMap(({ beams }) => beams),
        system.leastInterfererShare,
        own !== undefined,
      );
    });
  };
}

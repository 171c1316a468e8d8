// A user's own paths for a drop. Each user stands at one of the file's places, and its links are read as they are needed.
import { cumsum, range } from 'd3-array';
import type { Stream } from '../../../math/random.js';
import { SnapshotDraw } from '../../../radio/model/draws.js';
import type { PathStore } from '../../../radio/model/paths.js';
import { sectorSites, streamOf } from '../../../radio/model/sectors.js';
import type { ChannelSource, Rays, Surveyed } from '../phy/phy.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import type { HeardBeam } from '../topology.js';
import { fieldValuesOf } from './fields.js';

export function pathChannels(system: SystemSetup, drop: Surveyed, rays: Rays, store: PathStore): ChannelSource {
  const { network } = system.setup;
  const { rayLinks } = shapeOf(system);
  const { groupSize } = rays;
  const siteOf = sectorSites(network);
  const firstBeams = [0, ...cumsum(network.sites, ({ sectors }) => sectors.length)];
  const length = fieldValuesOf(system.setup);
  const values = new Float64Array(groupSize * length);
  const laneValues = range(groupSize).map((lane) => values.subarray(lane * length, (lane + 1) * length));
  const placeOf = (mobile: Stream): number =>
    Math.floor(((mobile.bits(SnapshotDraw.Place) >>> 0) / 0x1_0000_0000) * store.count);
  const readLink = (lane: number, place: number, site: number): boolean =>
    store.readLink(laneValues[lane], place, streamOf(network.sites[site], site));

  function survey({ population, topology }: Surveyed, users: number[]): void {
    const places = users.map((user) => placeOf(population.streamOf(user)));
    const heard = users.map((): HeardBeam[] => []);
    rays.meet(population.key, population.places, users);
    network.sites.forEach(({ sectors }, site) => {
      const hasPath = places.map((place, lane) => readLink(lane, place, site));
      // A user whose sites are all switched off still needs a server, which is the last site's.
      const lanes = range(users.length).filter(
        (lane) => hasPath[lane] || (site === network.sites.length - 1 && heard[lane].length === 0),
      );
      if (lanes.length === 0) return;
      const powers = rays.powersFrom(site, values);
      for (const lane of lanes)
        sectors.forEach((_, sector) =>
          heard[lane].push({ beam: firstBeams[site] + sector, power: powers[sector * groupSize + lane] }),
        );
    });
    users.forEach((user, lane) => topology.attach(user, heard[lane], system.leastInterfererShare));
  }

  return {
    groupSize,
    renew: rays.renew,
    matrixOf: rays.matrixOf,
    placeOf: (mobile) => store.positionOf(placeOf(mobile)),
    classOf: (mobile) => ({ indoors: false, isInCar: false, heightMetres: store.positionOf(placeOf(mobile)).z }),
    hasLineOfSight: () => false,
    survey,
    keep(group, own) {
      own.forEach((link, lane) =>
        readLink(
          lane,
          placeOf(drop.population.streamOf(Math.floor(link / rayLinks))),
          siteOf[drop.topology.rayBeams[link]],
        ),
      );
      rays.keep(group, own, values);
    },
  };
}

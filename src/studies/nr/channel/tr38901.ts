// The channels of TR 38.901 for a drop: its users' classes, large-scale fields over the ground, and the kernel's clustered rays.
import { cumsum, range, sum } from 'd3-array';
import { exp, fromDecibels, pow10 } from '../../../math/portable-math.js';
import { largeScaleOf } from '../../../radio/large-scale.js';
import type { Propagation } from '../../../radio/model/propagation.js';
import { sectorSites } from '../../../radio/model/sectors.js';
import type { Tr38901Propagation } from '../../../radio/model/tr38901.js';
import { drawUser } from '../../../radio/reference/tr38901-loss.js';
import { FIELD_VALUES, type ChannelSource, type Rays, type Surveyed } from '../phy/phy.js';
import type { Population } from '../population.js';
import { hasFarSites, shapeOf, type SystemSetup } from '../system-setup.js';
import type { HeardBeam } from '../topology.js';
import { outerHalf, SiteRanges } from './far-sites.js';
import { createFields, type FieldWriter } from './fields.js';

/** The place of ASA among a state's large-scale parameters. */
const ARRIVAL_SPREAD = 4;

/** A drop's large-scale values come from its fields, and not from each link's own random numbers. */
export const withGivenFields = (propagation: Propagation): Propagation =>
  ({ ...propagation, hasGivenFields: true }) as Tr38901Propagation;

/**
 * A receiver corrects the mean Doppler shift. Rays whose azimuths of arrival are normal, with a spread σ in radians, then leave
 * √(1 − exp(−σ²)) of the spread that rays from all round would have, as a mean over headings. σ is the median without line of sight.
 */
export function dopplerShareOf(propagation: Propagation): number {
  const { fastFading, states } = propagation as Tr38901Propagation;
  const spread = (pow10(states.nlos.means[ARRIVAL_SPREAD]) * Math.PI) / 180;
  return fastFading ? Math.sqrt(1 - exp(-spread * spread)) : 0;
}

/** Returns the function that finds the mean power of each beam near each of some users, and attaches them. */
function surveyor(
  system: SystemSetup,
  rays: Rays,
  { population, topology, farSites }: Surveyed,
  writeFields: FieldWriter,
) {
  const { network, propagation } = system.setup;
  const firstBeams = [0, ...cumsum(network.sites, ({ sectors }) => sectors.length)];
  const ranges = hasFarSites(system) ? new SiteRanges(system.setup) : undefined;
  const fields = new Float64Array(rays.groupSize * FIELD_VALUES);

  function noteFarSites(user: number, nearby: number[], heard: HeardBeam[][]): void {
    const mobile = population.streamOf(user);
    const { heightMetres } = drawUser((propagation as Tr38901Propagation).users, mobile);
    const expected = ranges!.expectedAt(population.placeOf(user), heightMetres, nearby);
    const wallGain = fromDecibels(-largeScaleOf(propagation).drawMobile(mobile).lossDb);
    farSites.note(
      user,
      sum(outerHalf(heard).flat(), ({ power }) => power),
      expected,
      wallGain,
    );
  }

  return (users: number[]): void => {
    const places = users.map((user) => population.placeOf(user));
    const mobiles = users.map((user) => population.streamOf(user));
    const nearby = places.map(
      (place) => ranges?.index.nearest(place, system.nearbySites) ?? range(network.sites.length),
    );
    /** By lane, and then in the order of `nearby`. */
    const heard = users.map((): HeardBeam[][] => []);
    rays.meet(population.key, population.places, users);
    for (const site of new Set(nearby.flat())) {
      const ranks = nearby.map((sites) => (ranges ? sites.indexOf(site) : site));
      ranks.forEach((rank, lane) => {
        if (rank >= 0) writeFields(fields.subarray(lane * FIELD_VALUES), site, places[lane], mobiles[lane]);
      });
      const powers = rays.powersFrom(site, fields);
      ranks.forEach((rank, lane) => {
        if (rank < 0) return;
        heard[lane][rank] = network.sites[site].sectors.map((_, sector) => ({
          beam: firstBeams[site] + sector,
          power: powers[sector * rays.groupSize + lane],
        }));
      });
    }
    users.forEach((user, lane) => {
      if (ranges) noteFarSites(user, nearby[lane], heard[lane]);
      topology.attach(user, heard[lane].flat(), system.leastInterfererShare);
    });
  };
}

export function tr38901Channels(system: SystemSetup, { population, topology }: Surveyed, rays: Rays): ChannelSource {
  const { setup } = system;
  const { users } = setup.propagation as Tr38901Propagation;
  const { links } = shapeOf(system);
  const siteOf = sectorSites(setup.network);
  const fieldsOf = remembering((own: Population) => createFields(setup, own.random));
  const surveyorOf = remembering((parts: Surveyed) => surveyor(system, rays, parts, fieldsOf(parts.population)));
  const writeFields = (out: Float64Array, own: Population, user: number, beam: number): void =>
    fieldsOf(own)(out, siteOf[beam], own.placeOf(user), own.streamOf(user));
  return {
    groupSize: rays.groupSize,
    renew: rays.renew,
    matrixOf: rays.matrixOf,
    classOf: (mobile) => drawUser(users, mobile),
    hasLineOfSight(own, user, beam) {
      const fields = new Float64Array(FIELD_VALUES);
      writeFields(fields, own, user, beam);
      return fields.at(-1) === 1;
    },
    survey: (parts, own) => surveyorOf(parts)(own),
    keep(group, own) {
      const fields = new Float64Array(own.length * FIELD_VALUES);
      own.forEach((link, lane) =>
        writeFields(
          fields.subarray(lane * FIELD_VALUES),
          population,
          Math.floor(link / links),
          topology.linkSectors[link],
        ),
      );
      rays.keep(group, own, fields);
    },
  };
}

/** Makes a value once for each object, and keeps it for as long as that object lives. */
function remembering<Owner extends object, Value>(make: (owner: Owner) => Value): (owner: Owner) => Value {
  const values = new WeakMap<Owner, Value>();
  return (owner) => values.get(owner) ?? values.set(owner, make(owner)).get(owner)!;
}

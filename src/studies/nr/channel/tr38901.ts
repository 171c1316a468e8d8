// The channels of TR 38.901 for a drop: its users' classes, large-scale fields over the ground, and the kernel's clustered rays.
import { exp, pow10 } from '../../../math/portable-math.js';
import { remembering } from '../../../math/remembering.js';
import type { Propagation } from '../../../radio/model/propagation.js';
import { sectorSites } from '../../../radio/model/sectors.js';
import type { Tr38901Propagation } from '../../../radio/model/tr38901.js';
import { drawUser } from '../../../radio/reference/tr38901-loss.js';
import type { ChannelSource, Rays, Surveyed } from '../phy/phy.js';
import type { Population } from '../population.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import { createFields, FIELD_VALUES, NORMALS } from './fields.js';
import { surveyor } from './survey.js';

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

export function tr38901Channels(system: SystemSetup, { population, topology }: Surveyed, rays: Rays): ChannelSource {
  const { setup } = system;
  const { users } = setup.propagation as Tr38901Propagation;
  const { rayLinks } = shapeOf(system);
  const siteOf = sectorSites(setup.network);
  const fieldsOf = remembering((own: Population) => createFields(setup, own.random));
  const surveyorOf = remembering((parts: Surveyed) => surveyor(system, rays, parts, fieldsOf(parts.population)));
  const writeFields = (out: Float64Array, own: Population, user: number, beam: number): void =>
    fieldsOf(own)(own.placeOf(user), own.streamOf(user))(out, siteOf[beam]);
  return {
    groupSize: rays.groupSize,
    renew: rays.renew,
    matrixOf: rays.matrixOf,
    classOf: (mobile) => drawUser(users, mobile),
    hasLineOfSight(own, user, beam) {
      const fields = new Float64Array(FIELD_VALUES);
      writeFields(fields, own, user, beam);
      return fields[NORMALS] === 1;
    },
    survey: (parts, own) => surveyorOf(parts)(own),
    keep(group, own) {
      const fields = new Float64Array(own.length * FIELD_VALUES);
      own.forEach((link, lane) =>
        writeFields(
          fields.subarray(lane * FIELD_VALUES),
          population,
          Math.floor(link / rayLinks),
          topology.rayBeams[link],
        ),
      );
      rays.keep(group, own, fields);
    },
  };
}

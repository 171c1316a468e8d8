// The channels of TR 38.901 for a drop: its users' classes, large-scale fields over the ground, and the kernel's clustered rays.
import { exp, pow10 } from '../../../math/portable-math.js';
import type { Propagation } from '../../../radio/model/propagation.js';
import type { Setup } from '../../../radio/model/setup.js';
import type { Tr38901Propagation } from '../../../radio/model/tr38901.js';
import { drawUser } from '../../../radio/reference/tr38901-loss.js';
import { FIELD_VALUES, type ChannelSource, type PhyKernel } from '../phy/phy.js';
import type { Population } from '../population.js';
import { createFields } from './fields.js';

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

export function tr38901Channels(setup: Setup, population: Population, rays: PhyKernel['rays']): ChannelSource {
  const { users } = setup.propagation as Tr38901Propagation;
  const writeFields = createFields(setup, population.random);
  const valuesPerUser = setup.network.sites.length * FIELD_VALUES;
  return {
    ...rays,
    classOf: (mobile) => drawUser(users, mobile),
    hasLineOfSight(mobile, place, site) {
      const fields = new Float64Array(valuesPerUser);
      writeFields(fields, place, mobile);
      return fields[(site + 1) * FIELD_VALUES - 1] === 1;
    },
    drawLinks(group) {
      const fields = new Float64Array(rays.groupSize * valuesPerUser);
      for (let lane = 0; lane < rays.groupSize; lane++) {
        const user = Math.min(group * rays.groupSize + lane, population.count - 1);
        writeFields(fields.subarray(lane * valuesPerUser), population.placeOf(user), population.streamOf(user));
      }
      rays.drawLinks(group, fields);
    },
  };
}

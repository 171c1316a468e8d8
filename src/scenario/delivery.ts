// From the keys of delivery-keys.ts to the plain numbers that engines read.
import { distanceBetween } from '../geometry/polygon.js';
import { PLAIN_LINK, type Beamforming, type Interferers, type LinkOptions, type Users } from '../model/delivery.js';
import { isTr38901 } from './defaults.js';
import { numberAt } from './keys.js';
import type { Ground } from './network.js';
import type { ResolvedScenario } from './schema.js';
import { LIGHT_METRES_PER_SECOND } from './units.js';

/** The radius of the disc that is as large as a hexagonal cell, over the distance between sites. */
const CELL_RADIUS = Math.sqrt(Math.sqrt(3) / (2 * Math.PI));
const LONE_SITE_METRES = 1000;

export function toLinkOptions({ link, radio }: ResolvedScenario): LinkOptions {
  return {
    receiver: link.receiver,
    rankAdaptation: link.rankAdaptation ?? PLAIN_LINK.rankAdaptation,
    oversampling: link.oversampling ?? PLAIN_LINK.oversampling,
    groupSubbands: link.groupSubbands ?? radio.subbands,
    ...(link.rate === 'mogensen' && {
      efficiency: { bandwidth: link.bandwidthEfficiency!, sinr: link.sinrEfficiency!, cap: link.streamCap! },
    }),
  };
}

/** For listed sites, the mean distance to the nearest neighbour. */
function siteDistanceOf({ network: { sites }, area }: Ground): number {
  if (area.siteDistance !== undefined) return area.siteDistance;
  if (sites.length === 1) return LONE_SITE_METRES;
  const nearest = sites.map((site) =>
    Math.min(...sites.filter((other) => other !== site).map((other) => distanceBetween(site, other))),
  );
  return nearest.reduce((total, metres) => total + metres) / sites.length;
}

function toBeamforming(scenario: ResolvedScenario, ground: Ground): Beamforming {
  const hasElevation = isTr38901(scenario.environment);
  return {
    halfWidthDeg: 180 / ground.sectorsPerCell,
    reachMetres: CELL_RADIUS * siteDistanceOf(ground),
    heightMetres: hasElevation ? numberAt(scenario, 'bs.height') - numberAt(scenario, 'ms.height') : 0,
  };
}

export function toInterferers(scenario: ResolvedScenario, ground: Ground): Interferers {
  const { load = 1, reuse, interferers } = scenario.network;
  return {
    load,
    bandShare: 1 / reuse,
    ...(interferers === 'beamforming' && { beamforming: toBeamforming(scenario, ground) }),
  };
}

export function toUsers(scenario: ResolvedScenario): Users | undefined {
  if (!scenario.users) return undefined;
  const { perSector: count, scheduler, slots, multiUser } = scenario.users;
  const at = (key: string): number => numberAt(scenario, key);
  const dopplerHz = ((at('users.speed') / 3.6) * at('radio.carrier')) / LIGHT_METRES_PER_SECOND;
  return { count, scheduler, slots, multiUser, turnsPerSlot: slots > 1 ? dopplerHz * at('users.slotInterval') : 0 };
}

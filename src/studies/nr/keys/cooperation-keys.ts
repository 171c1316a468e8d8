// The section `nr.cooperation`.
import { max } from 'd3-array';
import type { Context, Rule } from '../../../scenario/context.js';
import { choice, countOr, quantity } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { sectorCount } from '../../../scenario/sections/network.js';
import { COOPERATION_MODES } from '../cooperation/clusters.js';
import { MOST_SECTOR_USERS } from '../system-setup.js';
import { isUplink } from './rules.js';

/** The sectors of the largest cluster. */
export function clusterSize(s: Context): number {
  const { mode, cluster } = s.nr.cooperation;
  if (mode === 'none') return 1;
  if (cluster === 'site')
    return max(s.listedSites ?? [], ({ sectors }) => sectors?.length ?? s.network.sectors) ?? s.network.sectors!;
  return cluster === 'all' ? sectorCount(s) : Number(cluster);
}

const withoutMode: Rule = ({ nr }) => nr.cooperation.mode === 'none' && 'nr.cooperation.mode is none';

const modeFault: Rule = (s) => {
  if (clusterSize(s) === 1) return false;
  if (isUplink(s) && s.nr.cooperation.mode === 'beams')
    return "In the uplink each sector's receiver already steers away from the others' users. Use joint or none.";
  if (s.nr.csi === 'type1' || s.nr.csi === 'none')
    return `With nr.csi ${s.nr.csi} a user cannot report on several sectors together. Use etype2, srs or ideal.`;
  if (s.nr.cooperation.mode === 'beams' && s.nr.precoder === 'single-user')
    return 'With nr.precoder single-user a whole cluster would serve one user, and no sector would steer away. Use rzf or zf.';
  return s.bs.beams !== undefined && 'Sectors with analogue beams cannot cooperate. Leave bs.beams out.';
};

const clusterFault: Rule = (s) => {
  const size = clusterSize(s);
  const sectors = sectorCount(s);
  if (typeof s.nr.cooperation.cluster === 'number' && sectors % size !== 0)
    return `The network's ${sectors} sectors cannot form clusters of ${size}. Take a count that divides them, or site, or all.`;
  if (size > 1 && size * s.nr.usersPerSector > MOST_SECTOR_USERS)
    return `A cluster would have ${size * s.nr.usersPerSector} users, and one scheduler takes ${MOST_SECTOR_USERS}. Take smaller clusters, or lower nr.usersPerSector.`;
  const ports = size * s.bs.antennas;
  return (
    ports > LIMITS.clusterPorts &&
    `${size} sectors have ${ports} ports together, and a cluster may have ${LIMITS.clusterPorts}. Take smaller clusters, or fewer bs.antennas.`
  );
};

export const cooperationKeys = {
  mode: choice(COOPERATION_MODES, {
    label: 'Cooperation',
    description:
      "Whether the sectors of a cluster steer away from each other's users, or send and receive as one array.",
    default: 'none',
    follows: ({ isGiven }) => (isGiven('nr.cooperation') && !isGiven('nr.cooperation.mode') ? 'joint' : undefined),
    aliases: ['comp', 'cjt'],
    unused: (s) => clusterSize(s) === 1 && 'each cluster has one sector',
    fault: modeFault,
  }),
  cluster: countOr(['site', 'all'], LIMITS.clusterSectors, {
    label: 'Cluster',
    description: 'The sectors that share their reports and one scheduler: those of a site, so many neighbours, or all.',
    default: 'site',
    follows: ({ hall, network }) => (hall && network.sectors === 1 ? 'all' : undefined),
    unused: withoutMode,
    fault: clusterFault,
  }),
  phaseError: quantity('angle', LIMITS.phaseErrorDeg, {
    label: 'Phase error',
    description: "Each sector's error of calibration, rms. It lies between what the reports say and what is sent.",
    default: 0,
    unused: (s) =>
      (s.nr.cooperation.mode !== 'joint' || isUplink(s) || clusterSize(s) === 1) &&
      'only joint transmission in the downlink depends on the phases between sectors',
  }),
};

// The keys of `nr` for the shortcuts that make a run quick. docs/reference/system.md says how little each moves a result.
import type { Context } from '../../../scenario/context.js';
import { count, number, quantity } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { sectorCount, siteCount } from '../../../scenario/sections/network.js';
import { LEAST_REGRESSED_SECTORS } from '../system-setup.js';
import { hasFiles, isUplink } from './rules.js';

const hasFewSectors = (s: Context): boolean =>
  !s.isGiven('sampling.precision') && sectorCount(s) * s.sampling.drops! < LEAST_REGRESSED_SECTORS;

/** A control drop costs about one slot for each of so many beams near a user. */
const BEAMS_PER_SLOT = 15;
const CONTROL_SHARE_OF_WORK = 0.1;
/** Fewer gain little, and more gain little more. */
const CONTROL_DROPS = { least: 3, most: 10 };

function defaultControlDrops(s: Context): number {
  const nearbyShare = Math.min((s.nr.nearbySites ?? Infinity) / siteCount(s), 1);
  const slotsEach = (nearbyShare * sectorCount(s) * (s.bs.beams?.length ?? 1)) / BEAMS_PER_SLOT;
  const affordable = Math.floor((CONTROL_SHARE_OF_WORK * (s.nr.warmUpSlots + s.nr.slots)) / slotsEach);
  return hasFewSectors(s) || affordable < CONTROL_DROPS.least ? 0 : Math.min(affordable, CONTROL_DROPS.most);
}

export const shortcutKeys = {
  holdTurns: number(LIMITS.holdTurns, {
    label: 'Channel hold',
    description:
      "An interferer's channel is held until its fastest ray has turned this far. With 0 it is new in every slot.",
    default: 0.5,
  }),
  leastInterferer: quantity('share', LIMITS.leastInterfererPercent, {
    label: 'Weakest interferer',
    description:
      "One of network.strongestInterferers keeps its matrices only if it has this share of its user's noise and interference.",
    default: '5 %',
    absent: (s) =>
      isUplink(s)
        ? 'A sector can null even weak users, so the uplink keeps all of network.strongestInterferers'
        : !s.network.interference && 'network.interference is false',
    // With files the stronger sectors are often silent.
    follows: (s) => (s.isGiven('network.strongestInterferers') || hasFiles(s) ? '0 %' : undefined),
  }),
  nearbySites: count(LIMITS.nearbySites, {
    label: 'Nearby sites',
    description:
      'A user has rays from at most so many sites: the nearest, and farther ones in line of sight. The others are a floor of white noise.',
    default: 150,
    absent: ({ listedSites, pathsFile }) =>
      pathsFile ? 'channel.file says which sites reach a user' : !listedSites && 'It needs a list of sites',
    unused: (s) =>
      !s.isGiven('network.changes') && s.nr.nearbySites! > siteCount(s) && `there are only ${siteCount(s)} sites`,
  }),
  controlDrops: count(LIMITS.controlDrops, {
    label: 'Control drops',
    description: "For each drop, so many more are drawn without slots. They narrow the sector average's interval.",
    default: CONTROL_DROPS.most,
    absent: (s) => hasFiles(s) && 'With files the sector average is the offered load',
    follows: defaultControlDrops,
    unused: (s) =>
      s.nr.controlDrops! > 0 && hasFewSectors(s) && `all drops together have under ${LEAST_REGRESSED_SECTORS} sectors`,
  }),
};

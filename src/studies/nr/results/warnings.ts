// What a reader should know before trusting a system-level result.
import { grouped, percent, rounded } from '../../../math/numbers.js';
import { contextOf } from '../../../scenario/defaults.js';
import { LIMITS } from '../../../scenario/limits.js';
import type { ParsedScenario } from '../../../scenario/parsed.js';
import type { ResolvedSystemScenario } from '../../../scenario/schema.js';
import { defaultSlots, defaultWarmUpSlots, filesPerUser } from '../keys/lengths.js';
import { LEAST_UPLINK_DROPS } from '../metrics/drop-set.js';
import type { SystemPoint } from '../setup.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import { trafficNamed } from '../traffic/registry.js';
import type { SystemResult } from './result.js';
import { verdictOn } from './verdict.js';

/** With fewer of these the intervals cannot be trusted: see docs/reference/system.md. */
const LEAST = { blocks: 20, users: 74 };

/** A length under this share of its default draws a warning. */
const LEAST_SHARE_OF_DEFAULT = 0.5;

type Check = (system: SystemSetup, scenario: ResolvedSystemScenario, parsed: ParsedScenario) => string | false;

/** One drop of so many sites has samples enough. Its intervals also count the lasting differences among them, and so err on the wide side. */
const CITY_SITES = 100;

export function trustedDrops({ setup, userCount, direction }: SystemSetup): number {
  const sites = setup.network.sites.length;
  const least = direction === 'uplink' ? LEAST_UPLINK_DROPS : sites >= CITY_SITES ? 1 : 2;
  return Math.max(least, Math.ceil(LEAST.blocks / sites), Math.ceil(LEAST.users / userCount));
}

const fewDrops: Check = (system, { sampling: { drops, precision } }) => {
  const [{ userCount }, sites, least] = [system, system.setup.network.sites.length, trustedDrops(system)];
  const [counted, its] = drops === 1 ? ['One drop', 'is'] : [`${drops} drops`, 'are'];
  return (
    precision === undefined &&
    drops < least &&
    `${counted} of ${userCount} users at ${sites} ${sites === 1 ? 'site' : 'sites'} ${its} too few for the intervals to be trusted. Raise sampling.drops to ${least} or more.`
  );
};

const fewSlots: Check = ({ slots, traffic }, scenario) => {
  const context = contextOf(scenario, scenario.files);
  const files = traffic && filesPerUser(context);
  if (files && files.offered < LEAST_SHARE_OF_DEFAULT * files.needed) {
    const effect = !trafficNamed(traffic.model).packets!.isEachAUser
      ? 'its mean rate is mostly chance, and the 5th percentile is low'
      : 'many are unfinished';
    const enough = Math.ceil((slots * files.needed) / files.offered);
    const advice = enough <= LIMITS.countedSlots[1] ? `Raise nr.slots to ${enough}` : 'Raise nr.slots';
    if (traffic.frames)
      return `A user gets only ${Math.floor(files.offered)} frames in the counted time, which are too few to judge whether 99 % are in time. The intervals do not include that error. ${advice}.`;
    return `A user gets only ${rounded(files.offered, 2)} files in the counted time, so ${effect}. The intervals do not include that error. ${advice}, or lower nr.usersPerSector or nr.fileSize.`;
  }
  return (
    slots < LEAST_SHARE_OF_DEFAULT * defaultSlots(context) &&
    `nr.slots is ${slots}, which is too few to average each user's rate over the fading and the scheduler's turns, so the 5th percentile is low, by more than its interval says. Raise nr.slots to ${defaultSlots(context)}, which is the default here.`
  );
};

const shortWarmUp: Check = ({ warmUpSlots }, scenario) => {
  const enough = defaultWarmUpSlots(contextOf(scenario, scenario.files));
  return (
    warmUpSlots < LEAST_SHARE_OF_DEFAULT * enough &&
    `In ${warmUpSlots} slots of warm-up the outer loop and the scheduler's averages do not settle, and the intervals do not include that error. Raise nr.warmUpSlots to ${enough}, which is the default here.`
  );
};

const confinedUsers: Check = ({ userCount, setup }, { network }) =>
  network.area !== undefined &&
  setup.network.sites.length > 1 &&
  `All ${userCount} users are in network.area. A sector that gets none is silent, and counts as 0 in the sector average. Without the area, every sector is loaded, and sectors.csv has each one's figures.`;

const markedSites: Check = (_, __, parsed) =>
  Boolean(parsed.listedSites?.some(({ study }) => study)) &&
  "A system-level result is of every sector, whichever sites the list marks for study. sectors.csv has each one's figures.";

const coarsePolicy: Check = (system, { nr }) => {
  const { grid } = system;
  return (
    shapeOf(system).groups < grid.groups &&
    `A policy's precoder holds over a whole sub-band of ${grid.subbandPrbs[0]} PRBs, and the built-in one over ${nr.precoderPrbs}. To compare like with like, set nr.precoderPrbs to ${grid.subbandPrbs[0]}, or radio.subbands to ${Math.ceil(grid.prbs / nr.precoderPrbs!)}.`
  );
};

/** Those that the input alone decides, apart from the remarks on its keys. */
export function systemInputWarnings({ system, scenario, parsed }: SystemPoint): string[] {
  return [fewDrops, fewSlots, shortWarmUp, confinedUsers, markedSites, coarsePolicy].flatMap(
    (check) => check(system, scenario, parsed) || [],
  );
}

/** The figures count every packet all the same. */
export const packetTableWarnings = ({ packets }: SystemResult): string[] =>
  packets?.leftOut
    ? [
        `The result’s files list the first ${grouped(packets.drop.length)} packets, and leave out ${grouped(packets.leftOut)}. The figures count them all.`,
      ]
    : [];

export function systemResultWarnings(
  { system, scenario, complete, policy }: SystemResult,
  index: number,
  points: readonly SystemResult[],
): string[] {
  const place = points.length > 1 ? `At point ${index + 1} of ${points.length}: ` : '';
  const { offeredLoad, targetBler } = scenario.nr;
  const { overloaded, sectorMbps, traffic, bler } = system;
  if (overloaded) {
    return [
      `At ${offeredLoad} the network is overloaded: its queues grow without end, so it has no steady user rate or delay, and none is given. It carries ${sectorMbps.mean.toPrecision(3)} Mb/s a sector.`,
    ];
  }
  if (!complete) return [];
  if (traffic?.files === 0 && !system.xr) {
    const event = traffic.offeredMbps.mean === 0 ? 'arrived' : 'was finished';
    return [`${place}No file ${event} in the counted time, so there is no estimate of a user's rate. Raise nr.slots.`];
  }
  if (sectorMbps.mean === 0) {
    return [
      `${place}No bit was received in the counted time, so there is no estimate of a user's rate. Either the run ended before any report arrived, or every user is below the lowest MCS.`,
    ];
  }
  return targetBler !== undefined && bler && verdictOn(bler, 1.5 * targetBler) === 'met'
    ? [
        `${place}${percent(bler.mean, 2)} of first attempts fail, against a target of ${percent(targetBler)}. Either ${policy ? 'the policy chooses high MCSs, or ' : ''}the outer loop has not settled, which a longer nr.warmUpSlots mends, or some users are below the lowest MCS.`,
      ]
    : [];
}

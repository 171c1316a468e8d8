// What a reader should know before trusting a system-level result.
import { percent } from '../formats/numbers.js';
import type { SystemSetup } from '../model/nr/system.js';
import { toParsed } from '../scenario/parsed.js';
import type { ResolvedSystemScenario } from '../scenario/schema.js';
import { toSystemSetup } from '../scenario/system.js';
import { carriesData } from '../system/drop.js';
import type { SystemResult } from './system-result.js';

/** With fewer of these the intervals cannot be trusted, or the figures have not settled: see docs/reference/system.md. */
const LEAST = { blocks: 20, users: 72, countedSlots: 100, warmUpSlots: 100, filesPerUser: 1 };

type Check = (system: SystemSetup, scenario: ResolvedSystemScenario) => string | false;

const dataShare = ({ formats }: SystemSetup): number => formats.filter(carriesData).length / formats.length;

export const trustedDrops = ({ setup, userCount }: SystemSetup): number =>
  Math.max(2, Math.ceil(LEAST.blocks / setup.network.sites.length), Math.ceil(LEAST.users / userCount));

const fewDrops: Check = (system, { sampling: { drops, precision } }) => {
  const [{ userCount }, sites, least] = [system, system.setup.network.sites.length, trustedDrops(system)];
  const [counted, its] = drops === 1 ? ['One drop', 'is'] : [`${drops} drops`, 'are'];
  return (
    precision === undefined &&
    drops < least &&
    `${counted} of ${userCount} users at ${sites} ${sites === 1 ? 'site' : 'sites'} ${its} too few for the intervals to be trusted. Raise sampling.drops to ${least} or more.`
  );
};

const fewSlots: Check = (system) => {
  const least = Math.ceil(LEAST.countedSlots / dataShare(system));
  return (
    system.slots < least &&
    `${system.slots} slots are too few to average each user's rate over the fading and the scheduler's turns, so the 5th percentile is low, by more than its interval says. Raise nr.slots to ${least} or more.`
  );
};

const shortWarmUp: Check = (system) => {
  const least = Math.ceil(LEAST.warmUpSlots / dataShare(system));
  return (
    system.warmUpSlots < least &&
    `In ${system.warmUpSlots} slots of warm-up the outer loop and the scheduler's averages do not settle, and the intervals do not include that error. Raise nr.warmUpSlots to ${least} or more.`
  );
};

const fewFiles: Check = ({ traffic, slots, slotSeconds, userCount }) => {
  if (traffic?.model !== 'ftp3') return false;
  const files = (traffic.filesPerSecond * slots * slotSeconds) / userCount;
  return (
    files < LEAST.filesPerUser / 2 &&
    `A user gets only ${files.toPrecision(2)} files in the counted time, so most have none, and the percentiles are nearly those of single files. Raise nr.slots.`
  );
};

const confinedUsers: Check = ({ userCount, setup }, { network }) =>
  network.area !== undefined &&
  setup.network.sites.length > 1 &&
  `All ${userCount} users are in network.area. A sector that gets none is silent, and counts as 0 in the sector average. Without the area, every sector is loaded, and sectors.csv has each one's figures.`;

const markedSites: Check = (_, scenario) =>
  Boolean(toParsed(scenario).listedSites?.some(({ study }) => study)) &&
  "A system-level result is of every sector, whichever sites the list marks for study. sectors.csv has each one's figures.";

/** Those that the input alone decides, apart from the remarks on its keys. */
export function systemInputWarnings(scenario: ResolvedSystemScenario): string[] {
  const system = toSystemSetup(scenario);
  return [fewDrops, fewSlots, shortWarmUp, fewFiles, confinedUsers, markedSites].flatMap(
    (check) => check(system, scenario) || [],
  );
}

export function systemResultWarnings(
  { system, scenario, complete }: SystemResult,
  index: number,
  points: readonly SystemResult[],
): string[] {
  const place = points.length > 1 ? `At point ${index + 1} of ${points.length}, ` : '';
  const { offeredLoad, targetBler } = scenario.nr;
  if (system.overloaded) {
    return [
      `At ${offeredLoad} the network is overloaded: its queues grow without end, so it has no steady user rate or delay, and none is given. It carries ${system.sectorMbps.mean.toPrecision(3)} Mb/s a sector.`,
    ];
  }
  if (!complete) return [];
  if (system.traffic?.files === 0)
    return ['No file was finished in the counted time. Raise nr.slots, or nr.offeredLoad.'];
  return targetBler !== undefined && system.bler.mean - system.bler.halfWidth > 1.5 * targetBler
    ? [
        `${place}${percent(system.bler.mean, 2)} of first attempts fail, against a target of ${percent(targetBler)}. Either the outer loop has not settled, which a longer nr.warmUpSlots mends, or some users are below the lowest MCS.`,
      ]
    : [];
}

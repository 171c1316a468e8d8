// How long a drop must be for its figures to have settled. docs/reference/system.md gives the bias that is left.
import type { Context, Rule } from '../../../scenario/context.js';
import { LIMITS } from '../../../scenario/limits.js';
import { LIGHT_METRES_PER_SECOND } from '../../../scenario/units.js';
import { carriesData, slotFormats } from '../frame.js';
import { trafficNamed } from '../traffic/registry.js';
import { demandOf, duplexFault, hasFiles, slotSecondsOf } from './rules.js';

/** Of users indoors and on foot (ITU-R M.2412, table 5). */
export const WALKING_METRES_PER_SECOND = 3 / 3.6;

/** With its head start, the outer loop settles in this many slots that carry data, where a user has a block in most of them. */
const WARM_UP_DATA_SLOTS = 150;
/** A sector serves at most about so many users in a slot, and where it pairs them about so many on a sub-band. */
const SERVED_USERS = { inSlot: 10, onSubband: 4 };
/** With analogue beams it serves about one in so many of those. */
const BEAM_TURNS = 6;
/** That holds at this step. A smaller one takes longer. */
const USUAL_OLLA_STEP_DB = 0.5;
/** All users' mean rates start alike, so their ratios settle sooner than they do. */
const WARM_UP_FAIRNESS_WINDOWS = 1.5;
const WARM_UP_REPORTS = 5;
/** With files, the queues settle in a few files a user, and the outer loop in some hundreds of transport blocks. */
const WARM_UP_FILES_PER_USER = 2;
const WARM_UP_BLOCKS_PER_USER = 500;
/** In b/s/Hz. It only serves to guess how many blocks a file takes. */
const TYPICAL_LINK_EFFICIENCY = 4;

/** A user's rate is averaged over at least so many slots that carry data, and so many reports. */
const DATA_SLOTS = 400;
const DATA_SLOTS_PER_USER = 30;
const REPORTS = 25;

/** Energy is averaged over at least so many periods of the SSB. */
const SSB_PERIODS = 2;
/** A rate is also averaged over cycles of its Doppler shift. Large arrays average the fading themselves, so they need fewer. */
const dopplerCycles = ({ bs, ms }: Context): number => Math.min(32 / Math.sqrt(bs.antennas * ms.antennas), 16);
/** A channel that turns more slowly than this allows is taken as still. */
const MOST_DOPPLER_SECONDS = 10;

/** However large the files, each part of a default drop ends once a sector has been offered this much for each hertz of its band. */
const MOST_OFFERED_BITS_PER_HZ = { warmUp: 50, counted: 400 };

/** Whether each slot of the pattern carries data. A pattern that is refused counts as FDD. */
const dataFlags = (s: Context): boolean[] =>
  duplexFault(s, 'nr.duplex') ? [true] : slotFormats(s.nr.duplex, s.nr.direction).map(carriesData);

/** A sector with analogue beams serves only one beam's users in a slot, so it takes longer to come round to each. */
const hasBeams = ({ bs }: Context): boolean => (bs.beams?.length ?? 1) > 1;

function secondsOfDataSlots(s: Context, dataSlots: number): number {
  const flags = dataFlags(s);
  return (dataSlots * slotSecondsOf(s) * flags.length) / flags.filter(Boolean).length;
}

function secondsOfFiles({ nr, radio }: Context, filesPerUser: number, mostBitsPerHz: number): number {
  const { sectorBitsPerSecond, packetBits } = demandOf(nr);
  const bits = filesPerUser * nr.usersPerSector * packetBits;
  // A share of frames needs its count of them, however many bits that is.
  return (nr.xr.stream ? bits : Math.min(bits, mostBitsPerHz * radio.bandwidthHz)) / sectorBitsPerSecond;
}

function warmUpFilesPerUser(s: Context): number {
  const blocksPerFile = demandOf(s.nr).packetBits / (TYPICAL_LINK_EFFICIENCY * s.radio.bandwidthHz * slotSecondsOf(s));
  return Math.max(WARM_UP_FILES_PER_USER, WARM_UP_BLOCKS_PER_USER / Math.max(blocksPerFile, 1));
}

function dopplerSeconds(s: Context): number {
  const { ms, radio, channel } = s;
  const speed = ms.speedMetresPerSecond ?? WALKING_METRES_PER_SECOND;
  if (speed === 0 || channel.fastFading === false) return 0;
  return Math.min((dopplerCycles(s) * LIGHT_METRES_PER_SECOND) / (speed * radio.carrierHz), MOST_DOPPLER_SECONDS);
}

/** The longest of some times, in whole patterns of slots. It is rounded up to tens of those, so that it reads easily. */
function slotsOf(s: Context, seconds: number[], most: number): number {
  const step = 10 * dataFlags(s).length;
  const slots = Math.round(Math.max(...seconds) / slotSecondsOf(s));
  return Math.min(step * Math.ceil(slots / step), most);
}

/** Undefined with full buffers. */
const neededFilesPerUser = ({ nr }: Context): number | undefined => trafficNamed(nr.traffic)?.packets?.packetsPerUser;

export function defaultWarmUpSlots(s: Context): number {
  const onSubband = s.nr.precoder === 'single-user' ? 1 : SERVED_USERS.onSubband;
  const served = Math.min(s.radio.subbands * onSubband, SERVED_USERS.inSlot);
  const crowding = Math.max(s.nr.usersPerSector / served, 1) * (hasBeams(s) ? BEAM_TURNS : 1);
  const slowness = Math.max(USUAL_OLLA_STEP_DB / (s.nr.ollaStepDb || USUAL_OLLA_STEP_DB), 1);
  const seconds = [
    secondsOfDataSlots(s, WARM_UP_DATA_SLOTS * crowding * slowness),
    secondsOfDataSlots(s, WARM_UP_FAIRNESS_WINDOWS * s.nr.fairnessWindow),
    s.nr.csiDelaySeconds + WARM_UP_REPORTS * s.nr.csiPeriodSeconds,
    hasFiles(s) ? secondsOfFiles(s, warmUpFilesPerUser(s), MOST_OFFERED_BITS_PER_HZ.warmUp) : 0,
  ];
  return slotsOf(s, seconds, LIMITS.warmUpSlots[1]);
}

export function defaultSlots(s: Context): number {
  const seconds = [
    secondsOfDataSlots(s, Math.max(DATA_SLOTS, DATA_SLOTS_PER_USER * s.nr.usersPerSector) * (hasBeams(s) ? 2 : 1)),
    REPORTS * s.nr.csiPeriodSeconds,
    dopplerSeconds(s),
    SSB_PERIODS * (s.nr.energy.ssbPeriodSeconds ?? 0),
    hasFiles(s) ? secondsOfFiles(s, neededFilesPerUser(s)!, MOST_OFFERED_BITS_PER_HZ.counted) : 0,
  ];
  return slotsOf(s, seconds, LIMITS.countedSlots[1]);
}

/** How many files a user is offered in the counted time, and how many its rate needs. */
export function filesPerUser(s: Context): { offered: number; needed: number } {
  const { sectorBitsPerSecond, packetBits } = demandOf(s.nr);
  const bits = sectorBitsPerSecond * s.nr.slots * slotSecondsOf(s);
  return { offered: bits / (packetBits * s.nr.usersPerSector), needed: neededFilesPerUser(s)! };
}

export const noDataSlotFault: Rule = (s) => {
  const { slots, warmUpSlots, duplex, direction } = s.nr;
  const flags = dataFlags(s);
  const wait = flags.findIndex((_, slot) => flags[(warmUpSlots + slot) % flags.length]);
  return (
    wait >= slots &&
    `After the warm-up, no slot of so few carries ${direction} data in the pattern ${duplex}, so there would be nothing to estimate. It must be at least ${wait + 1}.`
  );
};

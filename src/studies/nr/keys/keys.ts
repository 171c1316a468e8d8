// The section `nr`, which makes a scenario a system-level run. ../setup.ts turns it into what the engines read.
import type { Context, Rule } from '../../../scenario/context.js';
import { choice, count, number, quantity, subsection, text } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { CSI_KINDS } from '../csi/feedback.js';
import { DIRECTIONS } from '../frame.js';
import { SCHEDULER_NAMES } from '../scheduler/registry.js';
import { PRECODERS } from '../system-setup.js';
import { clusterSize, cooperationKeys } from './cooperation-keys.js';
import { energyKeys } from './energy-keys.js';
import { defaultSlots, defaultWarmUpSlots, noDataSlotFault } from './lengths.js';
import { receptionKeys } from './reception-keys.js';
import {
  defaultChannelPrbs,
  defaultSpacing,
  duplexFault,
  inDownlink,
  isUplink,
  knowsEachGroup,
  spacingFault,
  wholeSlotsFault,
  widestSubbandPrbs,
} from './rules.js';
import { shortcutKeys } from './shortcut-keys.js';
import { trafficKeys } from './traffic-keys.js';
import { uplinkKeys } from './uplink-keys.js';
import { xrKeys } from './xr-keys.js';

const inUplink: Rule = (s) => isUplink(s) && 'The uplink always sounds, so this is the downlink’s alone';
const underShannon: Rule = ({ nr }) => nr.rate === 'shannon' && 'With nr.rate shannon there are no blocks to lose';
/** The ports of a mobile that take part in this direction. */
const mobilePorts = (s: Context): number => (isUplink(s) ? s.nr.mobilePorts! : s.ms.antennas);

function highestRank(s: Context): number {
  const senders = s.nr.cooperation.mode === 'joint' ? clusterSize(s) : 1;
  return Math.min(senders * Math.min(s.bs.antennas, s.nr.maxLayers), mobilePorts(s));
}

/** It is the same for every kind of report and every array that can carry it, so that a sweep compares like with like. */
export const DEFAULT_RANK = 2;

export const nrKeys = {
  direction: choice(DIRECTIONS, {
    label: 'Direction',
    description: 'From the sectors to the mobiles, or back.',
    default: 'downlink',
    primary: true,
  }),
  duplex: text(LIMITS.patternSlots, {
    label: 'Duplex',
    description: 'fdd, or a TDD pattern of downlink, special and uplink slots, such as DDDSU.',
    default: 'fdd',
    aliases: ['tdd', 'fdd'],
    fault: duplexFault,
  }),
  subcarrierSpacing: quantity('frequency', LIMITS.subcarrierSpacingHz, {
    label: 'Subcarrier spacing',
    description: 'With the bandwidth it sets the number of PRBs, and on its own the length of a slot.',
    default: '15 kHz',
    aliases: ['scs', 'numerology'],
    follows: defaultSpacing,
    fault: spacingFault,
  }),
  channelPrbs: count(LIMITS.groupPrbs, {
    label: 'Channel resolution',
    description: 'The PRBs from one point of the channel to the next. In the uplink a grant is made of whole points.',
    default: 2,
    follows: defaultChannelPrbs,
  }),
  precoderPrbs: count(LIMITS.groupPrbs, {
    label: 'Precoding group',
    description: 'The PRBs over which a precoder holds, and a mobile averages its estimate of the channel.',
    default: 4,
    aliases: ['prg'],
    absent: (s) => isUplink(s) && 'In the uplink one precoder holds over a whole grant',
    unused: (s) =>
      !knowsEachGroup(s) &&
      s.nr.precoderPrbs! < widestSubbandPrbs(s) &&
      s.nr.estimation === 'ideal' &&
      'the reports give one precoder for a sub-band, and nr.estimation is ideal',
  }),
  usersPerSector: count(LIMITS.users, {
    label: 'Users a sector',
    description: 'On average. Users are spread over the whole network, so sectors have unequal counts.',
    default: 10,
    primary: true,
  }),
  slots: count(LIMITS.countedSlots, {
    label: 'Slots',
    description: 'That are counted in each drop, after the warm-up. In TDD those of both directions count.',
    default: 400,
    follows: defaultSlots,
    fault: noDataSlotFault,
  }),
  warmUpSlots: count(LIMITS.warmUpSlots, {
    label: 'Warm-up slots',
    description: "In which the outer loop, the scheduler's averages and the queues settle.",
    default: 150,
    follows: defaultWarmUpSlots,
  }),
  csi: choice(CSI_KINDS, {
    label: 'Channel reports',
    description:
      "The channel itself, a Type I or enhanced Type II codebook, the sector's own estimate from sounding, or none.",
    primary: true,
    aliases: ['codebook', 'feedback'],
    absent: inUplink,
    default: 'etype2',
    fault: ({ nr }) =>
      nr.csi === 'srs' &&
      nr.duplex === 'fdd' &&
      'Sounding tells the downlink’s channel only in TDD, and nr.duplex is fdd. Give a pattern such as DDDSU, or use a codebook.',
  }),
  csiPeriod: quantity('time', LIMITS.csiPeriodSeconds, {
    label: 'Report period',
    description: 'From one report or sounding of a user to the next.',
    default: '5 ms',
    fault: (s) => wholeSlotsFault(s, s.nr.csiPeriodSeconds),
  }),
  csiDelay: quantity('time', LIMITS.csiDelaySeconds, {
    label: 'Report delay',
    description: 'From a measurement until the sector can use it.',
    default: '4 ms',
    fault: (s) => wholeSlotsFault(s, s.nr.csiDelaySeconds),
  }),
  soundingHops: count(LIMITS.soundingHops, {
    label: 'Sounding hops',
    description: 'A mobile covers the band in this many soundings, so that each has more power and is older.',
    default: 4,
    absent: inDownlink,
  }),
  combination: count([1, 8], {
    label: 'Type II combination',
    description: 'The row of TS 38.214, table 5.2.2.2.5-1, which sets the size of an enhanced Type II report.',
    absent: ({ nr }) => nr.csi !== 'etype2' && 'It needs nr.csi: etype2',
    default: 6,
  }),
  maxRank: count(LIMITS.rank, {
    label: 'Highest rank',
    description: 'The most layers that one user gets. With nr.csi none, every user gets this many.',
    default: DEFAULT_RANK,
    aliases: ['rank'],
    follows: (s) => Math.min(highestRank(s), DEFAULT_RANK),
    fault(s) {
      const { maxRank, csi, combination = 1 } = s.nr;
      if (maxRank > highestRank(s))
        return `bs.antennas, ${isUplink(s) ? 'nr.mobilePorts' : 'ms.antennas'} and nr.maxLayers allow at most ${highestRank(s)}.`;
      const most = combination > 6 ? 2 : 4;
      return (
        csi === 'etype2' && maxRank > most && `Combination ${combination} of etype2 reports at most ${most} layers.`
      );
    },
  }),
  ...receptionKeys,
  precoder: choice(PRECODERS, {
    label: 'Precoder',
    description: 'Regularised or plain zero-forcing to several users, or one user on each sub-band.',
    default: 'rzf',
    follows: (s) => ((isUplink(s) && clusterSize(s) === 1) || s.nr.csi === 'none' ? 'single-user' : undefined),
    fault(s) {
      if (s.nr.csi === 'none' && s.nr.precoder !== 'single-user')
        return 'It needs to know the channels, and nr.csi is none. Use single-user, or leave it out.';
      return (
        isUplink(s) &&
        s.nr.precoder === 'zf' &&
        'In the uplink an LMMSE receiver separates the users. Use rzf for several on a sub-band, or single-user.'
      );
    },
  }),
  maxLayers: count(LIMITS.layers, {
    label: 'Most layers',
    description: 'On one sub-band of a sector, over all its users. It sends no more than it has ports.',
    default: 12,
  }),
  scheduler: choice(SCHEDULER_NAMES, {
    label: 'Scheduler',
    description: "How a sector weighs its users' rates.",
    default: 'proportional-fair',
  }),
  fairnessWindow: count(LIMITS.fairnessSlots, {
    label: 'Fairness window',
    description: "The slots with data over which the scheduler averages each user's rate.",
    default: 100,
    unused: ({ nr }) =>
      nr.scheduler === 'max-rate' && 'max-rate weighs all users alike, and only a policy would read their mean rates',
  }),
  rate: choice(['mcs', 'shannon'], {
    label: 'Rate',
    description: 'Transport blocks with errors, HARQ and overhead, or log₂(1 + SINR) on the whole band.',
    default: 'mcs',
  }),
  mcsTable: choice([1, 2], {
    label: 'MCS table',
    description: 'Table 1 goes up to 64QAM, and table 2 to 256QAM.',
    default: 2,
    absent: underShannon,
  }),
  targetBler: number(LIMITS.targetBler, {
    label: 'Target BLER',
    description: 'The share of first attempts that the outer loop lets fail.',
    default: 0.1,
    absent: underShannon,
  }),
  ollaStep: quantity('ratio', LIMITS.ollaStepDb, {
    label: 'Outer-loop step',
    description:
      'By how much a failed first attempt lowers the SINR that is expected of its user. With 0 there is no outer loop.',
    default: '0.5 dB',
    absent: underShannon,
  }),
  harqProcesses: count(LIMITS.harqProcesses, {
    label: 'HARQ processes',
    description: 'How many transport blocks a user may have under way.',
    default: 16,
    absent: underShannon,
  }),
  harqAttempts: count(LIMITS.harqAttempts, {
    label: 'HARQ attempts',
    description: "After this many failures, a block's bits are queued anew.",
    default: 4,
    absent: underShannon,
  }),
  harqRoundTrip: count(LIMITS.harqRoundTripSlots, {
    label: 'HARQ round trip',
    description: 'The least number of slots from one attempt to the next.',
    default: 4,
    absent: underShannon,
  }),
  overhead: choice(['usual', 'none'], {
    label: 'Overhead',
    description: 'Whether control channels and reference signals take their resource elements.',
    default: 'usual',
    absent: ({ nr }) => nr.rate === 'shannon' && 'With nr.rate shannon there is no overhead',
  }),
  cooperation: subsection(cooperationKeys),
  ...shortcutKeys,
  ...trafficKeys,
  xr: subsection(xrKeys),
  energy: subsection(energyKeys),
  ...uplinkKeys,
};

// The keys that lead from Shannon's bound to what a network delivers.
import { MOGENSEN, PLAIN_LINK, RECEIVERS, SCHEDULERS } from '../model/delivery.js';
import { choice, count, flag, number, quantity } from './fields.js';
import { LIMITS } from './limits.js';

export const linkKeys = {
  receiver: choice(RECEIVERS, {
    label: 'Receiver',
    description: 'How the mobile separates its streams: by cancelling them in turn (optimal), or by a linear filter.',
    default: PLAIN_LINK.receiver,
  }),
  rankAdaptation: flag({
    label: 'Rank adaptation',
    description: 'Whether, without channel knowledge, only as many antennas send as carry most.',
    default: PLAIN_LINK.rankAdaptation,
  }),
  oversampling: choice([1, 2, 4], {
    label: 'Codebook oversampling',
    description: 'Beams of the codebook for each orthogonal one.',
    default: PLAIN_LINK.oversampling,
  }),
  groupSubbands: count(LIMITS.subbands, {
    label: 'Sub-bands a precoder',
    description: 'How many share one precoder from the codebook. By default the whole band does.',
  }),
  rate: choice(['shannon', 'mogensen'], {
    label: 'Rate',
    description: "What a stream carries: Shannon's bound, or Mogensen's fit to LTE's modulation and coding.",
    default: 'shannon',
  }),
  bandwidthEfficiency: number(LIMITS.bandwidthEfficiency, {
    label: 'Bandwidth efficiency',
    description: "The factor on each stream's rate, for guard bands, pilots and coding.",
    default: MOGENSEN.bandwidth,
  }),
  sinrEfficiency: number(
    LIMITS.sinrEfficiency,
    {
      label: 'SINR efficiency',
      description: "The ratio, not in dB, by which each stream's SINR is divided.",
      default: MOGENSEN.sinr,
    },
    'a ratio, not in dB,',
  ),
  streamCap: number(LIMITS.streamCap, {
    label: 'Stream cap',
    description: 'The most that one stream carries, in b/s/Hz.',
    default: MOGENSEN.cap,
  }),
};

export const interfererKeys = {
  load: number([0, 1], { label: 'Load', description: 'The chance that an interferer is sending.', default: 1 }),
  reuse: choice([1, 3], {
    label: 'Frequency reuse',
    description: 'With 3, each sector puts its power in a third of the band, and neighbours take other thirds.',
    default: 1,
  }),
  interferers: choice(['equal-power', 'beamforming'], {
    label: 'Interferers',
    description: 'They send equal power from every antenna, or one beam towards a user of their own.',
    default: 'equal-power',
  }),
};

/** None has a default of its own, since any one of them turns scheduling on. */
export const userKeys = {
  perSector: count(LIMITS.users, {
    label: 'Users a sector',
    description: 'Who share its sub-bands and time slots. Without it, one mobile has them all.',
  }),
  scheduler: choice(SCHEDULERS, { label: 'Scheduler', description: 'Gives out each sub-band of each time slot.' }),
  multiUser: flag({
    label: 'Multi-user MIMO',
    description: 'Whether a sub-band serves several users at once, by zero-forcing. It needs full CSIT.',
  }),
  slots: count(LIMITS.slots, { label: 'Time slots', description: 'Over which users keep their place and shadowing.' }),
  slotInterval: quantity('time', LIMITS.slotSeconds, {
    label: 'Slot interval',
    description: 'From one simulated slot to the next.',
  }),
  speed: quantity('speed', LIMITS.speedKmh, {
    label: 'Speed',
    description: 'Of every user, in a direction of its own. It sets how fast the fading changes.',
  }),
};

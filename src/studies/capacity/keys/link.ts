// The section `link`: the receiver, feedback and coding that lead from Shannon's bound to a delivered rate.
import { MOGENSEN, PLAIN_LINK, RECEIVERS, type LinkOptions } from '../../../radio/model/delivery.js';
import type { Mode } from '../../../radio/model/setup.js';
import { anyOf, withoutFastFading, type Rule } from '../../../scenario/context.js';
import { choice, count, flag, number, type Parsed } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';

const withoutMode =
  (mode: Mode): Rule =>
  ({ csit }) =>
    !csit.includes(mode) && `It needs ${mode} in csit`;
const unlessMogensen: Rule = ({ link }) => link.rate !== 'mogensen' && 'It needs link.rate: mogensen';
const withOneAntenna: Rule = ({ bs }) => bs.antennas === 1 && 'bs.antennas is 1';

export const linkKeys = {
  receiver: choice(RECEIVERS, {
    label: 'Receiver',
    description: 'How the mobile separates its streams: by cancelling them in turn (optimal), or by a linear filter.',
    default: PLAIN_LINK.receiver,
    aliases: ['equaliser', 'equalizer', 'detector'],
    unused({ link, bs, ms, csit }) {
      if (bs.antennas === 1 && (ms.antennas === 1 || link.receiver === 'lmmse'))
        return 'with one stream it equals the optimal receiver';
      return (
        link.receiver === 'lmmse' &&
        csit.every((mode) => mode === 'full') &&
        'under full CSIT the streams arrive orthogonal, so it equals the optimal receiver'
      );
    },
    fault({ link, bs, ms, csit, users }) {
      if (link.receiver === 'zf' && csit.includes('none') && !link.rankAdaptation && bs.antennas > ms.antennas) {
        return `Under csit none there are ${bs.antennas} streams, and zero-forcing separates no more than ms.antennas, ${ms.antennas}. Set link.rankAdaptation, or use lmmse.`;
      }
      return (
        users?.multiUser &&
        (link.receiver === 'zf' || link.receiver === 'mrc') &&
        'With users.multiUser it must be optimal or lmmse, since each user rejects its interference.'
      );
    },
  }),
  rankAdaptation: flag({
    label: 'Rank adaptation',
    description: 'Whether, without channel knowledge, only as many antennas send as carry most.',
    default: PLAIN_LINK.rankAdaptation,
    absent: withoutMode('none'),
    unused: withOneAntenna,
  }),
  oversampling: choice([1, 2, 4], {
    label: 'Codebook oversampling',
    description: 'Beams of the codebook for each orthogonal one.',
    default: PLAIN_LINK.oversampling,
    absent: withoutMode('codebook'),
    unused: ({ bs }) => bs.antennas <= 2 && 'the codebook of one or two ports has no beams to oversample',
  }),
  groupSubbands: count(LIMITS.subbands, {
    label: 'Sub-bands a precoder',
    description: 'How many share one precoder from the codebook. By default the whole band does.',
    absent: withoutMode('codebook'),
    unused: anyOf(
      withOneAntenna,
      withoutFastFading,
      ({ link, radio }) => link.groupSubbands! >= radio.subbands && 'one group holds all of radio.subbands',
    ),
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
    absent: unlessMogensen,
  }),
  sinrEfficiency: number(LIMITS.sinrEfficiency, {
    label: 'SINR efficiency',
    description: "The ratio, not in dB, by which each stream's SINR is divided.",
    default: MOGENSEN.sinr,
    noun: 'a ratio, not in dB,',
    absent: unlessMogensen,
  }),
  streamCap: number(LIMITS.streamCap, {
    label: 'Stream cap',
    description: 'The most that one stream carries, in b/s/Hz.',
    default: MOGENSEN.cap,
    absent: unlessMogensen,
  }),
};

export function toLinkOptions(link: Parsed<typeof linkKeys>, subbands: number): LinkOptions {
  return {
    receiver: link.receiver,
    rankAdaptation: link.rankAdaptation ?? PLAIN_LINK.rankAdaptation,
    oversampling: link.oversampling ?? PLAIN_LINK.oversampling,
    groupSubbands: link.groupSubbands ?? subbands,
    ...(link.rate === 'mogensen' && {
      efficiency: { bandwidth: link.bandwidthEfficiency!, sinr: link.sinrEfficiency!, cap: link.streamCap! },
    }),
  };
}

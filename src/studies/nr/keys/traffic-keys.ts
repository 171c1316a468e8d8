// The keys of `nr` for what users have to send.
import type { Rule } from '../../../scenario/context.js';
import { choice, quantity } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { TRAFFIC_NAMES, trafficNamed } from '../traffic/registry.js';
import { slotSecondsOf } from './rules.js';

const WITH_PACKETS = TRAFFIC_NAMES.filter((name) => trafficNamed(name).packets);
export const withFullBuffers: Rule = ({ nr }) =>
  !trafficNamed(nr.traffic)?.packets && `It needs nr.traffic: ${WITH_PACKETS.join(' or ')}`;

export const trafficKeys = {
  traffic: choice(TRAFFIC_NAMES, {
    label: 'Traffic',
    description:
      "Users who always have data, or files that arrive at random: each a new user's (ftp1), or at users who stay (ftp3).",
    default: 'full-buffer',
  }),
  offeredLoad: quantity('bitRate', LIMITS.offeredMbps, {
    label: 'Offered load',
    description: 'The mean rate at which the bits of files arrive at a sector.',
    default: '10 Mb/s',
    absent: withFullBuffers,
    fault: (s) =>
      (s.nr.offeredLoadBitsPerSecond! * slotSecondsOf(s)) / s.nr.fileSizeBits! > LIMITS.filesPerSlot &&
      `That is more than ${LIMITS.filesPerSlot} files a slot in each sector. Raise nr.fileSize.`,
  }),
  fileSize: quantity('size', LIMITS.fileMegabytes, {
    label: 'File size',
    description: 'Of every file.',
    default: '0.5 MB',
    absent: withFullBuffers,
  }),
  targetRate: quantity('bitRate', LIMITS.offeredMbps, {
    label: 'Target rate',
    description:
      'What the 5th percentile of users should get. A sweep over nr.offeredLoad marks where it falls under this.',
    absent: withFullBuffers,
  }),
};

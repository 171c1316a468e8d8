// The keys of `nr` for what users have to send.
import type { Rule } from '../../../scenario/context.js';
import { choice, quantity } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { TRAFFIC_NAMES, trafficNamed } from '../traffic/registry.js';
import { hasFiles, hasFrames, slotSecondsOf } from './rules.js';

const WITH_PACKETS = TRAFFIC_NAMES.filter((name) => trafficNamed(name).packets);
const WITH_FILES = WITH_PACKETS.filter((name) => !trafficNamed(name).packets!.hasFrames);

const needs = (names: string[]): string => `It needs nr.traffic: ${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;

export const withFullBuffers: Rule = (s) => !hasFiles(s) && needs(WITH_PACKETS);

const withoutFiles: Rule = (s) =>
  hasFrames(s) ? 'With nr.traffic xr, nr.xr and nr.usersPerSector set the load' : !hasFiles(s) && needs(WITH_FILES);

export const trafficKeys = {
  traffic: choice(TRAFFIC_NAMES, {
    label: 'Traffic',
    description:
      "Users who always have data; files that arrive at random, each a new user's (ftp1) or at users who stay (ftp3); or frames with deadlines (xr).",
    default: 'full-buffer',
  }),
  offeredLoad: quantity('bitRate', LIMITS.offeredMbps, {
    label: 'Offered load',
    description: 'The mean rate at which the bits of files arrive at a sector.',
    default: '10 Mb/s',
    absent: withoutFiles,
    fault: (s) =>
      (s.nr.offeredLoadBitsPerSecond! * slotSecondsOf(s)) / s.nr.fileSizeBits! > LIMITS.filesPerSlot &&
      `That is more than ${LIMITS.filesPerSlot} files a slot in each sector. Raise nr.fileSize.`,
  }),
  fileSize: quantity('size', LIMITS.fileMegabytes, {
    label: 'File size',
    description: 'Of every file.',
    default: '0.5 MB',
    absent: withoutFiles,
  }),
  targetRate: quantity('bitRate', LIMITS.offeredMbps, {
    label: 'Target rate',
    description:
      'What the 5th percentile of users should get. A sweep over nr.offeredLoad marks where it falls under this.',
    absent: withoutFiles,
  }),
};

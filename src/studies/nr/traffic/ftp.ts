// Files of one size that arrive as a Poisson process: FTP model 1 (TR 36.814, A.2.1.3) and model 3 (TR 36.872, A.1).
import { ln } from '../../../math/portable-math.js';
import type { PacketProcess, TrafficModel } from './model.js';

const nextPacket: PacketProcess['nextPacket'] = ({ number, previousSlot, packetsPerSlot, packetBits, random }) => ({
  arrivalSlot: previousSlot - ln(random.uniform(number)) / packetsPerSlot,
  bits: packetBits,
  deadlineSlot: Infinity,
});

export const ftp1 = {
  name: 'ftp1',
  label: 'FTP model 1',
  packets: { nextPacket, isEachAUser: true, packetsPerUser: 4 },
} as const satisfies TrafficModel;

/** A user's rate is the mean over its files, so its 5th percentile needs many of them. */
export const ftp3 = {
  name: 'ftp3',
  label: 'FTP model 3',
  packets: { nextPacket, isEachAUser: false, packetsPerUser: 16 },
} as const satisfies TrafficModel;

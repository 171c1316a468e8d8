// What a traffic model says. Each has a file here, and a line in list.ts.
import type { Stream } from '../../../math/random.js';
import type { Packet } from './queue.js';

/** What `nr.xr` asks of a stream, beside its mean rate and size. */
export interface Frames {
  budgetSlots: number;
  /** Standard deviations, before they are truncated: of a frame's arrival, and of its size over the mean size. */
  jitterSlots: number;
  sizeDeviation: number;
}

/** One user's source of packets. */
export interface PacketSource {
  /** The number of the packet that is wanted, from 0, and when the one before it arrived, or 0. */
  number: number;
  previousSlot: number;
  /** The mean rate that `nr.offeredLoad` asks of this source, and `nr.fileSize`; or those of `nr.xr`. */
  packetsPerSlot: number;
  packetBits: number;
  slotSeconds: number;
  frames?: Frames;
  /** The source's own random numbers. */
  random: Stream;
}

export interface PacketProcess {
  /** It must not arrive before `previousSlot`. */
  nextPacket(source: PacketSource): Packet;
  /** Whether each packet stands for a new user. If not, a user's rate is the mean over its packets. */
  isEachAUser: boolean;
  /** A default drop lasts until each user has been offered this many. */
  packetsPerUser: number;
  /** Whether it has the keys of `nr.xr`, and loses its late packets. */
  hasFrames?: boolean;
}

export interface TrafficModel {
  /** The value of `nr.traffic`. */
  name: string;
  /** For headings. */
  label: string;
  /** Without it every user always has data. */
  packets?: PacketProcess;
}

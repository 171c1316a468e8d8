// The streams of extended reality (TR 38.838, 5.1 and 5.2): a packet for each frame of video, or for each pose.
import { normalOf, type Stream } from '../../../math/random.js';
import type { PacketProcess, TrafficModel } from './model.js';

/** A frame's size is within this share of its mean, and its jitter within so many deviations. */
const SIZE_BOUND = 0.5;
export const JITTER_DEVIATIONS = 2;

export const POSE = { bits: 800, perSecond: 250 };

/** A user is satisfied if over this share of its frames are in time, and a cell's capacity satisfies this share of users. */
export const SATISFYING_SHARE = 0.99;
export const CAPACITY_SHARE = 0.9;

/** A Gaussian that is drawn again until it lies within its bound. */
function truncatedGaussian(random: Stream, deviation: number, bound: number): number {
  for (let draw = 0; ; draw++) {
    const value = deviation * normalOf(random.uniform(draw));
    if (Math.abs(value) <= bound) return value;
  }
}

/** Frames are due at even steps from a phase of the user's own, so their jitter does not add up. */
const nextPacket: PacketProcess['nextPacket'] = ({ number, packetsPerSlot, packetBits, random, frames }) => {
  const { jitterSlots, sizeDeviation, budgetSlots } = frames!;
  const own = random.fork(number);
  const mostJitter = JITTER_DEVIATIONS * jitterSlots;
  const dueSlot = mostJitter + (random.uniform(0) + number) / packetsPerSlot;
  const arrivalSlot = dueSlot + truncatedGaussian(own.fork(0), jitterSlots, mostJitter);
  return {
    arrivalSlot,
    bits: Math.round(packetBits * (1 + truncatedGaussian(own.fork(1), sizeDeviation, SIZE_BOUND))),
    deadlineSlot: arrivalSlot + budgetSlots,
  };
};

/** With 600 frames a user may lose five and still be satisfied. With 100, one would fail it. */
export const xr = {
  name: 'xr',
  label: 'XR',
  packets: { nextPacket, isEachAUser: false, packetsPerUser: 600, hasFrames: true },
} as const satisfies TrafficModel;

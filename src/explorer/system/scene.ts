// What the parts of the drop's card share.
import type { Cast } from './playback.js';

export interface Scene {
  cast: Cast;
  /** The one that is watched. */
  sector: number;
  /** The users of its scheduler, which is its cluster's where sectors cooperate, in the order of their numbers. */
  members: number[];
  /** One of those. */
  marked?: number;
  mark(user: number): void;
}

/** Neighbouring members are far apart in hue, however many there are. Other users have no colour. */
export const colorOf = ({ members }: Scene, user: number): string | undefined =>
  members.includes(user) ? `oklch(0.66 0.16 ${(250 + 137.5 * members.indexOf(user)) % 360})` : undefined;

// One thread's hold on a drop, which every step takes.
import type { SnapshotFork } from '../../radio/model/draws.js';
import type { DropEngine } from './phy/phy.js';
import type { SlotFormat } from './frame.js';
import type { DropShape, SystemSetup } from './system-setup.js';
import type { Stream } from '../../math/random.js';
import type { DropArrays } from './arrays.js';

export interface Drop {
  system: SystemSetup;
  shape: DropShape;
  arrays: DropArrays;
  engine: DropEngine;
  /** The drop's random numbers. */
  random: Stream;
  /** Whether users without data keep their channels up to date too, for an export. */
  keepsAllAwake?: boolean;
}

/** The users of the engine's sectors from `first` up to `end`. */
export const usersOf = ({ arrays }: Drop, first: number, end = first + 1): Float64Array =>
  arrays.usersBySector.subarray(arrays.firstUsers[first], arrays.firstUsers[end]);

/** The users of a real sector, on all its analogue beams. */
export const sectorUsers = (drop: Drop, sector: number): Float64Array =>
  usersOf(drop, sector * drop.system.beams, (sector + 1) * drop.system.beams);

export const sectorCount = ({ shape, system }: Pick<Drop, 'shape' | 'system'>): number => shape.sectors / system.beams;

/** The engine's sector that serves a user. */
export const serverOf = ({ arrays, shape }: Drop, user: number): number => arrays.linkSectors[user * shape.links];

/** The number that keys a user's random stream. Users are sorted, so it is not the user's own. */
export const keyOf = ({ arrays }: Drop, user: number): number => arrays.places[3 * user + 2];

export const mobileStream = (random: Stream, key: number): Stream => random.fork(key).fork(0);

export const userStream = (drop: Drop, user: number, purpose: SnapshotFork): Stream =>
  mobileStream(drop.random, keyOf(drop, user)).fork(purpose);

export const formatOf = ({ formats }: SystemSetup, slot: number): SlotFormat => formats[slot % formats.length];

/** The first slot from `slot` on whose format passes a test. */
export function firstSlotThat(system: SystemSetup, slot: number, test: (format: SlotFormat) => boolean): number {
  while (!test(formatOf(system, slot))) slot++;
  return slot;
}

export const totalPrbs = ({ subbandPrbs }: SystemSetup): number => subbandPrbs.reduce((total, prbs) => total + prbs);

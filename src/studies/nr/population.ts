// Where a drop's users stand, how fast their channels turn, and their random numbers.
import { POINT_SETS, type Scramble } from '../../math/point-sets.js';
import { Stream } from '../../math/random.js';
import { SiteIndex } from '../../radio/geometry/nearby-sites.js';
import { polygonMapping, type PolygonArea } from '../../radio/geometry/polygon-area.js';
import type { Point } from '../../radio/model/setup.js';
import type { ArraySource } from './shared-arrays.js';
import type { SystemSetup } from './system-setup.js';

/** Longer than any run, and still a 32-bit number. */
const LONGEST_HOLD_SLOTS = 1e9;

export const mobileStream = (random: Stream, key: number): Stream => random.fork(key).fork(0);

/** The key of a drop's random numbers. */
export type DropKey = readonly [number, number];

export interface UserClass {
  indoors: boolean;
  isInCar: boolean;
  heightMetres: number;
}

export const USER_CLASSES = ['car', 'outdoor', 'indoor'] as const;

export class Population {
  /** Each user's x, y and key. */
  readonly places: Float64Array;
  /** By user: how far a ray from straight ahead turns in a slot, and for how many slots an interferer's channel is held. */
  readonly turnsPerSlot: Float64Array;
  readonly holdSlots: Float64Array;
  /** By user: its place in `USER_CLASSES`, and its height in metres. */
  readonly classes: Float64Array;
  readonly heights: Float64Array;
  /** All users, class by class, with those who stand together near each other. */
  readonly surveyOrder: Float64Array;
  /** The drop's random numbers. */
  readonly random: Stream;

  constructor(
    private readonly system: SystemSetup,
    readonly key: DropKey,
    arrays: ArraySource,
  ) {
    this.random = new Stream(...key);
    this.surveyOrder = arrays.take(system.userCount);
    this.places = arrays.take(3 * system.userCount);
    this.turnsPerSlot = arrays.take(system.userCount);
    this.holdSlots = arrays.take(system.userCount);
    this.classes = arrays.take(system.userCount);
    this.heights = arrays.take(system.userCount);
  }

  get count(): number {
    return this.system.userCount;
  }

  placeOf(user: number): Point {
    return { x: this.places[3 * user], y: this.places[3 * user + 1] };
  }

  /** The number that keys a user's random stream. Users are sorted, so it is not the user's own number. */
  keyOf(user: number): number {
    return this.places[3 * user + 2];
  }

  streamOf(user: number): Stream {
    return mobileStream(this.random, this.keyOf(user));
  }

  /** Users of one class are numbered together, so that a group's channels come due in the same slots and have as many rays. */
  place(
    area: PolygonArea,
    scramble: Scramble,
    channels: { classOf(mobile: Stream): UserClass; placeOf?(mobile: Stream): Point },
  ): void {
    const placeAt = polygonMapping(area);
    const placed = Array.from({ length: this.system.userCount }, (_, key) => {
      const mobile = mobileStream(this.random, key);
      const { indoors, isInCar, heightMetres } = channels.classOf(mobile);
      const { x, y } = channels.placeOf?.(mobile) ?? placeAt(...POINT_SETS.random(scramble, key));
      return { key, isInCar, heightMetres, order: isInCar ? 0 : indoors ? 2 : 1, x, y };
    });
    placed.sort((one, other) => one.order - other.order);
    placed.forEach(({ x, y, key, isInCar, heightMetres, order }, user) => {
      const turnsPerSlot = this.system.turnsPerSlot[isInCar ? 'inCar' : 'other'];
      const holdSlots = Math.floor(this.system.holdTurns / (turnsPerSlot || 1));
      this.places.set([x, y, key], 3 * user);
      this.classes[user] = order;
      this.heights[user] = heightMetres;
      this.turnsPerSlot[user] = turnsPerSlot;
      this.holdSlots[user] = Math.min(Math.max(holdSlots, 1), LONGEST_HOLD_SLOTS);
    });
    this.surveyOrder.set(new SiteIndex(placed).order.sort((one, other) => placed[one].order - placed[other].order));
  }
}

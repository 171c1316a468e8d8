// One thread's hold on a drop: its parts, on the memory that the drop's threads share.
import { Stream } from '../../math/random.js';
import { tr38901Channels } from './channel/tr38901.js';
import type { LinkDirection } from './directions.js';
import { downlink } from './downlink.js';
import { Counters } from './metrics/counters.js';
import { createParts, exchangeOf, type Parts } from './parts.js';
import type { PhyOpener } from './phy/backend.js';
import type { Phy } from './phy/phy.js';
import { schedulerNamed } from './scheduler/registry.js';
import type { Scheduler } from './scheduler/scheduler.js';
import { SharedArrays } from './shared-arrays.js';
import type { SystemSetup } from './system-setup.js';
import { uplink } from './uplink.js';

export interface Drop extends Parts, Phy {
  direction: LinkDirection;
  /** That of `nr.scheduler`. */
  scheduler: Scheduler;
  counters: Counters;
  arrays: SharedArrays;
  /** Whether users without data keep their channels up to date too, for an export. */
  keepsAllAwake?: boolean;
}

/** Of the shared memory, without the physical layer's. */
export function partsBytes(system: SystemSetup): number {
  const arrays = new SharedArrays();
  new Counters(createParts(system, new Stream(0, 0), arrays), arrays);
  return arrays.bytes;
}

/** Opens a drop on the memory from `shared` on. `key` is that of its random numbers. */
export function openDrop(opener: PhyOpener, shared: number, system: SystemSetup, key: readonly [number, number]): Drop {
  const arrays = new SharedArrays(opener.memory.buffer, shared);
  const parts = createParts(system, new Stream(...key), arrays);
  const counters = new Counters(parts, arrays);
  const { rays, ...phy } = opener.open({ system, exchange: exchangeOf(parts), key }, shared + arrays.bytes);
  return {
    ...parts,
    ...phy,
    channels: tr38901Channels(system.setup, parts.population, rays),
    direction: { downlink, uplink }[system.direction],
    scheduler: schedulerNamed(system.scheduler),
    counters,
    arrays,
  };
}

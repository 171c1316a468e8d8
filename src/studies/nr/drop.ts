// One thread's hold on a drop: its parts, on the memory that the drop's threads share.
import { remembering } from '../../math/remembering.js';
import type { PolygonArea } from '../../radio/geometry/polygon-area.js';
import type { PathStore } from '../../radio/model/paths.js';
import { pathChannels } from './channel/paths.js';
import { tr38901Channels } from './channel/tr38901.js';
import type { LinkDirection } from './directions.js';
import { downlink } from './downlink.js';
import { Counters } from './metrics/counters.js';
import { createParts, exchangeOf, type Parts } from './parts.js';
import type { PartsBytes, PhyOpener } from './phy/backend.js';
import type { Phy } from './phy/phy.js';
import type { DropKey } from './population.js';
import { schedulerNamed } from './scheduler/registry.js';
import type { Scheduler } from './scheduler/scheduler.js';
import { SharedArrays, type ArraySource } from './shared-arrays.js';
import type { SystemSetup } from './system-setup.js';
import { uplink } from './uplink.js';

export interface Drop extends Parts, Phy {
  /** Where its users are placed. */
  area: PolygonArea;
  direction: LinkDirection;
  /** That of `nr.scheduler`. */
  scheduler: Scheduler;
  counters: Counters;
  arrays: SharedArrays;
  /** Whether users without data keep their channels up to date too, for an export. */
  keepsAllAwake?: boolean;
}

export const partsBytes = remembering((system: SystemSetup): PartsBytes => {
  const all = new SharedArrays();
  const lengths = new Map<Float64Array, number>();
  const noting: ArraySource = {
    take(length) {
      const array = all.take(length);
      lengths.set(array, length);
      return array;
    },
  };
  const parts = createParts(system, [0, 0], noting);
  new Counters(parts, all);
  const exchange = new SharedArrays();
  for (const array of Object.values(exchangeOf(parts))) exchange.take(lengths.get(array)!);
  return { all: all.bytes, exchange: exchange.bytes };
});

/** Opens a drop on the memory from `shared` on. */
export function openDrop(
  opener: PhyOpener,
  shared: number,
  { system, area }: Pick<Drop, 'system' | 'area'>,
  key: DropKey,
  paths?: PathStore,
): Drop {
  const arrays = new SharedArrays(opener.memory.buffer, shared);
  const parts = createParts(system, key, arrays);
  const counters = new Counters(parts, arrays);
  const input = { system, exchange: exchangeOf(parts), key };
  const { rays, ...phy } = opener.open(input, shared + arrays.bytes, partsBytes(system));
  return {
    ...parts,
    ...phy,
    area,
    channels: paths ? pathChannels(system, parts, rays, paths) : tr38901Channels(system, parts, rays),
    direction: { downlink, uplink }[system.direction],
    scheduler: schedulerNamed(system.scheduler),
    counters,
    arrays,
  };
}

import { shapeOf, type SystemSetup } from '../system-setup.js';
import * as list from './list.js';
import type { Meter } from './meter.js';

type CountersOf<Own> = Own extends { counters: infer Counters } ? keyof Counters & string : never;

export type CounterName = CountersOf<(typeof list)[keyof typeof list]>;

export const METERS = Object.values(list) as Meter<string>[];

/** Each of a meter's counters, with its length. */
export function counterLengths({ counters }: Meter<string>, system: SystemSetup): [name: string, length: number][] {
  const { users, beams } = shapeOf(system);
  const lengths = { user: users, sector: beams / system.beamsPerSector };
  return Object.entries(counters).map(([name, axis]) => [
    name,
    typeof axis === 'function' ? axis(system, lengths.sector) : lengths[axis],
  ]);
}

// A meter counts something while a drop runs, and estimates metrics from the counts. Each has a file here, and a line in list.ts.
// A metric then stands in the result, its tables, its CSV and a sweep's figures.
import type { SystemEstimate } from '../../../math/estimate.js';
import type { Allocation, Reception } from '../mac/mac.js';
import type { Parts } from '../parts.js';
import type { SystemFigures } from '../results/result.js';
import type { SystemSetup } from '../system-setup.js';
import type { Beam, Sector } from '../topology.js';
import type { PacketListener } from '../traffic/queue.js';
import type { DropSet } from './drop-set.js';

/** A sector's task may write only that sector's counts and its users', since other threads count at the same time. */
export interface Listener extends PacketListener {
  /** The counts have just been cleared, as they are at the end of the warm-up. */
  countingBegan(slot: number): void;
  /** A beam's layers, of which it has at least one, have their SINRs. Each sector of a cluster is told of its lead's. */
  layersReceived(sector: Sector, beam: Beam, slot: number): void;
  userReceived(user: number, sector: Sector, allocation: Allocation, reception: Reception): void;
  /** Only with `nr.energy`. `load` is the share of its power that the sector sent, or of its band that it received. */
  slotEnded(sector: Sector, slot: number, load: number): void;
  /** In a counted slot. `similarity` is as in `Reporter`. */
  reportMade(user: number, bits: number, similarity: number): void;
}

export type Counts<Name extends string> = Record<Name, Float64Array>;

export const METRIC_GROUPS = [
  'efficiency',
  'user-rates',
  'sector',
  'network',
  'reports',
  'traffic',
  'xr',
  'packet-delay',
  'energy',
  'states',
  'uplink',
] as const;

export interface Metric<Counter extends string = never> {
  /** Where it stands in a result's `system`, such as `traffic.offeredMbps`. */
  field: string;
  /** For CSV. */
  name: string;
  label: string;
  /** In place of `label`, where the packets are XR's frames. */
  frameLabel?: string;
  /** With `%`, the result holds a share from 0 to 1. */
  unit?: string;
  /** Its table, and its place among that table's metrics. */
  group: (typeof METRIC_GROUPS)[number];
  place: number;
  /** Undefined where the drops have no sample of it. */
  estimate(set: DropSet<Counter>): SystemEstimate | undefined;
  /** Whether an overloaded network lacks it. */
  needsSteadyState?: boolean;
  /** What the ITU or `nr.targetRate` asks of it. */
  required?(system: SystemFigures): number | undefined;
  /** Whether a sweep's table gives its gain over the first point. */
  showsGain?(system: SystemFigures): boolean;
}

/**
 * @typeParam Counter Its counters' names, which checkpoints hold. One that lacks any of them opens without the meter's metrics.
 * @typeParam Borrowed The counters of other meters that its metrics read.
 */
export interface Meter<Counter extends string, Borrowed extends string = never> {
  /** Each counter has a number for each user, or for each sector, or as many as a function says. */
  counters: Record<Counter, 'user' | 'sector' | ((system: SystemSetup, sectors: number) => number)>;
  listen(
    counts: Counts<Counter>,
    parts: Parts,
    countedFrom: () => number,
  ): Partial<Listener> & {
    /** What to keep in place of some of the counts, when the slots before `endSlot` are over. */
    recorded?(endSlot: number): Partial<Counts<Counter>>;
  };
  metrics: Metric<Counter | Borrowed>[];
}

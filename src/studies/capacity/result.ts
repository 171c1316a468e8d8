import type { Estimate } from '../../math/estimate.js';
import type { Layout } from '../../radio/geometry/layout.js';
import type { PlaceCounts } from '../../radio/model/paths.js';
import type { Mode } from '../../radio/model/setup.js';
import type { PrecisionOutcome, Provenance } from '../../runtime/result.js';
import type { ResolvedScenario, Scenario } from '../../scenario/schema.js';
import type { SweepAxis, SweepValue } from '../../scenario/sweep.js';

/** See `Study.numerics`. */
export const CAPACITY_NUMERICS = 2;

/** One entry for each `csit` mode that the scenario asks for, in its order. */
export type ByMode<T> = Partial<Record<Mode, T>>;

export interface Capacity {
  ergodic: Estimate;
  /** By outage probability, such as `"0.01"`. */
  outage: Record<string, Estimate>;
}

/** What the scheduled users get. A user's rate is its mean over the time slots. */
export interface UserRates {
  meanMbps: Estimate;
  /** The rate that 5 % of all users fall short of. */
  fifthPercentileMbps: Estimate;
  /** Jain's (Σ rate)² / (users · Σ rate²) among a sector's users, from 1 / users to 1 for equal rates. */
  jainIndex: Estimate;
  /** The rates at `distributions.probabilities`, and the half-widths of their intervals. */
  quantilesMbps: number[];
  quantileHalfWidthsMbps: number[];
}

interface RegionResult {
  /** How many of the run's positions fell in the region. */
  positions: number;
  /** b/s/Hz per cell, were every mobile in this region. Empty where too few positions fell in it for an interval. */
  capacity: ByMode<Capacity>;
}

/** Quantiles of all snapshots pooled: each array holds the values at `probabilities`. */
export interface Distributions {
  probabilities: number[];
  /** One link's capacity in b/s/Hz, or with `users` one sector's, not multiplied by the sectors of a cell. */
  capacity: ByMode<number[]>;
  /** Wideband SINR, without fast fading. */
  sinrDb: number[];
  couplingLossDb: number[];
}

/** Means over the squares of a grid. The arrays run in step, and leave out squares in which no position fell. */
interface AreaMap {
  /** The side of a square, in metres. Squares on the edge reach past `layout.area`. */
  step: number;
  /** Centres, in metres. */
  x: number[];
  y: number[];
  positions: number[];
  /** Ergodic, in b/s/Hz per cell. */
  capacity: ByMode<number[]>;
  sinrDb: number[];
}

export interface Result extends Provenance {
  kind: 'capacity';
  /** Every default filled in. Valid as input, and gives this result again. */
  scenario: ResolvedScenario;
  /** False for a running estimate, and for a checkpoint read before its run ended. */
  complete: boolean;
  positions: number;
  snapshots: number;
  /** A cell is a whole site, of this many sectors. 3GPP's "cell" is one of them. */
  sectorsPerCell: number;
  /** b/s/Hz per cell. Divide by `sectorsPerCell` for a sector's. */
  capacity: ByMode<Capacity>;
  /** `capacity` times the bandwidth: Mb/s per cell. */
  throughputMbps: ByMode<Capacity>;
  /** Where the scenario has `users`. */
  users?: ByMode<UserRates>;
  /** With `codebook` in `csit`: the most bits that one report of a mobile takes. */
  feedbackBits?: number;
  /** By the names in `layout.regions`. */
  regions: Record<string, RegionResult>;
  distributions: Distributions;
  map: AreaMap;
  /** The share of snapshots that each sector serves. Sectors are numbered through `layout.sites` in order. */
  servingShares: number[];
  /** With a user's own paths. */
  places?: PlaceCounts;
  layout: Layout;
  precision?: PrecisionOutcome;
  /** What to know before trusting the numbers, if anything. A sweep holds those of its points. */
  warnings?: string[];
}

export interface SweepPoint extends Result {
  /** The swept keys' values, as they were given. */
  at: Record<string, SweepValue>;
}

export interface SweepResult extends Provenance {
  kind: 'capacity-sweep';
  /** As it was given, with the axes as its `sweep` section. Valid as input, and gives this result again. */
  scenario: Scenario;
  complete: boolean;
  axes: SweepAxis[];
  /** The whole grid; the last axis varies fastest. An incomplete result lacks the points that have no estimate yet. */
  points: SweepPoint[];
  /** What to know before trusting the numbers, if anything. */
  warnings?: string[];
}

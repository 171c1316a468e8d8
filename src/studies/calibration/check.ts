import type { TextTable } from '../../output/text-table.js';
import type { Scenario, SystemScenario } from '../../scenario/schema.js';
import type { ChannelSnapshot } from '../capacity/channels/snapshot.js';
import type { Link, LinkRates } from '../capacity/link.js';
import type { Result } from '../capacity/result.js';
import type { Drop } from '../nr/drop.js';
import type { SystemResult } from '../nr/results/result.js';

/** The library's own calls, through which every check goes. */
export interface Product {
  simulate(scenario: Scenario): Promise<Result>;
  simulateSystem(scenario: SystemScenario): Promise<SystemResult>;
  /** The drops of that run, before their first slot. */
  drops(scenario: SystemScenario): AsyncIterable<Drop>;
  channels(scenario: Scenario): AsyncIterable<ChannelSnapshot>;
  linkCapacity(link: Link): Promise<LinkRates>;
}

/** In the metric's own unit, or as a share of the value compared with. */
export type Tolerance = { absolute: number } | { relative: number };

/** A point that is known to miss its reference, and the value that mimocell gave there when the miss was recorded. */
export interface Deviation {
  name: string;
  pinned: number;
}

/** A deviation may drift from its pinned value by this share of the check's tolerance. */
const PINNED_SHARE = 0.2;

export interface Check {
  /** The environment and set-up. */
  subject: string;
  /** With its unit. */
  metric: string;
  percentile?: number;
  ours: number;
  reference: number;
  sionna?: number;
  tolerance: Tolerance;
  deviation?: Deviation;
  /** A known miss where Sionna has no value. Its name says what is known of the cause. */
  knownMiss?: Deviation;
  /**
   * `sionna` is a known deviation that stays at its pinned value and within tolerance of Sionna's. `known` is a
   * `knownMiss` that stays at its pinned value. Any other miss fails.
   */
  verdict: 'pass' | 'sionna' | 'known' | 'fail';
}

/** A whole distribution beside the reference's. */
export interface Curve {
  setUp: string;
  subject: string;
  metric: string;
  percentiles: number[];
  ours: number[];
  reference: number[];
  /** Where the reference is given, if not at `percentiles`. */
  referencePercentiles?: number[];
}

export interface Findings {
  checks: Check[];
  curves?: Curve[];
  /** What is shown besides the checks. */
  table?: TextTable;
}

export function judge(check: Omit<Check, 'verdict'>): Check {
  const { ours, reference, sionna = NaN, tolerance, deviation, knownMiss } = check;
  const isNear = (value: number, share = 1): boolean =>
    Math.abs(ours - value) <=
    share * ('absolute' in tolerance ? tolerance.absolute : tolerance.relative * Math.abs(value));
  const isDeviation = deviation && isNear(deviation.pinned, PINNED_SHARE) && isNear(sionna);
  const isKnown = knownMiss && isNear(knownMiss.pinned, PINNED_SHARE);
  const miss = isDeviation ? 'sionna' : isKnown ? 'known' : 'fail';
  return { ...check, verdict: isNear(reference) ? 'pass' : miss };
}

import type { ChannelSnapshot } from '../run/channels.js';
import type { Link, LinkRates } from '../run/link.js';
import type { Result } from '../run/result.js';
import type { Scenario } from '../scenario/schema.js';

/** The library's own calls, through which every check goes. */
export interface Product {
  simulate(scenario: Scenario): Promise<Result>;
  channels(scenario: Scenario): AsyncIterable<ChannelSnapshot>;
  linkCapacity(link: Link): Promise<LinkRates>;
}

/** In the metric's own unit, or as a share of the value compared with. */
export type Tolerance = { absolute: number } | { relative: number };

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
  /** `sionna` is a pass by being within tolerance of Sionna's value, though not of the reference. */
  verdict: 'pass' | 'sionna' | 'fail';
}

/** A whole distribution beside the reference's. */
export interface Curve {
  setUp: string;
  subject: string;
  metric: string;
  percentiles: number[];
  ours: number[];
  reference: number[];
}

export interface Findings {
  checks: Check[];
  curves?: Curve[];
}

export function judge(check: Omit<Check, 'verdict'>): Check {
  const { ours, reference, sionna = NaN, tolerance } = check;
  const isNear = (value: number): boolean =>
    Math.abs(ours - value) <= ('absolute' in tolerance ? tolerance.absolute : tolerance.relative * Math.abs(value));
  return { ...check, verdict: isNear(reference) ? 'pass' : isNear(sionna) ? 'sionna' : 'fail' };
}

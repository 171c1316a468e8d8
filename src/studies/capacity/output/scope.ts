// What a table or a figure is of. A result's "cell" is a whole site, while 3GPP's is one sector, so both are shown.
import { InputError } from '../../../errors.js';
import type { Interval } from '../../../math/estimate.js';
import { rounded } from '../../../math/numbers.js';
import { toGround } from '../../../scenario/network.js';
import { resolveScenario } from '../../../scenario/resolve.js';
import type { ResolvedScenario, Scenario } from '../../../scenario/schema.js';
import { withKeys } from '../optimize/candidates.js';
import type { Design, Optimum } from '../optimize/optimum.js';
import type { Result } from '../result.js';
import { scopeOf } from '../scope.js';
import { resultWarnings } from '../warnings.js';

/** A stored result may hold a scenario that this release cannot read. */
function readable(scenario: Scenario): ResolvedScenario[] {
  try {
    return [resolveScenario(scenario)];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

const known = new WeakMap<Scenario, ResolvedScenario[]>();

/** Every table and figure asks, for each of up to a thousand points. */
function scenarioOf({ scenario }: Pick<Result, 'scenario'>): ResolvedScenario[] {
  if (!known.has(scenario)) known.set(scenario, readable(scenario));
  return known.get(scenario)!;
}

const designScenario = ({ scenario }: Optimum, { at }: Design): ResolvedScenario[] =>
  readable(withKeys(scenario, { ...at, optimize: undefined, sweep: undefined }));

/** Undefined where the metric is a user's rate. */
export const designSectors = (optimum: Optimum, design: Design): number | undefined =>
  optimum.metric.name === 'fifth-percentile'
    ? undefined
    : designScenario(optimum, design).map((scenario) => toGround(scenario).sectorsPerCell)[0];

/** Undefined where they differ. */
export const commonCount = (counts: (number | undefined)[]): number | undefined =>
  new Set(counts).size === 1 ? counts[0] : undefined;

export const commonSectors = (points: Result[]): number | undefined =>
  commonCount(points.map(({ sectorsPerCell }) => sectorsPerCell));

export const perSector = ({ mean, halfWidth }: Interval, sectors: number): Interval => ({
  mean: mean / sectors,
  halfWidth: halfWidth / sectors,
});

/** For an axis, such as `b/s/Hz per 3-sector site`. */
export const siteUnit = (sectors?: number): string =>
  `b/s/Hz per ${sectors ? `${rounded(sectors, 3)}-sector ` : ''}site`;

/** `sectors` is undefined where there is no second scale to draw. */
export function capacityScales(points: Result[]): Record<'axis' | 'ramp', { label: string; sectors?: number }> {
  const common = commonSectors(points);
  const sectors = common === 1 ? undefined : common;
  return {
    axis: { label: `Capacity (${siteUnit(common)})`, sectors },
    ramp: { label: `${siteUnit(common)}${sectors ? ' (per sector)' : ''}`, sectors },
  };
}

/** For a sentence, such as `b/s/Hz per cell (a site of 3 sectors)`. */
export function cellUnit(sectors?: number): string {
  if (sectors === undefined) return 'b/s/Hz per cell (a whole site)';
  const count = `${rounded(sectors, 3)} ${sectors === 1 ? 'sector' : 'sectors'}`;
  return `b/s/Hz per cell (a site of ${count}${Number.isInteger(sectors) ? '' : ' on average'})`;
}

function labelsOf(scenarios: ResolvedScenario[]): string {
  const labels = scenarios.flatMap((scenario) => scopeOf(scenario).map(({ label }) => label));
  const isEverywhere = (label: string): boolean => labels.filter((own) => own === label).length === scenarios.length;
  return [...new Set(labels)].map((label) => (isEverywhere(label) ? label : `at some points, ${label}`)).join('; ');
}

/** What must stand in a heading, such as that the numbers are a bound. Empty for most results. */
export const scopeText = (points: Result[]): string => labelsOf(points.flatMap(scenarioOf));

export const optimumScopeText = (optimum: Optimum): string =>
  labelsOf(optimum.front.flatMap((design) => designScenario(optimum, design)));

/** Worked out afresh, since a stored result may be older than a warning. */
export function currentWarnings(points: Result[]): string[] {
  const read = points.flatMap((point) => scenarioOf(point).map((scenario) => ({ ...point, scenario })));
  return read.length > 0 ? resultWarnings(read) : [];
}

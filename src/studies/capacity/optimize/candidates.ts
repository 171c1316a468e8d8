// The arrays that fit the widths and the budget.
import { InputError } from '../../../errors.js';
import { tidy } from '../../../math/numbers.js';
import { distanceBetween } from '../../../radio/geometry/polygon.js';
import { withChanges } from '../../../scenario/alternatives.js';
import { getKey, quote, refuse } from '../../../scenario/keys.js';
import { LIMITS } from '../../../scenario/limits.js';
import { toParsed } from '../../../scenario/parsed.js';
import { resolveScenario } from '../../../scenario/resolve.js';
import type { ResolvedScenario, Scenario } from '../../../scenario/schema.js';
import { ENDS, type End } from '../../../scenario/sections/arrays.js';
import { toAntenna } from '../../../scenario/setup.js';
import type { SweepValue } from '../../../scenario/sweep.js';
import { bandOf, measure } from '../../../scenario/units.js';
import type { ResolvedGoal } from './goal.js';
import type { Design } from './optimum.js';

type At = Design['at'];
export type Axes = Map<string, SweepValue[]>;

const COUNTS = { bs: [1, 2, 3, 4, 6, 8], ms: [1, 2, 3, 4] };
/** In wavelengths. The widest that fits is tried too. */
const SPACINGS = [0.5, 1, 2, 4];
/** The models have no mutual coupling, so they would flatter antennas that stand any closer. */
const LEAST_SPACING = 1 / 8;
const ARRAY_KEYS = ENDS.flatMap((end) => [`${end}.antennas`, `${end}.spacing`]);

export const withKeys = (scenario: Scenario, at: object): Scenario => withChanges(scenario, Object.entries(at));

const describeDesign = (at: At): string =>
  Object.entries(at)
    .map(([key, value]) => `${key} ${value}`)
    .join(', ');

function checkCount(count: number): void {
  if (count <= LIMITS.sweepPoints) return;
  throw new InputError(
    `At least ${count} candidates fit, and the limit is ${LIMITS.sweepPoints}. List fewer values.`,
    'sweep',
  );
}

function product(first: At[], second: At[]): At[] {
  checkCount(first.length * second.length);
  return first.flatMap((one) => second.map((other) => ({ ...one, ...other })));
}

/** Seen from above, between the outermost elements, in wavelengths. */
function widthOf(scenario: ResolvedScenario, end: End): number {
  const { positions, subarray } = toAntenna(scenario, end);
  const ports = positions.map(([x, y]) => ({ x, y }));
  const span = Math.max(...ports.flatMap((one) => ports.map((other) => distanceBetween(one, other))));
  return span + (subarray ? (subarray.columns - 1) * subarray.columnSpacingWavelengths : 0);
}

/** To the three digits that tables show. */
function roundedDown(spacing: number): number {
  const steps = spacing < 1 ? 1000 : spacing < 10 ? 100 : spacing < 100 ? 10 : 1;
  return Math.floor(tidy(spacing * steps)) / steps;
}

/** Keeps the items that a scenario allows. If none is, the first one's fault is thrown. */
function allowed<Item, Outcome>(items: Item[], attempt: (item: Item) => Outcome): Outcome[] {
  const faults: InputError[] = [];
  const kept = items.flatMap((item) => {
    try {
      return [attempt(item)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (kept.length === 0) throw faults[0];
  return kept;
}

function arraysAt(base: Scenario, end: End, goal: ResolvedGoal, axes: Axes): At[] {
  const [countKey, spacingKey, widthKey] = [`${end}.antennas`, `${end}.spacing`, `${end}Width` as const];
  const valuesOf = (key: string) =>
    axes.get(key) ?? (getKey(base, key) === undefined ? undefined : [getKey(base, key)]);
  // The receiver may refuse a count for the sake of the other end's, which is not chosen yet.
  const resolved = (count: unknown, spacing: unknown) =>
    resolveScenario(withKeys(base, { link: undefined, [countKey]: count, [spacingKey]: spacing }));
  const counts = valuesOf(countKey) ?? (base[end]?.positions ? [undefined] : COUNTS[end]);
  const shapeOf = (count: unknown) => [resolved(count, 0), resolved(count, 1)];
  const shapes = valuesOf(countKey) ? counts.map(shapeOf) : allowed<unknown, ResolvedScenario[]>(counts, shapeOf);
  const room = measure('spacing', goal[widthKey], bandOf(shapes[0][0].radio));
  if (!(room >= 0 && room <= LIMITS.spacingWavelengths[1])) {
    throw refuse({ optimize: goal }, `optimize.${widthKey}`, `It must be from 0 to ${LIMITS.spacingWavelengths[1]} λ.`);
  }

  // A spacing is as many wavelengths at every count, so each is checked once.
  const known = new Map<unknown, number>();
  function wavelengthsOf(antennas: number, spacing: unknown): number {
    if (!known.has(spacing)) known.set(spacing, toParsed(resolved(antennas, spacing))[end].spacingWavelengths!);
    return known.get(spacing)!;
  }

  const arrays = shapes.flatMap(([point, unit]) => {
    const { antennas } = point[end];
    const [fixed, perSpacing] = [widthOf(point, end), widthOf(unit, end) - widthOf(point, end)];
    if (perSpacing === 0 && unit[end].array !== 'planar') return [{ at: { [countKey]: antennas }, width: fixed }];
    const widest = Math.max(roundedDown((room - fixed) / perSpacing), LEAST_SPACING);
    const spacings = valuesOf(spacingKey) ?? new Set([...SPACINGS, ...(perSpacing > 0 ? [widest] : [])]);
    return [...spacings].map((spacing) => ({
      at: { [countKey]: antennas, [spacingKey]: spacing as SweepValue },
      width: fixed + perSpacing * wavelengthsOf(antennas, spacing),
    }));
  });
  const fitting = arrays.filter(({ width }) => width <= room * (1 + 1e-9));
  if (fitting.length > 0) return fitting.map(({ at }) => at);
  const { at, width } = arrays.reduce((best, array) => (array.width < best.width ? array : best));
  const centimetres = width / measure('spacing', '1 cm', bandOf(shapes[0][0].radio));
  const needs = `${Number(width.toPrecision(3))} λ, or ${Number(centimetres.toPrecision(3))} cm`;
  const advice = `No array fits. The nearest miss is ${describeDesign(at)}, which needs ${needs}.`;
  throw refuse({ optimize: goal }, `optimize.${widthKey}`, advice);
}

export function listCandidates(base: Scenario, goal: ResolvedGoal, axes: Axes): Design[] {
  const others = [...axes]
    .filter(([key]) => !ARRAY_KEYS.includes(key))
    .map(([key, values]) => values.map((value): At => ({ [key]: value })))
    .reduce(product, [{}]);
  let count = 0;
  // All are counted before any is checked in full, so that too many are refused at once.
  const lists = others.map((other) => {
    const own = withKeys(base, other);
    const fitting = [...ENDS.map((end) => arraysAt(own, end, goal, axes)), [other]].reduce(product);
    checkCount((count += fitting.length));
    return fitting;
  });
  const all = lists.flatMap((fitting) =>
    allowed(fitting, (at): Design => {
      const { bs, ms } = resolveScenario(withKeys(base, at));
      return { at, cost: tidy(goal.bsCost * bs.antennas + goal.msCost * ms.antennas) };
    }),
  );
  const { budget = Infinity } = goal;
  const affordable = all.filter(({ cost }) => cost <= budget).sort((a, b) => a.cost - b.cost);
  if (affordable.length > 0) return affordable;
  const { at, cost } = all.reduce((best, design) => (design.cost < best.cost ? design : best));
  const advice = `Nothing costs so little. The nearest miss is ${describeDesign(at)}, which costs ${quote(cost)}.`;
  throw refuse({ optimize: goal }, 'optimize.budget', advice);
}

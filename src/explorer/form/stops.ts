// The values that a slider stops at, and that a curve takes unless the visitor gives others.
import { tidy } from '../../math/numbers.js';
import { numberAt, type ScenarioKey } from '../../scenario/keys.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { formatMeasure, type DimensionName } from '../../scenario/units.js';

const steps = (from: number, to: number, step: number): number[] =>
  Array.from({ length: Math.floor((to - from) / step + 1e-9) + 1 }, (_, index) => tidy(from + index * step));

const COUNTS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64, 128, 256];

const BY_DIMENSION: Partial<Record<DimensionName, number[]>> = {
  spacing: [0.0625, 0.125, 0.25, 0.375, 0.5, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 10],
  length: [10, 15, 20, 30, 50, 75, 100, 150, 200, 300, 400, 500, 750, 1000, 1500, 2000, 3000, 5000],
  power: steps(10, 60, 5),
  gain: steps(0, 20, 2),
  noise: steps(-175, -135, 5),
  speed: [0, 3, 10, 30, 60, 120, 250],
};

/** As numbers in the key's own unit, rising. */
export function stopsOf({ kind, dimension, bounds = [-Infinity, Infinity] }: ScenarioKey): number[] | undefined {
  const all = kind === 'count' ? COUNTS : dimension && BY_DIMENSION[dimension];
  return all?.filter((stop) => stop >= bounds[0] && stop <= bounds[1]);
}

/** A number in the key's own unit, as a scenario holds it. */
export const valueOf = ({ dimension }: ScenarioKey, number: number): number | string =>
  !dimension || dimension === 'spacing' || dimension === 'angle' ? number : formatMeasure(dimension, number);

export const nearestStop = (stops: number[], value: number): number =>
  stops.reduce((best, stop, index) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? index : best), 0);

/** Values round the scenario's own. Some may be refused together with its other keys. */
export function curveValues(field: ScenarioKey, scenario: AnyResolved): unknown[] {
  // A count may have a word among its values, such as `all`.
  if (field.choices && field.kind === 'count') return [...stopsOf(field)!.slice(0, 7), ...field.choices];
  if (field.choices) return [...field.choices];
  if (field.kind === 'flag') return [false, true];
  if (field.dimension === 'spacing') return [0.0625, 0.125, 0.25, 0.5, 1, 2, 4];
  const [own, stops] = [numberAt(scenario, field.key), stopsOf(field)];
  if (stops && Number.isNaN(own)) return stops.slice(0, 6).map((stop) => valueOf(field, stop));
  if (stops && own >= stops[0] && own <= stops[stops.length - 1]) {
    const at = nearestStop(stops, own);
    return stops.slice(Math.max(0, at - 3), at + (field.kind === 'count' ? 3 : 4)).map((stop) => valueOf(field, stop));
  }
  const scaled = own ? [0.5, 0.75, 0.9, 1, 1.25, 1.5, 2].map((factor) => tidy(factor * own)) : [];
  const numbers = own ? scaled : field.dimension ? steps(0, 12, 2) : steps(0, 1, 0.25);
  return [...new Set(field.kind === 'count' ? numbers.map(Math.round) : numbers)].map((each) => valueOf(field, each));
}

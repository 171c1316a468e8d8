// A map is of the street, unless its scenario says who is indoors. A blend of the two is a level that no one can measure.
import { getKey, withKey } from '../../scenario/keys.js';
import { resolveKeys } from '../../scenario/resolve.js';
import type { AnyResolved, AnyScenario } from '../../scenario/schema.js';

/**
 * The keys that a map sets in place of its environment's or its preset's defaults.
 * @param resolved The same scenario with those defaults.
 */
export function streetKeys(given: object, resolved: AnyResolved): Record<string, number> {
  if (getKey(resolved, 'ms.indoorShare') === undefined || getKey(given, 'ms.indoorShare') !== undefined) return {};
  return { 'ms.indoorShare': 0, ...(getKey(given, 'ms.carShare') === undefined && { 'ms.carShare': 0 }) };
}

export function resolveForMap(given: AnyScenario = {}): AnyResolved {
  const keys = Object.entries(streetKeys(given ?? {}, resolveKeys(given)));
  return resolveKeys(keys.reduce((own, [key, value]) => withKey(own, key, value), given));
}

/** A map has another default for who is indoors. So the scenario of a stored map keeps its share, when it is cut down to what it sets. */
export const withStoredStreet = <Given extends object>(given: Given, stored: object): Given =>
  'grid' in stored ? withKey(given, 'ms.indoorShare', getKey(stored, 'scenario.ms.indoorShare')) : given;

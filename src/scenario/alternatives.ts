// Keys that say one thing in two ways, so that a change to one takes the place of the other.
import { getKey, withKey } from './tree.js';

const ALTERNATIVES = new Map([
  ['radio.noise', 'radio.noiseFigure'],
  ['radio.noiseFigure', 'radio.noise'],
]);

export const alternativeTo = (key: string): string | undefined => ALTERNATIVES.get(key);

/** A copy of a scenario with some keys changed, and without its own values of their alternatives. */
export function withChanges<Given extends object>(scenario: Given, changes: readonly [string, unknown][]): Given {
  const replaced = changes
    .flatMap(([key]) => alternativeTo(key) ?? [])
    .filter((key) => getKey(scenario, key) !== undefined);
  const kept = replaced.reduce((tree, key) => withKey(tree, key, undefined), scenario);
  return changes.reduce((tree, [key, value]) => withKey(tree, key, value), kept);
}

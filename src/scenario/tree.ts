// Nested keys by their dotted names, such as `bs.antennas`, and the errors that quote their values.
import { InputError } from '../errors.js';

export type Tree = Record<string, unknown>;

export const isTree = (value: unknown): value is Tree => Object.prototype.toString.call(value) === '[object Object]';

/** A sweep reads every key of every point several times, and splitting them anew would take most of that time. */
const paths = new Map<string, readonly string[]>();
/** Far more than a scenario has keys. Any others are mistakes, and need not be kept. */
const MOST_PATHS = 1000;

/** The keys whose entries have names of the user's own, which may have dots in them. A change has keys of its own below that. */
const ENTRY =
  /^(network)\.(columns|where|patterns)\.(.+)$|^(tuning)\.(sites)\.(.+)$|^(terrain)\.(classes)\.(.+)$|^(network)\.(changes)\.(.+?)(?:\.([a-z][a-zA-Z]*))?$/s;

/** The names in a dotted key. */
export function pathOf(key: string): readonly string[] {
  const known = paths.get(key);
  if (known) return known;
  const path = ENTRY.exec(key)?.slice(1).filter(Boolean) ?? key.split('.');
  if (paths.size < MOST_PATHS) paths.set(key, path);
  return path;
}

export function getKey(tree: object, key: string): unknown {
  let node: unknown = tree;
  for (const name of pathOf(key)) node = isTree(node) && Object.hasOwn(node, name) ? node[name] : undefined;
  return node;
}

/** A copy of a scenario with one key set, or left out if `value` is undefined. */
export const withKey = <Given extends object>(tree: Given, key: string, value: unknown): Given =>
  withPath(tree, pathOf(key), value);

function withPath<Given extends object>(tree: Given, [name, ...rest]: readonly string[], value: unknown): Given {
  const old = (isTree(tree) && Object.hasOwn(tree, name) ? tree[name] : undefined) ?? {};
  // A section that is not one stays, for the schema to refuse.
  const own = rest.length === 0 ? value : isTree(old) ? withPath(old, rest, value) : old;
  return Object.fromEntries(Object.entries({ ...tree, [name]: own }).filter(([, kept]) => kept !== undefined)) as Given;
}

/** A value as a message quotes it. */
export function quote(value: unknown): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) {
    const items = value.slice(0, 8).map((item) => (Array.isArray(item) ? '[…]' : quote(item)));
    return `[${items.join(', ')}${value.length > 8 ? ', …' : ''}]`;
  }
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  return typeof value === 'object' ? 'a section' : String(value);
}

/** The error for a key whose value cannot be used; `advice` says what would be right. */
export function refuse(scenario: object, key: string, advice: string): InputError {
  return new InputError(`${key} is ${quote(getKey(scenario, key))}. ${advice}`, key);
}

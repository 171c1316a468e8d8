// A call takes its arguments as they are when it is made, so each copies them before its first `await`.
import { isTree } from '../scenario/keys.js';

/** Copies lists and sections, also from behind a proxy. Anything else stays, for the checks to refuse by name. */
export function copyOf<Value>(value: Value, copies = new Map<unknown, unknown>()): Value {
  if (!Array.isArray(value) && !isTree(value)) return value;
  if (Array.isArray(value) && value.every((item) => typeof item !== 'object')) return [...value] as Value;
  if (copies.has(value)) return copies.get(value) as Value;
  const copy = Array.isArray(value) ? new Array(value.length) : {};
  copies.set(value, copy);
  for (const [name, own] of Object.entries(value)) {
    // An assignment would not make a key of __proto__.
    Object.defineProperty(copy, name, {
      value: copyOf(own, copies),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
  return copy as Value;
}

/** A signal and callbacks must stay the caller's own, so of the options' values only lists are copied. */
export function copyOptions<Options>(options: Options): Options {
  if (!isTree(options)) return options;
  const lists = Object.entries(options).flatMap(([name, value]) => (Array.isArray(value) ? [[name, [...value]]] : []));
  return Object.assign(Object.create(Object.getPrototypeOf(options)), options, Object.fromEntries(lists));
}

import { useState } from 'preact/hooks';

const kept = new Map<string, unknown>();

/** `useState` for how a view is being looked at, such as a map's zoom. It outlives a change of view, but is no step to undo. */
export function useKept<Value>(name: string, first: Value): [Value, (value: Value) => void] {
  const [value, setValue] = useState(kept.has(name) ? (kept.get(name) as Value) : first);
  return [value, (next) => (kept.set(name, next), setValue(next))];
}

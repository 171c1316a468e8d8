/** Makes a value once for each object, and keeps it for as long as that object lives. */
export function remembering<Owner extends object, Value>(make: (owner: Owner) => Value): (owner: Owner) => Value {
  const values = new WeakMap<Owner, Value>();
  return (owner) => values.get(owner) ?? values.set(owner, make(owner)).get(owner)!;
}

// Reading the host's blocks (src/kernel/layout.ts), and sharing out the scratch that the host gives.
import { all } from './math/lanes';


@inline export function real(block: i32, field: i32): f64 {
  return load<f64>(block + 8 * field);
}

/** A count, a flag or an address. */
@inline export function whole(block: i32, field: i32): i32 {
  return <i32>real(block, field);
}

/** An unsigned 32-bit number, as its bits. */
@inline export function word(block: i32, field: i32): i32 {
  return <i32>(<i64>real(block, field));
}


@inline export function spread<V>(block: i32, field: i32): V {
  return all<V>(real(block, field));
}


@inline export function write(block: i32, field: i32, value: f64): void {
  store<f64>(block + 8 * field, value);
}

/** Row `index` of a table whose rows have `size` fields. */
@inline export function rowOf(table: i32, index: i32, size: i32): i32 {
  return table + 8 * index * size;
}

/** Scratch is a stack: each stage takes its share above that of the stage before. It is wide, for jobs too large to run. */
export let top: i64 = 0;

export function resetTop(address: i64): void {
  top = address;
}

/** Room for `count` things of `bytes` each. */
export function take(count: i64, bytes: i64): i32 {
  const address = <i32>top;
  top += (count * bytes + 63) & ~63;
  return address;
}

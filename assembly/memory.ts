// Reading the host's blocks (src/kernel/layout.ts), and sharing out the scratch that the host gives.
import { Field } from '../src/kernel/layout';
import { isDouble } from './math/lanes';


@inline export function real(block: i32, field: i32): f64 {
  return load<f64>(block + field * Field.Bytes);
}

/** A count, a flag, an address, or the bits of an unsigned word. */
@inline export function whole(block: i32, field: i32): i32 {
  return load<i32>(block + field * Field.Bytes, Field.Whole);
}


@inline export function single(block: i32, field: i32): f32 {
  return load<f32>(block + field * Field.Bytes, Field.Single);
}

/** A field in every lane. */
@inline export function spread<V>(block: i32, field: i32): V {
  const address = block + field * Field.Bytes;
  if (isVector<V>()) return isDouble<V>() ? v128.load64_splat(address) : v128.load32_splat(address, Field.Single);
  else return isDouble<V>() ? <V>real(block, field) : <V>single(block, field);
}


@inline export function setWhole(block: i32, field: i32, value: i32): void {
  store<i32>(block + field * Field.Bytes, value, Field.Whole);
}

/** Row `index` of a table whose rows have `size` fields. */
@inline export function rowOf(table: i32, index: i32, size: i32): i32 {
  return table + index * size * Field.Bytes;
}

/** Results and the user's matrices are plain arrays of doubles. */
@inline export function read(array: i32, index: i32): f64 {
  return load<f64>(array + 8 * index);
}


@inline export function write(array: i32, index: i32, value: f64): void {
  store<f64>(array + 8 * index, value);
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

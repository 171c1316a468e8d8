// The lists of the bridge, and of the kernel's own structs: a length, and then one entry every eight bytes.

@unmanaged export class List<T> {
  length: i32;


  @inline @operator('[]') get(index: i32): T {
    return load<T>(changetype<i32>(this) + 8 * index, 8);
  }


  @inline @operator('[]=') set(index: i32, value: T): void {
    store<T>(changetype<i32>(this) + 8 * index, value, 8);
  }
}

/** Whether an optional block or struct is there. */
@inline export function exists<T>(struct: T): bool {
  return changetype<i32>(struct) != 0;
}

/** Results, positions and the user's matrices are plain arrays of doubles. */
@inline export function readDouble(array: i32, index: i32): f64 {
  return load<f64>(array + 8 * index);
}


@inline export function writeDouble(array: i32, index: i32, value: f64): void {
  store<f64>(array + 8 * index, value);
}


@inline export function readInt(array: i32, index: i32): i32 {
  return load<i32>(array + 4 * index);
}


@inline export function writeInt(array: i32, index: i32, value: i32): void {
  store<i32>(array + 4 * index, value);
}
